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
  /** Its first token if it has any, and the last one so far. */
  first?: Token;
  last?: Token;
  /** The values of all that is finished, of which its children's are the last. */
  readonly values: Value[] = [];
  /** From `base` on: where each child's values begin. */
  readonly starts: number[] = [];
  base = 0;

  takeChildren(): Value[] {
    const { values } = this;
    const first = this.starts[this.base];
    // This is faster than `splice` for the few children that most have.
    const children = new Array<Value>(values.length - first);
    for (let at = children.length - 1; at >= 0; at--) children[at] = values.pop() as Value;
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
  const { values, starts } = constituent;
  const firstTokens: (Token | undefined)[] = [];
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
    if (base === height) starts[base] = values.length;
    let first: Token | undefined;
    for (let child = base; child < height && !first; child++) first = firstTokens[child];
    firstTokens[base] = first;
    starts[height] = values.length;
    height = base + 1;
    constituent.rule = move < 0 ? NONE : move;
    constituent.category = move < 0 ? tagging(move) : lhs[move];
    constituent.first = first;
    constituent.base = base;
    fold.finish(constituent);
  }
  skip(position);
  return values;
}
