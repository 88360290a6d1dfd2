// Coarse-to-fine pruning (Charniak and Johnson 2005; Petrov and Klein 2007). Posteriors under the projected grammar say
// which coarse categories are worth building over each span, and the chart of the full grammar is masked by that.

import { TOTAL } from "../algebra/semiring";
import type { ConstituentVisitor } from "../chart/automaton/sum-chart";
import { Sums } from "../chart/automaton/sums";
import type { Projection } from "../fsa/compiled";
import { compiledOf } from "../fsa/compiled";
import type { Grammar } from "../grammar/grammar";
import type { Limits } from "../support/budget";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import { withoutGains } from "../text/given-spans";
import type { Lattice } from "../text/lattice";
import { withSteering } from "../text/lattice";
import type { LexicalEntry } from "../text/lexicon";
import type { Attempt, Guide } from "./guide";
import { latticeFor } from "./guide";
import { Keying } from "./mask";
import { SpanRows } from "./span-rows";

/** Of the threshold: what has less is left out of the coarse outside pass. */
const NEGLIGIBLE_SHARE = 0.1;
/** Of the threshold: that of a still coarser pass, whose posteriors are further from the truth. */
const COARSER_SHARE = 0.1;
/** The threshold of the last attempt before an exact one. */
const LOOSEST = 1e-9;

export class CoarseGuide implements Guide {
  private readonly keying: Keying;
  private readonly coarseKeying: Keying;
  private readonly projection: Projection;
  private readonly coarseSums: Sums;
  /** If the coarse grammar is still a refined one, it is pruned in turn. */
  private readonly coarser?: CoarseGuide;
  private readonly entries = new WeakMap<LexicalEntry, LexicalEntry>();

  constructor(
    grammar: Grammar,
    limits: Limits,
    private readonly threshold: number,
  ) {
    this.projection = compiledOf(grammar).projection();
    const { grammar: coarse } = this.projection;
    this.coarseSums = new Sums(compiledOf(coarse).image("sums"), coarse.table, limits);
    if (coarse.table.conventions.labels) this.coarser = new CoarseGuide(coarse, limits, threshold);
    const { categoryCount } = coarse.table;
    this.keying = new Keying(this.projection.coarseOf, categoryCount);
    this.coarseKeying = new Keying([...Array(categoryCount).keys()], categoryCount);
  }

  *attempts(lattice: Lattice): Generator<Attempt> {
    const { keying, threshold: first } = this;
    const thresholds = first > LOOSEST ? [first, Math.sqrt(first * LOOSEST), LOOSEST] : [first];
    for (const threshold of lattice.words.length > 0 ? thresholds : []) {
      const posteriors = this.coarsePosteriors(lattice, threshold);
      if (posteriors) yield { masking: { keying, posteriors, threshold } };
    }
    yield {};
  }

  /** The coarse posteriors by key, under the caller's steering; undefined if no coarse parse is left. */
  private coarsePosteriors({ tokens, words, steering = [] }: Lattice, threshold: number): SpanRows | undefined {
    const entries = words.map((word) => entryOf(this.entries, word, () => this.coarseEntry(word)));
    // Merging categories makes new unary cycles, which a negative weight could outweigh.
    let lattice = withSteering({ tokens, words: entries }, this.projection.grammar.table, withoutGains(steering));
    if (this.coarser) {
      const looser = threshold * COARSER_SHARE;
      const posteriors = this.coarser.coarsePosteriors(lattice, looser);
      if (!posteriors) return undefined;
      const masking = { keying: this.coarser.keying, posteriors, threshold: looser };
      lattice = latticeFor(lattice, { masking }, this.coarseSums.image);
    }
    const { chart, weight } = this.coarseSums.sentence(lattice);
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
    return {
      word,
      words: coarseSymbols.map(() => word),
      rules: [],
      symbols: coarseSymbols,
      weights: [...merged.values()],
      key: coarseSymbols.join(),
    };
  }
}
