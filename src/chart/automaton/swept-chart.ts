// The host's side of ../kernel/sweep/: a chart that has a bound for every item, and works out an exact weight when it is asked.

import { onGrid } from "../../algebra/semiring";
import type { Chart, Filled } from "../../forest/chart";
import { compiledOf } from "../../fsa/compiled";
import type { GrammarImage } from "../../fsa/layout";
import { FULL, KERNEL_RECORDS, kernelBytes, SWEEP_LAYOUT, UNITS_PER_BIT } from "../../fsa/layout";
import { FEWEST_SWEPT_STEPS } from "../../fsa/sweep-tables";
import type { Grammar } from "../../grammar/grammar";
import type { Limits } from "../../support/budget";
import { Budget } from "../../support/budget";
import { lazy } from "../../support/collections";
import { LimitError } from "../../support/errors";
import type { Lattice } from "../../text/lattice";
import type { LexicalEntry } from "../../text/lexicon";
import type { KernelMemory } from "./kernel-host";
import { instantiate, loadRecord } from "./kernel-host";

/** The exports of ../kernel/sweep/index.ts. */
interface SweepExports extends KernelMemory {
  initialize(image: number, tables: number, maxBytes: number): void;
  begin(wordCount: number, readingCount: number): void;
  setReading(index: number, position: number, node: number, weight: number): void;
  prepare(): number;
  sweep(leastDensity: number): number;
  bytesUsed(): number;
  boundOf(node: number, from: number, to: number): number;
  weightOf(node: number, from: number, to: number): number;
  nextStep(from: number, split: number, to: number, target: number, first: number, heaviest: number): number;
  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number;
}

/** When the sweep pays. Below any of these, the Earley chart is as fast or faster. */
export const SWEEP_POLICY = {
  fewestSteps: FEWEST_SWEPT_STEPS,
  /** Or any number, once its tables are there: the Earley chart has its own cost of starting. */
  fewestWords: 5,
  /** The share of the items that exist. */
  leastDensity: 0.04,
};
/** The kernel has 8 bits for a position. At 4 or 5 bits a word, a longer sentence would saturate and be filled twice. */
const MOST_WORDS = 200;

/** A span's handle is its two ends, in 8 bits each. */
class SweptChart implements Chart {
  readonly isSum = false;
  /** The sentence that the kernel holds. */
  words?: readonly LexicalEntry[];
  /** By position: the sum of the lightest readings before it, which the kernel's weights lack. */
  private readonly taken = new Float64Array(MOST_WORDS + 1);
  private readonly exports: SweepExports;
  private budget: Budget;

  constructor(
    image: GrammarImage,
    tables: Uint8Array,
    private readonly limits: Limits,
  ) {
    this.budget = new Budget(limits);
    const exports = instantiate<SweepExports>("sweep", {
      memory: { outOfMemory: () => this.budget.exceed("maxMemory") },
    });
    const address = loadRecord(exports, KERNEL_RECORDS.Tables, kernelBytes(image));
    exports.initialize(address, loadRecord(exports, SWEEP_LAYOUT, tables), this.budget.maxBytes);
    this.exports = exports;
  }

  /** Returns what it cost, or undefined if it gave up. */
  fill(words: readonly LexicalEntry[], leastDensity: number): Budget | undefined {
    const { exports, taken } = this;
    this.words = undefined;
    this.budget = new Budget(this.limits);
    exports.begin(
      words.length,
      words.reduce((count, { symbols }) => count + symbols.length, 0),
    );
    for (let position = 0, index = 0; position < words.length; position++) {
      const { symbols, weights } = words[position];
      const lightest = onGrid(weights.reduce((least, weight) => Math.min(least, weight)));
      taken[position + 1] = taken[position] + lightest;
      for (let at = 0; at < symbols.length; at++)
        exports.setReading(index++, position, symbols[at], onGrid(weights[at]) - lightest);
    }
    const work = exports.prepare();
    this.budget.setTotals(work, 0);
    if (!exports.sweep(leastDensity)) return undefined;
    this.budget.setTotals(work, exports.bytesUsed());
    this.words = words;
    return this.budget;
  }

  /** No tree that is lighter has an item whose bound is saturated. */
  horizon(wordCount: number): number {
    return this.taken[wordCount] + (FULL - 1) / UNITS_PER_BIT;
  }

  span(from: number, to: number): number {
    return (from << 8) | to;
  }

  weightIn(span: number, node: number, heaviest = Infinity): number {
    const from = span >> 8;
    const to = span & 0xff;
    const taken = this.takenIn(from, to);
    if (heaviest < Infinity && this.exports.boundOf(node, from, to) + taken > heaviest) return Infinity;
    return this.exports.weightOf(node, from, to) + taken;
  }

  nextStep(leftSpan: number, rightSpan: number, target: number, first: number, heaviest: number): number {
    const from = leftSpan >> 8;
    const to = rightSpan & 0xff;
    return this.exports.nextStep(from, rightSpan >> 8, to, target, first, heaviest - this.takenIn(from, to));
  }

  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number {
    return this.exports.previousSplit(from, to, before, target, heaviest - this.takenIn(from, to));
  }

  layerWeight(): number {
    return Infinity;
  }

  unfold(): boolean {
    return false;
  }

  private takenIn(from: number, to: number): number {
    return this.taken[to] - this.taken[from];
  }
}

/** Gives a function that sweeps a sentence. That gives undefined wherever the Earley chart is to be filled instead. */
export function sweeperOf(grammar: Grammar, limits: Limits): (lattice: Lattice) => Filled | undefined {
  const compiled = compiledOf(grammar);
  const image = compiled.image("search");
  const made = lazy(() => {
    const tables = compiled.sweepTables();
    return tables.length > 0 && new SweptChart(image, tables, limits);
  });
  return ({ words, spans }) => {
    const { fewestSteps, fewestWords, leastDensity } = SWEEP_POLICY;
    if (spans || image.weight.length < fewestSteps || words.length > MOST_WORDS) return undefined;
    if (words.length < (compiled.madeParts.includes("sweep") ? 1 : fewestWords)) return undefined;
    const chart = words.every(({ symbols }) => symbols.length > 0) && made();
    if (!chart) return undefined;
    try {
      const budget = chart.fill(words, leastDensity);
      if (!budget || chart.weightIn(chart.span(0, words.length), image.start) === Infinity) return undefined;
      const restore = (): void => void (chart.words === words || chart.fill(words, 0));
      return { chart, budget, restore, horizon: chart.horizon(words.length) };
    } catch (error) {
      // The Earley chart may need less, and otherwise knows where the limit was met.
      if (error instanceof LimitError) return undefined;
      throw error;
    }
  };
}
