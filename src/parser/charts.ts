// The charts of one sentence. Each is filled once, under the tightest pruning that leaves a parse.

import { fillKernel } from "../chart/automaton/search-chart";
import type { ConstituentVisitor } from "../chart/automaton/sum-chart";
import type { SummedSentence } from "../chart/automaton/sums";
import type { ChartItem, Filled } from "../forest/chart";
import { Forest } from "../forest/forest";
import type { GrammarImage } from "../fsa/layout";
import type { RuleTable } from "../grammar/rules";
import type { FirstPass } from "../guide/mask";
import { bracketGains } from "../guide/minimum-risk";
import { SpanRows } from "../guide/span-rows";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Input } from "../text/lattice";
import { UNKNOWN } from "../text/lexicon";
import type { SpanWeights } from "../text/span-weights";
import { bothSpanWeights, labelOfNode } from "../text/span-weights";
import type { Goal } from "./engines";
import type { Workshop } from "./workshop";

/** For the search for the best expected brackets under pruning: less likely nodes are left out of it. */
const LEAST_DECODED = 0.01;
/** It changes no choice among brackets. */
const NEGLIGIBLE_POSTERIOR = 1e-12;
/** Under pruning, less likely items are left out of the outside pass too. */
const NEGLIGIBLE_IF_PRUNED = 1e-4;

export class SentenceCharts {
  private readonly filled = new Map<Goal | "exact", Filled>();
  private summed?: SummedSentence;
  /** The thresholds that have not yet lost every parse. */
  private readonly thresholds: number[];

  constructor(
    private readonly workshop: Workshop,
    readonly input: Input,
    private readonly firstPass?: FirstPass,
    /** From posteriors by label to what a bracket gains. */
    private readonly gainsOf: (posteriors: SpanRows, table: RuleTable) => SpanWeights = bracketGains,
  ) {
    this.thresholds = firstPass && input.words.length > 0 ? [...firstPass.thresholds] : [];
  }

  /** The forest of lightest weights: the engine's for a goal, or else the kernel's without a beam. Undefined if there is no parse. */
  forest(goal: Goal | "exact"): Forest | undefined {
    if (this.hasUnknownWord()) return undefined;
    const { model, search, exactChart, isExactSearch } = this.workshop;
    const [kind, image] = [isExactSearch ? "exact" : goal, model.image("search")];
    return this.untilParsed(image, (input) => {
      const filled = entryOf(this.filled, kind, () =>
        kind === "exact" ? fillKernel(exactChart(), input) : search().fill(input, kind),
      );
      return parsed(new Forest(image, model.table, filled, input));
    });
  }

  items(goal: Goal): Iterable<ChartItem> {
    const { model, search } = this.workshop;
    if (this.thresholds.length > 0) this.forest("best");
    return search().items(this.masked(model.image("search")), goal);
  }

  /** The total weight, whose chart may since have been given another sentence. */
  total(): number {
    return (this.summed ?? this.sums())?.weight ?? Infinity;
  }

  /** The chart of totals; undefined if there is no parse. */
  sums(): SummedSentence | undefined {
    const { model, sums } = this.workshop;
    if (this.summed && this.summed.chart.version === this.summed.version) return this.summed;
    return this.untilParsed(model.image("sums"), (input) => {
      this.summed = sums().sentence(input);
      return this.summed.weight < Infinity ? this.summed : undefined;
    });
  }

  /** The forest of totals. */
  sumForest(): Forest | undefined {
    const { model } = this.workshop;
    const chart = this.sums()?.chart;
    if (!chart) return undefined;
    const filled = { chart, budget: chart.budget.fork(), restore: (): void => void this.sums() };
    return new Forest(chart.image, model.table, filled, this.masked(chart.image));
  }

  /** The forest in which the lightest tree has the best expected labelled brackets. */
  minimumRiskForest(): Forest | undefined {
    const { model, search } = this.workshop;
    const { table } = model;
    const summed = this.hasUnknownWord() ? undefined : this.sums();
    if (!summed || summed.weight === Infinity) return undefined;
    const { chart } = summed;
    const [wordCount, budget] = [this.input.words.length, chart.budget.fork()];
    const byLabel = new SpanRows(wordCount, table.labelNames.length, budget);
    const keying = this.thresholds.length > 0 ? this.firstPass?.keying : undefined;
    const keys = keying?.keysIn(chart.image).ofNode;
    const byKey = keying && new SpanRows(wordCount, keying.keyCount, budget);
    const note: ConstituentVisitor = (node, from, to, expected) => {
      if (labelOfNode(table, node) !== NONE) byLabel.add(from, to, table.labelOf[node], expected);
      if (keys && keys[node] !== NONE) byKey?.add(from, to, keys[node], expected);
    };
    chart.walkOutside(note, { negligible: keys ? NEGLIGIBLE_IF_PRUNED : NEGLIGIBLE_POSTERIOR });
    const image = model.image("search");
    const gains = this.gainsOf(byLabel, table);
    const under = (spans: SpanWeights | undefined): Forest | undefined => {
      const input = { ...this.input, spans: bothSpanWeights(spans, gains) };
      return parsed(new Forest(image, table, search().fill(input, "best"), input));
    };
    const likely = byKey && under(bothSpanWeights(this.input.spans, keying.mask(byKey, LEAST_DECODED, image)));
    return likely ?? under(this.masked(image).spans);
  }

  private hasUnknownWord(): boolean {
    return this.input.words.some(({ word }) => word === UNKNOWN);
  }

  /** The input under the threshold at hand. */
  private masked(image: GrammarImage): Input {
    const [threshold] = this.thresholds;
    if (threshold === undefined || !this.firstPass) return this.input;
    const posteriors = this.firstPass.posteriors(threshold);
    if (!posteriors) {
      this.thresholds.shift();
      return this.masked(image);
    }
    return {
      ...this.input,
      spans: bothSpanWeights(this.input.spans, this.firstPass.keying.mask(posteriors, threshold, image)),
    };
  }

  private untilParsed<Result>(image: GrammarImage, attempt: (input: Input) => Result | undefined): Result | undefined {
    for (;;) {
      const input = this.masked(image);
      const result = attempt(input);
      if (result || input === this.input) return result;
      this.thresholds.shift();
      this.filled.clear();
    }
  }
}

function parsed(forest: Forest): Forest | undefined {
  return forest.root.weight < Infinity ? forest : undefined;
}
