// Picks each item's best edge. Ties are broken here, for all engines:
//
// 1. a rule that divides the span goes before one that hands it whole to a child, and a shorter chain of the second
//    kind before a longer one, so a cycle of weight 0 is never entered;
// 2. then children are compared from the last to the first: the one that starts later wins, and then the one whose
//    symbol the grammar has first.

import { entryOf } from "../support/collections";
import type { Edge, EdgeVisitor, Item, PackedForest } from "./packed";

/** What the choice needs of ./forest.ts. */
interface Forest extends PackedForest {
  readonly image: { readonly symbolCount: number };
  slack(weight: number): number;
  visitShorterEdges(item: Item, visitor: EdgeVisitor, isDone: () => boolean): void;
  visitSameSpanEdges(item: Item, visitor: EdgeVisitor): void;
}

function collectTight(forest: Forest, item: Item, edges: Edge[]): EdgeVisitor {
  return {
    heaviest: item.weight + forest.slack(item.weight),
    visit: (step, split) => edges.push(forest.edge(item, step, split)),
  };
}

/** The lightest edges to shorter children, at the latest split that has any. */
function tightShorterEdges(forest: Forest, item: Item): Edge[] {
  const edges: Edge[] = [];
  forest.visitShorterEdges(item, collectTight(forest, item, edges), () => edges.length > 0);
  return edges;
}

function tightSameSpanEdges(forest: Forest, item: Item): Edge[] {
  const edges: Edge[] = [];
  forest.visitSameSpanEdges(item, collectTight(forest, item, edges));
  return edges;
}

/** A row of children that is being compared, and the edge that it ends with. */
interface Rival {
  readonly edge: Edge;
  /** The next child to compare, and the item that holds the children before it. */
  readonly child?: Item;
  readonly rest?: Item;
}

function earlierChildren(forest: Forest, { edge, rest }: Rival): Rival[] {
  if (!rest || rest.node < forest.image.symbolCount) return [{ edge, child: rest }];
  const shorter = tightShorterEdges(forest, rest);
  const edges = shorter.length > 0 ? shorter : tightSameSpanEdges(forest, rest);
  return edges.map(({ left, right }) => ({ edge, child: right, rest: left }));
}

function compareChildren({ child: first }: Rival, { child: second }: Rival): number {
  if (!first || !second) return Number(Boolean(first)) - Number(Boolean(second));
  return second.from - first.from || first.node - second.node;
}

function preferred(forest: Forest, edges: readonly Edge[]): Edge {
  if (edges.length === 1) return edges[0];
  let rivals: Rival[] = edges.map((edge) => ({ edge, child: edge.right, rest: edge.left }));
  for (;;) {
    const [leader] = rivals.sort(compareChildren);
    rivals = rivals.filter((rival) => compareChildren(rival, leader) === 0);
    if (!leader.child || rivals.every(({ edge }) => edge === leader.edge)) return leader.edge;
    rivals = rivals.flatMap((rival) => earlierChildren(forest, rival));
  }
}

/** An edge that waits for its children over the same span. */
interface Waiting {
  readonly item: Item;
  readonly edge: Edge;
  missing: number;
}

/** Settles the item and all that it leans on in its span, in rounds: those that need no other come first. */
function settleSpan(forest: Forest, first: Item): void {
  const waitingFor = new Map<Item, Waiting[]>([[first, []]]);
  let ready = new Map<Item, Edge[]>();
  for (const item of waitingFor.keys()) {
    const shorter = item === first ? [] : tightShorterEdges(forest, item);
    if (shorter.length > 0) ready.set(item, shorter);
    for (const edge of shorter.length > 0 ? [] : tightSameSpanEdges(forest, item)) {
      const waiting = { item, edge, missing: 0 };
      for (const child of [edge.left, edge.right]) {
        if (child?.from !== item.from || child.to !== item.to) continue;
        entryOf(waitingFor, child, () => []).push(waiting);
        waiting.missing++;
      }
      if (waiting.missing === 0) entryOf(ready, item, () => []).push(edge);
    }
  }
  const settled = new Set<Item>();
  while (ready.size > 0) {
    const next = new Map<Item, Edge[]>();
    for (const item of ready.keys()) settled.add(item);
    for (const [item, edges] of ready) {
      item.best ??= preferred(forest, edges);
      for (const waiting of waitingFor.get(item) ?? []) {
        if (--waiting.missing === 0 && !settled.has(waiting.item))
          entryOf(next, waiting.item, () => []).push(waiting.edge);
      }
    }
    ready = next;
  }
}

export function bestEdge(forest: Forest, item: Item): Edge {
  if (item.best) return item.best;
  const shorter = tightShorterEdges(forest, item);
  const edges = shorter.length > 0 ? shorter : tightSameSpanEdges(forest, item);
  // With only one way to go, there is no tie to break and no cycle to avoid.
  if (shorter.length > 0 || edges.length === 1) item.best = preferred(forest, edges);
  else settleSpan(forest, item);
  if (!item.best) throw new Error("the chart holds a weight that no edge explains");
  return item.best;
}
