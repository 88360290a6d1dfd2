import type { LexicalEntry } from "../fsa/lexicon";
import type { Model } from "../fsa/model";
import { LimitError } from "../support/errors";
import type { Token } from "../tree/token";
/** A sentence as every engine and forest takes it. Position p lies before word p. */
export interface Input {
  readonly tokens: readonly Token[];
  /** By word: all the symbols that it may be read as, each with its weight. */
  readonly words: readonly LexicalEntry[];
}

/** A regular expression with a repeated group keeps a note of each turn, on a stack that a token of megabytes fills. */
export function matchingPatterns<Result>(match: () => Result): Result {
  try {
    return match();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LimitError(
      "a token is too long for a regular expression to match; repeat a class, as in [^x]*, and not a group",
      "maxMemory",
      0,
    );
  }
}

export function inputOf({ lexicon }: Model, tokens: readonly Token[]): Input {
  return { tokens, words: matchingPatterns(() => tokens.map((token, position) => lexicon.read(token, position))) };
}
