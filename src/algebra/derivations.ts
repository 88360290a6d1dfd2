import { groupItems, pick } from "../support/groups";
import { components } from "./graph";
import type { Equations } from "./newton";
import { isLeastFixedPoint, leastFixedPoint } from "./newton";
import type { Productions } from "./productions";
import { allOf, childGraph, finishing, ProductionList } from "./productions";
import { weightOf } from "./semiring";

/** Categories that depend on each other, with their productions. */
interface System {
  readonly all: Productions;
  readonly unknowns: readonly number[];
  /** In the order of `unknowns`. */
  readonly ids: Int32Array;
}

/** Splits the equations into systems, each of which depends only on itself and on earlier ones. */
function* systemsOf(all: Productions, chosen: Int32Array): Generator<System> {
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

function weigh({ firstChild, children, weight }: Productions, id: number, weights: Float64Array): number {
  let sum = weight[id];
  for (let at = firstChild[id]; at < firstChild[id + 1]; at++)
    if (children[at] < weights.length) sum += weights[children[at]];
  return sum;
}

/** Bellman and Ford's method: a lightest derivation repeats no unknown on a path, unless none is lightest. */
function solveLightest({ all, unknowns, ids }: System, weights: Float64Array): void {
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

/** Each variable is its unknown's total as a multiple of the probability that `weights` has, so that none underflows. */
function equationsOf({ all, unknowns, ids }: System, weights: Float64Array): Equations {
  const variableOf = new Map(unknowns.map((unknown, variable) => [unknown, variable]));
  const terms = new ProductionList(unknowns.length);
  const firstTerm = new Int32Array(unknowns.length + 1);
  let [next, termCount] = [0, 0];
  for (const [variable, unknown] of unknowns.entries()) {
    // The terms without a variable, such as a lexicon's, are added up once.
    let constant = 0;
    for (; all.lhs[ids[next]] === unknown; next++) {
      const id = ids[next];
      const coefficient = 2 ** (weights[unknown] - weigh(all, id, weights));
      const factors: number[] = [];
      for (let at = all.firstChild[id]; at < all.firstChild[id + 1]; at++) {
        const factor = variableOf.get(all.children[at]);
        if (factor !== undefined) factors.push(factor);
      }
      if (factors.length === 0) constant += coefficient;
      else {
        terms.add(variable, factors, coefficient);
        termCount++;
      }
    }
    terms.add(variable, [], constant);
    firstTerm[variable + 1] = ++termCount;
  }
  const { weight, firstChild, children } = terms.view();
  return { firstTerm, coefficient: weight, firstFactor: firstChild, factors: children };
}

function solveTotal(system: System, weights: Float64Array): void {
  const { unknowns } = system;
  solveLightest(system, weights);
  const certain = Float64Array.from(unknowns, (unknown) => 2 ** weights[unknown]);
  const solution = leastFixedPoint(equationsOf(system, weights), certain);
  for (const [variable, unknown] of unknowns.entries()) {
    weights[unknown] = solution ? weights[unknown] + weightOf(solution[variable]) : 0;
  }
  // A total of 1 can be more times its lightest derivation than a double holds.
  if (solution || isLeastFixedPoint(equationsOf(system, weights), certain.fill(1))) return;
  for (const unknown of unknowns) weights[unknown] = -Infinity;
}

/** The total weight of each category's derivations (the partition function); -Infinity where the sum diverges. */
export function totalWeights(all: Productions, ids: Int32Array): Float64Array {
  const weights = new Float64Array(all.categoryCount).fill(Infinity);
  if (ids.length > 0) for (const system of systemsOf(all, ids)) solveTotal(system, weights);
  return weights;
}
