// A treebank as the span model learns from it: for each word its features and tag, and for each span its class.

import { EDGE, featuresOf } from "../../neural/features";
import type { Inventory, SpanClass } from "../../neural/span-model";
import { encoderOf } from "../../neural/span-model";
import { addTo, entryOf } from "../../support/collections";
import type { Tree } from "../../tree/tree";
import { isLeaf, isTag, leavesOf, nodesOf } from "../../tree/tree";

/** Classes cost time for every span, so chains of labels that are not among the commonest count as their top label. */
const MOST_CHAINS = 24;
/** The tag of a word that stands beside other children. No label is empty. */
const NO_TAG = "";

export interface LabelledSpan extends SpanClass {
  readonly start: number;
  readonly end: number;
}

export interface Example {
  readonly encoded: Int32Array;
  readonly tags: Int32Array;
  /** The start, end and class of each span that has one. */
  readonly spans: Int32Array;
}

/** The tree's top is the root. */
export function spansOf(tree: Tree): LabelledSpan[] {
  const spans = new Map<string, LabelledSpan & { labels: string[] }>();
  for (const node of nodesOf(tree)) {
    if (isLeaf(node) || isTag(node)) continue;
    const { label, start, end, children } = node;
    if (node !== tree) entryOf(spans, `${start} ${end}`, () => ({ start, end, labels: [] })).labels.push(label);
    for (const { end } of children.slice(1, -1))
      spans.set(`${start} ${end}`, { start, end, labels: [label], isPrefix: true });
  }
  return [...spans.values()];
}

function tagsOf(tree: Tree): string[] {
  const tags = new Array<string>(tree.end).fill(NO_TAG);
  for (const node of nodesOf(tree)) if (!isLeaf(node) && isTag(node)) tags[node.start] = node.label;
  return tags;
}

export const wordsOf = (tree: Tree): string[] => leavesOf(tree).map(({ word }) => word);

const keyOf = ({ labels, isPrefix = false }: SpanClass): string => JSON.stringify({ labels, isPrefix });

/** With how often each feature was seen, which is at least `leastSeen` times. */
export function inventoryOf(
  trees: Iterable<Tree>,
  root: string,
  leastSeen: number,
): { inventory: Inventory; counts: number[] } {
  const [words, chains, features] = [0, 0, 0].map(() => new Map<string, number>());
  const tags = new Set<string>();
  const classes = new Set([keyOf({ labels: [] })]);
  for (const tree of trees) {
    for (const word of wordsOf(tree)) addTo(words, word, 1);
    for (const tag of tagsOf(tree)) tags.add(tag);
    for (const span of spansOf(tree)) {
      for (const label of span.labels) classes.add(keyOf({ labels: [label], isPrefix: span.isPrefix }));
      if (span.labels.length > 1) addTo(chains, keyOf(span), 1);
    }
  }
  for (const [chain] of [...chains].sort((a, b) => b[1] - a[1]).slice(0, MOST_CHAINS)) classes.add(chain);
  for (const [word, count] of words) for (const feature of featuresOf(word)) addTo(features, feature, count);
  const kept = [[EDGE, Infinity] as const, ...[...features].filter(([, count]) => count >= leastSeen)];
  return {
    inventory: {
      features: kept.map(([feature]) => feature),
      tags: [...tags],
      classes: Array.from(classes, (key) => JSON.parse(key)),
      root,
    },
    counts: kept.map(([, count]) => count),
  };
}

export function examplesOf(trees: Iterable<Tree>, { features, tags, classes }: Inventory): Example[] {
  const encode = encoderOf(features);
  const tagNumbers = new Map(tags.map((tag, at) => [tag, at]));
  const classNumbers = new Map(classes.map((own, at) => [keyOf(own), at]));
  const classOf = (span: SpanClass): number =>
    classNumbers.get(keyOf(span)) ?? classNumbers.get(keyOf({ labels: span.labels.slice(0, 1) })) ?? 0;
  return Array.from(trees, (tree) => ({
    encoded: encode(wordsOf(tree)),
    tags: Int32Array.from(tagsOf(tree), (tag) => tagNumbers.get(tag) ?? 0),
    spans: Int32Array.from(spansOf(tree).flatMap((span) => [span.start, span.end, classOf(span)])),
  }));
}
