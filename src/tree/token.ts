/** One word of a sentence. A leaf of a tree keeps every field of its token, the caller's own too. */
export interface Token {
  /** The text, which trees show. */
  readonly word: string;
  /** The grammar's word for it, where that differs: the kind of token that a lexer found. */
  readonly terminal?: string;
  /** The label that the word must stand under. */
  readonly tag?: string;
  /** Where the text begins in its line, in UTF-16 code units. */
  readonly offset?: number;
  /** Where it ends. */
  readonly endOffset?: number;
}

/** A line of text, or its words, or tokens from a lexer of your own. */
export type Sentence = string | readonly (string | Token)[];

export function tokenAt(word: string, offset: number): Token {
  return { word, offset, endOffset: offset + word.length };
}
