// Sums with plain + and x, many times as fast as in logarithms. Each word's probabilities are multiplied by a power of
// two that keeps the column near 1, so a value that is far behind its column may still underflow.
//
// That does no harm unless all that is ahead of it dies out later. Whether it did can be told afterwards. All that
// surrounds a lost item is at most as likely as its words are under their likeliest tags, if the rules' probabilities
// add up to at most 1. So the loss is 2^-1000 of the probability of the words alone, and is negligible if the sentence
// is less than MOST_DEFICIT bits behind that. Syntax costs a few bits a word, so this holds up to some 200 words.

import { weightOf } from "../../algebra/semiring";
import type { GrammarImage } from "../../fsa/layout";
import { TOO_LARGE, TOO_SMALL } from "../../fsa/layout";
import type { Prediction } from "../../fsa/prediction";
import { categoryTotals } from "../../grammar/expected-counts";
import type { RuleTable } from "../../grammar/rules";
import type { Limits } from "../../support/budget";
import { lazy } from "../../support/collections";
import type { LexicalEntry } from "../../text/lexicon";
import { SumChart } from "./sum-chart";

/** Weights up to this, or down to its negative, are safe as factors. */
const SAFE_WEIGHT = 250;
/** Of the 1,000 bits, 53 are a double's digits, and the rest allow for many lost items. */
const MOST_DEFICIT = 880;
/** The items that measure a column's scale may all be very improbable ones, which later words make up for. */
const MOST_CORRECTION = 64;

function unsafetyOfWeights(weights: ArrayLike<number>, shift = 0): number {
  let unsafety = 0;
  for (let at = 0; at < weights.length; at++) {
    if (weights[at] - shift <= -SAFE_WEIGHT) unsafety |= TOO_LARGE;
    else if (weights[at] - shift >= SAFE_WEIGHT && weights[at] < Infinity) unsafety |= TOO_SMALL;
  }
  return unsafety;
}

/** The bits that each word may gain, where a category's rules add up to more than 1. */
function gainPerWord(table: RuleTable): number {
  // A tree has a few rules for each word.
  return 4 * Math.log2(categoryTotals(table).reduce((most, total) => Math.max(most, total), 1));
}

/** What is known of the words up to a position. */
interface Scale {
  /** -log2 of the factor that they were divided by. */
  readonly shift: number;
  /** The sum of their lightest weights. */
  readonly lightest: number;
  /** The most that a span's shift falls short of that sum: for a span that ends here, and for any. */
  readonly dipHere: number;
  readonly dip: number;
  readonly unsafety: number;
}

export class ScaledChart extends SumChart {
  private readonly scales: Scale[];
  private readonly gainPerWord: () => number;

  constructor(image: GrammarImage, table: RuleTable, limits: Limits, prediction?: Prediction) {
    super(image, table, limits, "scaled", prediction);
    const factors = [image.weight, image.unary.weight, prediction?.context ?? [], prediction?.leftCorners.weight ?? []];
    const unsafety = factors.reduce((all: number, weights) => all | unsafetyOfWeights(weights), 0);
    this.scales = [{ shift: 0, lightest: 0, dipHere: 0, dip: 0, unsafety }];
    this.gainPerWord = lazy(() => gainPerWord(table));
  }

  /** Whether nothing that matters was lost. `weight` gives that of the words that were read, as a sentence or a prefix. */
  isExact(weight: () => number): boolean {
    const last = this.columns.length - 1;
    const { lightest, dip, unsafety } = this.scales[last];
    const steering = this.steered?.weights.magnitude ?? 0;
    const all = unsafety | this.exports.unsafety(this.columns[last]) | (steering < SAFE_WEIGHT ? 0 : TOO_SMALL);
    if (all !== TOO_SMALL) return all === 0;
    return weight() - lightest + dip + steering + last * this.gainPerWord() < MOST_DEFICIT;
  }

  /** A forest's handle for a span is its two ends, as the scale depends on them. */
  override span(from: number, to: number): number {
    return from * this.columns.length + to;
  }

  override weightIn(span: number, node: number): number {
    const { length } = this.columns;
    return this.insideWeight(node, Math.floor(span / length), span % length);
  }

  override insideWeight(node: number, from: number, to: number): number {
    return to < this.columns.length
      ? this.weightOfValue(super.weightIn(super.span(from, to), node), from, to)
      : Infinity;
  }

  override nextStep(leftSpan: number, rightSpan: number, target: number, first: number): number {
    const { length } = this.columns;
    const handleOf = (span: number): number => super.span(Math.floor(span / length), span % length);
    return super.nextStep(handleOf(leftSpan), handleOf(rightSpan), target, first, Infinity);
  }

  protected override weightOfValue(value: number, from: number, to: number): number {
    return weightOf(value) + (this.scales[to].shift - this.scales[from].shift);
  }

  protected override probabilityOf(value: number): number {
    return value;
  }

  protected override scan({ symbols, weights }: LexicalEntry, position: number): void {
    const before = this.scales[position - 1];
    const lightest = weights.reduce((least, weight) => Math.min(least, weight));
    const largest = this.exports.largestAtStart(this.columns[position - 1]);
    const correction = largest > 0 && largest < Infinity ? Math.min(MOST_CORRECTION, weightOf(largest)) : 0;
    const shift = Math.round(lightest + correction);
    const dipHere = Math.max(0, before.dipHere + lightest - shift);
    this.scales[position] = {
      shift: before.shift + shift,
      lightest: before.lightest + lightest,
      dipHere,
      dip: Math.max(before.dip, dipHere),
      unsafety: before.unsafety | unsafetyOfWeights(weights, shift),
    };
    for (let at = 0; at < symbols.length; at++) this.exports.setScan(at, symbols[at], 2 ** (shift - weights[at]));
  }
}
