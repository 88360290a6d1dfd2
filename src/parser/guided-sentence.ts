// One sentence under one guide. Each question takes the guide's attempts in turn, until one leaves a parse.

import { fillKernel } from "../chart/automaton/search-chart";
import type { ConstituentVisitor, SumChart } from "../chart/automaton/sum-chart";
import type { SummedSentence } from "../chart/automaton/sums";
import type { ChartItem, Filled } from "../forest/chart";
import { derivationOf, type WeighedDerivation } from "../forest/flatten";
import { Forest } from "../forest/forest";
import { Derivations } from "../forest/k-best";
import type { Attempt, Guide, Masking } from "../guide/guide";
import { latticeFor } from "../guide/guide";
import { bracketGains } from "../guide/minimum-risk";
import { SpanRows } from "../guide/span-rows";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Lattice } from "../text/lattice";
import { hasSteering, hasUnknownWord } from "../text/lattice";
import type { SpanWeights } from "../text/span-weights";
import { bothSpanWeights, labelOfNode } from "../text/span-weights";
import type { Charts } from "./charts";
import type { FillRequest } from "./engines";

/** For the search for the best expected brackets under pruning: less likely nodes are left out of it. */
const LEAST_DECODED = 0.01;
/** It changes no choice among brackets. */
const NEGLIGIBLE_POSTERIOR = 1e-12;
/** Under pruning, less likely items are left out of the outside pass too. */
const NEGLIGIBLE_IF_PRUNED = 1e-4;

/** An attempt, with the charts that it has led to. */
interface Tried {
  readonly attempt: Attempt;
  readonly filled: Map<string, Filled>;
  summed?: SummedSentence;
}

export class GuidedSentence {
  private readonly attempts: Iterator<Attempt>;
  private readonly tried: Tried[] = [];

  constructor(
    private readonly charts: Charts,
    private readonly lattice: Lattice,
    guide: Guide,
  ) {
    this.attempts = guide.attempts(lattice)[Symbol.iterator]();
  }

  /** The forest of lightest weights: the engine's for a goal, or the kernel's for counting. Undefined if there is no parse. */
  forest(goal: "best" | "all" | "count"): Forest | undefined {
    return this.firstParsed((tried) => this.forestOf(tried, goal));
  }

  /** Those of the attempt that has a parse, or else of the last. */
  items(goal: FillRequest["goal"]): Iterable<ChartItem> {
    const isFinal = ({ masking, beam }: Attempt): boolean => !masking && beam === undefined;
    const attempt =
      this.firstParsed((own) => (isFinal(own.attempt) || this.forestOf(own, "best") ? own.attempt : undefined)) ?? {};
    return this.charts
      .search()
      .items(latticeFor(this.lattice, attempt, this.charts.image("search")), { goal, beam: attempt.beam });
  }

  /** The weight of all trees. */
  total(): number {
    return this.firstParsed((tried) => this.finite(tried.summed ?? this.sumsOf(tried)))?.weight ?? Infinity;
  }

  /** The chart of totals; undefined if there is no parse. */
  sums(): SumChart | undefined {
    return this.firstParsed((tried) => this.finite(this.sumsOf(tried)))?.chart;
  }

  /** The forest of totals. */
  sumForest(): Forest | undefined {
    return this.firstParsed((tried) => {
      const chart = this.finite(this.sumsOf(tried))?.chart;
      if (!chart) return undefined;
      const filled = { chart, budget: chart.budget.fork(), restore: (): void => void this.sumsOf(tried) };
      return new Forest(
        chart.image,
        this.charts.grammar.table,
        filled,
        latticeFor(this.lattice, tried.attempt, chart.image),
      );
    });
  }

  /** That of the tree with the best expected labelled brackets. */
  minimumRiskDerivation(): WeighedDerivation | undefined {
    const { charts, lattice } = this;
    return this.firstParsed(({ attempt }) => {
      const decoded = hasSteering(lattice) ? undefined : attempt.decode?.();
      if (decoded) return decoded === "none" ? undefined : decoded;
      const forest = this.minimumRiskForest(attempt);
      return forest && derivationOf(new Derivations(forest), 0, charts.grammar.table);
    });
  }

  /** The forest in which that tree is the lightest. */
  private minimumRiskForest(attempt: Attempt): Forest | undefined {
    const { charts } = this;
    const { table } = charts.grammar;
    const { masking, weights, gainsOf = (own): SpanWeights => bracketGains(own, table) } = attempt;
    const chart = this.finite(
      charts.sums().sentence(latticeFor(this.lattice, attempt, charts.image("sums"), false)),
    )?.chart;
    if (!chart) return undefined;
    const budget = chart.budget.fork();
    const byLabel = new SpanRows(this.lattice.words.length, table.labelNames.length, budget);
    const byKey = new SpanRows(this.lattice.words.length, masking?.keying.keyCount ?? 0, budget);
    const keys = masking?.keying.keysIn(chart.image).ofNode;
    const note: ConstituentVisitor = (node, from, to, expected) => {
      if (keys && keys[node] !== NONE) byKey.add(from, to, keys[node], expected);
      if (labelOfNode(table, node) !== NONE) byLabel.add(from, to, table.labelOf[node], expected);
    };
    chart.walkOutside(note, { negligible: masking ? NEGLIGIBLE_IF_PRUNED : NEGLIGIBLE_POSTERIOR });
    const image = charts.image("search");
    const gaining = { ...this.lattice, spans: bothSpanWeights(this.lattice.spans, gainsOf(byLabel)) };
    const under = (own: Masking | undefined): Forest | undefined => {
      const lattice = latticeFor(gaining, { masking: own, weights }, image, false);
      return parsed(new Forest(image, table, charts.search().fill(lattice, { goal: "best" }), lattice));
    };
    return (
      (masking && under({ keying: masking.keying, posteriors: byKey, threshold: LEAST_DECODED })) ?? under(masking)
    );
  }

  private firstParsed<Result>(ask: (tried: Tried) => Result | undefined): Result | undefined {
    for (let at = 0; !hasUnknownWord(this.lattice); at++) {
      if (at === this.tried.length) {
        const { done, value: attempt } = this.attempts.next();
        if (done) break;
        this.tried.push({ attempt, filled: new Map() });
      }
      const result = ask(this.tried[at]);
      if (result) return result;
    }
    return undefined;
  }

  private forestOf({ attempt, filled }: Tried, goal: "best" | "all" | "count"): Forest | undefined {
    const { charts } = this;
    const image = charts.image("search");
    const lattice = latticeFor(this.lattice, attempt, image);
    const fill = (): Filled =>
      goal === "count"
        ? fillKernel(charts.exact(), lattice)
        : charts.search().fill(lattice, { goal, beam: attempt.beam });
    // The automaton engine fills one chart for every goal, but one that a beam or the sweep has pruned cannot be counted.
    const all = filled.get("all");
    const isWhole = all && all.horizon === undefined && attempt.beam === undefined;
    const isShared = charts.settings.engine === "fsa" && (goal !== "count" || isWhole);
    const own = entryOf(filled, isShared ? "all" : goal, fill);
    return parsed(new Forest(image, charts.grammar.table, own, lattice));
  }

  /** The chart is filled again if it has since been given another sentence. */
  private sumsOf(tried: Tried): SummedSentence {
    const { charts } = this;
    if (!tried.summed || tried.summed.chart.version !== tried.summed.version)
      tried.summed = charts.sums().sentence(latticeFor(this.lattice, tried.attempt, charts.image("sums")));
    return tried.summed;
  }

  private finite(summed: SummedSentence): SummedSentence | undefined {
    return summed.weight < Infinity ? summed : undefined;
  }
}

function parsed(forest: Forest): Forest | undefined {
  return forest.root.weight < Infinity ? forest : undefined;
}
