import type { ChartItem } from "../../forest/chart";
import type { Compiled } from "../../fsa/compile";
import type { LexicalEntry } from "../../fsa/lexicon";
import { SpanTable } from "./span-table";

/** A table that an engine fills with the automata's own nodes. */
export abstract class NodeTable extends SpanTable {
  constructor(
    protected readonly compiled: Compiled,
    private readonly names: readonly string[],
    protected readonly words: readonly LexicalEntry[],
  ) {
    super(words.length);
  }

  *items(): Generator<ChartItem> {
    const { categoryCount, symbolCount, owner, state } = this.compiled;
    for (const { start, end, node, weight } of this.entries()) {
      if (node >= categoryCount && node < symbolCount) continue;
      const label = node < categoryCount ? this.names[node] : `${this.names[owner[node]]}:${state[node]}`;
      const isScanned = end === start + 1 && this.words[start].symbols.includes(node);
      yield { start, end, label, weight, step: isScanned ? "scan" : "attach" };
    }
  }
}
