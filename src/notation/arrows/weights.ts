// Where a file with arrows puts a weight after an alternative. One way holds for the whole file, as `:` and `3` are words too.
import type { Source } from "../source";

const NUMBER = String.raw`\d+/\d+|[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+|%)?`;

const STYLES = {
  square: String.raw`\[\s*(${NUMBER})\s*\]`,
  round: String.raw`[(<]\s*(?:p\s*=\s*)?(${NUMBER})\s*[)>]`,
  comma: String.raw`(?<=[^\s\d]),\s*(${NUMBER})`,
  semicolon: String.raw`;\s*(${NUMBER})`,
  colon: String.raw`:\s*(${NUMBER})`,
  hash: String.raw`#\s*(${NUMBER})`,
  blank: String.raw`(?<=^|\s)(${NUMBER})`,
} as const;

export type WeightStyle = keyof typeof STYLES;

const ENDINGS = new Map(Object.entries(STYLES).map(([style, source]) => [style, new RegExp(`${source}$`)]));
/** No weight is longer, and a pattern for the end of a text would be tried at every place of it. */
const LONGEST_WEIGHT = 400;

/** The alternative without its weight, and the weight's digits if it has one. */
export function splitWeight(text: string, style: WeightStyle | undefined): [rest: string, weight?: string] {
  const found = style && ENDINGS.get(style)?.exec(text.slice(-LONGEST_WEIGHT));
  return found ? [text.slice(0, -found[0].length).trim(), found[1]] : [text];
}

/** Whether these count the rules: 1, 2, 3. */
export function areNumbering(weights: readonly (string | undefined)[]): boolean {
  return weights.length > 1 && weights.every((weight, at) => Number(weight) === at + 1);
}

/** A weight may also be `2/3` or `60%`. */
export function valueOfWeight(text: string, source: Source): number {
  const [, above, below] = /^(.+)(?:\/(\d+)|%)$/.exec(text) ?? [];
  const value = source.requireNumber(above ?? text, "as the rule's weight");
  return above === undefined ? value : value / Number(below ?? 100);
}

/** The style of these alternatives, if they have weights, and what to tell where they could be read in two ways. */
export function weightStyleOf(alternatives: readonly string[]): { style?: WeightStyle; doubt?: string } {
  const weightsIn = (style: WeightStyle): string[] =>
    alternatives.flatMap((text) => {
      const [rest, weight] = splitWeight(text, style);
      return weight === undefined || (rest === "" && style !== "square") ? [] : [weight];
    });
  if (weightsIn("square").length > 0) return { style: "square" };
  for (const style of ["round", "comma", "semicolon", "colon", "hash", "blank"] as const) {
    const weights = weightsIn(style);
    if (2 * weights.length <= alternatives.length) continue;
    const areWhole = weights.every((weight) => /^\d+$/.test(weight));
    if (style === "hash")
      return areNumbering(weights)
        ? {}
        : { style, doubt: 'the numbers after "#" are read as weights, and not as comments' };
    if (style !== "blank" || !areWhole) return { style };
    // `S -> 0 S 1 | 0 1` is a textbook's grammar of digits.
    const areDigits =
      weights.every((weight) => Number(weight) <= 1) && alternatives.some((text) => /(^|\s)0(\s|$)/.test(text));
    return areDigits || weights.length < alternatives.length
      ? { doubt: "the numbers at the ends of rules are read as words; put weights in square brackets" }
      : { style, doubt: "the numbers at the ends of rules are read as weights; put a word that is a number in quotes" };
  }
  return {};
}
