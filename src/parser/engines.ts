// The table of engines. Each fills a chart of lightest weights, from which the one forest reads the same trees.

import { automatonItems } from "../chart/automaton/items";
import type { FilledKernel } from "../chart/automaton/search-chart";
import { fillKernel, SearchChart } from "../chart/automaton/search-chart";
import { sweeperOf } from "../chart/automaton/swept-chart";
import { DottedChart, DottedPlaces } from "../chart/plain/dotted-chart";
import { DottedEarley, DottedGrammar } from "../chart/plain/dotted-earley";
import type { ChartItem, Filled, ListedChart } from "../forest/chart";
import { SpanSolver } from "../forest/span-solver";
import { compiledOf } from "../fsa/compiled";
import { lightestPrediction } from "../fsa/prediction";
import type { Grammar } from "../grammar/grammar";
import { BinaryGrammar } from "../lr/binary-grammar";
import { GlrChart } from "../lr/glr-chart";
import type { Limits } from "../support/budget";
import { Budget } from "../support/budget";
import { lazy } from "../support/collections";
import { option, refuse } from "../support/errors";
import { AStarChart, AStarGrammar } from "../teach/astar";
import { CkyChart } from "../teach/cky";
import type { Lattice } from "../text/lattice";
import { hasSteering } from "../text/lattice";

/** The algorithms that find trees. All give the same ones; `fsa` is the fast one, and `flat` the textbook's Earley. */
export type Engine = "fsa" | "flat" | "cky" | "astar" | "glr";

export interface FillRequest {
  /** What the caller will read off the chart. An engine may do less for `best`, and shows more for `trace`. */
  readonly goal: "best" | "all" | "trace";
  readonly beam?: number;
}

export interface Search {
  fill(lattice: Lattice, request: FillRequest): Filled;
  items(lattice: Lattice, request: FillRequest): Iterable<ChartItem>;
}

/** `exactChart` is the kernel's without a beam, which the parser also counts with. */
type MakeSearch = (grammar: Grammar, limits: Limits, exactChart: () => SearchChart) => Search;

const automatonSearch: MakeSearch = (grammar, limits, exactChart) => {
  const beamChart = lazy(
    () => new SearchChart(grammar, limits, lightestPrediction(compiledOf(grammar).image("search"))),
  );
  const fill = (lattice: Lattice, { beam }: FillRequest, keepsAll = false): FilledKernel =>
    fillKernel(beam === undefined ? exactChart() : beamChart(), lattice, { beam, keepsAll });
  const sweep = sweeperOf(grammar, limits);
  return {
    fill: (lattice, request) => sweep(lattice) ?? fill(lattice, request),
    items: (lattice, request) => automatonItems(fill(lattice, request, true), grammar, lattice),
  };
};

/** For an engine that makes a new chart for each sentence. */
function plainSearch(
  limits: Limits,
  chartOf: (lattice: Lattice, budget: Budget, request: FillRequest) => ListedChart,
): Search {
  return {
    fill(lattice, request) {
      const budget = new Budget(limits);
      return { chart: chartOf(lattice, budget, request), budget, restore: (): void => {} };
    },
    items: (lattice, request) => chartOf(lattice, new Budget(limits), request).items(),
  };
}

const dottedSearch: MakeSearch = (grammar, limits) => {
  const dotted = new DottedGrammar(grammar);
  const places = new DottedPlaces(grammar);
  return plainSearch(
    limits,
    (lattice, budget, { goal }) =>
      new DottedChart(new DottedEarley(dotted, lattice, budget, goal === "trace"), places, grammar.table, lattice),
  );
};

const ckySearch: MakeSearch = (grammar, limits) => {
  const solver = lazy(() => new SpanSolver(compiledOf(grammar).image("search"), grammar.table, "lightest"));
  return plainSearch(limits, (lattice, budget) => new CkyChart(grammar, lattice, budget, solver));
};

/** An engine that takes items one by one cannot weigh a span as a whole. The kernel finds its trees then, and it has no items. */
function unlessSteered(name: Engine, make: MakeSearch): MakeSearch {
  return (...setup) => {
    const own = lazy(() => make(...setup));
    const kernel = automatonSearch(...setup);
    return {
      fill: (lattice, request) => (hasSteering(lattice) ? kernel : own()).fill(lattice, request),
      items: (lattice, request) =>
        hasSteering(lattice)
          ? refuse(
              `the ${name} engine has no items for a sentence that is steered or pruned; use ${option("engine", "fsa")}`,
            )
          : own().items(lattice, request),
    };
  };
}

const LONG_SENTENCE = 200;

const aStarSearch: MakeSearch = (grammar, limits, exactChart) => {
  // With a negative weight a heavier item can lead to a lighter tree, so every span has to be filled.
  if (grammar.usefulRules.some((rule) => grammar.table.weight[rule] < 0)) return ckySearch(grammar, limits, exactChart);
  const estimates = new AStarGrammar(grammar);
  return plainSearch(limits, (lattice, budget, { goal }) => {
    // A* has no columns whose growth would foretell a limit, so the far cheaper kernel tries a long sentence first.
    if (lattice.words.length > LONG_SENTENCE) fillKernel(exactChart(), lattice);
    return new AStarChart(estimates, lattice, budget, goal === "all");
  });
};

const glrSearch: MakeSearch = (grammar, limits) => {
  const binary = new BinaryGrammar(grammar);
  return plainSearch(limits, (lattice, budget) => new GlrChart(grammar, binary, lattice, budget));
};

export const SEARCHES: Readonly<Record<Engine, MakeSearch>> = {
  fsa: automatonSearch,
  flat: unlessSteered("flat", dottedSearch),
  cky: ckySearch,
  astar: unlessSteered("astar", aStarSearch),
  glr: unlessSteered("glr", glrSearch),
};

export const ENGINES: readonly Engine[] = Object.keys(SEARCHES) as Engine[];
