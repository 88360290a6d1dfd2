// The least solution of x = f(x), for polynomials with positive coefficients (Etessami and Yannakakis 2009;
// Nederhof and Satta 2008). Plain iteration is tried first: on a treebank grammar it is much the cheaper.
import { applyClosure } from "./closure";
import type { Edges } from "./edges";
import { EdgeList } from "./edges";
import { closureOf } from "./markowitz";
import { TOTAL, weightOf } from "./semiring";

/** Each variable equals the sum of its terms. A term is its coefficient times its factors, which are variables. */
export interface Equations {
  /** Variable v has the terms from firstTerm[v] up to, but excluding, firstTerm[v + 1]. */
  readonly firstTerm: Int32Array;
  readonly coefficient: Float64Array;
  /** By term, in the same way. */
  readonly firstFactor: Int32Array;
  readonly factors: Int32Array;
}

const PLAIN_ROUNDS = 500;
const NEWTON_ROUNDS = 200;
const ROUNDING = 1e-15;
const NEARLY_EXACT = 1e-12;

function valueOfTerm({ coefficient, firstFactor, factors }: Equations, term: number, x: Float64Array): number {
  let product = coefficient[term];
  for (let at = firstFactor[term]; at < firstFactor[term + 1]; at++) product *= x[factors[at]];
  return product;
}

function evaluate(equations: Equations, variable: number, x: Float64Array): number {
  const { firstTerm } = equations;
  let sum = 0;
  for (let term = firstTerm[variable]; term < firstTerm[variable + 1]; term++) sum += valueOfTerm(equations, term, x);
  return sum;
}

function solves(equations: Equations, x: Float64Array, tolerance: number): boolean {
  return x.every((value, variable) => Math.abs(evaluate(equations, variable, x) / value - 1) <= tolerance);
}

function jacobian(equations: Equations, x: Float64Array, damping: number): Edges {
  const { firstTerm, firstFactor, factors } = equations;
  const edges = new EdgeList();
  for (let variable = 0; variable < x.length; variable++) {
    for (let term = firstTerm[variable]; term < firstTerm[variable + 1]; term++) {
      const value = valueOfTerm(equations, term, x) * damping;
      for (let at = firstFactor[term]; at < firstFactor[term + 1]; at++) {
        edges.add(factors[at], variable, weightOf(value / x[factors[at]]));
      }
    }
  }
  return edges.view();
}

/** Gauss-Seidel rounds, in place. Says whether they came to rest. */
function iterate(equations: Equations, x: Float64Array): boolean {
  for (let round = 0; round < PLAIN_ROUNDS; round++) {
    let moved = false;
    for (let variable = 0; variable < x.length; variable++) {
      const value = evaluate(equations, variable, x);
      moved ||= value > x[variable] * (1 + ROUNDING);
      x[variable] = Math.max(value, x[variable]);
    }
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
  const x = new Float64Array(guess.length).fill(1);
  const rested = iterate(equations, x);
  if (!x.every(Number.isFinite)) return undefined;
  if (rested) return x;
  if (isLeastFixedPoint(equations, guess)) return guess;

  for (let round = 0; round < NEWTON_ROUNDS && !solves(equations, x, ROUNDING); round++) {
    const closure = closureOf(jacobian(equations, x, 1), TOTAL);
    if ("divergesAt" in closure) break;
    const step = x.map((value, at) => weightOf(Math.max(0, evaluate(equations, at, x) - value)));
    applyClosure(closure, step, TOTAL);
    if (step.every((weight, at) => 2 ** -weight <= x[at] * NEARLY_EXACT)) return x;
    for (let at = 0; at < x.length; at++) x[at] += 2 ** -step[at];
  }
  return solves(equations, x, NEARLY_EXACT) ? x : undefined;
}
