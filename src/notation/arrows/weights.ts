// Where a file with arrows puts a weight after an alternative. One way holds for the whole file, as `:` and `3` are words too.

import { fault } from "../../support/errors";
import type { Source } from "../source";

const NUMBER = String.raw`\d+/\d+|[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+|%)?`;
/** What may follow an alternative. */
const END = String.raw`(?=\s*(?:$|\||//|/\*|[#%]\s*\p{L}))`;

const STYLES = {
  square: String.raw`\[\s*(${NUMBER})\s*\]`,
  round: String.raw`[(<]\s*(?:p\s*=\s*)?(${NUMBER})\s*[)>]`,
  comma: String.raw`(?<=[^\s\d]),\s*(${NUMBER})`,
  semicolon: String.raw`;\s*(${NUMBER})`,
  colon: String.raw`:\s*(${NUMBER})`,
  hash: String.raw`#\s*(${NUMBER})`,
  blank: String.raw`(?<=[^\s|]\s+)(${NUMBER})`,
} as const;

type Style = keyof typeof STYLES;

/** Whether these count the rules: 1, 2, 3. */
export function areNumbering(numbers: readonly string[]): boolean {
  return numbers.length > 1 && numbers.every((number, at) => Number.parseFloat(number) === at + 1);
}

/** A weight may also be `2/3` or `60%`. */
export function valueOfWeight(text: string, source: Source): number {
  const [, above, below] = /^(.+)(?:\/(\d+)|%)$/.exec(text) ?? [];
  const value = source.requireNumber(above ?? text, "as the rule's weight");
  return above === undefined ? value : value / Number(below ?? 100);
}

/** Whole numbers after a blank or a "#" are often something else. Throws a fault if nothing says which. */
function areWeights(style: Style, numbers: readonly string[], sides: readonly string[]): boolean {
  if (numbers.length === 0) return false;
  if (style === "square" || numbers.some((number) => /\d[.,/]\d|^\.|%/.test(number))) return true;
  const alternatives = sides.flatMap((side) => side.split("|"));
  if (style === "hash" && areNumbering(numbers)) return false;
  // `S -> 0 S 1 | 0 1` is a textbook's grammar of digits.
  const hasNumberWords = alternatives.some((text) => /^\s*\d+\s*$|(^|\s)\d+\s+[^\s#/%]/.test(text));
  if (style === "blank" && hasNumberWords) return false;
  if (style !== "blank" && style !== "hash") return style === "round" || 2 * numbers.length > alternatives.length;
  if (style === "blank" && numbers.length === alternatives.length) return true;
  if (numbers.length === 1) return false;
  const other = style === "hash" ? "comments" : "words";
  return fault(
    `the numbers at the ends of rules could be weights or ${other}; put weights in square brackets, and words in quotes`,
  );
}

/** The source of a pattern for the weights after these right sides, whose first group is the number; undefined if there are none. */
export function weightPatternOf(sides: readonly string[], isDeclared = false): string | undefined {
  const bare = sides.filter((side) => /\d/.test(side)).map((side) => side.replace(/(?<=^|\s)(['"])\S.*?\1/g, "w"));
  for (const [style, source] of Object.entries(STYLES)) {
    const pattern = new RegExp(source + END, "gu");
    const numbers = bare.flatMap((side) => Array.from(side.matchAll(pattern), ([, number]) => number));
    if (isDeclared ? 2 * numbers.length > sides.length : areWeights(style as Style, numbers, sides))
      return source + END;
  }
  return undefined;
}

export const ANY_WEIGHT: string = `(?:${Object.values(STYLES).join("|")})${END}`;
