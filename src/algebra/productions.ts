// Weighted productions as columns, and which of them can derive anything. A set of productions is a list of their ids.

import { groupItems, NONE, pick } from "../support/groups";
import { NumberList } from "../support/number-list";
import type { Graph } from "./graph";

export interface Productions {
  /** Symbols from this number up are words: given, at weight 0. */
  readonly categoryCount: number;
  readonly lhs: Int32Array;
  /** Production p has the children from firstChild[p] up to, but excluding, firstChild[p + 1]. */
  readonly firstChild: Int32Array;
  readonly children: Int32Array;
  readonly weight: Float64Array;
}

export class ProductionList {
  private readonly lhs = new NumberList<Int32Array>(Int32Array);
  private readonly firstChild = new NumberList<Int32Array>(Int32Array);
  private readonly children = new NumberList<Int32Array>(Int32Array);
  private readonly weight = new NumberList<Float64Array>(Float64Array);

  constructor(private readonly categoryCount: number) {
    this.firstChild.push(0);
  }

  add(lhs: number, children: Iterable<number>, weight: number): void {
    this.lhs.push(lhs);
    for (const child of children) this.children.push(child);
    this.firstChild.push(this.children.length);
    this.weight.push(weight);
  }

  view(): Productions {
    const { categoryCount, lhs, firstChild, children, weight } = this;
    return {
      categoryCount,
      lhs: lhs.view(),
      firstChild: firstChild.view(),
      children: children.view(),
      weight: weight.view(),
    };
  }
}

export function childrenOf({ firstChild, children }: Productions, id: number): Int32Array {
  return children.subarray(firstChild[id], firstChild[id + 1]);
}

/** The word of a rule `X -> word`; NONE for any other rule. */
export function wordOfRule({ firstChild, children, categoryCount }: Productions, id: number): number {
  const at = firstChild[id];
  return firstChild[id + 1] === at + 1 && children[at] >= categoryCount ? children[at] : NONE;
}

export function allOf({ lhs }: Productions): Int32Array {
  const ids = new Int32Array(lhs.length);
  for (let id = 0; id < ids.length; id++) ids[id] = id;
  return ids;
}

/** From each category to the categories among its children, in these productions. */
export function childGraph({ categoryCount, lhs, firstChild, children }: Productions, ids: Int32Array): Graph {
  const byLhs = groupItems(ids, pick(lhs, ids), categoryCount);
  const first = new Int32Array(categoryCount + 1);
  const members = new NumberList<Int32Array>(Int32Array);
  const lastParent = new Int32Array(categoryCount).fill(NONE);
  for (let parent = 0; parent < categoryCount; parent++) {
    for (let own = byLhs.first[parent]; own < byLhs.first[parent + 1]; own++) {
      const id = byLhs.members[own];
      for (let at = firstChild[id]; at < firstChild[id + 1]; at++) {
        const child = children[at];
        if (child >= categoryCount || lastParent[child] === parent) continue;
        lastParent[child] = parent;
        members.push(child);
      }
    }
    first[parent + 1] = members.length;
  }
  return { first, members: members.view() };
}

/** Those of the productions that take part in some finite derivation by them. */
export function finishing({ categoryCount, lhs, firstChild, children }: Productions, ids: Int32Array): Int32Array {
  const finishes = new Uint8Array(categoryCount);
  /** The first child that is not known to finish; NONE if there is none. */
  const blockerOf = (id: number, from: number): number => {
    for (let at = from; at < firstChild[id + 1]; at++)
      if (children[at] < categoryCount && !finishes[children[at]]) return at;
    return NONE;
  };
  // A production waits for one child at a time, in that category's linked list.
  const firstWaiting = new Int32Array(categoryCount).fill(NONE);
  const nextWaiting = new Int32Array(lhs.length);
  const blocker = new Int32Array(lhs.length);
  const finished: number[] = [];
  const advance = (id: number, from: number): void => {
    if (finishes[lhs[id]]) return;
    blocker[id] = blockerOf(id, from);
    if (blocker[id] === NONE) {
      finishes[lhs[id]] = 1;
      finished.push(lhs[id]);
    } else {
      nextWaiting[id] = firstWaiting[children[blocker[id]]];
      firstWaiting[children[blocker[id]]] = id;
    }
  };
  for (let at = 0; at < ids.length; at++) advance(ids[at], firstChild[ids[at]]);
  for (const category of finished) {
    for (let id = firstWaiting[category], next = NONE; id !== NONE; id = next) {
      next = nextWaiting[id];
      advance(id, blocker[id]);
    }
  }
  return finished.length === categoryCount ? ids : ids.filter((id) => blockerOf(id, firstChild[id]) === NONE);
}
