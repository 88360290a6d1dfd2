// Where a parser gets its tokens from: a text that is cut as the parser goes, or a list that is cut already.

import { childrenOf } from "../algebra/productions";
import type { Grammar } from "../grammar/grammar";
import type { TerminalSet } from "../grammar/lr-items";
import { TIGHT } from "../grammar/symbols";
import { lazy } from "../support/collections";
import { NONE } from "../support/groups";
import { Locator } from "../tree/place";
import type { Token } from "../tree/token";
import type { Lexeme, TokenSource } from "./lexer";
import { type Lexer, lengthAt, lexerOf, NO_WORDS } from "./lexer";
import { lexiconOf } from "./lexicon";

/** The ignored categories of one text. */
export interface IgnoredCategories {
  /** 0 if none begins here. */
  lengthAt(at: number): number;
  /** Whether one was seen to begin here, and to run on to the end of the text. */
  isUnclosed(at: number): boolean;
}

/** What is shown of text that no terminal matches. */
const STRAY = lazy(() => /[\p{L}\p{M}\p{N}_]+|\r\n|[\s\S]/uy);
const LAST_LINE_END = /(?:\r\n?|\n)(?![\s\S])/y;

/** The words that some tree has, as a set that no LR table has. */
export function anyWord({ table, usefulRules: rules }: Grammar): TerminalSet {
  const members = new Set<number>();
  for (const rule of rules)
    for (const child of childrenOf(table, rule))
      if (child >= table.categoryCount && !(table.kindOf[child] & TIGHT)) members.add(child);
  return { id: NONE, members };
}

export class TextSource implements TokenSource {
  /** Whether the last token could have been cut otherwise, had other terminals been expected. */
  hadChoice = false;
  /** Where the last reading began, before any ignored text. */
  lastStart = 0;
  readonly likelyCount: number;
  private readonly lexer: Lexer;
  private readonly locator = lazy(() => new Locator(this.text));
  private readonly hasTightWords: boolean;
  private readonly skipsBlanks: boolean;
  private readonly end: number;

  /** `inside` is for the text of an ignored category, where any token that fits goes before ignored text. */
  constructor(
    private readonly grammar: Grammar,
    readonly text: string,
    private readonly isByCharacter: boolean,
    private readonly categories?: IgnoredCategories | "inside",
  ) {
    const { conventions, names } = grammar.table;
    this.lexer = lexerOf(grammar);
    this.hasTightWords = conventions.tight !== undefined;
    this.skipsBlanks = !isByCharacter || Boolean(conventions.ignored ?? conventions.indent);
    this.end = names.length;
    this.likelyCount = Math.min(text.length >> 2, 2 ** 20);
  }

  read(first: number, expected: TerminalSet): Lexeme | undefined {
    const { text, lexer } = this;
    this.hadChoice = false;
    this.lastStart = first;
    // A byte-order mark is no character.
    for (let at = first === 0 && text.startsWith("\ufeff") ? 1 : first; at < text.length; ) {
      const length = this.match(at, expected.members, at === first);
      const { words } = lexer;
      this.hadChoice = lexer.hadChoice;
      // A comment that begins with a token, as `//` does, is the longer. Where ignored text ties with a token, the token wins.
      const isTaken =
        (length > 0 && this.categories === "inside") ||
        (at === first && this.hasTightWords && this.isTight(words, expected));
      const ignored = isTaken ? 0 : this.ignoredAt(at);
      if (ignored > length) at += ignored;
      else if (length === 0) return this.unexpectedAt(at, expected);
      else {
        if (ignored > 0) this.hadChoice = true;
        return { start: at, end: at + length, next: at + length, words };
      }
    }
    return undefined;
  }

  tokenAt(start: number, end: number): Token {
    return this.locator().tokenAt(start, end);
  }

  ignoredAt(at: number): number {
    const length = this.skipsBlanks ? this.lexer.ignoredAt(this.text, at) : 0;
    return typeof this.categories === "object" ? Math.max(length, this.categories.lengthAt(at)) : length;
  }

  isUnclosed(at: number): boolean {
    return typeof this.categories === "object" && this.categories.isUnclosed(at);
  }

  /** The pieces of ignored text between two tokens, each as its start and its end. */
  *gapsIn(start: number, end: number): Generator<[number, number]> {
    for (let at = start; at < end; ) {
      const next = Math.min(end, at + (this.ignoredAt(at) || 1));
      yield [at, next];
      at = next;
    }
  }

  private match(at: number, expected: ReadonlySet<number>, touches: boolean): number {
    const { lexer, text } = this;
    if (!this.isByCharacter) return lexer.match(text, at, expected, touches);
    return lexer.match(fromCodePoint(text.codePointAt(at) as number), 0, expected, touches);
  }

  /** Whether nothing may be ignored here: a tight word matches, or only such words can come. */
  private isTight(words: readonly number[], { members }: TerminalSet): boolean {
    const isTightWord = (word: number): boolean => (this.grammar.table.kindOf[word] & TIGHT) !== 0;
    if (words.some(isTightWord)) return true;
    for (const word of members) if (!isTightWord(word)) return false;
    return true;
  }

  private unexpectedAt(at: number, expected: TerminalSet): Lexeme | undefined {
    const { text } = this;
    // Editors end a file with a line end, which a grammar need not know of.
    if (expected.members.has(this.end) && lengthAt(LAST_LINE_END, text, at) > 0) return undefined;
    if (this.isUnclosed(at)) return { start: at, end: text.length, next: text.length, words: NO_WORDS };
    const length = this.match(at, this.grammar.part(anyWord).members, false);
    const { words } = this.lexer;
    const stray = this.isByCharacter
      ? fromCodePoint(text.codePointAt(at) as number).length
      : lengthAt(STRAY(), text, at);
    const end = at + (length || stray);
    return { start: at, end, next: end, words };
  }
}

const fromCodePoint = String.fromCodePoint;

export function listSource(grammar: Grammar, tokens: readonly Token[]): TokenSource {
  const lexicon = lexiconOf(grammar);
  return {
    likelyCount: tokens.length,
    read: (at) =>
      tokens[at] && { start: at, end: at + 1, next: at + 1, words: lexicon.wordsOf(tokens[at], at, tokens[at - 1]) },
    tokenAt: (at) => tokens[at],
  };
}
