// The one way in which a chart is steered: each span may have a rule for the nodes over it. A caller's weights and
// constraints, the mask of pruning and the gains of minimum-risk decoding are all such rules.
import type { RuleTable } from "../grammar/rules";
import { NONE } from "../support/groups";

/** Stands for every label that trees show. */
export const ANY_LABEL = -2;

/** Concerns the whole chain of nodes over a span, and not each of them: whether any shows as `label`. */
export interface Wish {
  readonly label: number;
  /** A tree that has any node over the span must have such a one. Otherwise it is a choice, which only searches have. */
  readonly isRequired: boolean;
  /** Is added once if the wish is granted. */
  readonly weight: number;
}

/** Each wish doubles the work on its span. */
export const MOST_WISHES = 7;

export interface SpanRule {
  /** Is added for each item of the node over the span. Infinity rules the node out. */
  weightOf(node: number): number;
  readonly wishes: readonly Wish[];
}

/** Nothing may cover the span. */
export const CLOSED: SpanRule = { weightOf: () => Infinity, wishes: [] };

export interface SpanWeights {
  /** The rule for a span of at least one word; undefined where it is free. */
  at(from: number, to: number): SpanRule | undefined;
  /** About the most that the finite weights can add to a tree, or take from it. */
  readonly magnitude: number;
  readonly outline?: Outline;
}

/** Where most nodes are ruled out of most spans, this spares the kernel work that could come to nothing. It changes no answer. */
export interface Outline {
  /** By node: a number below BYTE_KEYS. Nodes that share one are let through together. */
  readonly keyBytes: Uint8Array;
  /** Writes the look-ahead flags of the nodes that may end, or begin, at the position. */
  fillFlags(position: number, flags: Uint8Array): void;
  /**
   * By the key of a parent, and then of its last child, which begins at `split`: sets a bit for each of the 8 positions
   * from `first` at which the parent may then start.
   */
  fillPairs(first: number, split: number, lanes: Uint8Array): void;
}

/** Both at once. */
export function bothSpanWeights(first: SpanWeights | undefined, second: SpanWeights): SpanWeights {
  if (!first) return second;
  return {
    at(from, to) {
      const one = first.at(from, to);
      const other = second.at(from, to);
      if (one === CLOSED || other === CLOSED) return CLOSED;
      if (!one || !other) return one ?? other;
      const wishes = [...one.wishes, ...other.wishes].slice(0, MOST_WISHES);
      return { weightOf: (node) => one.weightOf(node) + other.weightOf(node), wishes };
    },
    magnitude: first.magnitude + second.magnitude,
    outline: first.outline ?? second.outline,
  };
}

/** The label that a node shows as; NONE for a hidden category, a word or a state. */
export function labelOfNode({ labelOf }: RuleTable, node: number): number {
  return node < labelOf.length ? labelOf[node] : NONE;
}

/** A bit for each of the wishes that a node with this label grants. */
export function grantedBy(label: number, wishes: readonly Wish[]): number {
  let granted = 0;
  for (let at = 0; label !== NONE && at < wishes.length; at++) {
    if (wishes[at].label === label || wishes[at].label === ANY_LABEL) granted |= 1 << at;
  }
  return granted;
}

/** The weight of granting the wishes that have these bits. */
export function weightOfWishes(bits: number, wishes: readonly Wish[]): number {
  let weight = 0;
  for (let at = 0; at < wishes.length; at++) if (bits & (1 << at)) weight += wishes[at].weight;
  return weight;
}

/** The sets of wishes that a span's chain may grant, as bits: the required ones, with any of the others. */
export function wishSets(wishes: readonly Wish[]): number[] {
  const required = wishes.reduce((bits, { isRequired }, at) => bits | (Number(isRequired) << at), 0);
  return Array.from({ length: 1 << wishes.length }, (_, bits) => bits).filter((bits) => (bits & required) === required);
}
