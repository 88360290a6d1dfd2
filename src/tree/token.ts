/** One word of a sentence. A leaf of a tree keeps every field of its token, the caller's own too. */
export interface Token {
  /** The text, which trees show. */
  readonly word: string;
  /** The grammar's word for it, where that differs: the kind of token that a lexer found. */
  readonly terminal?: string;
  /** In place of `terminal`: several of the grammar's words, of which the parse chooses one. */
  readonly terminals?: readonly string[];
  /** The label that the word must stand under. */
  readonly tag?: string;
  /** Where the text begins in its line, in UTF-16 code units. */
  readonly offset?: number;
  /** Where it ends. */
  readonly endOffset?: number;
  /** Where it begins, counted from 1; in a text that is read whole, or split as `contextual` or into `characters`. */
  readonly line?: number;
  readonly column?: number;
  /** Recovery from an error put it in, or left it out. The `word` of an inserted regular expression is empty. */
  readonly mended?: "inserted" | "skipped";
}

/** A line of text, or its words, or tokens from a lexer of your own. */
export type Sentence = string | readonly (string | Token)[];

export function tokenAt(word: string, offset: number): Token {
  return { word, offset, endOffset: offset + word.length };
}
