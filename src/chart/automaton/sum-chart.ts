// The kernel's chart of total weights.

import { TOTAL } from "../../algebra/semiring";
import type { NextWord } from "../../fsa/look-ahead";
import type { LexicalEntry } from "../../text/lexicon";
import { KernelChart } from "./kernel-chart";

/** Is told how often a node is expected to cover a span. */
export type ConstituentVisitor = (node: number, from: number, to: number, expected: number) => void;

/** What is expected of a sentence's tree. */
export interface Expectations {
  /** The uses of each step over words. */
  readonly byStep: Float64Array;
  /** By node: how often it is empty while its parent is not, or is the whole of an empty sentence. */
  readonly asEmpty: Float64Array;
}

export interface OutsideOptions {
  /** Constituents of more words are not visited. */
  readonly longest?: number;
  /** Without it, the expectations are empty. */
  readonly countsSteps?: boolean;
  /** An item that is expected less often is left out, with what it would add to its parts: faster, but inexact. */
  readonly negligible?: number;
}

/** As it stands, it sums in logarithms. */
export class SumChart extends KernelChart {
  private visitor?: ConstituentVisitor;

  /** The outside pass over a sentence that has a parse. It visits the last column first, and leaves the chart empty. */
  walkOutside(visitor: ConstituentVisitor, options: OutsideOptions = {}): Expectations {
    const { longest = this.columns.length, countsSteps = false, negligible = 0 } = options;
    const { columns, exports } = this;
    const { start, target, nodeCount } = this.image;
    this.visitor = visitor;
    try {
      for (const column of columns) exports.prepareOutside(column);
      const address = exports.beginOutside(countsSteps, negligible);
      for (let at = columns.length - 1; at > 0; at--) exports.retreat(columns[at], at === columns.length - 1, longest);
      const uses = this.kernel
        .doublesAt(address, countsSteps ? target.length + nodeCount : 0)
        .map((value) => this.probabilityOf(value));
      if (countsSteps && columns.length === 1) uses[target.length + start] = 1;
      return { byStep: uses.subarray(0, target.length), asEmpty: uses.subarray(target.length) };
    } finally {
      this.visitor = undefined;
      this.clear();
    }
  }

  /** The weight of all the sentences that go on with `word` at the position. */
  weightThrough(position: number, { symbols, weights }: NextWord): number {
    return symbols.reduce(
      (sum, symbol, at) => TOTAL.plus(sum, this.forwardWeight(position, symbol) + weights[at]),
      Infinity,
    );
  }

  /** The weight of the words before the position, with all that predicts the symbol there. */
  forwardWeight(position: number, symbol: number): number {
    const value = this.exports.forwardWeight(this.columns[position], symbol);
    return this.weightOfValue(value, 0, position) + (this.prediction?.context[symbol] ?? Number.NaN);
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
