// The engine `glr`. The graph-structured stack finds which productions cover which words. Their weights do not depend on the
// stack, so they are added up afterwards, column by column and shortest span first, in the table that every forest reads.

import { onGrid } from "../algebra/semiring";
import { NodeTable } from "../chart/plain/node-table";
import type { PlainModel } from "../fsa/plain-model";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import type { Input } from "../text/lattice";
import type { LexicalEntry } from "../text/lexicon";
import type { BinaryGrammar } from "./binary-grammar";
import { binaryGrammarOf } from "./binary-grammar";
import { GraphStack } from "./graph-stack";

const SPAN_BYTES = 400;

export class GlrChart extends NodeTable {
  private readonly grammar: BinaryGrammar;

  constructor(model: PlainModel, input: Input, budget: Budget) {
    super(model, input);
    const { words } = this;
    this.grammar = binaryGrammarOf(model);
    const stack = new GraphStack(this.grammar.table(), budget);
    let top = stack.bottom;
    for (let to = 0; to <= words.length && top.length > 0; to++) {
      const terminals = to < words.length ? this.grammar.terminalsOf(words[to]) : [stack.table.end];
      // By start, then by production: the splits.
      const found = new Map<number, Map<number, Set<number>>>();
      const reduced = stack.reduce(top, terminals, (production, from, split) => {
        const productions = entryOf(found, from, () => new Map<number, Set<number>>());
        entryOf(productions, production, () => new Set<number>()).add(split);
      });
      for (const [from, own] of [...found].sort((a, b) => b[0] - a[0])) this.weigh(from, to, own, words[from]);
      top = stack.shift(reduced, terminals);
      budget.spend(found.size, SPAN_BYTES * found.size);
      budget.endColumn(to, words);
    }
  }

  private weigh(from: number, to: number, found: ReadonlyMap<number, ReadonlySet<number>>, word: LexicalEntry): void {
    const { lhs, firstChild, children, weight, categoryCount } = this.grammar.productions;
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
