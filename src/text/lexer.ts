// The one matcher of terminals. A token is every terminal that matches it, and the parse decides among them. Where text is cut
// as it is parsed, the next token is the longest of the terminals that can stand there.

import type { Grammar } from "../grammar/grammar";
import type { TerminalSet } from "../grammar/lr-items";
import { firstCharacterPattern, stickyPattern, wholePattern } from "../grammar/patterns";
import type { RuleTable } from "../grammar/rules";
import { LAYOUT, PATTERN, TIGHT } from "../grammar/symbols";
import { entryOf, lazy } from "../support/collections";
import { LimitError } from "../support/errors";
import type { Token } from "../tree/token";

/** Where a token is: by offsets in a text, or by indices in a list. */
export interface Lexeme {
  readonly start: number;
  readonly end: number;
  /** Where its source goes on. */
  readonly next: number;
  /** The grammar's words that it can be. If none of them can stand here, these are the others. */
  readonly words: readonly number[];
}

export interface TokenSource {
  /** A guess at the number of tokens, for making room. */
  readonly likelyCount: number;
  /** Undefined at the end. Reading begins at 0. */
  read(at: number, expected: TerminalSet): Lexeme | undefined;
  /** Tokens are made only when they are needed, so that those of a long text need not all be held. */
  tokenAt(start: number, end: number, words: readonly number[]): Token;
}

interface Pattern {
  /** Its word, and that word's tight twin. */
  readonly words: readonly number[];
  readonly sticky: RegExp;
  readonly whole: RegExp;
  readonly first: RegExp;
  readonly isReserved: boolean;
}

/** A node of the trie of quoted words. */
interface Spelling {
  next?: Map<number, Spelling>;
  words: readonly number[];
  isReserved: boolean;
}

/** All that may begin with one character. */
interface Candidates {
  readonly spelling?: Spelling;
  readonly patterns: readonly Pattern[];
  readonly ignored: readonly Pattern[];
}

export const NO_WORDS: readonly number[] = [];
const NAME_CHARACTER = lazy(() => /[\p{L}\p{M}\p{N}_]/u);

function isNameCharacterAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  if (code >= 128) return NAME_CHARACTER().test(text[at]);
  return ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 48 && code <= 57) || code === 95;
}

const isInsideName = (text: string, at: number): boolean =>
  isNameCharacterAt(text, at) && isNameCharacterAt(text, at - 1);

export function lengthAt(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex - at : 0;
}

/** A regular expression with a repeated group keeps a note of each turn, on a stack that a token of megabytes fills. */
export function matchingPatterns<Result>(match: () => Result): Result {
  try {
    return match();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message =
      "a token is too long for a regular expression to match; repeat a class, as in [^x]*, and not a group";
    throw new LimitError(message, "maxMemory", 0);
  }
}

export class Lexer {
  /** Of the last `match`: its words, and whether something shorter matched too. */
  words = NO_WORDS;
  hadChoice = false;
  private readonly literals = new Map<string, number>();
  /** By the first word of a name, where its tight twin has that name too: both. */
  private readonly twins = new Map<number, readonly number[]>();
  private readonly patterns = new Map<string, Pattern>();
  private readonly reservedWords: ReadonlySet<string>;
  private readonly reservedPatterns: readonly RegExp[];
  private readonly trie = lazy(() => this.buildTrie());
  private readonly ignored = lazy(() => this.ignoredNames().map((name) => this.patternOf(name, NO_WORDS)));
  private readonly byCharacter: Candidates[] = [];
  private readonly kindOf: Uint8Array;

  constructor(private readonly table: RuleTable) {
    const { names, categoryCount, kindOf, conventions } = table;
    const { reserved = [] } = conventions;
    this.kindOf = kindOf;
    this.reservedWords = new Set(reserved);
    for (let word = categoryCount; word < names.length; word++) {
      const twin = conventions.tight && this.literals.get(names[word]);
      if (twin === undefined) this.literals.set(names[word], word);
      else this.twins.set(twin, [twin, word]);
    }
    for (const name of conventions.patterns) {
      const words = this.wordsNamed(name);
      if (words.length > 0) this.patterns.set(name, this.patternOf(name, words));
    }
    const isPattern = (name: string): boolean =>
      this.patterns.has(name) || (!this.literals.has(name) && /^\/.+\/[isu]*$/.test(name));
    this.reservedPatterns = reserved.filter(isPattern).map(wholePattern);
  }

  /** The grammar's words that have this name, whatever their kind. */
  wordsNamed(name: string): readonly number[] {
    const word = this.literals.get(name);
    return word === undefined ? NO_WORDS : (this.twins.get(word) ?? [word]);
  }

  /** The terminals that match all of a token. */
  wordsOf(text: string): readonly number[] {
    let words = this.wordsNamed(text);
    if (words.length > 0 && this.kindOf[words[0]] & PATTERN) words = NO_WORDS;
    for (const pattern of this.patterns.values()) {
      if (pattern.whole.test(text) && (pattern.isReserved || !this.isReserved(text)))
        words = words.concat(pattern.words);
    }
    return words;
  }

  /** The length of the ignored text that begins here. */
  ignoredAt(text: string, at: number): number {
    let longest = 0;
    for (const { sticky } of this.candidatesAt(text, at).ignored)
      longest = Math.max(longest, lengthAt(sticky, text, at));
    return longest;
  }

  /** The length of the longest match of an expected terminal. Tight ones count only if no gap came before. */
  match(text: string, at: number, expected: ReadonlySet<number>, touches: boolean): number {
    const { spelling, patterns } = this.candidatesAt(text, at);
    let longest = 0;
    let reservedLength = 0;
    this.words = NO_WORDS;
    this.hadChoice = false;
    for (let node = spelling, end = at + 1; node; node = node.next?.get(text.charCodeAt(end++))) {
      if (node.isReserved) reservedLength = end - at;
      const words = this.fitting(node.words, expected, touches);
      if (words.length === 0) continue;
      if (isInsideName(text, end) && (node.isReserved || this.isNameLonger(text, at, end, patterns))) continue;
      this.hadChoice = longest > 0;
      this.words = words;
      longest = end - at;
    }
    for (const pattern of patterns) {
      const words = this.fitting(pattern.words, expected, touches);
      const length = words.length > 0 ? lengthAt(pattern.sticky, text, at) : 0;
      if (length === 0) continue;
      const isBarred = pattern.isReserved
        ? isInsideName(text, at + length)
        : length === reservedLength ||
          (this.reservedPatterns.length > 0 && this.isReserved(text.slice(at, at + length)));
      if (isBarred) continue;
      if (longest > 0 && length !== longest) this.hadChoice = true;
      if (length >= longest) this.words = length > longest ? words : this.words.concat(words);
      longest = Math.max(longest, length);
    }
    return longest;
  }

  /** Those of the words that can stand here. Mostly that is all or none, which needs no new list. */
  fitting(words: readonly number[], expected: ReadonlySet<number>, touches: boolean): readonly number[] {
    if (words.length > 1) return this.allFitting(words, expected, touches);
    return words.length === 1 && this.fits(words[0], expected, touches) ? words : NO_WORDS;
  }

  /** It stands apart since a function with a closure allocates at every call, as does `newCandidates`. */
  private allFitting(words: readonly number[], expected: ReadonlySet<number>, touches: boolean): readonly number[] {
    return words.filter((word) => this.fits(word, expected, touches));
  }

  private fits(word: number, expected: ReadonlySet<number>, touches: boolean): boolean {
    return expected.has(word) && (touches || !(this.kindOf[word] & TIGHT));
  }

  /** Whether some regular expression takes a longer run of letters and digits, so that `or` is not found in `order`. */
  private isNameLonger(text: string, start: number, end: number, patterns: readonly Pattern[]): boolean {
    return patterns.some(({ sticky }) => {
      const last = start + lengthAt(sticky, text, start);
      for (let at = end; at < last; at++) if (/[^\S]|["'`]/.test(text[at])) return false;
      return last > end;
    });
  }

  private isReserved(text: string): boolean {
    return this.reservedWords.has(text) || this.reservedPatterns.some((pattern) => pattern.test(text));
  }

  private patternOf(name: string, words: readonly number[]): Pattern {
    const isReserved = this.reservedWords.has(name);
    return {
      words,
      sticky: stickyPattern(name),
      whole: wholePattern(name),
      first: firstCharacterPattern(name),
      isReserved,
    };
  }

  /** Without `%ignore`, white space is skipped unless the grammar can match it itself. */
  private ignoredNames(): readonly string[] {
    const { ignored = [], ignoredCategories, indent, split, tight } = this.table.conventions;
    const isMatched = (blank: string): boolean =>
      this.trie().next?.has(blank.charCodeAt(0)) === true ||
      (!tight && [...this.patterns.values()].some(({ sticky }) => lengthAt(sticky, blank, 0) > 0));
    const lineEnds = indent ? [String.raw`/\\?(?:\r\n?|\n)|(?<![^\r\n])[ \t\f]+/`] : [];
    if (ignored.length > 0 || ignoredCategories || split === "characters" || isMatched(" "))
      return [...ignored, ...lineEnds];
    return [indent || isMatched("\n") || isMatched("\r\n") ? String.raw`/[^\S\r\n]+/` : String.raw`/\s+/`, ...lineEnds];
  }

  private buildTrie(): Spelling {
    const root: Spelling = { next: undefined, words: NO_WORDS, isReserved: false };
    for (const name of new Set([...this.literals.keys(), ...this.reservedWords])) {
      const words = this.wordsNamed(name);
      if (this.kindOf[words[0]] & (PATTERN | LAYOUT)) continue;
      for (const spelling of new Set([name, name.normalize("NFD")])) {
        let node = root;
        for (let at = 0; at < spelling.length; at++) {
          node.next ??= new Map();
          node = entryOf(node.next, spelling.charCodeAt(at), () => ({ ...root, next: undefined }));
        }
        Object.assign(node, { words, isReserved: this.reservedWords.has(name) });
      }
    }
    return root;
  }

  private candidatesAt(text: string, at: number): Candidates {
    const code = text.charCodeAt(at);
    return this.byCharacter[code] ?? this.newCandidates(code);
  }

  private newCandidates(code: number): Candidates {
    // Half of a pair of surrogates does not say which character it is.
    const canBegin = ({ first }: Pattern): boolean => code >> 11 === 0x1b || first.test(String.fromCharCode(code));
    this.byCharacter[code] = {
      spelling: this.trie().next?.get(code),
      patterns: [...this.patterns.values()].filter(canBegin),
      ignored: this.ignored().filter(canBegin),
    };
    return this.byCharacter[code];
  }
}

const newLexer = ({ table }: Grammar): Lexer => new Lexer(table);

export function lexerOf(grammar: Grammar): Lexer {
  return grammar.part(newLexer);
}
