// Coarse-to-fine pruning (Charniak and Johnson 2005; Petrov and Klein 2007). Posteriors under the projected grammar say
// which coarse categories are worth building over each span, and the chart of the full grammar is masked by that.
//
// Nodes are matched between the grammars by *keys*: a coarse category is one, and all its automaton's states another.

import { TOTAL } from "../algebra/semiring";
import { Sums } from "../chart/automaton/sums";
import type { GrammarImage } from "../fsa/layout";
import { BEGINS, WANTED } from "../fsa/layout";
import type { LexicalEntry } from "../fsa/lexicon";
import type { Model, Projection } from "../fsa/model";
import type { SpanSteering } from "../input/given-spans";
import { spanWeightsOf, withoutGains } from "../input/given-spans";
import type { Input } from "../input/input";
import type { SpanRule, SpanWeights, Wish } from "../input/span-weights";
import { CLOSED } from "../input/span-weights";
import type { Limits } from "../support/budget";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import { SpanRows } from "./span-rows";

/** Smaller posteriors are not even noted. It is the threshold of the second attempt, too. */
const LOOSEST = 1e-9;

/** By node of an image: its key; NONE for a word, which is never pruned. */
function keysOf(
  { owner, categoryCount, symbolCount }: GrammarImage,
  coarseOf: (category: number) => number,
): Int32Array {
  return owner.map((category, node) =>
    category >= categoryCount || coarseOf(category) === NONE
      ? NONE
      : 2 * coarseOf(category) + Number(node >= symbolCount),
  );
}

export class Pruner {
  readonly keyCount: number;
  private readonly projection: Projection;
  private readonly coarseSums: Sums;
  private readonly entries = new WeakMap<LexicalEntry, LexicalEntry>();
  private readonly keys = new Map<GrammarImage, Int32Array>();

  constructor(model: Model, limits: Limits) {
    this.projection = model.projection();
    const { model: coarse } = this.projection;
    this.coarseSums = new Sums(coarse.image("sums"), coarse.table, limits);
    this.keyCount = 2 * coarse.table.categoryCount;
  }

  /** By node of one of the full grammar's images. */
  keysIn(image: GrammarImage): Int32Array {
    return entryOf(this.keys, image, () => keysOf(image, (category) => this.projection.coarseOf[category]));
  }

  /** The coarse posteriors by key, under the caller's steering; undefined if even the coarse grammar has no parse. */
  coarsePosteriors({ tokens, words }: Input, spans: readonly SpanSteering[]): SpanRows | undefined {
    const { table } = this.projection.model;
    // Merging categories makes new unary cycles, which a negative weight could outweigh.
    const mild = withoutGains(spans);
    const input = {
      tokens,
      words: words.map((word) => entryOf(this.entries, word, () => this.coarseEntry(word))),
      spans: spanWeightsOf(table, mild, words.length),
    };
    const { chart, weight } = this.coarseSums.sentence(input);
    if (weight === Infinity) return undefined;
    const keys = entryOf(this.keys, chart.image, () => keysOf(chart.image, (category) => category));
    const rows = new SpanRows(words.length, this.keyCount, chart.budget.fork());
    chart.walkOutside(words.length, (node, from, to, expected) => {
      if (expected >= LOOSEST && keys[node] !== NONE) rows.add(from, to, keys[node], expected);
    });
    return rows;
  }

  /** The thresholds to try in turn, before the sentence is parsed exactly. */
  static thresholds(first: number): number[] {
    return first > LOOSEST ? [first, Math.sqrt(first * LOOSEST), LOOSEST] : [first];
  }

  /** Lets a node of the image cover a span only if its key's posterior there is at least the threshold. */
  mask(posteriors: SpanRows, threshold: number, image: GrammarImage): SpanWeights {
    const { wordCount, width } = posteriors;
    const keys = this.keysIn(image);
    // By position and key, with a first place for words: the flags that some kept span allows there.
    const allowed = new Uint8Array((wordCount + 1) * (width + 1));
    for (let position = 0; position <= wordCount; position++) allowed[position * (width + 1)] = WANTED | BEGINS;
    const ruleAt = posteriors.map((row, from, to): SpanRule | undefined => {
      let isOpen = false;
      for (let key = 0; key < width; key++) {
        if (row[key] < threshold) continue;
        isOpen = true;
        allowed[from * (width + 1) + 1 + key] |= BEGINS;
        allowed[to * (width + 1) + 1 + key] |= WANTED;
      }
      return isOpen ? new Mask(row, threshold, keys) : undefined;
    });
    const onlyWords = new Mask(new Float64Array(width), Infinity, keys);
    return {
      at: (from, to) => ruleAt(from, to) ?? (to === from + 1 ? onlyWords : CLOSED),
      magnitude: 0,
      narrow(position, flags) {
        const narrowed = new Uint8Array(flags.length);
        const first = position * (width + 1) + 1;
        for (let node = 0; node < keys.length; node++) narrowed[node] = flags[node] & allowed[first + keys[node]];
        return narrowed;
      },
    };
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

class Mask implements SpanRule {
  readonly wishes: readonly Wish[] = [];

  constructor(
    private readonly posteriors: Float64Array,
    private readonly threshold: number,
    private readonly keys: Int32Array,
  ) {}

  weightOf(node: number): number {
    const key = this.keys[node];
    return key === NONE || this.posteriors[key] >= this.threshold ? 0 : Infinity;
  }
}
