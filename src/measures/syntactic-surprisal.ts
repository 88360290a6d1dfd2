// The part of a word's surprisal that concerns its tag: the Kullback-Leibler divergence of the tag's distribution after the
// word from that before it. Where a word can have only one tag, this is the tag's surprisal, as in Roark et al. (2009). The rest,
// which is never negative, is that of the word given its tag.

import { TOTAL, weightOf } from "../algebra/semiring";
import type { SumChart } from "../chart/automaton/sum-chart";
import type { Grammar } from "../grammar/grammar";
import { addTo, entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { LexicalEntry } from "../text/lexicon";
import { lexiconOf } from "../text/lexicon";
import { labelOfNode } from "../text/span-weights";

export class TagModel {
  /** By tag, and then by its categories: the probability that the category is a single word. */
  private readonly categories = new Map<number, Map<number, number>>();
  private readonly widened = new WeakMap<LexicalEntry, LexicalEntry>();

  constructor(private readonly grammar: Grammar) {
    const { lhs, weight, categoryCount } = grammar.table;
    const asWord = new Float64Array(categoryCount);
    for (const rule of lexiconOf(grammar).rulesByWord.members) asWord[lhs[rule]] += 2 ** -weight[rule];
    for (const [category, probability] of asWord.entries())
      if (probability > 0) entryOf(this.categories, this.tagOf(category), () => new Map()).set(category, probability);
  }

  /** The same word, before which the chart predicts every category of its tags. */
  widen(word: LexicalEntry): LexicalEntry {
    return entryOf(this.widened, word, () => {
      const tags = [...new Set(word.symbols.map((symbol) => this.tagOf(symbol)))].sort();
      const symbols = tags.flatMap((tag) => [...this.categoriesOf(tag).keys()]);
      return { ...word, wider: { ...word, symbols, key: `tags ${tags.join()}` } };
    });
  }

  /** In bits. `before` and `after` are the weights of the prefix without the word, and with it. */
  divergence(
    chart: SumChart,
    position: number,
    { symbols, weights }: LexicalEntry,
    before: number,
    after: number,
  ): number {
    const shares = new Map<number, number>();
    for (const [at, symbol] of symbols.entries()) {
      addTo(shares, this.tagOf(symbol), 2 ** (after - chart.forwardWeight(position, symbol) - weights[at]));
    }
    let bits = 0;
    for (const [tag, share] of shares) {
      if (!(share > 0)) continue;
      let expected = Infinity;
      for (const [category, asWord] of this.categoriesOf(tag)) {
        expected = TOTAL.plus(expected, chart.forwardWeight(position, category) + weightOf(asWord));
      }
      bits += share * (expected - before - weightOf(share));
    }
    return bits;
  }

  /** A symbol that shows no label is a tag of its own, and has a negative number. */
  private tagOf(symbol: number): number {
    const label = labelOfNode(this.grammar.table, symbol);
    return label === NONE ? ~symbol : label;
  }

  private categoriesOf(tag: number): ReadonlyMap<number, number> {
    return this.categories.get(tag) ?? new Map(tag < 0 ? [[~tag, 1]] : []);
  }
}
