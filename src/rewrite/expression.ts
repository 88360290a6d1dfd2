// What every notation with operators is read into. An expression is its tree in a flat, bracketed form, so that nothing
// recurses over it:   'a' ('b' | C)*   is the pieces   'a'  (  'b'  |  C  )  *

import type { RuleSymbol } from "../grammar/rule-list";
import { fault } from "../notation/source";

export type Operator = "(" | ")" | "|" | "?" | "*" | "+";

export type Piece = { readonly symbol: RuleSymbol } | { readonly operator: Operator };

/** One of the choices that the outermost bars part. Its brackets balance, and each operator has its operand. */
export interface Alternative {
  readonly lhs: string;
  readonly pieces: Piece[];
  value?: number;
  /** What actions know it by. */
  name?: string;
  /** The operator or name whose precedence it has, if not its own operator's. */
  precedence?: RuleSymbol;
  /** Its category was made up by the reader. */
  readonly isHidden?: boolean;
  readonly file?: string;
  readonly line: number;
}

const MOST_REPEATS = 1000;
const MOST_PIECES = 100_000;

export function symbolOf(piece: Piece | undefined): RuleSymbol | undefined {
  return piece && "symbol" in piece ? piece.symbol : undefined;
}

export function operatorOf(piece: Piece | undefined): Operator | undefined {
  return piece && "operator" in piece ? piece.operator : undefined;
}

/** With an `s` for each symbol, so that a regular expression can test it: `'a' ('b' | C)*` is `s(s|s)*`. */
export function shapeOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => operatorOf(piece) ?? "s").join("");
}

/** The alternative's symbols, if it has no operator. */
export function plainSymbols({ pieces }: Pick<Alternative, "pieces">): RuleSymbol[] | undefined {
  const symbols = pieces.flatMap((piece) => symbolOf(piece) ?? []);
  return symbols.length === pieces.length ? symbols : undefined;
}

export function groupOf(choices: readonly (readonly Piece[])[]): Piece[] {
  const parted = choices.flatMap((choice, at): Piece[] => [{ operator: at === 0 ? "(" : "|" }, ...choice]);
  return [...parted, { operator: ")" }];
}

/** `x{2,4}` is `x x (x (x)?)?`, in which each count has one path. */
export function repeated(operand: readonly Piece[], least: number, most: number, column?: number): Piece[] {
  if (least > most) fault(`the least count, ${least}, is above the most`, column);
  const copies = most < Infinity ? most : least;
  if (copies > MOST_REPEATS || (copies - 1) * operand.length > MOST_PIECES)
    fault(
      `a count may be at most ${MOST_REPEATS}, and less if it is nested; give the repeated part a category of its own`,
      column,
    );
  const times = (count: number, pieces: readonly Piece[]): Piece[] =>
    Array.from({ length: count }, () => pieces).flat();
  if (most === Infinity)
    return [...times(Math.max(0, least - 1), operand), ...groupOf([operand]), { operator: least > 0 ? "+" : "*" }];
  const opening = times(most - least, [{ operator: "(" }, ...operand]);
  return [...times(least, operand), ...opening, ...times(most - least, [{ operator: ")" }, { operator: "?" }])];
}

export const COUNTS: RegExp = /\{\s*(?:\d+\s*(?:,\s*\d*)?|,\s*\d+)\s*\}/y;

/** Of `{2}`, `{2,}`, `{,4}` or `{2,4}`. */
export function countsOf(text: string): [least: number, most: number] {
  const [least, most = least] = text.slice(1, -1).split(",");
  return [Number(least), most.trim() === "" ? Infinity : Number(most)];
}

export const ESCAPE: RegExp = /\\(?:[nrt]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U[\da-fA-F]{8})/y;

export function characterOf(code: number): string {
  return code <= 0x10ffff ? String.fromCodePoint(code) : fault(`there is no character with the number ${code}`);
}

/** Of a backslash and what follows it. */
export function unescaped(text: string): string {
  if (text.length > 3) return characterOf(Number.parseInt(text.slice(2).replace("{", ""), 16));
  return { n: "\n", r: "\r", t: "\t" }[text[1]] ?? text.slice(1);
}

/** A regular expression's source that matches just this text, in a class too. */
export function patternSource(text: string): string {
  return text.replace(/[^ -~]|[$(-+./?[-^{-}-]/gu, (character) =>
    /[ -,.-~]/.test(character) ? `\\${character}` : `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}
