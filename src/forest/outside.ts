// The outside pass (Baker 1979; Lari and Young 1990): how often each item and edge is expected to occur in a tree.
import Heap from "mnemonist/heap";
import { applyClosure, type Closure, closureOf, transpose } from "../algebra/closure";
import { addTo, entryOf } from "../algebra/groups";
import { TOTAL, weightOf } from "../algebra/semiring";
import { refuse } from "../errors";
import { type Compiled, unaryEdges } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import { type Forest, type Item, WORD } from "./forest";

export interface Expectations {
  /** `from` and `to` are equal for an empty item. */
  onItem?(item: Item, expected: number): void;
  onEdge?(item: Item, step: number, expected: number): void;
}

/** What the longer spans expect of each node over one span. */
interface Demand {
  readonly from: number;
  readonly to: number;
  readonly expected: Map<number, number>;
}

/** The unary steps, turned round to carry outside weights from parent to child: over words, and over empty spans. */
export interface Descent {
  readonly overWords: Closure;
  readonly overNothing: Closure;
}

export function descentOf(compiled: Compiled): Descent {
  const edges = unaryEdges(compiled, compiled.empty).filter(({ source }) => compiled.empty[source] < Infinity);
  const overNothing = closureOf(edges, TOTAL);
  if ("divergesAt" in overNothing) refuse("the expected number of empty constituents is infinite under this grammar");
  return { overWords: transpose(compiled.unary), overNothing: transpose(overNothing) };
}

/** Walks a forest of sums from the longest span to the shortest. */
export function walkOutside(forest: Forest, descent: Descent, { onItem, onEdge }: Expectations): void {
  const { left, right, nodeCount } = forest.compiled;
  const width = forest.words.length + 1;
  const demands = new Map<number, Demand>();
  const queue = new Heap<Demand>((a, b) => b.to - b.from - (a.to - a.from) || a.from - b.from);
  const demandOn = (from: number, to: number): Map<number, number> =>
    entryOf(demands, from * width + to, () => {
      const demand = { from, to, expected: new Map<number, number>() };
      queue.push(demand);
      return demand;
    }).expected;
  demandOn(0, width - 1).set(forest.root.node, 1);

  // Outside weights are kept relative to the sentence's, so an item's expectation is 2^-(outside + inside).
  const outside = new Float64Array(nodeCount);
  for (let demand = queue.pop(); demand; demand = queue.pop()) {
    const { from, to } = demand;
    demands.delete(from * width + to);
    outside.fill(Infinity);
    for (const [node, expected] of demand.expected)
      outside[node] = weightOf(expected) - forest.weightOf(node, from, to);
    applyClosure(from < to ? descent.overWords : descent.overNothing, outside, TOTAL);
    for (let node = 0; node < nodeCount; node++) {
      const inside = outside[node] < Infinity ? forest.weightOf(node, from, to) : Infinity;
      if (inside === Infinity) continue;
      const item = { node, from, to, weight: inside };
      onItem?.(item, 2 ** -(outside[node] + inside));
      const visit = (step: number, split: number, weight: number): void => {
        const expected = Math.exp(-(outside[node] + weight) * Math.LN2);
        onEdge?.(item, step, expected);
        // The closure has already served the children that cover the same span.
        if (step === WORD || from === to) return;
        if (split < to && left[step] !== NONE) addTo(demandOn(from, split), left[step], expected);
        if (split > from) addTo(demandOn(split, to), right[step], expected);
      };
      forest.visitEdges(item, { heaviest: Infinity, visit });
    }
  }
}
