// The kernel's charts of total weights, in logarithms and scaled.

import { weightOf } from "../../algebra/semiring";
import type { GrammarImage } from "../../fsa/layout";
import type { LexicalEntry } from "../../fsa/lexicon";
import type { Prediction } from "../../fsa/prediction";
import type { Limits } from "../../support/budget";
import { KernelChart } from "./kernel-chart";

/** Is told how often a symbol is expected to cover a span. */
export type ConstituentVisitor = (symbol: number, from: number, to: number, expected: number) => void;

/** What is expected of a sentence's tree. */
export interface Expectations {
  /** The uses of each step over words. */
  readonly byStep: Float64Array;
  /** By node: how often it is empty while its parent is not, or is the whole of an empty sentence. */
  readonly asEmpty: Float64Array;
}

/** As it stands, it sums in logarithms. */
export class SumChart extends KernelChart {
  private visitor?: ConstituentVisitor;

  /**
   * The outside pass over a sentence that has a parse. It visits the constituents of up to `longest` words, last
   * column first, and leaves the chart empty.
   */
  walkOutside(longest: number, visitor: ConstituentVisitor): Expectations {
    const { columns, exports } = this;
    const { start, target, nodeCount } = this.image;
    this.visitor = visitor;
    try {
      for (const column of columns) exports.prepareOutside(column);
      const address = exports.resetUses();
      for (let at = columns.length - 1; at > 0; at--) exports.retreat(columns[at], at === columns.length - 1, longest);
      const uses = this.kernel.doublesAt(address, target.length + nodeCount).map((value) => this.probabilityOf(value));
      if (columns.length === 1) uses[target.length + start] = 1;
      return { byStep: uses.subarray(0, target.length), asEmpty: uses.subarray(target.length) };
    } finally {
      this.visitor = undefined;
      this.clear();
    }
  }

  /** The weight of the words before the position, with all that predicts the symbol there. */
  forwardWeight(position: number, symbol: number): number {
    const value = this.exports.forwardWeight(this.columns[position], symbol);
    return this.weightOfValue(value, 0, position) + (this.prediction?.context[symbol] ?? Number.NaN);
  }

  override insideWeight(node: number, from: number, to: number): number {
    return to < this.columns.length ? this.weightOfValue(super.insideWeight(node, from, to), from, to) : Infinity;
  }

  /** Of a value in the kernel's arithmetic that covers these words. */
  protected weightOfValue(value: number, _from: number, _to: number): number {
    return value;
  }

  /** Of a value in the kernel's arithmetic that has no scale. */
  protected probabilityOf(value: number): number {
    return 2 ** -value;
  }

  protected override scan({ symbols, weights }: LexicalEntry, _position: number): void {
    for (let at = 0; at < symbols.length; at++) this.exports.setScan(at, symbols[at], weights[at]);
  }

  protected override onConstituent(symbol: number, from: number, to: number, value: number): void {
    this.visitor?.(symbol, from, to, this.probabilityOf(value));
  }
}

/** Weights up to this, or down to its negative, are safe as factors in the scaled arithmetic. */
const SAFE_WEIGHT = 250;

function isSafeFactor(weight: number): boolean {
  return Math.abs(weight) < SAFE_WEIGHT || weight === Infinity;
}

/**
 * Sums with plain + and x. Each word's probabilities are multiplied by a power of two that keeps the column near 1.
 * One scale can still lose the only analysis that survives, which `isExact` reports.
 */
export class ScaledChart extends SumChart {
  /** By position: -log2 of the factor that the words before it were divided by. */
  private readonly shifts: number[] = [0];
  /** The position of the first word whose own probabilities are too far apart. */
  private unsafeWord = Infinity;
  private readonly hasSafeWeights: boolean;

  constructor(image: GrammarImage, limits: Limits, prediction?: Prediction) {
    super(image, limits, "scaled", prediction);
    const factors = [image.weight, image.unary.weight, prediction?.context, prediction?.leftCorners.weight];
    this.hasSafeWeights = factors.every((weights) => weights?.every(isSafeFactor) ?? true);
  }

  get isExact(): boolean {
    const last = this.columns.length - 1;
    return this.hasSafeWeights && last < this.unsafeWord && !this.exports.isUnsafe(this.columns[last]);
  }

  protected override weightOfValue(value: number, from: number, to: number): number {
    return weightOf(value) + (this.shifts[to] - this.shifts[from]);
  }

  protected override probabilityOf(value: number): number {
    return value;
  }

  protected override scan({ symbols, weights }: LexicalEntry, position: number): void {
    const lightest = weights.reduce((least, weight) => Math.min(least, weight));
    const largest = this.exports.largestAtStart(this.columns[position - 1]);
    const shift = Math.round(lightest + (largest > 0 && largest < Infinity ? weightOf(largest) : 0));
    this.shifts[position] = this.shifts[position - 1] + shift;
    if (this.unsafeWord >= position)
      this.unsafeWord = weights.every((weight) => isSafeFactor(weight - shift)) ? Infinity : position;
    for (let at = 0; at < symbols.length; at++) this.exports.setScan(at, symbols[at], 2 ** (shift - weights[at]));
  }
}
