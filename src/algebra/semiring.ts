/**
 * How the weights of alternatives combine. A weight is always -log2 of a probability, so in both semirings "times"
 * is +, "one" is 0 and "zero" is Infinity.
 */
export interface Semiring {
  plus(first: number, second: number): number;
  /** The weight of going round a loop any number of times; -Infinity if that has no limit. */
  star(loop: number): number;
}

/** Keeps the best alternative (Viterbi). */
export const LIGHTEST: Semiring = {
  plus: Math.min,
  star: (loop: number): number => (loop < 0 ? -Infinity : 0),
};

/** A loop this close to probability 1 is 1 with rounding error. */
const CERTAIN_LOOP = 1e-13;

/** Adds the alternatives' probabilities (inside). */
export const TOTAL: Semiring = {
  plus(first: number, second: number): number {
    const lighter = Math.min(first, second);
    if (!Number.isFinite(lighter)) return lighter;
    return lighter - Math.log1p(2 ** -Math.abs(first - second)) * Math.LOG2E;
  },
  star: (loop: number): number => (loop < CERTAIN_LOOP ? -Infinity : Math.log2(-Math.expm1(-loop * Math.LN2))),
};

/** Subtracts from 0 so that probability 1 weighs 0 and not -0. */
export function weightOf(probability: number): number {
  return 0 - Math.log2(probability);
}

const GRID = 2 ** 32;

/** Searches use multiples of 2^-32. Their sums are exact in any order, so all engines see the same ties. */
export function onGrid(weight: number): number {
  return Math.round(weight * GRID) / GRID;
}

/** How far two sums of the same grid weights can differ: not at all, until they outgrow a double's 53 bits. */
export function gridSlack(weight: number): number {
  return Math.abs(weight) < 2 ** 20 ? 0 : Math.abs(weight) * 2 ** -48;
}
