// Charts of total weights: scaled where that is exact, and in logarithms where it is not.

import type { GrammarImage } from "../../fsa/layout";
import type { Following } from "../../fsa/look-ahead";
import type { Prediction } from "../../fsa/prediction";
import type { RuleTable } from "../../grammar/rules";
import type { Limits } from "../../support/budget";
import { lazy } from "../../support/collections";
import type { Lattice } from "../../text/lattice";
import type { LexicalEntry } from "../../text/lexicon";
import { ScaledChart } from "./scaled-chart";
import { SumChart } from "./sum-chart";

function heaviestFinite(weights: Float64Array): number {
  return weights.reduce((most, weight) => (weight < Infinity ? Math.max(most, weight) : most), 0);
}

export class Sums {
  private readonly scaled: ScaledChart;
  private readonly logarithmic = lazy(
    () => new SumChart(this.image, this.table, this.limits, "logarithmic", this.prediction),
  );
  /** How far behind the likeliest a next word must still be told from an impossible one. */
  private readonly nextWordBits: number;
  /** How many words have stayed the same since the chart in logarithms was last read. */
  private unchangedInLogarithms = 0;

  constructor(
    readonly image: GrammarImage,
    private readonly table: RuleTable,
    private readonly limits: Limits,
    readonly prediction?: Prediction,
  ) {
    this.scaled = new ScaledChart(image, table, limits, prediction);
    this.nextWordBits = prediction ? heaviestFinite(image.weight) : 0;
  }

  /**
   * A chart for these words, and how many of them some sentence begins with. It is good until the next call. See
   * `KernelChart.read` for `unchanged`.
   */
  read(words: readonly LexicalEntry[], after: Following, unchanged = 0): { chart: SumChart; viable: number } {
    const stillThere = Math.min(this.unchangedInLogarithms, unchanged);
    this.unchangedInLogarithms = stillThere;
    const viable = this.scaled.read(words, after, unchanged);
    const { scaled } = this;
    const weight = (): number => {
      if (viable < words.length) return Infinity;
      if (after === "end") return scaled.wholeWeight(viable);
      if (typeof after === "string")
        return (viable > 0 ? scaled.weightThrough(viable - 1, words[viable - 1]) : 0) + this.nextWordBits;
      return scaled.weightThrough(viable, after) - after.weights.reduce((least, own) => Math.min(least, own), Infinity);
    };
    if (scaled.isExact(weight)) return { chart: this.scaled, viable };
    const chart = this.logarithmic();
    this.unchangedInLogarithms = words.length;
    return { chart, viable: chart.read(words, after, stillThere) };
  }

  /** The chart of a whole sentence, and its total weight: Infinity if it has no parse. */
  sentence(lattice: Lattice): SummedSentence {
    const { words } = lattice;
    this.unchangedInLogarithms = 0;
    let chart: SumChart = this.scaled;
    this.scaled.readWhole(lattice);
    if (!this.scaled.isExact(() => this.scaled.wholeWeight(words.length))) {
      chart = this.logarithmic();
      chart.readWhole(lattice);
    }
    return { chart, version: chart.version, weight: chart.wholeWeight(words.length) };
  }
}

export interface SummedSentence {
  readonly chart: SumChart;
  /** The chart holds the sentence as long as it has this version. */
  readonly version: number;
  readonly weight: number;
}
