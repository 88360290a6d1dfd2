// How a learned span model steers its grammar. For each span, the network gives the probability of each label, and of being
// the first children of a longer phrase, which is where the grammar has a hidden node. These are used three times:
//
// 1. As the first pass of pruning: what has next to no probability is not built.
// 2. As span weights: a tree's probability is multiplied by a power of each node's, as in a product of experts.
// 3. In decoding: a product says nothing against a tree that lacks a likely node, so the chart's posteriors are averaged
//    with the network's once more, as logits.

import type { Model } from "../fsa/model";
import { coarseHiddenName, escapeLabel } from "../grammar/conventions";
import type { RuleTable } from "../grammar/rules";
import type { Input } from "../input/input";
import type { SpanRule, SpanWeights } from "../input/span-weights";
import { bothSpanWeights, labelOfNode } from "../input/span-weights";
import { SpanModel } from "../neural/span-model";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { indicesWhere, NONE } from "../support/groups";
import type { FirstPass } from "./mask";
import { Keying, keyOfCategory, keyOfStates } from "./mask";
import { bracketGains } from "./minimum-risk";
import { SpanRows } from "./span-rows";

/** Nothing counts as less likely than this, so the network rules out no tree. */
const FLOOR = Number(process.env.FL ?? 1e-5);
/** Nor is either model believed beyond this in decoding. */
const DOUBT = 0.001;

function logit(probability: number): number {
  const clipped = Math.min(1 - DOUBT, Math.max(DOUBT, probability));
  return Math.log(clipped / (1 - clipped));
}

/** What `SentenceCharts` takes of a sentence. */
export interface Guidance {
  readonly input: Input;
  readonly firstPass?: FirstPass;
  gainsOf(posteriors: SpanRows, table: RuleTable): SpanWeights;
}

export class SpanGuide {
  private readonly spanModel: SpanModel;
  /** A label is its own coarse category, and its hidden nodes are another, after all labels. */
  private readonly keying: Keying;
  /** By tag of the network: its label. */
  private readonly tags: number[];
  /** By class of the network: its coarse categories. */
  private readonly classes: number[][];
  private readonly root: number;

  constructor(
    private readonly model: Model,
    bytes: Uint8Array,
  ) {
    const { names, labelNames, labelOf, conventions } = model.table;
    const numbers = new Map(labelNames.map((label, number) => [label, number]));
    const hidden = new Map(labelNames.map((label, number) => [`@${escapeLabel(label)}`, labelNames.length + number]));
    const coarseOf = labelOf.map((label, category) =>
      label === NONE ? (hidden.get(coarseHiddenName(names[category], conventions)) ?? NONE) : label,
    );
    this.keying = new Keying(coarseOf, 2 * labelNames.length);
    this.spanModel = new SpanModel(bytes);
    const { tags, classes, root } = this.spanModel.inventory;
    this.tags = tags.map((tag) => numbers.get(tag) ?? NONE);
    this.classes = classes.map(({ labels, isPrefix }) =>
      [...new Set(labels)].flatMap(
        (label) => (isPrefix ? hidden.get(`@${escapeLabel(label)}`) : numbers.get(label)) ?? [],
      ),
    );
    this.root = numbers.get(root) ?? NONE;
  }

  guide(input: Input, prune: number | undefined, budget: Budget): Guidance {
    const rows = this.predict(input, budget);
    const weights = this.weightsOf(rows);
    const steered = {
      ...input,
      spans: bothSpanWeights(input.spans, weights),
      given: bothSpanWeights(input.given, weights),
    };
    const gainsOf: Guidance["gainsOf"] = (posteriors, table) =>
      bracketGains(this.blend(posteriors, rows), table, this.spanModel.tuning.threshold);
    if (prune === undefined) return { input: steered, gainsOf };
    const opened = new Map<number, SpanRows>();
    const posteriors = (threshold: number): SpanRows => entryOf(opened, threshold, () => this.addStates(rows, threshold));
    const thresholds = prune > FLOOR ? [prune, FLOOR] : [prune];
    return { input: steered, gainsOf, firstPass: { keying: this.keying, thresholds, posteriors } };
  }

  /** The probabilities by key, of the spans that have any above the floor. */
  private predict({ tokens, words }: Input, budget: Budget): SpanRows {
    const { classes, tags, root } = this;
    const { table } = this.model;
    const count = tokens.length;
    const rows = new SpanRows(count, this.keying.keyCount, budget);
    if (count === 0) return rows;
    const word = (position: number, probabilities: Float32Array, first: number): void => {
      // The word must take one of the tags that the lexicon has for it, so those share the whole probability.
      const own = new Set(words[position].symbols.map((symbol) => labelOfNode(table, symbol)));
      const shares = tags.map((tag, at) => (own.has(tag) ? probabilities[first + at] + 1e-30 : 0));
      const [row, total] = [rows.open(position, position + 1), shares.reduce((sum, share) => sum + share, 0)];
      for (const [at, tag] of tags.entries()) {
        if (tag !== NONE && own.has(tag)) row[keyOfCategory(tag)] += Math.max(FLOOR, shares[at] / total);
      }
    };
    const span = (from: number, to: number, probabilities: Float32Array, first: number): void => {
      if (probabilities[first] > 1 - FLOOR) return;
      const row = rows.open(from, to);
      for (let at = 1; at < classes.length; at++) {
        const own = classes[at];
        for (let label = 0; label < own.length; label++) row[keyOfCategory(own[label])] += probabilities[first + at];
      }
    };
    this.spanModel.predict(
      tokens.map((token) => token.word),
      { word, span },
      budget,
    );
    if (root === NONE) return rows;
    // The root takes any row of tags as a last resort, so these leave every sentence a tree at the floor.
    for (let to = 2; to < count; to++) rows.add(0, to, keyOfCategory(table.labelNames.length + root), FLOOR);
    rows.open(0, count)[keyOfCategory(root)] = 1;
    return rows;
  }

  /** A category's states cover its first child. That is as likely as the category, with some last child after it. */
  private addStates(rows: SpanRows, threshold: number): SpanRows {
    const likeliest = rows.map((row, from, to) => (to === from + 1 ? 1 : row.reduce((most, own) => Math.max(most, own))));
    rows.forEach((row, from, to) => {
      const likely = indicesWhere(row.length / 2, (coarse) => row[keyOfCategory(coarse)] >= threshold);
      for (let split = from + 1; split < to && likely.length > 0; split++) {
        const children = Math.min(likeliest(from, split) ?? 0, likeliest(split, to) ?? 0);
        if (children < threshold) continue;
        const first = rows.open(from, split);
        for (const coarse of likely) first[keyOfStates(coarse)] = 1;
      }
    });
    return rows;
  }

  private weightsOf(rows: SpanRows): SpanWeights {
    const { coarseOf } = this.keying;
    const { phrasePower, tagPower } = this.spanModel.tuning;
    const tags = new Set(this.tags);
    const ruleOf = (row: Float64Array, from: number, to: number): SpanRule => {
      const known: number[] = [];
      const weigh = (coarse: number): number =>
        (to === from + 1 && tags.has(coarse) ? tagPower : phrasePower) *
        Math.log2(1 / Math.min(1, Math.max(FLOOR, row[keyOfCategory(coarse)])));
      return {
        weightOf(node) {
          const coarse = node < coarseOf.length ? coarseOf[node] : NONE;
          if (coarse === NONE) return 0;
          known[coarse] ??= weigh(coarse);
          return known[coarse];
        },
        wishes: [],
      };
    };
    const [ruleAt, unlikely] = [rows.map(ruleOf), ruleOf(new Float64Array(rows.width), 0, 2)];
    const heaviest = Math.max(phrasePower, tagPower) * Math.log2(1 / FLOOR);
    return { at: (from, to) => ruleAt(from, to) ?? unlikely, magnitude: 4 * heaviest * rows.wordCount };
  }

  /** Changes the posteriors, which are by label. */
  private blend(posteriors: SpanRows, rows: SpanRows): SpanRows {
    const { share } = this.spanModel.tuning;
    posteriors.forEach((row, from, to) => {
      const predicted = rows.at(from, to);
      for (let label = 0; label < row.length; label++) {
        if (row[label] === 0) continue;
        const mean = (1 - share) * logit(row[label]) + share * logit(predicted?.[keyOfCategory(label)] ?? 0);
        row[label] = 1 / (1 + Math.exp(-mean));
      }
    });
    return posteriors;
  }
}
