import type { Grammar } from "../grammar/grammar";
import { quote } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import { placeAfter } from "../tree/place";
import type { Token } from "../tree/token";
import { lexiconOf } from "./lexicon";
import { firstFew, vocabularyOf } from "./vocabulary";

/** Why and where a sentence has no parse. */
export interface Failure<Other = never> {
  /**
   * `unknown-word`: the grammar lacks this word. `unexpected-word`: no sentence of the grammar goes on with it.
   * `unexpected-end`: the sentence is unfinished. `features`: they clash in every tree.
   * A steered sentence may also have `constraints`: no tree meets them.
   * A text that is evaluated may be `ambiguous`.
   */
  readonly kind: "unknown-word" | "unexpected-word" | "unexpected-end" | "features" | Other;
  /** Of the word, counted from 0; the number of words for `unexpected-end`. */
  readonly position: number;
  /** The words that could stand there: all of them, up to 100. */
  readonly expected: readonly string[];
  /** Whether the sentence could have ended there. */
  readonly canEnd: boolean;
  /** Where that is in the line, if the tokens have offsets. */
  readonly offset?: number;
  /** Counted from 1, where the tokens have them. */
  readonly line?: number;
  readonly column?: number;
  /** Of an `ambiguous` text: two ways to read the part that begins there. */
  readonly readings?: readonly string[];
  /** A word of the grammar that is close to the unknown one. */
  readonly suggestion?: string;
  /** All of this in a sentence. */
  readonly message: string;
}

const EXPECTED_IN_MESSAGE = 12;

/** Where a parser could not go on. */
export interface Impasse {
  readonly position: number;
  /** The words, and the categories of single words, that could stand there. */
  readonly symbols: readonly number[];
  readonly canEnd: boolean;
  /** The token there, unless the text ends; and the one before it. */
  readonly token?: Token;
  readonly last?: Token;
  /** Whether the grammar has a word for the token. */
  readonly isKnown: boolean;
}

function whyUnknown(grammar: Grammar, token: Token): { cause: string; suggestion?: string } {
  const { word, tag, offset, endOffset } = token;
  if (offset !== undefined && offset === endOffset) return { cause: "this line's indentation fits no open block" };
  // No other text that is not in the grammar has a blank.
  if (grammar.table.conventions.ignoredCategories && /\S\s/.test(word))
    return { cause: `${quote(word)} is not closed` };
  const tags = tag === undefined ? [] : lexiconOf(grammar).tags;
  if (tag !== undefined && !tags.includes(tag))
    return {
      cause: `${quote(word)} has the tag ${quote(tag)}, which is not in the grammar${didYouMean(nearestName(tag, tags))}`,
    };
  const suggestion = vocabularyOf(grammar).suggest(token);
  return {
    cause: `${quote(word)} is not in the grammar${didYouMean(suggestion === word ? undefined : suggestion)}`,
    suggestion,
  };
}

/** The one wording of failures. */
export function failureAt(grammar: Grammar, { position, symbols, canEnd, token, last, isKnown }: Impasse): Failure {
  const vocabulary = vocabularyOf(grammar);
  const expected = vocabulary.wordsOf(symbols);
  const shown = [...new Set(firstFew(expected, EXPECTED_IN_MESSAGE).map((word) => vocabulary.describe(word)))];
  if (expected.length > EXPECTED_IN_MESSAGE) shown.push("...");
  if (canEnd) shown.push(shown.length > 0 ? "or the end" : "the end");
  const instead = shown.length > 0 ? `; expected ${shown.join(", ")}` : "";
  const { offset, line, column } =
    token ?? (last && last.line === undefined ? { offset: last.endOffset } : placeAfter(last));
  const found = { position, expected, canEnd, offset, ...(line !== undefined && { line, column }) };
  if (token && !isKnown) {
    const { cause, suggestion } = whyUnknown(grammar, token);
    return { kind: "unknown-word", ...found, suggestion, message: cause + instead };
  }
  const cause = token ? `${quote(token.word)} cannot stand here` : "the text ends too soon";
  const message = instead ? cause + instead : "the grammar has no sentence: its start symbol never finishes";
  return { kind: token ? "unexpected-word" : "unexpected-end", ...found, message };
}
