// The last part of a Gaussian elimination, once the graph has filled in. A matrix then costs a hundredth of the maps.
import type { Edges } from "./edges";
import { EdgeList } from "./edges";
import type { Semiring } from "./semiring";
import { TOTAL, weightOf } from "./semiring";

/** Products of two probabilities within this many bits of 1 stay within a double's range. */
const SAFE_BITS = 480;

/** The updates that eliminate the vertices in order: `forward` are to be run as they are, and `backward` from the last. */
export interface Elimination {
  readonly forward: Edges;
  readonly backward: Edges;
}

function addMultiple(row: Float64Array, pivot: Float64Array, factor: number, from: number): void {
  for (let at = from; at < row.length; at++) row[at] += factor * pivot[at];
}

function relax(row: Float64Array, pivot: Float64Array, weight: number, from: number): void {
  for (let at = from; at < row.length; at++) if (weight + pivot[at] < row[at]) row[at] = weight + pivot[at];
}

/**
 * `weights[i][j]` is the edge from `ids[i]` to `ids[j]`, and is used up. Sums are done in probabilities; undefined if one
 * of those gets too small or too large for that, or a sum diverges, which the sparse way then deals with.
 */
export function eliminateDense(
  ids: readonly number[],
  weights: Float64Array[],
  semiring: Semiring,
): Elimination | undefined {
  const isSum = semiring === TOTAL;
  const isUnsafe = (weight: number): boolean => isSum && weight < Infinity && Math.abs(weight) > SAFE_BITS;
  if (weights.some((row) => row.some(isUnsafe))) return undefined;
  if (isSum) for (const row of weights) for (let at = 0; at < row.length; at++) row[at] = 2 ** -row[at];
  const weightAt = (source: number, target: number): number =>
    isSum ? weightOf(weights[source][target]) : weights[source][target];
  const forward = new EdgeList();
  const backward = new EdgeList();
  for (const [pivot, id] of ids.entries()) {
    const loop = weightAt(pivot, pivot);
    const star = semiring.star(loop);
    if (star === -Infinity) return undefined;
    if (star !== 0) forward.add(id, id, loop + star);
    for (let other = pivot + 1; other < ids.length; other++) {
      const leaving = weightAt(pivot, other);
      const entering = weightAt(other, pivot) + star;
      if (isUnsafe(leaving) || isUnsafe(entering)) return undefined;
      if (leaving < Infinity) forward.add(id, ids[other], leaving);
      if (entering === Infinity) continue;
      backward.add(ids[other], id, entering);
      if (isSum) addMultiple(weights[other], weights[pivot], 2 ** -entering, pivot + 1);
      else relax(weights[other], weights[pivot], entering, pivot + 1);
    }
  }
  return { forward: forward.view(), backward: backward.view() };
}
