// Cuts text where the parser asks: the next token is the longest of the terminals that can stand there. So a keyword is a name
// wherever no keyword can stand, unless it is reserved.

import type { PlainModel } from "../fsa/plain-model";
import type { Lexing } from "../grammar/conventions";
import { patternOf } from "../grammar/conventions";
import { entryOf, lazy } from "../support/collections";
import { Locator } from "../tree/place";
import type { Token } from "../tree/token";
import { UNKNOWN } from "./lexicon";

/** Where a token is: by offsets in a text, or by indices in a list. */
export interface Lexeme {
  readonly start: number;
  readonly next: number;
  /** The grammar's words that it can be. If none of them can stand here, these are the others. */
  readonly words: readonly number[];
}

export interface TokenSource {
  /** Undefined at the end. */
  read(at: number, expected: Candidates): Lexeme | undefined;
  /** Tokens are made only when they are needed, so that those of a long text need not all be held. */
  tokenAt(start: number, next: number): Token;
}

interface Terminal {
  /** Just its own word, so that a token of one terminal needs no new list. */
  readonly words: readonly number[];
  readonly name: string;
  readonly pattern?: RegExp;
  readonly isReserved: boolean;
}

/** Some of the grammar's words, ready to be matched. */
export interface Candidates {
  /** By their first code unit. */
  readonly literals: ReadonlyMap<number, readonly Terminal[]>;
  readonly patterns: readonly Terminal[];
}

const NO_WORDS: readonly number[] = [];
const NO_TERMINALS: readonly Terminal[] = [];
const INSIDE_WORD = /(?<=\w)\w/y;
/** What is shown of text that no terminal matches. */
const STRAY = /\w+|\r\n|[\s\S]/uy;

function lengthAt(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex - at : 0;
}

class TextSource extends Locator implements TokenSource {
  constructor(
    text: string,
    private readonly lexer: Lexer,
  ) {
    super(text);
  }

  read(at: number, expected: Candidates): Lexeme | undefined {
    return this.lexer.read(this.text, at, expected);
  }
}

export class Lexer {
  private readonly terminals = new Map<number, Terminal>();
  private readonly ignored: readonly RegExp[];
  private readonly reservedWords: ReadonlySet<string>;
  private readonly reservedPatterns: readonly RegExp[];
  private readonly all = lazy(() => this.candidatesOf(this.terminals.keys()));
  /** Of the last match. */
  private words = NO_WORDS;

  constructor(
    { table }: PlainModel,
    private readonly split: NonNullable<Lexing["split"]>,
  ) {
    const { patterns, ignored = [], reserved = [] } = table.conventions;
    for (let word = table.categoryCount; word < table.names.length; word++) {
      const name = table.names[word];
      const pattern = patterns.includes(name) ? patternOf(name, "prefix") : undefined;
      this.terminals.set(word, { words: [word], name, pattern, isReserved: reserved.includes(name) });
    }
    this.ignored = ignored.map((name) => patternOf(name, "prefix"));
    this.reservedWords = new Set(reserved);
    this.reservedPatterns = reserved.filter((name) => patterns.includes(name)).map((name) => patternOf(name, "whole"));
  }

  candidatesOf(words: Iterable<number>): Candidates {
    const [literals, patterns]: [Map<number, Terminal[]>, Terminal[]] = [new Map(), []];
    for (const word of words) {
      const terminal = this.terminals.get(word) as Terminal;
      (terminal.pattern ? patterns : entryOf(literals, terminal.name.charCodeAt(0), () => [])).push(terminal);
    }
    return { literals, patterns };
  }

  /** The length of the ignored text that begins here. */
  ignoredAt(text: string, at: number): number {
    let longest = 0;
    for (const pattern of this.ignored) longest = Math.max(longest, lengthAt(pattern, text, at));
    return longest;
  }

  sourceOf(text: string): TokenSource {
    return new TextSource(text, this);
  }

  read(text: string, first: number, expected: Candidates): Lexeme | undefined {
    for (let at = first; at < text.length; ) {
      // A comment that begins with a token, as `//` does, is the longer.
      const length = this.match(text, at, expected);
      const ignored = this.ignoredAt(text, at);
      if (ignored > length) at += ignored;
      else {
        const next = at + (length || this.match(text, at, this.all()) || this.strayAt(text, at));
        return { start: at, next, words: this.words };
      }
    }
    return undefined;
  }

  private strayAt(text: string, at: number): number {
    return this.split === "contextual" ? lengthAt(STRAY, text, at) : (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  }

  /** The length of the longest match, whose words it leaves in `words`. */
  private match(whole: string, first: number, { literals, patterns }: Candidates): number {
    const isCharacter = this.split === "characters";
    const text = isCharacter ? whole.slice(first, first + this.strayAt(whole, first)) : whole;
    const at = isCharacter ? 0 : first;
    let longest = 0;
    this.words = NO_WORDS;
    for (const { name, words, isReserved } of literals.get(text.charCodeAt(at)) ?? NO_TERMINALS) {
      if (name.length <= longest || !text.startsWith(name, at)) continue;
      if (isReserved && lengthAt(INSIDE_WORD, text, at + name.length)) continue;
      longest = name.length;
      this.words = words;
    }
    for (const { pattern, words, isReserved } of patterns) {
      const length = lengthAt(pattern as RegExp, text, at);
      if (length === 0 || length < longest) continue;
      if (isReserved ? lengthAt(INSIDE_WORD, text, at + length) : this.isReserved(text, at, length)) continue;
      this.words = length > longest ? words : this.words.concat(words);
      longest = length;
    }
    return longest;
  }

  private isReserved(text: string, at: number, length: number): boolean {
    if (this.reservedWords.size === 0) return false;
    const word = text.slice(at, at + length);
    return this.reservedWords.has(word) || this.reservedPatterns.some((pattern) => pattern.test(word));
  }
}

/** For tokens that are cut already. */
export function listSource({ lexicon }: PlainModel, tokens: readonly Token[]): TokenSource {
  const read: TokenSource["read"] = (at) => {
    const token = tokens[at];
    if (!token) return undefined;
    const readings = token.terminals?.map((terminal) => ({ ...token, terminal })) ?? [token];
    const words = readings.map((own) => lexicon.read(own, at).word).filter((word) => word !== UNKNOWN);
    return { start: at, next: at + 1, words };
  };
  return { read, tokenAt: (at) => tokens[at] };
}
