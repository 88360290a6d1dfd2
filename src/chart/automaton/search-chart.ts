import { onGrid } from "../../algebra/semiring";
import type { Filled } from "../../forest/chart";
import { compiledOf } from "../../fsa/compiled";
import type { Prediction } from "../../fsa/prediction";
import type { Grammar } from "../../grammar/grammar";
import type { Limits } from "../../support/budget";
import type { Lattice } from "../../text/lattice";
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
  constructor(grammar: Grammar, limits: Limits, prediction?: Prediction) {
    super(compiledOf(grammar).image("search"), grammar.table, limits, "lightest", prediction);
  }

  /** Fills the chart anew, and returns the number of words that some sentence begins with. */
  fill(lattice: Lattice, { beam = Infinity, keepsAll }: FillSettings): number {
    this.beam = beam;
    this.allowsJumps = !keepsAll;
    try {
      return this.readWhole(lattice);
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

export function fillKernel(chart: SearchChart, lattice: Lattice, settings: FillSettings = {}): FilledKernel {
  const viable = chart.fill(lattice, settings);
  let { version } = chart;
  const restore = (): void => {
    if (chart.version === version) return;
    chart.fill(lattice, settings);
    version = chart.version;
  };
  return { chart, viable, budget: chart.budget.fork(), restore };
}
