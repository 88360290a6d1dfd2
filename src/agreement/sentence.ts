// One sentence under a grammar with features.

import type { SearchChart } from "../chart/automaton/search-chart";
import { fillKernel } from "../chart/automaton/search-chart";
import type { FeatureSetup } from "../features/notations";
import { countTrees } from "../forest/count";
import type { WeighedDerivation } from "../forest/flatten";
import { derivationOf } from "../forest/flatten";
import { Forest } from "../forest/forest";
import { Derivations } from "../forest/k-best";
import type { RuleTable } from "../grammar/rules";
import type { Failure } from "../text/failure";
import type { Lattice } from "../text/lattice";
import { hasUnknownWord } from "../text/lattice";
import { ClashFinder } from "./clash";
import { featureDerivationOf } from "./derivation";
import { FeatureForest } from "./forest";
import { FeatureRules, FeatureStates } from "./states";

/** Of a sentence's limit on memory: what may be remembered of earlier ones. */
const REMEMBERED_SHARE = 0.1;

export interface AgreeingSentence {
  readonly count: bigint | "infinite";
  /** Lightest first. */
  derivations(): Generator<WeighedDerivation>;
  /** If the count is 0. */
  failure(): Failure;
}

/** What the sentences of one parser share. */
export class Agreement {
  private readonly rules: FeatureRules;
  private readonly untested: ReadonlySet<string>;
  /** By whether they leave the untested features out. */
  private readonly states = new Map<boolean, FeatureStates>();

  constructor(
    private readonly table: RuleTable,
    private readonly chart: SearchChart,
  ) {
    this.rules = new FeatureRules(table);
    this.untested = new Set((table.conventions.features as FeatureSetup).untested);
  }

  /** Undefined if not even the bare rules have a tree. */
  sentence(lattice: Lattice): AgreeingSentence | undefined {
    if (hasUnknownWord(lattice)) return undefined;
    const { chart, table, rules, untested } = this;
    const { budget, restore } = fillKernel(chart, lattice, { keepsAll: true });
    if (chart.wholeWeight(lattice.words.length) === Infinity) return undefined;
    const isBare = (category: number, from: number, to: number): boolean =>
      chart.weightIn(chart.span(from, to), category) < Infinity;
    const build = (isPartial: boolean): { forest: FeatureForest; count: AgreeingSentence["count"] } => {
      const forest = new FeatureForest(
        this.statesFor(isPartial, REMEMBERED_SHARE * budget.maxBytes),
        lattice,
        isBare,
        budget.fork(),
      );
      return { forest, count: countTrees(forest) };
    };
    // Meanings would keep every analysis apart, so they are left out. But in a cycle they must show whether they grow.
    const partial = build(true);
    const { forest, count } = partial.count === "infinite" && untested.size > 0 ? build(false) : partial;
    return {
      count,
      *derivations() {
        const ranked = new Derivations(forest);
        for (let rank = 0; ranked.reach(forest.root, rank); rank++)
          yield featureDerivationOf(ranked, rank, rules, lattice);
      },
      failure() {
        // A label keeps the names that it was first made with, and a message must not depend on earlier sentences.
        const states = new FeatureStates(rules, untested);
        restore();
        const finder = new ClashFinder(new FeatureForest(states, lattice, isBare, budget.fork()), states, lattice);
        const steered = { ...lattice, spans: finder.penalties };
        const bare = new Forest(chart.image, table, fillKernel(chart, steered), steered);
        return finder.failureIn(derivationOf(new Derivations(bare), 0, table));
      },
    };
  }

  private statesFor(isPartial: boolean, mostBytes: number): FeatureStates {
    const known = this.states.get(isPartial);
    const states =
      known && known.bytes <= mostBytes ? known : new FeatureStates(this.rules, isPartial ? this.untested : new Set());
    this.states.set(isPartial, states);
    return states;
  }
}
