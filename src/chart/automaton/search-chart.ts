import { onGrid } from "../../algebra/semiring";
import type { Chart, Filled } from "../../forest/chart";
import type { GrammarImage } from "../../fsa/layout";
import type { LexicalEntry } from "../../fsa/lexicon";
import type { Prediction } from "../../fsa/prediction";
import type { Input } from "../../input/input";
import type { Limits } from "../../support/budget";
import { KernelChart } from "./kernel-chart";
export interface FillSettings {
  /** Drops the items that are this far behind their column's best. The chart must have a `prediction`. */
  readonly beam?: number;
  /** Makes even the items that right recursion could leave out, so that they can be listed. */
  readonly keepsAll?: boolean;
}

/** The kernel's chart of lightest weights, as a forest reads it. */
export class SearchChart extends KernelChart implements Chart {
  constructor(image: GrammarImage, limits: Limits, prediction?: Prediction) {
    super(image, limits, "lightest", prediction);
  }

  /** Fills the chart anew, and returns the number of words that some sentence begins with. */
  fill({ words }: Input, { beam = Infinity, keepsAll }: FillSettings): number {
    this.clear();
    this.beam = beam;
    this.allowsJumps = !keepsAll;
    try {
      return this.read(words, "end");
    } finally {
      this.allowsJumps = true;
    }
  }

  unfold(from: number, to: number, node: number): boolean {
    try {
      const wasFolded = this.exports.unfold(this.columns[from], this.columns[to], node) !== 0;
      this.isUnfolded ||= wasFolded;
      return wasFolded;
    } catch (error) {
      this.clear();
      throw error;
    }
  }

  weightIn(span: number, node: number): number {
    return this.exports.weightIn(span, node);
  }

  nextStep(leftSpan: number, rightSpan: number, target: number, first: number, heaviest: number): number {
    return this.exports.nextStep(leftSpan, rightSpan, target, first, heaviest);
  }

  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number {
    return this.exports.previousSplit(this.columns[from], this.columns[to], before, target, heaviest);
  }

  protected override scan({ symbols, weights }: LexicalEntry): void {
    for (let at = 0; at < symbols.length; at++) this.exports.setScan(at, symbols[at], onGrid(weights[at]));
  }
}

export interface FilledKernel extends Filled {
  readonly chart: SearchChart;
  /** The number of words that some sentence begins with. */
  readonly viable: number;
}

export function fillKernel(chart: SearchChart, input: Input, settings: FillSettings = {}): FilledKernel {
  const viable = chart.fill(input, settings);
  let { version } = chart;
  const restore = (): void => {
    if (chart.version === version) return;
    chart.fill(input, settings);
    version = chart.version;
  };
  return { chart, viable, budget: chart.budget.fork(), restore };
}
