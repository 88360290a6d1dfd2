import { groupItems, pick } from "../support/groups";
import { components } from "./graph";
import type { Productions } from "./productions";
import { allOf, childGraph, finishing } from "./productions";

/** Categories that depend on each other, with their productions. */
export interface System {
  readonly all: Productions;
  readonly unknowns: readonly number[];
  /** In the order of `unknowns`. */
  readonly ids: Int32Array;
}

/** Splits the equations into systems, each of which depends only on itself and on earlier ones. */
export function* systemsOf(all: Productions, chosen: Int32Array): Generator<System> {
  const usable = finishing(all, chosen);
  const ordered = components(childGraph(all, usable)).map((unknowns) => unknowns.reverse());
  const placeOf = new Int32Array(all.categoryCount);
  for (const [place, unknown] of ordered.flat().entries()) placeOf[unknown] = place;
  const { first, members } = groupItems(usable, pick(placeOf, pick(all.lhs, usable)), all.categoryCount);
  let place = 0;
  for (const unknowns of ordered) {
    const ids = members.subarray(first[place], first[place + unknowns.length]);
    place += unknowns.length;
    if (ids.length > 0) yield { all, unknowns, ids };
  }
}

export function weigh({ firstChild, children, weight }: Productions, id: number, weights: Float64Array): number {
  let sum = weight[id];
  for (let at = firstChild[id]; at < firstChild[id + 1]; at++)
    if (children[at] < weights.length) sum += weights[children[at]];
  return sum;
}

/** Bellman and Ford's method: a lightest derivation repeats no unknown on a path, unless none is lightest. */
export function solveLightest({ all, unknowns, ids }: System, weights: Float64Array): void {
  for (let round = 0; round <= unknowns.length; round++) {
    let changed = false;
    for (let at = 0; at < ids.length; at++) {
      // A long chain is settled in one round if that runs along it, so rounds take turns in direction.
      const id = ids[round % 2 === 0 ? at : ids.length - 1 - at];
      const weight = weigh(all, id, weights);
      if (!(weight < weights[all.lhs[id]])) continue;
      weights[all.lhs[id]] = weight;
      changed = true;
    }
    if (!changed) return;
  }
  for (const unknown of unknowns) weights[unknown] = -Infinity;
}

/** Each category's lightest derivation by these productions: Infinity if it has none, -Infinity if they get ever lighter. */
export function lightestWeights(all: Productions, ids: Int32Array = allOf(all)): Float64Array {
  const weights = new Float64Array(all.categoryCount).fill(Infinity);
  if (ids.length > 0) for (const system of systemsOf(all, ids)) solveLightest(system, weights);
  return weights;
}
