// Most categories of a binarised grammar are predicted in just one way: as a left corner, at some depth, of one other
// symbol, their *prediction root*. So only roots are predicted, and each stands for the symbols under it.
import { type Graph, graphOf } from "../algebra/graph";
import { NONE } from "../support/groups";
import type { Steps } from "./steps";

export interface PredictionRoots {
  /** By root: its own symbol. The start symbol and each symbol that a step waits for is a root. */
  readonly symbols: Int32Array;
  /** By node: the root of its owner. */
  readonly rootOf: Int32Array;
  /** From each root to the roots that it, or a symbol under it, can begin with. */
  readonly corners: Graph;
}

/** `leftCorners` leads from each category to the symbols that its rules can begin with. */
export function predictionRoots(
  { start, left, right, owner, symbolCount }: Steps,
  { first, members }: Graph,
): PredictionRoots {
  const symbols: number[] = [];
  const rootOf = new Int32Array(owner.length).fill(NONE);
  const agenda: number[] = [];
  const promote = (symbol: number): void => {
    if (rootOf[symbol] !== NONE && symbols[rootOf[symbol]] === symbol) return;
    rootOf[symbol] = symbols.push(symbol) - 1;
    agenda.push(symbol);
  };
  promote(start);
  for (let step = 0; step < left.length; step++) if (left[step] !== NONE) promote(right[step]);
  // A symbol that two roots lead to becomes a root itself, and is visited a second time.
  for (let parent = agenda.pop(); parent !== undefined; parent = agenda.pop()) {
    for (let edge = first[parent]; edge < first[parent + 1]; edge++) {
      const child = members[edge];
      if (rootOf[child] === NONE) {
        rootOf[child] = rootOf[parent];
        agenda.push(child);
      } else if (rootOf[child] !== rootOf[parent]) promote(child);
    }
  }
  const sources = new Int32Array(members.length).fill(NONE);
  const targets = new Int32Array(members.length);
  for (let parent = 0; parent < symbolCount; parent++) {
    for (let edge = first[parent]; edge < first[parent + 1]; edge++) {
      targets[edge] = rootOf[members[edge]];
      if (targets[edge] !== rootOf[parent]) sources[edge] = rootOf[parent];
    }
  }
  // The symbols that no tree uses share a root that nothing predicts.
  const unused = symbols.push(start) - 1;
  for (let node = 0; node < owner.length; node++)
    rootOf[node] = rootOf[owner[node]] === NONE ? unused : rootOf[owner[node]];
  return { symbols: new Int32Array(symbols), rootOf, corners: graphOf(sources, targets, symbols.length) };
}
