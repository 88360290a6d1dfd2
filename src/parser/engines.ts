// The table of engines. Each fills a chart of lightest weights, from which the one forest reads the same trees.

import { automatonItems } from "../chart/automaton/items";
import type { FilledKernel } from "../chart/automaton/search-chart";
import { fillKernel, SearchChart } from "../chart/automaton/search-chart";
import { DottedChart, DottedPlaces } from "../chart/plain/dotted-chart";
import { DottedEarley, DottedGrammar } from "../chart/plain/dotted-earley";
import type { ChartItem, Filled, ListedChart } from "../forest/chart";
import { SpanSolver } from "../forest/span-solver";
import type { Model } from "../fsa/model";
import { lightestPrediction } from "../fsa/prediction";
import { GlrChart } from "../lr/glr-chart";
import type { Limits } from "../support/budget";
import { Budget } from "../support/budget";
import { lazy } from "../support/collections";
import { AStarChart, AStarGrammar } from "../teach/astar";
import { CkyChart } from "../teach/cky";
import type { Input } from "../text/lattice";
import { hasSteering } from "../text/lattice";

/** The algorithms that find trees. All give the same ones; `fsa` is the fast one, and `flat` the textbook's Earley. */
export type Engine = "fsa" | "flat" | "cky" | "astar" | "glr";

/** What the caller will read off the chart. A plain engine may do less for `best`, and shows more for `trace`. */
export type Goal = "best" | "all" | "trace";

export interface EngineSetup {
  readonly model: Model;
  readonly limits: Limits;
  /** The kernel's chart without a beam, which the parser also counts with. */
  exactChart(): SearchChart;
  readonly beam?: number;
}

export interface Search {
  fill(input: Input, goal: Goal): Filled;
  items(input: Input, goal: Goal): Iterable<ChartItem>;
}

/** A beam that loses every parse is doubled this often, and then given up. */
const WIDENINGS = 2;

function automatonSearch({ model, limits, exactChart, beam }: EngineSetup): Search {
  const image = model.image("search");
  const beamChart = lazy(() => new SearchChart(model, limits, lightestPrediction(image)));
  const fill = (input: Input, keepsAll: boolean): FilledKernel => {
    for (let widening = 0; beam !== undefined && widening <= WIDENINGS; widening++) {
      const filled = fillKernel(beamChart(), input, { beam: beam * 2 ** widening, keepsAll });
      if (filled.chart.wholeWeight(input.words.length) < Infinity) return filled;
    }
    return fillKernel(exactChart(), input, { keepsAll });
  };
  return { fill: (input) => fill(input, false), items: (input) => automatonItems(fill(input, true), model, input) };
}

/** For an engine that makes a new chart for each sentence. */
function plainSearch(limits: Limits, chartOf: (input: Input, budget: Budget, goal: Goal) => ListedChart): Search {
  return {
    fill(input, goal) {
      const budget = new Budget(limits);
      return { chart: chartOf(input, budget, goal), budget, restore: (): void => {} };
    },
    items: (input, goal) => chartOf(input, new Budget(limits), goal).items(),
  };
}

function dottedSearch({ model, limits }: EngineSetup): Search {
  const [grammar, places] = [new DottedGrammar(model), new DottedPlaces(model)];
  return plainSearch(limits, (input, budget, goal) => {
    return new DottedChart(new DottedEarley(grammar, input, budget, goal === "trace"), places, model.table, input);
  });
}

function ckySearch({ model, limits }: EngineSetup): Search {
  const solver = lazy(() => new SpanSolver(model.image("search"), model.table, "lightest"));
  return plainSearch(limits, (input, budget) => new CkyChart(model, input, budget, solver));
}

/** For an engine that takes items lightest first, and one by one. Steering needs all of a span at once, as CKY has it. */
function orCkyIfSteered(make: (setup: EngineSetup) => Search, isSteered = hasSteering): (setup: EngineSetup) => Search {
  return (setup) => {
    const [own, cky] = [lazy(() => make(setup)), ckySearch(setup)];
    const searchFor = (input: Input): Search => (isSteered(input) ? cky : own());
    return {
      fill: (input, goal) => searchFor(input).fill(input, goal),
      items: (input, goal) => searchFor(input).items(input, goal),
    };
  };
}

const LONG_SENTENCE = 200;

function aStarSearch(setup: EngineSetup): Search {
  const { model, limits, exactChart } = setup;
  // With a negative weight a heavier item can lead to a lighter tree, so every span has to be filled.
  if (model.rules().some((rule) => model.table.weight[rule] < 0)) return ckySearch(setup);
  const grammar = new AStarGrammar(model);
  return plainSearch(limits, (input, budget, goal) => {
    // A* has no columns whose growth would foretell a limit, so the far cheaper kernel tries a long sentence first.
    if (input.words.length > LONG_SENTENCE) fillKernel(exactChart(), input);
    return new AStarChart(grammar, input, budget, goal === "all");
  });
}

function glrSearch({ model, limits }: EngineSetup): Search {
  return plainSearch(limits, (input, budget) => new GlrChart(model, input, budget));
}

export const SEARCHES: Readonly<Record<Engine, (setup: EngineSetup) => Search>> = {
  fsa: automatonSearch,
  flat: orCkyIfSteered(dottedSearch),
  cky: ckySearch,
  astar: orCkyIfSteered(aStarSearch),
  glr: orCkyIfSteered(glrSearch, ({ spans }) => spans !== undefined),
};

export const ENGINES: readonly Engine[] = Object.keys(SEARCHES) as Engine[];
