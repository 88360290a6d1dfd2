// What a set of productions can derive, and at what weight: the least solution of the polynomial equations
// x[lhs] = plus over its productions of (weight times the x of each child).

import { groupByKey, membersOf } from "../support/groups";
import { components, graphOf } from "./graph";
import { isLeastFixedPoint, leastFixedPoint, type Term } from "./newton";
import { weightOf } from "./semiring";

/** Symbols from `unknownCount` up are words: given, at weight 0. */
export interface Production {
  readonly lhs: number;
  readonly rhs: readonly number[];
  readonly weight: number;
}

/** The productions that take part in some finite derivation. */
export function finishing<Kind extends Production>(
  productions: readonly Kind[],
  unknownCount: number,
): readonly Kind[] {
  const missing = new Int32Array(productions.length);
  const children: number[] = [];
  const users: number[] = [];
  const finishes = new Uint8Array(unknownCount);
  const finished: number[] = [];
  const finish = (lhs: number): void => {
    finishes[lhs] = 1;
    finished.push(lhs);
  };
  for (let index = 0; index < productions.length; index++) {
    const { lhs, rhs } = productions[index];
    for (let at = 0; at < rhs.length; at++) {
      if (rhs[at] >= unknownCount || finishes[rhs[at]]) continue;
      missing[index]++;
      children.push(rhs[at]);
      users.push(index);
    }
    if (missing[index] === 0 && !finishes[lhs]) finish(lhs);
  }
  const { first, members } = groupByKey(children, unknownCount);
  for (const unknown of finished) {
    for (let at = first[unknown]; at < first[unknown + 1]; at++) {
      const user = users[members[at]];
      if (--missing[user] === 0 && !finishes[productions[user].lhs]) finish(productions[user].lhs);
    }
  }
  return finished.length === unknownCount ? productions : productions.filter((_, index) => missing[index] === 0);
}

/** Unknowns that depend on each other, with their productions. */
interface System {
  readonly unknowns: readonly number[];
  readonly productions: readonly Production[];
}

/** Splits the equations into systems, each of which depends only on itself and on earlier ones. */
function systemsOf(all: readonly Production[], unknownCount: number): System[] {
  const productions = finishing(all, unknownCount);
  const parents: number[] = [];
  const children: number[] = [];
  for (const { lhs, rhs } of productions) {
    for (const child of rhs) {
      if (child >= unknownCount) continue;
      parents.push(lhs);
      children.push(child);
    }
  }
  const byLhs = groupByKey(
    productions.map(({ lhs }) => lhs),
    unknownCount,
  );
  return components(graphOf(parents, children, unknownCount))
    .map((unknowns) => ({
      unknowns: unknowns.reverse(),
      productions: unknowns.flatMap((lhs) => Array.from(membersOf(byLhs, lhs), (index) => productions[index])),
    }))
    .filter((system) => system.productions.length > 0);
}

function weigh({ rhs, weight }: Production, weights: Float64Array): number {
  let sum = weight;
  for (const child of rhs) if (child < weights.length) sum += weights[child];
  return sum;
}

/** Bellman and Ford's method: a lightest derivation repeats no unknown on a path, unless none is lightest. */
function solveLightest({ unknowns, productions }: System, weights: Float64Array): void {
  // A long chain is settled in one round if that runs along it, so rounds take turns in direction.
  const orders = [productions, productions.toReversed()];
  for (let round = 0; round <= unknowns.length; round++) {
    let changed = false;
    for (const production of orders[round % 2]) {
      const weight = weigh(production, weights);
      if (!(weight < weights[production.lhs])) continue;
      weights[production.lhs] = weight;
      changed = true;
    }
    if (!changed) return;
  }
  for (const unknown of unknowns) weights[unknown] = -Infinity;
}

/** Each unknown's lightest derivation: Infinity if it has none, -Infinity if they get ever lighter. */
export function lightestWeights(productions: readonly Production[], unknownCount: number): Float64Array {
  const weights = new Float64Array(unknownCount).fill(Infinity);
  for (const system of systemsOf(productions, unknownCount)) solveLightest(system, weights);
  return weights;
}

/** Each variable is its unknown's total as a multiple of the probability that `weights` has, so that none underflows. */
function equationsOf({ unknowns, productions }: System, weights: Float64Array): Term[][] {
  const variableOf = new Map(unknowns.map((unknown, variable) => [unknown, variable]));
  const equations = unknowns.map((): Term[] => [{ coefficient: 0, variables: [] }]);
  for (const production of productions) {
    const terms = equations[variableOf.get(production.lhs) as number];
    const coefficient = 2 ** (weights[production.lhs] - weigh(production, weights));
    const variables = production.rhs.flatMap((child) => variableOf.get(child) ?? []);
    if (variables.length > 0) terms.push({ coefficient, variables });
    else terms[0] = { coefficient: terms[0].coefficient + coefficient, variables };
  }
  return equations;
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

/** The total weight of each unknown's derivations (the partition function); -Infinity where the sum diverges. */
export function totalWeights(productions: readonly Production[], unknownCount: number): Float64Array {
  const weights = new Float64Array(unknownCount).fill(Infinity);
  for (const system of systemsOf(productions, unknownCount)) solveTotal(system, weights);
  return weights;
}
