// The least solution of x = f(x), for polynomials with positive coefficients (Etessami and Yannakakis 2009;
// Nederhof and Satta 2008). Plain iteration is tried first: on a treebank grammar it is much the cheaper.
import { applyClosure, closureOf, type WeightedEdge } from "./closure";
import { TOTAL, weightOf } from "./semiring";

export interface Term {
  readonly coefficient: number;
  readonly variables: readonly number[];
}

type Equations = readonly (readonly Term[])[];

const PLAIN_ROUNDS = 500;
const NEWTON_ROUNDS = 200;
const ROUNDING = 1e-15;
const NEARLY_EXACT = 1e-12;

function valueOfTerm({ coefficient, variables }: Term, x: Float64Array): number {
  let product = coefficient;
  for (const variable of variables) product *= x[variable];
  return product;
}

function evaluate(terms: readonly Term[], x: Float64Array): number {
  let sum = 0;
  for (const term of terms) sum += valueOfTerm(term, x);
  return sum;
}

function solves(equations: Equations, x: Float64Array, tolerance: number): boolean {
  return equations.every((terms, at) => Math.abs(evaluate(terms, x) / x[at] - 1) <= tolerance);
}

function jacobian(equations: Equations, x: Float64Array, damping: number): WeightedEdge[] {
  const edges: WeightedEdge[] = [];
  for (const [target, terms] of equations.entries()) {
    for (const term of terms) {
      const value = valueOfTerm(term, x) * damping;
      for (const source of term.variables) edges.push({ source, target, weight: weightOf(value / x[source]) });
    }
  }
  return edges;
}

/** Gauss-Seidel rounds, in place. Says whether they came to rest. */
function iterate(equations: Equations, x: Float64Array): boolean {
  for (let round = 0; round < PLAIN_ROUNDS; round++) {
    let moved = false;
    equations.forEach((terms, at) => {
      const value = evaluate(terms, x);
      moved ||= value > x[at] * (1 + ROUNDING);
      x[at] = Math.max(value, x[at]);
    });
    if (!moved) return true;
  }
  return false;
}

/** A solution at which the Jacobian's spectral radius is at most 1 is the least. */
export function isLeastFixedPoint(equations: Equations, x: Float64Array): boolean {
  return solves(equations, x, NEARLY_EXACT) && !("divergesAt" in closureOf(jacobian(equations, x, 1 - 1e-9), TOTAL));
}

/**
 * Solves one strongly connected system whose solution is at least 1 everywhere; undefined if it has none.
 * At a double root (`S -> S S | a`, a half each) Newton's method finds only half of the digits, so `guess` goes first.
 */
export function leastFixedPoint(equations: Equations, guess: Float64Array): Float64Array | undefined {
  const x = new Float64Array(equations.length).fill(1);
  const rested = iterate(equations, x);
  if (!x.every(Number.isFinite)) return undefined;
  if (rested) return x;
  if (isLeastFixedPoint(equations, guess)) return guess;

  for (let round = 0; round < NEWTON_ROUNDS && !solves(equations, x, ROUNDING); round++) {
    const closure = closureOf(jacobian(equations, x, 1), TOTAL);
    if ("divergesAt" in closure) break;
    const step = x.map((value, at) => weightOf(Math.max(0, evaluate(equations[at], x) - value)));
    applyClosure(closure, step, TOTAL);
    if (step.every((weight, at) => 2 ** -weight <= x[at] * NEARLY_EXACT)) return x;
    for (let at = 0; at < x.length; at++) x[at] += 2 ** -step[at];
  }
  return solves(equations, x, NEARLY_EXACT) ? x : undefined;
}
