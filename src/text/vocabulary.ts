// A grammar's words, indexed for the reports of failures, so that no report passes over them all.

import type { PlainModel } from "../fsa/plain-model";
import { wordOfRule } from "../grammar/rules";
import { entryOf, lazy } from "../support/collections";
import { composed } from "../support/decode";
import { quote } from "../support/errors";
import { groupItems, membersOf, pick } from "../support/groups";
import { NameIndex } from "../support/suggest";
import type { Token } from "../tree/token";

const MOST_EXPECTED = 100;

class Vocabulary {
  private readonly words = lazy(() => new NameIndex(this.model.table.names.slice(this.model.table.categoryCount)));
  private readonly rulesByTag = lazy(() => {
    const { table, lexicon } = this.model;
    return groupItems(lexicon.rulesByWord.members, pick(table.lhs, lexicon.rulesByWord.members), table.categoryCount);
  });
  private readonly likeliest = new Map<number, number[]>();
  private readonly ruleCounts = lazy(() => {
    const counts = new Int32Array(this.model.table.categoryCount);
    for (const rule of this.model.rules()) counts[this.model.table.lhs[rule]]++;
    return counts;
  });

  constructor(private readonly model: PlainModel) {}

  /** A word of the grammar that is close to the token. */
  suggest({ word, terminal }: Token): string | undefined {
    return this.words().nearest(composed(terminal ?? word));
  }

  /** The words that these symbols are, or can be. Those that are likeliest under their own category come first. */
  wordsOf(symbols: Int32Array): string[] {
    const { table } = this.model;
    const byWeight = (a: number, b: number): number => table.weight[a] - table.weight[b] || a - b;
    const words = new Set(symbols.filter((symbol) => symbol >= table.categoryCount));
    const rules = Array.from(symbols.filter((symbol) => symbol < table.categoryCount)).flatMap((tag) =>
      entryOf(this.likeliest, tag, () =>
        Array.from(membersOf(this.rulesByTag(), tag)).sort(byWeight).slice(0, MOST_EXPECTED),
      ),
    );
    for (const rule of rules.sort(byWeight)) words.add(wordOfRule(table, rule));
    return [...words].slice(0, MOST_EXPECTED).map((word) => table.names[word]);
  }

  /** For a message. A regular expression goes by the name of a category that is nothing else, such as `Number`. */
  describe(word: string): string {
    const { table, lexicon, labels } = this.model;
    if (!table.conventions.patterns.includes(word)) return quote(word);
    const rule = lexicon.read({ word, terminal: word }, 0).rules.find(({ lhs }) => labels[lhs] !== undefined);
    return rule && this.ruleCounts()[rule.lhs] === 1 ? (labels[rule.lhs] as string) : word;
  }
}

const vocabularies = new WeakMap<PlainModel, Vocabulary>();

export function vocabularyOf(model: PlainModel): Vocabulary {
  return entryOf(vocabularies, model, () => new Vocabulary(model));
}
