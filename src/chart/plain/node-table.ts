import type { ChartItem } from "../../forest/chart";
import type { GrammarImage } from "../../fsa/layout";
import type { LexicalEntry } from "../../fsa/lexicon";
import type { Model } from "../../fsa/model";
import type { Input } from "../../input/input";
import { SpanTable } from "./span-table";

/** A table that an engine fills with the automata's own nodes. */
export abstract class NodeTable extends SpanTable {
  protected readonly image: GrammarImage;
  protected readonly words: readonly LexicalEntry[];
  private readonly names: readonly string[];

  constructor(model: Model, { words }: Input) {
    super(words.length);
    this.image = model.image("search");
    this.words = words;
    this.names = model.table.names;
  }

  *items(): Generator<ChartItem> {
    const { categoryCount, symbolCount, owner, state } = this.image;
    for (const { start, end, node, weight } of this.entries()) {
      if (node >= categoryCount && node < symbolCount) continue;
      const label = node < categoryCount ? this.names[node] : `${this.names[owner[node]]}:${state[node]}`;
      const isScanned = end === start + 1 && this.words[start].symbols.includes(node);
      yield { start, end, label, weight, step: isScanned ? "scan" : "attach" };
    }
  }
}
