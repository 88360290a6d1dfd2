// What every notation with operators is read into. An expression is its tree in a flat, bracketed form, so that nothing
// recurses over it:   'a' ('b' | C)*   is the pieces   'a'  (  'b'  |  C  )  *

import type { Marks, RuleSymbol } from "../grammar/rule-list";
import type { Mutable } from "../support/collections";

export type Operator = "(" | ")" | "|" | "?" | "*" | "+";

export interface Child {
  readonly symbol: RuleSymbol;
  /** The name that its alternative gives it. */
  readonly field?: string;
}

export type Piece = Child | { readonly operator: Operator };

/** One of the choices that bars part. Its brackets balance, and each operator has its operand. */
export interface Choice extends Mutable<Pick<Marks, "name" | "precedence">> {
  readonly pieces: readonly Piece[];
  value?: number;
}

/** One of a rule's outermost choices. */
export interface Alternative extends Choice {
  readonly lhs: string;
  /** Its category was made up by the reader. */
  readonly isHidden?: boolean;
  readonly line: number;
}

export function symbolIn(piece: Piece | undefined): RuleSymbol | undefined {
  return piece && "symbol" in piece ? piece.symbol : undefined;
}

/** The alternative's children, if it has no operator. */
export function plainChildren({ pieces }: Choice): readonly Child[] | undefined {
  return pieces.every((piece) => "symbol" in piece) ? pieces : undefined;
}

export function groupOf(choices: readonly (readonly Piece[])[]): Piece[] {
  const parted = choices.flatMap((choice, at): Piece[] => [{ operator: at === 0 ? "(" : "|" }, ...choice]);
  return [...parted, { operator: ")" }];
}

/** `x{2,4}` is `x x (x (x)?)?`, in which each count has one path. `last` follows the last copy. */
export function repeated(operand: readonly Piece[], least: number, most: number, last: readonly Piece[] = []): Piece[] {
  const times = (count: number, pieces: readonly Piece[]): Piece[] =>
    Array.from({ length: count }, () => pieces).flat();
  if (most === Infinity)
    return [...times(Math.max(0, least - 1), operand), ...groupOf([operand]), { operator: least > 0 ? "+" : "*" }];
  const opening = times(most - least, [{ operator: "(" }, ...operand]);
  return [
    ...times(least, operand),
    ...opening,
    ...last,
    ...times(most - least, [{ operator: ")" }, { operator: "?" }]),
  ];
}
