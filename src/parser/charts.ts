import { Agreement } from "../agreement/sentence";
import { SearchChart } from "../chart/automaton/search-chart";
import { Sums } from "../chart/automaton/sums";
import { compiledOf } from "../fsa/compiled";
import type { GrammarImage } from "../fsa/layout";
import type { Purpose } from "../fsa/step-grammar";
import { Grammar } from "../grammar/grammar";
import { learnedIn, learnedParts } from "../grammar/learned";
import { CoarseGuide } from "../guide/coarse-guide";
import type { Guide } from "../guide/guide";
import { beamGuide, EXACT } from "../guide/guide";
import { SpanGuide } from "../guide/span-guide";
import { withoutHiddenCycles } from "../rewrite/hidden-cycles";
import { lazy } from "../support/collections";
import type { Search } from "./engines";
import { SEARCHES } from "./engines";
import type { Settings } from "./options";

/** The charts and guides that the sentences of one parser share. Each is made when it is first needed. */
export class Charts {
  readonly exact: () => SearchChart = lazy(() => new SearchChart(this.grammar, this.settings.limits));
  readonly sums: () => Sums = lazy(() => new Sums(this.image("sums"), this.grammar.table, this.settings.limits));
  readonly search: () => Search = lazy(() =>
    SEARCHES[this.settings.engine](this.grammar, this.settings.limits, this.exact),
  );
  readonly agreement: () => Agreement = lazy(() => new Agreement(this.grammar.table, this.exact()));
  /** For counts and totals, which are the grammar's alone. */
  readonly grammarGuide: () => Guide = lazy(() => {
    const { limits, prune } = this.settings;
    return prune === undefined ? EXACT : new CoarseGuide(this.grammar, limits, prune);
  });
  /** For trees and posteriors. */
  readonly treeGuide: () => Guide = lazy(() => {
    const { limits, beam, guided } = this.settings;
    const spanModel = guided && learnedIn(this.grammar.attachments, "span model");
    if (spanModel) return new SpanGuide(this.grammar, spanModel, limits, guided.prune);
    return beam === undefined ? this.grammarGuide() : beamGuide(beam);
  });
  /** Those that list different trees: these, or those of the grammar without its hidden cycles. */
  readonly forLists: () => Charts = lazy(() => {
    const { table, attachments } = this.grammar;
    const acyclic = table.conventions.labels && withoutHiddenCycles(table);
    return acyclic ? new Charts(Grammar.of(acyclic, learnedParts(attachments)), this.settings) : this;
  });

  constructor(
    readonly grammar: Grammar,
    readonly settings: Settings,
  ) {}

  image(purpose: Purpose): GrammarImage {
    return compiledOf(this.grammar).image(purpose);
  }
}
