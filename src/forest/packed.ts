// What any packed forest is made of.

import type { Budget } from "../support/budget";

/** A node over a span. The forest makes one object for each. */
export interface Item {
  readonly node: number;
  readonly from: number;
  readonly to: number;
  /** The wishes of its span that it, or its chain of nodes over that span, is to grant: a bit for each. */
  readonly needs: number;
  readonly weight: number;
  /** The last edge of its best derivation, once that is known. */
  best?: Edge;
}

/** One way to make an item: `left` ends, and `right` begins, at `split`. */
export interface Edge {
  /** From WORD down where the item covers its word directly: WORD - n for the nth symbol of the word's entry. */
  readonly step: number;
  readonly split: number;
  readonly left?: Item;
  readonly right?: Item;
}

/** An edge, with the rank of the derivation that each child takes. Rank 0 is the best. */
export interface RankedEdge {
  readonly edge: Edge;
  readonly leftRank: number;
  readonly rightRank: number;
  readonly weight: number;
}

export const WORD = -1;

export interface EdgeVisitor {
  /** Heavier edges are of no interest. It may be lowered on the way. */
  heaviest: number;
  /** `weight` is the edge's own, with the inside weights of its children. */
  visit(step: number, split: number, weight: number): void;
}

/** What counts and ranked lists need of a forest. */
export interface PackedForest {
  readonly root: Item;
  readonly budget: Budget;
  bestEdge(item: Item): Edge;
  visitEdges(item: Item, visitor: EdgeVisitor): void;
  edge(item: Item, step: number, split: number): Edge;
  edgesOf(item: Item): Edge[];
}
