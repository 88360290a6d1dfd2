// Most categories of a binarised grammar are predicted in just one way: as a left corner, at some depth, of one other
// symbol, their *head*. So only heads are predicted, and each stands for the symbols under it.
import { type Graph, graphOf } from "../algebra/graph";
import { NONE, type Steps } from "./steps";

export interface Heads {
  /** By head: its own symbol. The start symbol and each symbol that a step waits for is a head. */
  readonly symbols: Int32Array;
  /** By node: the head of its owner. */
  readonly headOf: Int32Array;
  /** From each head to the heads that it, or a symbol under it, can begin with. */
  readonly corners: Graph;
}

/** `leftCorners` leads from each category to the symbols that its rules can begin with. */
export function headsOf({ start, left, right, owner, symbolCount }: Steps, { first, members }: Graph): Heads {
  const symbols: number[] = [];
  const headOf = new Int32Array(owner.length).fill(NONE);
  const agenda: number[] = [];
  const promote = (symbol: number): void => {
    if (headOf[symbol] !== NONE && symbols[headOf[symbol]] === symbol) return;
    headOf[symbol] = symbols.push(symbol) - 1;
    agenda.push(symbol);
  };
  promote(start);
  for (let step = 0; step < left.length; step++) if (left[step] !== NONE) promote(right[step]);
  // A symbol that two heads lead to becomes a head itself, and is visited a second time.
  for (let parent = agenda.pop(); parent !== undefined; parent = agenda.pop()) {
    for (let edge = first[parent]; edge < first[parent + 1]; edge++) {
      const child = members[edge];
      if (headOf[child] === NONE) {
        headOf[child] = headOf[parent];
        agenda.push(child);
      } else if (headOf[child] !== headOf[parent]) promote(child);
    }
  }
  const sources = new Int32Array(members.length).fill(NONE);
  const targets = new Int32Array(members.length);
  for (let parent = 0; parent < symbolCount; parent++) {
    for (let edge = first[parent]; edge < first[parent + 1]; edge++) {
      targets[edge] = headOf[members[edge]];
      if (targets[edge] !== headOf[parent]) sources[edge] = headOf[parent];
    }
  }
  // The symbols that no tree uses share a head that nothing predicts.
  const unused = symbols.push(start) - 1;
  for (let node = 0; node < owner.length; node++)
    headOf[node] = headOf[owner[node]] === NONE ? unused : headOf[owner[node]];
  return { symbols: new Int32Array(symbols), headOf, corners: graphOf(sources, targets, symbols.length) };
}
