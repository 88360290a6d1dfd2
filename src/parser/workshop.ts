import { SearchChart } from "../chart/automaton/search-chart";
import { Sums } from "../chart/automaton/sums";
import type { Engine, Search } from "../chart/engines";
import { SEARCHES } from "../chart/engines";
import { type Model, modelOf } from "../fsa/model";
import { Grammar } from "../grammar/grammar";
import { withoutHiddenCycles } from "../grammar/hidden-cycles";
import type { Limits } from "../support/budget";
import { lazy } from "../support/collections";
import type { Decoder } from "./options";
import { Pruner } from "./pruning";

/** A parser's options, checked and with their defaults. */
export interface Settings {
  readonly limits: Limits;
  readonly engine: Engine;
  readonly beam?: number;
  readonly prune?: number;
  readonly decode: Decoder;
}

/** What the analyses of one parser share. Each part is made when it is first needed. */
export interface Workshop extends Settings {
  readonly model: Model;
  search(): Search;
  /** Whether `search` is the kernel's without a beam, so that counts can use its chart. */
  readonly isExactSearch: boolean;
  exactChart(): SearchChart;
  sums(): Sums;
  pruner(): Pruner;
  /** The one that lists different trees: this, or that of the grammar without its hidden cycles. */
  lister(): Workshop;
}

export function workshopOf(grammar: Grammar, settings: Settings): Workshop {
  const { limits, engine, beam } = settings;
  const model = modelOf(grammar);
  const exactChart = lazy(() => new SearchChart(model, limits));
  const workshop: Workshop = {
    ...settings,
    model,
    pruner: lazy(() => new Pruner(model, limits)),
    search: lazy(() => SEARCHES[engine]({ model, limits, exactChart, beam })),
    isExactSearch: engine === "fsa" && beam === undefined,
    exactChart,
    sums: lazy(() => new Sums(model.image("sums"), model.table, limits)),
    lister: lazy(() => {
      const table = model.table.conventions.labels && withoutHiddenCycles(model.table);
      return table ? workshopOf(Grammar.of(table), settings) : workshop;
    }),
  };
  return workshop;
}
