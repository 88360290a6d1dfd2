// Charts of total weights: scaled where that is exact, and in logarithms where it is not.

import { FsaChart, ScaledChart } from "../chart/automaton/chart";
import type { Compiled } from "../fsa/compile";
import type { LexicalEntry } from "../fsa/lexicon";
import type { Following } from "../fsa/look-ahead";
import type { Prediction } from "../fsa/prediction";
import type { Limits } from "../support/budget";
import { lazy } from "../support/collections";

export class Sums {
  private readonly scaled: ScaledChart;
  private readonly logarithmic = lazy(() => new FsaChart(this.compiled, this.limits, "logarithmic", this.prediction));

  constructor(
    readonly compiled: Compiled,
    private readonly limits: Limits,
    readonly prediction?: Prediction,
  ) {
    this.scaled = new ScaledChart(compiled, limits, prediction);
  }

  /** A chart for these words, and how many of them some sentence begins with. It is good until the next call. */
  read(words: readonly LexicalEntry[], after: Following, areLinked = false): { chart: FsaChart; viable: number } {
    const viable = this.scaled.read(words, after, areLinked);
    if (this.scaled.isExact) return { chart: this.scaled, viable };
    const chart = this.logarithmic();
    return { chart, viable: chart.read(words, after, areLinked) };
  }

  /** A chart for a whole sentence, and its total weight: Infinity if it has no parse. */
  sentence(words: readonly LexicalEntry[]): { chart: FsaChart; weight: number } {
    this.scaled.clear();
    const { chart } = this.read(words, "end");
    return { chart, weight: chart.wholeWeight(words.length) };
  }
}
