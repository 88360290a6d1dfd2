// Probabilistic CKY (Kasami 1965; Younger 1967): bottom-up, with no prediction. The automata's steps have at most two
// sides, so they serve as the grammar's binary form.

import { applyClosure, type Closure } from "../algebra/closure";
import { LIGHTEST, onGrid } from "../algebra/semiring";
import { NodeTable } from "../chart/plain/node-table";
import type { SolvedSpan } from "../forest/span-solver";
import { bytesOfSolved, layerValue, type SpanSolver } from "../forest/span-solver";
import { compiledOf } from "../fsa/compiled";
import type { Grammar } from "../grammar/grammar";
import type { Budget } from "../support/budget";
import { type Groups, groupByKey, indicesWhere, pickDoubles } from "../support/groups";
import type { Lattice } from "../text/lattice";
import type { LexicalEntry } from "../text/lexicon";
import type { SpanRule } from "../text/span-weights";

const ENTRY_BYTES = 60;
const SPAN_BYTES = 300;

export class CkyChart extends NodeTable {
  private readonly unary: Closure;
  private readonly stepsByLeft: Groups;
  /** By node, for the span that is being filled. */
  private readonly weights: Float64Array;
  /** By handle: the spans that have wishes. */
  private readonly solved = new Map<number, SolvedSpan>();

  constructor(
    grammar: Grammar,
    private readonly lattice: Lattice,
    private readonly budget: Budget,
    private readonly solver: () => SpanSolver,
  ) {
    super(grammar, lattice);
    const { image, words } = this;
    this.unary = compiledOf(grammar).image("search").unary;
    this.stepsByLeft = groupByKey(image.left, image.nodeCount);
    this.weights = new Float64Array(image.nodeCount);
    for (let to = 1; to <= words.length; to++) {
      // The starts of the spans that end here and hold anything.
      const splits: number[] = [];
      for (let from = to - 1; from >= 0; from--) {
        this.weights.fill(Infinity);
        if (from === to - 1) this.scan(words[from]);
        for (const split of splits) this.combine(from, split, to);
        if (this.close(from, to)) splits.push(from);
      }
      budget.endColumn(to, words);
    }
  }

  override layerWeight(from: number, to: number, node: number, needs: number): number {
    return layerValue(this.solved.get(this.span(from, to)), node, needs, Infinity);
  }

  private scan({ symbols, weights }: LexicalEntry): void {
    for (const [at, symbol] of symbols.entries())
      this.weights[symbol] = Math.min(this.weights[symbol], onGrid(weights[at]));
  }

  // [i, A, k], [k, B, j] and a step (A, B -> C) give [i, C, j].
  private combine(from: number, split: number, to: number): void {
    const { right, target, weight } = this.image;
    const { first, members } = this.stepsByLeft;
    const rights = this.weightsOf(this.span(split, to));
    let lookUps = 1;
    for (const [node, leftWeight] of this.weightsOf(this.span(from, split))) {
      for (let at = first[node]; at < first[node + 1]; at++, lookUps++) {
        const step = members[at];
        const sum = leftWeight + (rights.get(right[step]) ?? Infinity) + weight[step];
        if (sum < this.weights[target[step]]) this.weights[target[step]] = sum;
      }
    }
    this.budget.spend(lookUps / 4);
  }

  private steer(rule: SpanRule, from: number, to: number): void {
    const { weights } = this;
    const sources = indicesWhere(weights.length, (node) => weights[node] < Infinity);
    const solved = this.solver().inside(rule, sources, pickDoubles(weights, sources), sources.length);
    weights.fill(Infinity);
    for (const [place, node] of solved.nodes.entries()) weights[node] = solved.values[place];
    if (rule.wishes.length === 0) return;
    this.solved.set(this.register(from, to), solved);
    this.budget.spend(0, bytesOfSolved(solved));
  }

  /** Follows the steps that add no word, and stores the span. Says whether it holds anything. */
  private close(from: number, to: number): boolean {
    const { weights } = this;
    const rule = this.lattice.spans?.at(from, to);
    if (rule) this.steer(rule, from, to);
    else applyClosure(this.unary, weights, LIGHTEST);
    let count = 0;
    for (let node = 0; node < weights.length; node++) {
      if (weights[node] === Infinity) continue;
      this.weightsOf(this.register(from, to)).set(node, weights[node]);
      count++;
    }
    this.budget.spend(
      1 + (weights.length + this.unary.source.length) / 16,
      count > 0 ? SPAN_BYTES + count * ENTRY_BYTES : 0,
    );
    return count > 0;
  }
}
