// How a learned span model steers its grammar. For each span, the network gives the probability of each label, and of being
// the first children of a longer phrase, which is where the grammar has a hidden node. These are used three times:
//
// 1. As the first pass of pruning: what has next to no probability is not built.
// 2. As span weights, for lightest trees, samples and posteriors: a tree's probability is multiplied by each node's.
// 3. For the tree with the best expected brackets, in place of those weights: each bracket's posterior under the grammar is
//    averaged with the network's, as logits. That is more accurate, as a product counts one mistake at every node it touches.

import { weightOf } from "../algebra/semiring";
import { COUNTED_LEXICON, withoutLexicon } from "../grammar/counted-lexicon";
import type { Grammar } from "../grammar/grammar";
import type { RuleTable } from "../grammar/rules";
import { SpanModel } from "../neural/span-model";
import type { Limits } from "../support/budget";
import { Budget } from "../support/budget";
import { lazy } from "../support/collections";
import { NONE } from "../support/groups";
import type { Lattice } from "../text/lattice";
import type { SpanRule, SpanWeights } from "../text/span-weights";
import { labelOfNode } from "../text/span-weights";
import type { Attempt, Decoded, Guide } from "./guide";
import { Keying, keyOfCategory, keyOfStates } from "./mask";
import { bracketGains } from "./minimum-risk";
import { SpanRows } from "./span-rows";
import { type SparseDecoder, sparseDecoder } from "./sparse/decode";

/** Nothing counts as less likely than this, so the network rules out no tree. */
const FLOOR = 1e-5;
/** Nor is either model believed beyond this in decoding. */
const DOUBT = 0.001;

function logit(probability: number): number {
  const clipped = Math.min(1 - DOUBT, Math.max(DOUBT, probability));
  return Math.log(clipped / (1 - clipped));
}

/** A category's states cover its first child, so they are opened wherever a likely category splits into likely parts. */
function openStates(rows: SpanRows, least: number): SpanRows {
  const likelyAt = rows.map((row) => {
    const likely: number[] = [];
    for (let coarse = 0; keyOfCategory(coarse) < row.length; coarse++)
      if (row[keyOfCategory(coarse)] >= least) likely.push(coarse);
    return likely;
  });
  rows.forEach((_, from, to) => {
    for (let split = from + 1; split < to; split++) {
      if (!likelyAt(from, split)?.length || !likelyAt(split, to)?.length) continue;
      for (const coarse of likelyAt(from, to) ?? []) rows.open(from, split)[keyOfStates(coarse)] = 1;
    }
  });
  return rows;
}

export class SpanGuide implements Guide {
  private readonly spanModel: SpanModel;
  /** A label is its own coarse category, and its hidden nodes are another, after all labels. */
  private readonly keying: Keying;
  /** By tag of the network: its label. */
  private readonly tags: number[];
  /** By class of the network: its coarse categories. */
  private readonly classes: number[][];
  private readonly table: RuleTable;
  private readonly root: number;
  private readonly decoder: () => SparseDecoder;

  /** Without a `threshold`, it prunes nothing. */
  constructor(
    { table, attachments }: Grammar,
    bytes: Uint8Array,
    private readonly limits: Limits,
    private readonly threshold: number | undefined,
  ) {
    this.table = table;
    const { labelNames } = table;
    const coarseCount = 2 * labelNames.length;
    const numbers = new Map(labelNames.map((label, number) => [label, number]));
    this.keying = new Keying(
      table.coarseOf.map((coarse) => (coarse < coarseCount ? coarse : NONE)),
      coarseCount,
    );
    const lexicon = attachments.get(COUNTED_LEXICON);
    const phrasal = lexicon ? withoutLexicon(table, lexicon) : table;
    this.decoder = lazy(() => sparseDecoder(phrasal, this.keying.coarseOf, coarseCount));
    this.spanModel = new SpanModel(bytes);
    const { tags, classes, root } = this.spanModel.inventory;
    this.tags = tags.map((tag) => numbers.get(tag) ?? NONE);
    this.classes = classes.map(({ labels, isPrefix }) =>
      [...new Set(labels)]
        .flatMap((label) => numbers.get(label) ?? [])
        .map((own) => (isPrefix ? own + labelNames.length : own)),
    );
    this.root = labelNames.indexOf(root);
  }

  *attempts(lattice: Lattice): Generator<Attempt> {
    const { keying, table } = this;
    const prunes = this.threshold !== undefined && lattice.words.length > 0;
    // A second attempt is so rare that it is faster to ask the network again than always to keep all that it says.
    for (const threshold of new Set([Math.max(FLOOR, this.threshold ?? 0), FLOOR])) {
      const posteriors = this.predict(lattice, threshold, new Budget(this.limits));
      const attempt = {
        weights: this.weightsOf(posteriors),
        gainsOf: (own: SpanRows): SpanWeights =>
          bracketGains(this.blend(own, posteriors), table, this.spanModel.tuning.threshold),
      };
      const masking = { keying, posteriors, threshold, openStates: lazy(() => openStates(posteriors, threshold)) };
      const decode = (): Decoded => this.decoder()(lattice, { ...attempt, masking }, new Budget(this.limits));
      if (prunes) yield { ...attempt, masking, decode };
      if (threshold === FLOOR) yield attempt;
    }
  }

  /** The probabilities by key, of the spans that have at least `least` for some label. */
  private predict({ tokens, words }: Lattice, least: number, budget: Budget): SpanRows {
    const { classes, tags, root, table } = this;
    const count = tokens.length;
    const rows = new SpanRows(count, this.keying.keyCount, budget);
    if (count === 0) return rows;
    const isOwn = new Uint8Array(table.labelNames.length);
    const word = (position: number, probabilities: Float32Array, first: number): void => {
      // The word must take one of the tags that the lexicon has for it, so those share the whole probability.
      isOwn.fill(0);
      for (const symbol of words[position].symbols) isOwn[labelOfNode(table, symbol)] = 1;
      const shareOf = (at: number): number => (isOwn[tags[at]] ? probabilities[first + at] + 1e-30 : 0);
      const row = rows.open(position, position + 1);
      const total = tags.reduce((sum, _, at) => sum + shareOf(at), 0);
      for (let at = 0; at < tags.length; at++)
        if (isOwn[tags[at]]) row[keyOfCategory(tags[at])] += Math.max(FLOOR, shareOf(at) / total);
    };
    const span = (from: number, to: number, probabilities: Float32Array, first: number): void => {
      if (probabilities[first] > 1 - least) return;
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
    // The root takes any row of tags as a last resort, so these leave every sentence a tree at the floor.
    for (let to = 2; to < count && least === FLOOR; to++)
      rows.add(0, to, keyOfCategory(table.labelNames.length + root), FLOOR);
    rows.open(0, count)[keyOfCategory(root)] = 1;
    return rows;
  }

  private weightsOf(rows: SpanRows): SpanWeights {
    const { coarseOf } = this.keying;
    const ruleOf = (row?: Float64Array): SpanRule => ({
      weightOf(node) {
        const coarse = node < coarseOf.length ? coarseOf[node] : NONE;
        return coarse === NONE ? 0 : weightOf(Math.min(1, Math.max(FLOOR, row?.[keyOfCategory(coarse)] ?? 0)));
      },
      wishes: [],
    });
    return { at: (from, to) => ruleOf(rows.at(from, to)), magnitude: 4 * weightOf(FLOOR) * rows.wordCount };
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
