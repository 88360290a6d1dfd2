// A grammar's words, indexed for the reports of failures, so that no report passes over them all.

import { wordOfRule } from "../algebra/productions";
import { rulesByWord } from "../fsa/lexical-rules";
import { LAYOUT_WORDS } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import { entryOf, lazy } from "../support/collections";
import { quote } from "../support/errors";
import { groupItems, membersOf, pick } from "../support/groups";
import { composed } from "../support/strings";
import { nearestName } from "../support/suggest";
import type { Token } from "../tree/token";

const MOST_EXPECTED = 100;

/** A list that is cut short must keep these, as an open bracket is the likeliest cause. */
const isClosingBracket = (word: string): boolean => /^([)\]}]|-R[RSC]B-|end)$/.test(word);

/** The first few, with the closing brackets among them. */
export function firstFew(words: readonly string[], most: number): readonly string[] {
  if (words.length <= most) return words;
  return [...words.filter(isClosingBracket), ...words.filter((word) => !isClosingBracket(word))].slice(0, most);
}

class Vocabulary {
  /** By their first letter, and by their last. One slip leaves either of the two. */
  private readonly byEnds = lazy(() =>
    [0, -1].map((end) => {
      const groups = new Map<string | undefined, string[]>();
      for (const word of this.grammar.words) entryOf(groups, word.at(end)?.toLowerCase(), () => []).push(word);
      return groups;
    }),
  );
  private readonly rulesByTag = lazy(() => {
    const { table } = this.grammar;
    const { members } = this.grammar.part(rulesByWord);
    return groupItems(members, pick(table.lhs, members), table.categoryCount);
  });
  private readonly likeliest = new Map<number, number[]>();
  /** By regular expression: a category that is nothing else. */
  private readonly patternNames = lazy(() => {
    const { table, usefulRules: rules } = this.grammar;
    const wordsOf = new Map<string | undefined, Set<string | undefined>>();
    for (const rule of rules)
      entryOf(wordsOf, table.labels[table.lhs[rule]], () => new Set()).add(table.names[wordOfRule(table, rule)]);
    const named = [...wordsOf].flatMap(([label, words]) =>
      label !== undefined && [...words].every((word) => word && table.conventions.patterns.includes(word))
        ? Array.from(words, (word) => [word, label] as const)
        : [],
    );
    return new Map(named.reverse());
  });

  constructor(private readonly grammar: Grammar) {}

  /** A word of the grammar that is close to the token. */
  suggest({ word, terminal }: Token): string | undefined {
    const text = composed(terminal ?? word);
    const [byFirst, byLast] = this.byEnds();
    const firsts = new Set([text[0], /[^\p{P}\p{S}]/u.exec(text)?.[0][0]]);
    const alike = [...firsts].flatMap((letter) => byFirst.get(letter?.toLowerCase()) ?? []);
    return nearestName(text, alike.concat(byLast.get(text.at(-1)?.toLowerCase()) ?? []));
  }

  /** The words that these symbols are, or can be. Those that are likeliest under their own category come first. */
  wordsOf(symbols: readonly number[]): readonly string[] {
    const { table } = this.grammar;
    const byWeight = (a: number, b: number): number => table.weight[a] - table.weight[b] || a - b;
    const words = symbols.filter((symbol) => symbol >= table.categoryCount);
    const rules = symbols
      .filter((symbol) => symbol < table.categoryCount)
      .flatMap((tag) =>
        entryOf(this.likeliest, tag, () =>
          Array.from(membersOf(this.rulesByTag(), tag)).sort(byWeight).slice(0, MOST_EXPECTED),
        ),
      );
    for (const rule of rules.sort(byWeight)) words.push(wordOfRule(table, rule));
    return firstFew([...new Set(words.map((word) => table.names[word]))], MOST_EXPECTED);
  }

  /** For a message. A regular expression goes by the name of a category that is nothing else, such as `Number`. */
  describe(word: string): string {
    const { patterns, indent } = this.grammar.table.conventions;
    if (patterns.includes(word)) return this.patternNames().get(word) ?? word;
    return indent && LAYOUT_WORDS.includes(word) ? word : quote(word);
  }
}

const newVocabulary = (grammar: Grammar): Vocabulary => new Vocabulary(grammar);

export function vocabularyOf(grammar: Grammar): Vocabulary {
  return grammar.part(newVocabulary);
}
