import { SearchChart } from "../chart/automaton/search-chart";
import { Sums } from "../chart/automaton/sums";
import { type Model, modelOf } from "../fsa/model";
import { Grammar } from "../grammar/grammar";
import { learnedPart, spanModelIn } from "../grammar/learned";
import { Pruner } from "../guide/coarse-guide";
import { SpanGuide } from "../guide/span-guide";
import { withoutHiddenCycles } from "../rewrite/hidden-cycles";
import { lazy } from "../support/collections";
import type { Search } from "./engines";
import { SEARCHES } from "./engines";
import type { Settings } from "./options";

/** What the analyses of one parser share. Each part is made when it is first needed. */
export interface Workshop extends Settings {
  readonly model: Model;
  search(): Search;
  /** Whether `search` is the kernel's without a beam, so that counts can use its chart. */
  readonly isExactSearch: boolean;
  exactChart(): SearchChart;
  sums(): Sums;
  pruner(): Pruner;
  guide(): SpanGuide | undefined;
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
    guide: lazy(() => {
      const spanModel = settings.guided && spanModelIn(grammar.attachments);
      return spanModel && new SpanGuide(model, spanModel);
    }),
    search: lazy(() => SEARCHES[engine]({ model, limits, exactChart, beam })),
    isExactSearch: engine === "fsa" && beam === undefined,
    exactChart,
    sums: lazy(() => new Sums(model.image("sums"), model.table, limits)),
    lister: lazy(() => {
      const table = model.table.conventions.labels && withoutHiddenCycles(model.table);
      return table ? workshopOf(Grammar.of(table, learnedPart(grammar.attachments)), settings) : workshop;
    }),
  };
  return workshop;
}
