// The terminals of a grammar with operators: quoted words, regular expressions and classes of characters.

import { patternSource, requirePattern } from "../grammar/patterns";
import type { Piece } from "../rewrite/expression";
import type { Cursor } from "../support/cursor";
import { fault, quote } from "../support/errors";

/** The first and the last code point. */
export type CodeRange = readonly [number, number];

export const ESCAPE: RegExp = /\\(?:[nrt]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U[\da-fA-F]{8})/y;
const LAST_CHARACTER = 0x10ffff;

export function characterOf(code: number): string {
  return code <= LAST_CHARACTER ? String.fromCodePoint(code) : fault(`there is no character with the number ${code}`);
}

export const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

/** Of a backslash and what follows it. */
export function unescaped(text: string): string {
  if (text.length > 3) return characterOf(Number.parseInt(text.slice(2).replace("{", ""), 16));
  return { n: "\n", r: "\r", t: "\t" }[text[1]] ?? text.slice(1);
}

/** `a-z_` gives the ranges from a to z and from _ to _. `unit` matches one character as it is written, which `decode` reads. */
export function rangesIn(text: string, unit: string, decode: (written: string) => string): CodeRange[] {
  const ranges = text.matchAll(new RegExp(`(${unit})(?:-(${unit}))?`, "gsu"));
  return Array.from(ranges, ([, first, last = first]) => [codeOf(decode(first)), codeOf(decode(last))]);
}

/** The characters that are in none of the ranges, in order. */
export function complementOf(ranges: readonly CodeRange[]): CodeRange[] {
  const gaps: CodeRange[] = [];
  let next = 0;
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return next > LAST_CHARACTER ? gaps : [...gaps, [next, LAST_CHARACTER]];
}

export class Terminals {
  /** All regular expressions, with the characters of those that are classes. */
  readonly patterns = new Map<string, readonly CodeRange[] | undefined>();
  readonly literals = new Set<string>();

  literal(word: string): Piece[] {
    if (word === "") return [];
    this.literals.add(word);
    return this.pieceFor(word);
  }

  pattern(word: string, ranges?: readonly CodeRange[]): Piece[] {
    if (!this.patterns.has(word)) this.patterns.set(requirePattern(word), ranges);
    return this.pieceFor(word);
  }

  characters(ranges: readonly CodeRange[], isNegated = false): Piece[] {
    const parts = ranges.map((range) => {
      const [first, last] = range.map(characterOf);
      if (range[0] > range[1]) fault(`the range from ${quote(first)} to ${quote(last)} runs backwards`);
      return first === last ? patternSource(first) : `${patternSource(first)}-${patternSource(last)}`;
    });
    return this.pattern(`/[${isNegated ? "^" : ""}${parts.join("")}]/u`, isNegated ? complementOf(ranges) : ranges);
  }

  /** `"abc"` or `'abc'`; a range such as `"0" ... "9"`; or a regular expression as a raw string, `r"\d+"`. */
  quoted(cursor: Cursor, decode = (text: string): string => text): Piece[] | undefined {
    const [, raw] = cursor.take(/r("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')/y) ?? [];
    if (raw) return this.pattern(`/${raw.slice(1, -1)}/`);
    const next = (): string | undefined => cursor.take(/"[^"\n]*"|'[^'\n]*'/y)?.[0].slice(1, -1);
    const first = next();
    if (first === undefined)
      return cursor.sees(/["']/y) && cursor.fail(`the quote ${cursor.text[cursor.at]} is not closed on its line`);
    if (!cursor.take(/(?:\.{2,3}|\u2026)(?=\s*["'])/y)) return this.literal(decode(first));
    const ends = [first, next() ?? ""].map(decode);
    if (ends.some((end) => [...end].length !== 1)) fault("a range must go from one character to another");
    return this.characters([[codeOf(ends[0]), codeOf(ends[1])]]);
  }

  /** Whether the grammar has classes of characters or spells its own blanks, and has no longer regular expression. */
  get isOverCharacters(): boolean {
    const classes = [...this.patterns.values()];
    return classes.every(Boolean) && (classes.length > 0 || this.literals.has(" "));
  }

  private pieceFor(word: string): Piece[] {
    if (this.literals.has(word) && this.patterns.has(word))
      fault(`${quote(word)} cannot be both a quoted word and a regular expression`);
    return [{ symbol: { word } }];
  }
}
