// From the distribution over the next word to the list that a caller sees.

import { wholePattern } from "../grammar/patterns";
import type { RuleTable } from "../grammar/rules";
import { PATTERN } from "../grammar/symbols";
import { checkOptions, positive, TEXT } from "../support/options";
import { composed } from "../support/strings";

/** Which of the next words to list. Their probabilities stay as they are. */
export interface NextOptions {
  /** How many: all by default. */
  readonly top?: number;
  /** What is typed of the word so far. A regular expression is listed if it matches that text. */
  readonly startingWith?: string;
}

/** What may follow a prefix. The probabilities of all words, with `end`, add up to 1, or to 0 if the prefix is impossible. */
export interface NextWords {
  /** Likeliest first. A regular expression is written `/.../`, and has `isPattern`. */
  readonly words: readonly { readonly word: string; readonly probability: number; readonly isPattern?: true }[];
  /** The probability that the sentence ends here. */
  readonly end: number;
}

export interface Distribution {
  /** An impossible word has -1, which tells it from one whose probability underflows. */
  readonly byWord: Float64Array;
  readonly end: number;
}

export function listNextWords(
  { byWord, end }: Distribution,
  { names, kindOf }: RuleTable,
  options: NextOptions,
): NextWords {
  checkOptions(options, { top: positive(), startingWith: TEXT });
  const { top = Infinity, startingWith = "" } = options;
  const typed = composed(startingWith);
  const isPattern = (word: number): boolean => (kindOf[word] & PATTERN) !== 0;
  const fits = (word: number): boolean =>
    typed === "" || (isPattern(word) ? wholePattern(names[word]).test(typed) : names[word].startsWith(typed));
  const possible = [...byWord.keys()].filter((word) => byWord[word] >= 0 && fits(word));
  const listed = possible.sort((a, b) => byWord[b] - byWord[a]).slice(0, top);
  const words = listed.map((word) => ({
    word: names[word],
    probability: byWord[word],
    ...(isPattern(word) && { isPattern: true as const }),
  }));
  return { words, end };
}
