// The outside pass (Baker 1979; Lari and Young 1990): how often each item and step is expected to occur in a tree.
import Heap from "mnemonist/heap";
import { applyClosure, type Closure, closureOf, transpose } from "../algebra/closure";
import { entryOf } from "../algebra/groups";
import { TOTAL, weightOf } from "../algebra/semiring";
import { type Compiled, unaryEdges } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import { type Forest, type Item, WORD } from "./forest";

/** The unary steps, turned round to carry outside weights from parent to child. */
export interface Descent {
  readonly overWords: Closure;
  /** Without this, nothing inside an empty constituent is visited. */
  readonly overNothing?: Closure;
}

export function descentOverWords(compiled: Compiled): Descent {
  return { overWords: transpose(compiled.unary) };
}

/** Returns a category instead, if its empty trees are expected to be endlessly large. */
export function wholeDescent(compiled: Compiled): Descent | number {
  const edges = unaryEdges(compiled, compiled.empty).filter(({ source }) => compiled.empty[source] < Infinity);
  const overNothing = closureOf(edges, TOTAL);
  if ("divergesAt" in overNothing) return compiled.owner[overNothing.divergesAt];
  return { ...descentOverWords(compiled), overNothing: transpose(overNothing) };
}

/** A span that longer ones lead to. Both arrays are by node. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly inside: Float64Array;
  /** What the longer spans expect of each node. */
  readonly expected: Float64Array;
}

const SPAN_BYTES = 300;
/** A double holds no probability of this weight. */
const VANISHING = 1075;

/** Is told how often an item is expected, and how often it covers its word directly. */
type ItemVisitor = (item: Item, expected: number, asWord: number) => void;

class OutsidePass {
  private readonly uses: Float64Array;
  private readonly spans = new Map<number, Span>();
  private readonly queue = new Heap<Span>((a, b) => b.to - b.from - (a.to - a.from) || a.from - b.from);
  /** The steps that may divide the current span, each with its weight and its target's outside weight. */
  private readonly steps: Int32Array;
  private readonly stepWeights: Float64Array;
  private stepCount = 0;

  constructor(
    private readonly forest: Forest,
    private readonly descent: Descent,
    private readonly onItem: ItemVisitor,
  ) {
    const { length } = forest.compiled.target;
    [this.uses, this.steps, this.stepWeights] = [
      new Float64Array(length),
      new Int32Array(length),
      new Float64Array(length),
    ];
  }

  run(): Float64Array {
    const { forest, descent } = this;
    this.spanOf(0, forest.words.length).expected[forest.root.node] = 1;
    for (let span = this.queue.pop(); span && (span.from < span.to || descent.overNothing); span = this.queue.pop()) {
      this.visit(span);
      this.spans.delete(span.from * (forest.words.length + 1) + span.to);
    }
    return this.uses;
  }

  private spanOf(from: number, to: number): Span {
    const { forest } = this;
    return entryOf(this.spans, from * (forest.words.length + 1) + to, () => {
      const inside = forest.weightsOver(from, to);
      const span = { from, to, inside, expected: new Float64Array(inside.length) };
      forest.budget.spend(inside.length, SPAN_BYTES + 2 * inside.byteLength);
      this.queue.push(span);
      return span;
    });
  }

  private visit(span: Span): void {
    const { from, to, inside, expected } = span;
    const { forest, descent } = this;
    const { chart } = forest;
    // Outside weights are kept relative to the sentence's, so an item's expectation is 2^-(outside + inside).
    const outside = expected.map((count, node) => (count > 0 ? weightOf(count) - inside[node] : Infinity));
    applyClosure((from === to && descent.overNothing) || descent.overWords, outside, TOTAL);
    this.stepCount = 0;
    for (let node = 0; node < outside.length; node++) {
      if (outside[node] + inside[node] < Infinity)
        this.visitItem({ node, from, to, weight: inside[node] }, outside[node]);
    }
    if (this.stepCount === 0) return;
    const previousSplit = (before: number): number => chart.previousSplit(from, to, before, NONE, Infinity);
    for (let split = previousSplit(to); split > from; split = previousSplit(split)) {
      this.divide(this.spanOf(from, split), this.spanOf(split, to));
    }
  }

  /** Counts the item's edges that keep its span whole, and lists its steps for `divide`. */
  private visitItem(item: Item, outside: number): void {
    const { node, from, to } = item;
    const { firstStep, left, right, weight } = this.forest.compiled;
    let asWord = 0;
    const visit = (step: number, split: number, edgeWeight: number): void => {
      const expected = 2 ** -(outside + edgeWeight);
      if (step === WORD) asWord = expected;
      else this.uses[step] += expected;
      // The closure has already served the children that cover the same span.
      if (step === WORD || from === to || left[step] === NONE) return;
      this.spanOf(split, split).expected[split === from ? left[step] : right[step]] += expected;
    };
    if (to - from <= 1) this.forest.visitEdges(item, { heaviest: Infinity, visit });
    else {
      this.forest.visitSameSpanEdges(item, { heaviest: Infinity, visit });
      for (let step = firstStep[node]; step < firstStep[node + 1]; step++) {
        if (left[step] === NONE) continue;
        this.steps[this.stepCount] = step;
        this.stepWeights[this.stepCount++] = outside + weight[step];
      }
    }
    this.onItem(item, 2 ** -(outside + item.weight), asWord);
  }

  // All edges with this split at once: asking the chart edge by edge takes several times as long.
  private divide(first: Span, second: Span): void {
    const { left, right } = this.forest.compiled;
    const { steps, stepWeights, stepCount, uses } = this;
    for (let at = 0; at < stepCount; at++) {
      const step = steps[at];
      const weight = stepWeights[at] + first.inside[left[step]] + second.inside[right[step]];
      if (weight > VANISHING) continue;
      const expected = Math.exp(-weight * Math.LN2);
      uses[step] += expected;
      first.expected[left[step]] += expected;
      second.expected[right[step]] += expected;
    }
    this.forest.budget.spend(1 + stepCount / 8);
  }
}

/** Walks a forest of sums from the longest span to the shortest. Returns, by step, the expected number of its uses. */
export function walkOutside(forest: Forest, descent: Descent, onItem: ItemVisitor): Float64Array {
  return new OutsidePass(forest, descent, onItem).run();
}
