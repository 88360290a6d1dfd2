// Span weights that let a node cover a span only if its *key* is likely there. A coarse category is one key, and all the
// states of its automaton are another.

import type { GrammarImage } from "../fsa/layout";
import { BEGINS, BYTE_KEYS, WANTED } from "../fsa/layout";
import { entryOf } from "../support/collections";
import type { Groups } from "../support/groups";
import { groupByKey, NONE } from "../support/groups";
import type { Outline, SpanRule, SpanWeights, Wish } from "../text/span-weights";
import { CLOSED } from "../text/span-weights";
import type { SpanRows } from "./span-rows";

/** The keys of an image's nodes. */
interface Keys {
  /** By node; NONE for a word, which is never pruned. */
  readonly ofNode: Int32Array;
  /** By node: see `Outline`. */
  readonly bytes: Uint8Array;
  /** By key + 1. */
  readonly nodes: Groups;
}

export const keyOfCategory = (coarse: number): number => 2 * coarse;
export const keyOfStates = (coarse: number): number => 2 * coarse + 1;

/** Gives keys to the nodes of one grammar's images. */
export class Keying {
  readonly keyCount: number;
  private readonly keys = new Map<GrammarImage, Keys>();

  /** `coarseOf` is by category; NONE for one that is never pruned. */
  constructor(
    readonly coarseOf: ArrayLike<number>,
    coarseCount: number,
  ) {
    this.keyCount = keyOfCategory(coarseCount);
  }

  keysIn(image: GrammarImage): Keys {
    return entryOf(this.keys, image, () => {
      const { owner, categoryCount, symbolCount } = image;
      const ofNode = owner.map((category, node) => {
        const coarse = category < categoryCount ? this.coarseOf[category] : NONE;
        return coarse === NONE ? NONE : (node < symbolCount ? keyOfCategory : keyOfStates)(coarse);
      });
      const groups = ofNode.map((key) => key - NONE);
      return { ofNode, bytes: new Uint8Array(ofNode.map(byteOfKey)), nodes: groupByKey(groups, this.keyCount - NONE) };
    });
  }

  /** Lets a node cover a span only if its key has this posterior there. */
  mask(posteriors: SpanRows, threshold: number, image: GrammarImage): SpanWeights {
    return new Mask(posteriors, threshold, this.keysIn(image));
  }
}

function byteOfKey(key: number): number {
  return (key - NONE) % BYTE_KEYS;
}

class OpenSpan implements SpanRule {
  readonly wishes: readonly Wish[] = [];

  constructor(
    readonly open: readonly number[],
    private readonly posteriors: Float64Array,
    private readonly threshold: number,
    private readonly keys: Int32Array,
  ) {}

  weightOf(node: number): number {
    const key = this.keys[node];
    return key === NONE || this.posteriors[key] >= this.threshold ? 0 : Infinity;
  }
}

const LANES = 8;

class Mask implements SpanWeights, Outline {
  readonly magnitude = 0;
  readonly outline: Outline = this;
  readonly keyBytes: Uint8Array;
  private readonly openAt: (from: number, to: number) => OpenSpan | undefined;
  private readonly onlyWords: OpenSpan;
  private readonly wordCount: number;
  /** By position, and then by key + 1: the flags that some open span allows there. */
  private readonly allowed: Uint8Array;

  constructor(
    posteriors: SpanRows,
    threshold: number,
    private readonly keys: Keys,
  ) {
    const { wordCount, width } = posteriors;
    const allowed = new Uint8Array((wordCount + 1) * (width + 1));
    for (let position = 0; position <= wordCount; position++) allowed[position * (width + 1)] = WANTED | BEGINS;
    this.openAt = posteriors.map((row, from, to) => {
      const open = to === from + 1 ? [NONE] : [];
      for (let key = 0; key < width; key++) {
        if (row[key] < threshold) continue;
        open.push(key);
        allowed[from * (width + 1) + 1 + key] |= BEGINS;
        allowed[to * (width + 1) + 1 + key] |= WANTED;
      }
      return open.length > 0 ? new OpenSpan(open, row, threshold, keys.ofNode) : undefined;
    });
    this.onlyWords = new OpenSpan([NONE], new Float64Array(width), Infinity, keys.ofNode);
    this.keyBytes = keys.bytes;
    this.wordCount = wordCount;
    this.allowed = allowed;
  }

  at(from: number, to: number): SpanRule {
    return this.spanAt(from, to) ?? CLOSED;
  }

  fillFlags(position: number, flags: Uint8Array): void {
    const { first, members } = this.keys.nodes;
    const groupCount = first.length - 1;
    flags.fill(0);
    for (let group = 0; group < groupCount; group++) {
      const own = this.allowed[position * groupCount + group];
      if (own === 0) continue;
      for (let at = first[group], end = first[group + 1]; at < end; at++) flags[members[at]] = own;
    }
  }

  fillPairs(first: number, split: number, lanes: Uint8Array): void {
    for (let to = split + 1; to <= this.wordCount; to++) {
      const children = this.spanAt(split, to)?.open;
      for (let lane = 0; children && lane < LANES && first + lane < split; lane++) {
        for (const parent of this.openAt(first + lane, to)?.open ?? []) {
          const row = byteOfKey(parent) * BYTE_KEYS;
          for (let at = 0; at < children.length; at++) lanes[row + byteOfKey(children[at])] |= 1 << lane;
        }
      }
    }
  }

  private spanAt(from: number, to: number): OpenSpan | undefined {
    return this.openAt(from, to) ?? (to === from + 1 ? this.onlyWords : undefined);
  }
}
