// Fills a chart of lightest weights with the chosen engine, and hands back its forest.

import { FsaChart } from "../chart/automaton/chart";
import { fsaItems } from "../chart/automaton/items";
import { AStarChart, AStarGrammar } from "../chart/plain/astar";
import { CkyChart } from "../chart/plain/cky";
import { DottedChart, DottedPlaces } from "../chart/plain/dotted-chart";
import { DottedEarley, DottedGrammar } from "../chart/plain/dotted-earley";
import { RuleWeights } from "../forest/build-tree";
import type { ChartItem, ListedChart } from "../forest/chart";
import { Forest } from "../forest/forest";
import type { Compiled } from "../fsa/compile";
import { type LexicalEntry, UNKNOWN } from "../fsa/lexicon";
import type { Model } from "../fsa/model";
import { lightestPrediction } from "../fsa/prediction";
import { Budget, type Limits } from "../support/budget";
import { lazy } from "../support/collections";
import type { Engine } from "./options";

/** What the caller will read off the chart. A plain engine may do less for `best`, and shows more for `trace`. */
export type Goal = "best" | "all" | "trace";

/** A beam that loses every parse is doubled this often, and then given up. */
const WIDENINGS = 2;
const LONG_SENTENCE = 200;

export interface Filled {
  readonly forest: Forest;
  /** Charts of the kernel are reused. This fills the forest's again, if another sentence has taken its place. */
  restore(): void;
}

export class Search {
  readonly compiled: Compiled;
  readonly ruleWeights: RuleWeights;
  readonly exactChart: () => FsaChart = lazy(() => new FsaChart(this.compiled, this.limits, "lightest"));
  private readonly beamChart = lazy(
    () => new FsaChart(this.compiled, this.limits, "lightest", lightestPrediction(this.compiled)),
  );
  private readonly dottedGrammar = lazy(() => new DottedGrammar(this.model.rules, this.model.table));
  private readonly places = lazy(() => new DottedPlaces(this.model.automata(), this.compiled));
  private readonly hasNegativeWeight = lazy(() => this.model.rules.some(({ weight }) => weight < 0));
  private readonly astarGrammar = lazy(() => new AStarGrammar(this.compiled, this.model.rules, this.model.table));

  constructor(
    private readonly model: Model,
    private readonly limits: Limits,
  ) {
    this.compiled = model.compiled("search");
    this.ruleWeights = new RuleWeights(model.phrasalRules());
  }

  /** Undefined if the sentence has no parse. */
  fill(words: readonly LexicalEntry[], engine: Engine, goal: Goal, beam?: number): Filled | undefined {
    if (words.some(({ word }) => word === UNKNOWN)) return undefined;
    if (engine !== "fsa") {
      const budget = new Budget(this.limits);
      const forest = new Forest(this.compiled, this.plainChart(words, engine, goal, budget), words, budget);
      return forest.root.weight < Infinity ? { forest, restore: (): void => {} } : undefined;
    }
    for (let widening = 0; beam !== undefined && widening <= WIDENINGS; widening++) {
      const filled = this.fillKernel(this.beamChart(), words, beam * 2 ** widening);
      if (filled) return filled;
    }
    return this.fillKernel(this.exactChart(), words);
  }

  items(words: readonly LexicalEntry[], engine: Engine, goal: Goal, beam?: number): Iterable<ChartItem> {
    if (engine !== "fsa") return this.plainChart(words, engine, goal, new Budget(this.limits)).items();
    const chart = (this.fill(words, engine, goal, beam)?.forest.chart as FsaChart | undefined) ?? this.exactChart();
    return fsaItems(chart, this.model.automata(), this.model.table.names, words, chart.read(words, "end"));
  }

  private fillKernel(chart: FsaChart, words: readonly LexicalEntry[], beam?: number): Filled | undefined {
    const restore = (): number => {
      if (beam !== undefined) chart.setBeam(beam);
      return chart.read(words, "end");
    };
    chart.clear();
    if (restore() < words.length) return undefined;
    const forest = new Forest(this.compiled, chart, words, chart.budget);
    return forest.root.weight < Infinity ? { forest, restore } : undefined;
  }

  private plainChart(
    words: readonly LexicalEntry[],
    engine: Exclude<Engine, "fsa">,
    goal: Goal,
    budget: Budget,
  ): ListedChart {
    const { table } = this.model;
    if (engine === "flat") {
      const earley = new DottedEarley(this.dottedGrammar(), words, budget, goal === "trace");
      return new DottedChart(earley, this.places(), table, words);
    }
    // With a negative weight a heavier item can lead to a lighter tree, so every span has to be filled.
    if (engine === "cky" || this.hasNegativeWeight()) {
      return new CkyChart(this.compiled, table.names, words, budget);
    }
    // A* has no columns whose growth would foretell a limit, so the far cheaper kernel tries a long sentence first.
    if (words.length > LONG_SENTENCE) this.exactChart().read(words, "end");
    return new AStarChart(this.astarGrammar(), table.names, words, budget, goal === "all");
  }
}
