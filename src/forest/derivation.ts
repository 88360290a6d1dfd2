// A derivation, whichever parser found it, and the fold by which trees and values are made of it.

import type { Productions } from "../algebra/productions";
import { NONE } from "../support/groups";
import type { Features } from "../tree/features";
import type { Token } from "../tree/token";

/** Among the moves, this takes the next token. */
export const SHIFT = -1;

/** The move that puts a word under a tag which it came with, where no rule does. */
export const tagging = (category: number): number => SHIFT - 1 - category;

export interface Derivation {
  /** In post-order: SHIFT for each token, and each rule's id after the moves of its children. */
  readonly moves: ArrayLike<number>;
  tokenAt(position: number): Token;
  /** For each rule among the moves, in their order. */
  readonly features?: readonly Features[];
  /** What recovery left out, by the position that it stood before. */
  readonly skipped?: ReadonlyMap<number, readonly Token[]>;
}

/** The constituent that is being finished. It is one object, which changes as the fold goes on. */
export class Constituent<Value> {
  /** NONE after a `tagging`. */
  rule = NONE;
  category = NONE;
  /** The last token so far. */
  last?: Token;
  /** The values of all that is finished, of which its children's are the last. */
  readonly values: Value[] = [];
  /** From `base` on: where each child's values begin. */
  readonly starts: number[] = [];
  /** From `base` on: the first token of each child that has any. */
  readonly firstTokens: (Token | undefined)[] = [];
  base = 0;

  get first(): Token | undefined {
    return this.firstTokens[this.base];
  }

  takeChildren(): Value[] {
    const { values } = this;
    const first = this.starts[this.base];
    const count = values.length - first;
    // V8 learns that the arrays of a literal tend to live long, and stops copying them about. It does not for `slice`.
    let children: Value[];
    if (count === 1) children = [values[first]];
    else if (count === 2) children = [values[first], values[first + 1]];
    else if (count === 3) children = [values[first], values[first + 1], values[first + 2]];
    else children = values.slice(first);
    for (let at = 0; at < count; at++) values.pop();
    return children;
  }
}

export interface DerivationFold<Value> {
  word(token: Token): Value;
  /** Its value goes as high up as it can. */
  skipped?(tokens: readonly Token[]): Value;
  /** May take the children's values, and leave its own. Otherwise they take its place among its parent's. */
  finish(constituent: Constituent<Value>): void;
}

/** Children first, and from left to right. Returns the values that no constituent took. */
export function foldDerivation<Value>(
  { lhs, firstChild }: Productions,
  derivation: Derivation,
  fold: DerivationFold<Value>,
): Value[] {
  const { moves, skipped } = derivation;
  const constituent = new Constituent<Value>();
  const { values, starts, firstTokens } = constituent;
  const skip = (before: number): void => {
    const tokens = skipped?.get(before);
    if (tokens && fold.skipped) values.push(fold.skipped(tokens));
  };
  let height = 0;
  let position = 0;
  for (let at = 0; at < moves.length; at++) {
    const move = moves[at];
    if (move === SHIFT) {
      if (skipped) skip(position);
      constituent.last = derivation.tokenAt(position++);
      firstTokens[height] = constituent.last;
      starts[height++] = values.push(fold.word(constituent.last)) - 1;
      continue;
    }
    const base = height - (move < 0 ? 1 : firstChild[move + 1] - firstChild[move]);
    if (base === height) {
      starts[base] = values.length;
      firstTokens[base] = undefined;
    }
    for (let child = base + 1; child < height && firstTokens[base] === undefined; child++)
      firstTokens[base] = firstTokens[child];
    starts[height] = values.length;
    height = base + 1;
    constituent.rule = move < 0 ? NONE : move;
    constituent.category = move < 0 ? tagging(move) : lhs[move];
    constituent.base = base;
    fold.finish(constituent);
  }
  skip(position);
  return values;
}
