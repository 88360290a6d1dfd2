// Coarse-to-fine pruning (Charniak and Johnson 2005; Petrov and Klein 2007). Posteriors under the projected grammar say
// which coarse categories are worth building over each span, and the chart of the full grammar is masked by that.

import { TOTAL } from "../algebra/semiring";
import type { ConstituentVisitor } from "../chart/automaton/sum-chart";
import { Sums } from "../chart/automaton/sums";
import type { Model, Projection } from "../fsa/model";
import type { Limits } from "../support/budget";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { SpanSteering } from "../text/given-spans";
import { spanWeightsOf, withoutGains } from "../text/given-spans";
import type { Input } from "../text/lattice";
import type { LexicalEntry } from "../text/lexicon";
import { bothSpanWeights } from "../text/span-weights";
import type { FirstPass } from "./mask";
import { Keying } from "./mask";
import { SpanRows } from "./span-rows";

/** Of the threshold: what has less is left out of the coarse outside pass. */
const NEGLIGIBLE_SHARE = 0.1;
/** Of the threshold: that of a still coarser pass, whose posteriors are further from the truth. */
const COARSER_SHARE = 0.1;
/** The threshold of the last attempt before an exact one. */
const LOOSEST = 1e-9;

export class Pruner {
  private readonly keying: Keying;
  private readonly coarseKeying: Keying;
  private readonly projection: Projection;
  private readonly coarseSums: Sums;
  /** If the coarse grammar is still a refined one, it is pruned in turn. */
  private readonly coarser?: Pruner;
  private readonly entries = new WeakMap<LexicalEntry, LexicalEntry>();

  constructor(model: Model, limits: Limits) {
    this.projection = model.projection();
    const { model: coarse } = this.projection;
    this.coarseSums = new Sums(coarse.image("sums"), coarse.table, limits);
    if (coarse.table.conventions.labels) this.coarser = new Pruner(coarse, limits);
    const { categoryCount } = coarse.table;
    this.keying = new Keying(this.projection.coarseOf, categoryCount);
    this.coarseKeying = new Keying([...Array(categoryCount).keys()], categoryCount);
  }

  firstPass(input: Input, spans: readonly SpanSteering[], first: number): FirstPass {
    const known = new Map<number, SpanRows | undefined>();
    return {
      keying: this.keying,
      thresholds: first > LOOSEST ? [first, Math.sqrt(first * LOOSEST), LOOSEST] : [first],
      posteriors: (threshold) => entryOf(known, threshold, () => this.coarsePosteriors(input, spans, threshold)),
    };
  }

  /** The coarse posteriors by key, under the caller's steering; undefined if no coarse parse is left. */
  private coarsePosteriors(
    { tokens, words }: Input,
    spans: readonly SpanSteering[],
    threshold: number,
  ): SpanRows | undefined {
    const { table } = this.projection.model;
    // Merging categories makes new unary cycles, which a negative weight could outweigh.
    const mild = withoutGains(spans);
    const input = {
      tokens,
      words: words.map((word) => entryOf(this.entries, word, () => this.coarseEntry(word))),
      spans: spanWeightsOf(table, mild, words.length),
    };
    if (this.coarser) {
      const looser = threshold * COARSER_SHARE;
      const posteriors = this.coarser.coarsePosteriors(input, spans, looser);
      if (!posteriors) return undefined;
      input.spans = bothSpanWeights(input.spans, this.coarser.keying.mask(posteriors, looser, this.coarseSums.image));
    }
    const { chart, weight } = this.coarseSums.sentence(input);
    if (weight === Infinity) return undefined;
    const keys = this.coarseKeying.keysIn(chart.image).ofNode;
    const rows = new SpanRows(words.length, this.keying.keyCount, chart.budget.fork());
    const note: ConstituentVisitor = (node, from, to, expected) => {
      if (keys[node] !== NONE) rows.add(from, to, keys[node], expected);
    };
    chart.walkOutside(note, { negligible: threshold * NEGLIGIBLE_SHARE });
    return rows;
  }

  private coarseEntry({ word, symbols, weights }: LexicalEntry): LexicalEntry {
    const { coarseOf, share } = this.projection;
    const merged = new Map<number, number>();
    for (const [at, symbol] of symbols.entries()) {
      const coarse = coarseOf[symbol];
      if (coarse !== NONE)
        merged.set(coarse, TOTAL.plus(merged.get(coarse) ?? Infinity, weights[at] + (share[symbol] ?? 0)));
    }
    const coarseSymbols = [...merged.keys()];
    return { word, rules: [], symbols: coarseSymbols, weights: [...merged.values()], key: coarseSymbols.join() };
  }
}
