import { SearchChart } from "../chart/automaton/search-chart";
import { Sums } from "../chart/automaton/sums";
import type { Engine, Search } from "../chart/engines";
import { SEARCHES } from "../chart/engines";
import { type Model, modelOf } from "../fsa/model";
import { Grammar } from "../grammar/grammar";
import { withoutHiddenCycles } from "../grammar/hidden-cycles";
import type { Limits } from "../support/budget";
import { lazy } from "../support/collections";

/** What the analyses of one parser share. Each part is made when it is first needed. */
export interface Workshop {
  readonly model: Model;
  search(): Search;
  /** Whether `search` is the kernel's without a beam, so that counts can use its chart. */
  readonly isExactSearch: boolean;
  exactChart(): SearchChart;
  sums(): Sums;
  /** The one that lists different trees: this, or that of the grammar without its hidden cycles. */
  lister(): Workshop;
}

export function workshopOf(grammar: Grammar, limits: Limits, engine: Engine, beam: number | undefined): Workshop {
  const model = modelOf(grammar);
  const exactChart = lazy(() => new SearchChart(model.image("search"), limits));
  const workshop: Workshop = {
    model,
    search: lazy(() => SEARCHES[engine]({ model, limits, exactChart, beam })),
    isExactSearch: engine === "fsa" && beam === undefined,
    exactChart,
    sums: lazy(() => new Sums(model.image("sums"), limits)),
    lister: lazy(() => {
      const table = model.table.conventions.labels && withoutHiddenCycles(model.table);
      return table ? workshopOf(Grammar.of(table), limits, engine, beam) : workshop;
    }),
  };
  return workshop;
}
