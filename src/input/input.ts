import type { LexicalEntry } from "../fsa/lexicon";
import type { Model } from "../fsa/model";
import type { Token } from "../tree/token";
/** A sentence as every engine and forest takes it. Position p lies before word p. */
export interface Input {
  readonly tokens: readonly Token[];
  /** By word: all the symbols that it may be read as, each with its weight. */
  readonly words: readonly LexicalEntry[];
}

export function inputOf({ lexicon }: Model, tokens: readonly Token[]): Input {
  return { tokens, words: tokens.map((token, position) => lexicon.read(token, position)) };
}
