// The engine `glr`. The graph-structured stack finds which productions cover which words. Their weights do not depend on the
// stack, so they are added up afterwards, column by column and shortest span first, in the table that every forest reads.

import { onGrid } from "../algebra/semiring";
import { NodeTable } from "../chart/plain/node-table";
import type { Grammar } from "../grammar/grammar";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Lattice } from "../text/lattice";
import type { LexicalEntry } from "../text/lexicon";
import type { BinaryGrammar } from "./binary-grammar";
import { GraphStack, type Vertex } from "./graph-stack";

const SPAN_BYTES = 400;

export class GlrChart extends NodeTable {
  constructor(
    grammar: Grammar,
    private readonly binary: BinaryGrammar,
    lattice: Lattice,
    budget: Budget,
  ) {
    super(grammar, lattice);
    const { words } = this;
    const stack = new GraphStack(binary.table(), budget);
    // By start, then by production: the splits.
    const found = new Map<number, Map<number, Set<number>>>();
    stack.builder = {
      build({ production }, from, split) {
        entryOf(
          entryOf(found, from, () => new Map<number, Set<number>>()),
          production,
          () => new Set<number>(),
        ).add(split);
        return NONE;
      },
      merge(): void {},
    };
    let top: Vertex | undefined = stack.bottom(this.image.start);
    for (let to = 0; to <= words.length && top; to++) {
      const terminals = to < words.length ? [...new Set(binary.terminalsOf(words[to]))] : [stack.table.end];
      found.clear();
      const reduced = stack.reduce(top, terminals);
      for (const [from, own] of [...found].sort((a, b) => b[0] - a[0])) this.weigh(from, to, own, words[from]);
      top = stack.shift(reduced, terminals);
      budget.spend(found.size, SPAN_BYTES * found.size);
      budget.endColumn(to, words);
    }
  }

  private weigh(from: number, to: number, found: ReadonlyMap<number, ReadonlySet<number>>, word: LexicalEntry): void {
    const { lhs, firstChild, children, weight, categoryCount } = this.binary.productions;
    const weights = this.weightsOf(this.register(from, to));
    const offer = (node: number, own: number): boolean =>
      own < (weights.get(node) ?? Infinity) && Boolean(weights.set(node, own));
    const unary: number[] = [];
    for (const [id, splits] of found) {
      const first = children[firstChild[id]];
      if (first >= categoryCount) {
        for (const [at, symbol] of word.symbols.entries())
          if (symbol === lhs[id]) offer(symbol, onGrid(word.weights[at]));
      } else if (firstChild[id + 1] === firstChild[id] + 1) unary.push(id);
      else {
        for (const split of splits) {
          const left = this.weightIn(this.span(from, split), first);
          offer(lhs[id], left + this.weightIn(this.span(split, to), children[firstChild[id] + 1]) + weight[id]);
        }
      }
    }
    // No cycle is lighter than nothing, so this ends.
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const id of unary)
        if (offer(lhs[id], (weights.get(children[firstChild[id]]) ?? Infinity) + weight[id])) hasChanged = true;
    }
  }
}
