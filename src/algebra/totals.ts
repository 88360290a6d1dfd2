// The total weight of all derivations, by Newton's method on each system of categories that depend on each other.

import { NONE } from "../support/groups";
import { NumberList } from "../support/number-list";
import type { System } from "./derivations";
import { solveLightest, systemsOf, weigh } from "./derivations";
import type { Equations } from "./newton";
import { isLeastFixedPoint, leastFixedPoint } from "./newton";
import type { Productions } from "./productions";
import { ProductionList, wordOfRule } from "./productions";
import { weightOf } from "./semiring";

/** Each variable is its unknown's total as a multiple of the probability that `weights` has, so that none underflows. */
function equationsOf({ all, unknowns, ids }: System, weights: Float64Array): Equations {
  const variableOf = new Map(unknowns.map((unknown, variable) => [unknown, variable]));
  const terms = new ProductionList(unknowns.length);
  const firstTerm = new Int32Array(unknowns.length + 1);
  let next = 0;
  let termCount = 0;
  for (const [variable, unknown] of unknowns.entries()) {
    // The terms without a variable are added up once.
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

/** A lexicon is most of a large grammar. Of each category's productions of one word, the lightest is made to stand for all. */
function withWordsSummed(all: Productions, ids: Int32Array): [Productions, Int32Array] {
  const { categoryCount, lhs, weight } = all;
  const isLexical = (id: number): boolean => wordOfRule(all, id) !== NONE;
  const lightest = new Int32Array(categoryCount).fill(NONE);
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at];
    if (isLexical(id) && (lightest[lhs[id]] === NONE || weight[id] < weight[lightest[lhs[id]]])) lightest[lhs[id]] = id;
  }
  const sums = new Float64Array(categoryCount);
  const kept = new NumberList<Int32Array>(Int32Array);
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at];
    const leader = isLexical(id) ? lightest[lhs[id]] : NONE;
    if (leader !== NONE) sums[lhs[id]] += Math.exp((weight[leader] - weight[id]) * Math.LN2);
    if (leader === NONE || leader === id) kept.push(id);
  }
  const summed = weight.slice();
  for (const [category, id] of lightest.entries()) if (id !== NONE) summed[id] += weightOf(sums[category]);
  return [{ ...all, weight: summed }, kept.view()];
}

/** The total weight of each category's derivations (the partition function); -Infinity where the sum diverges. */
export function totalWeights(all: Productions, ids: Int32Array): Float64Array {
  const weights = new Float64Array(all.categoryCount).fill(Infinity);
  if (ids.length > 0) for (const system of systemsOf(...withWordsSummed(all, ids))) solveTotal(system, weights);
  return weights;
}
