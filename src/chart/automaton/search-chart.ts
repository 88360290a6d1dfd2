import { onGrid } from "../../algebra/semiring";
import type { Filled } from "../../forest/chart";
import type { Model } from "../../fsa/model";
import type { Prediction } from "../../fsa/prediction";
import type { Limits } from "../../support/budget";
import type { Input } from "../../text/lattice";
import type { LexicalEntry } from "../../text/lexicon";
import { KernelChart } from "./kernel-chart";
export interface FillSettings {
  /** Drops the items that are this far behind their column's best. The chart must have a `prediction`. */
  readonly beam?: number;
  /** Makes even the items that right recursion could leave out, so that they can be listed. */
  readonly keepsAll?: boolean;
}

/** The kernel's chart of lightest weights, as a forest reads it. */
export class SearchChart extends KernelChart {
  constructor(model: Model, limits: Limits, prediction?: Prediction) {
    super(model.image("search"), model.table, limits, "lightest", prediction);
  }

  /** Fills the chart anew, and returns the number of words that some sentence begins with. */
  fill(input: Input, { beam = Infinity, keepsAll }: FillSettings): number {
    this.beam = beam;
    this.allowsJumps = !keepsAll;
    try {
      return this.readWhole(input);
    } finally {
      this.allowsJumps = true;
    }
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
