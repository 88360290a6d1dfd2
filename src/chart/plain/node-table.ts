import type { ChartItem } from "../../forest/chart";
import { compiledOf } from "../../fsa/compiled";
import type { StepGrammar } from "../../fsa/step-grammar";
import type { Grammar } from "../../grammar/grammar";
import type { Lattice } from "../../text/lattice";
import type { LexicalEntry } from "../../text/lexicon";
import { SpanTable } from "./span-table";

/** A table that an engine fills with the automata's own nodes. */
export abstract class NodeTable extends SpanTable {
  protected readonly image: StepGrammar;
  protected readonly words: readonly LexicalEntry[];
  private readonly names: readonly string[];

  constructor(grammar: Grammar, { words }: Lattice) {
    super(words.length);
    this.image = compiledOf(grammar).image("search");
    this.words = words;
    this.names = grammar.table.names;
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
