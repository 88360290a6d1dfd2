// Charts of total weights: scaled where that is exact, and in logarithms where it is not.

import type { GrammarImage } from "../../fsa/layout";
import type { LexicalEntry } from "../../fsa/lexicon";
import type { Following } from "../../fsa/look-ahead";
import type { Prediction } from "../../fsa/prediction";
import type { Input } from "../../input/input";
import type { Limits } from "../../support/budget";
import { lazy } from "../../support/collections";
import { ScaledChart, SumChart } from "./sum-chart";

export class Sums {
  private readonly scaled: ScaledChart;
  private readonly logarithmic = lazy(() => new SumChart(this.image, this.limits, "logarithmic", this.prediction));
  /** How many words have stayed the same since the chart in logarithms was last read. */
  private unchangedInLogarithms = 0;

  constructor(
    readonly image: GrammarImage,
    private readonly limits: Limits,
    readonly prediction?: Prediction,
  ) {
    this.scaled = new ScaledChart(image, limits, prediction);
  }

  /**
   * A chart for these words, and how many of them some sentence begins with. It is good until the next call. See
   * `KernelChart.read` for `unchanged`.
   */
  read(words: readonly LexicalEntry[], after: Following, unchanged = 0): { chart: SumChart; viable: number } {
    const stillThere = Math.min(this.unchangedInLogarithms, unchanged);
    this.unchangedInLogarithms = stillThere;
    const viable = this.scaled.read(words, after, unchanged);
    if (this.scaled.isExact) return { chart: this.scaled, viable };
    const chart = this.logarithmic();
    this.unchangedInLogarithms = words.length;
    return { chart, viable: chart.read(words, after, stillThere) };
  }

  /** The chart of a whole sentence, and its total weight: Infinity if it has no parse. */
  sentence({ words }: Input): SummedSentence {
    this.scaled.clear();
    const { chart } = this.read(words, "end");
    return { chart, version: chart.version, weight: chart.wholeWeight(words.length) };
  }
}

export interface SummedSentence {
  readonly chart: SumChart;
  /** The chart holds the sentence as long as it has this version. */
  readonly version: number;
  readonly weight: number;
}
