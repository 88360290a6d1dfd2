// The operations that a network is made of, with reverse-mode differentiation: each computes its result at once, and
// notes on the tape how to pass the result's gradient back to its arguments.

import { NONE } from "../support/groups";
import type { Arena, Matrix } from "./arena";

/** The rows of a matrix that hold one position of each sentence that is long enough, the longest sentence first. */
export interface Step {
  readonly first: number;
  readonly count: number;
}

function rowsOf({ at, gradient, columns }: Matrix, { first, count }: Step): Matrix {
  return { rows: count, columns, at: at + 4 * first * columns, gradient: gradient + 4 * first * columns };
}

export class Tape {
  private readonly backward: (() => void)[] = [];

  /** Without `dropout`, nothing drops out. Its factor goes on every rate. */
  constructor(
    readonly arena: Arena,
    private readonly dropout?: { readonly factor: number; random(): number },
  ) {}

  /** Adds to the gradient of all that went into the losses. */
  propagate(): void {
    for (const step of this.backward.toReversed()) step();
  }

  /** Adds row `picks[n]` of `table` to row n of `sums`, unless it is NONE. */
  addRows(sums: Matrix, table: Matrix, picks: ArrayLike<number>): Matrix {
    const { arena } = this;
    const at = arena.integers(picks);
    const { stored } = table;
    if (stored) arena.kernel.addStoredRows(sums.at, stored.bytes, stored.scales, at, sums.rows, sums.columns);
    else arena.kernel.addRows(sums.at, table.at, at, sums.rows, sums.columns, 0);
    this.backward.push(() => arena.kernel.addRows(table.gradient, sums.gradient, at, sums.rows, sums.columns, 1));
    return sums;
  }

  pick(table: Matrix, picks: ArrayLike<number>): Matrix {
    return this.addRows(this.arena.matrix(picks.length, table.columns), table, picks);
  }

  /** The bias, plus each input times its own weights. */
  affine(inputs: readonly Matrix[], weights: readonly Matrix[], bias: Matrix): Matrix {
    const { arena } = this;
    const sums = this.pick(bias, new Int32Array(inputs[0].rows));
    for (const [at, input] of inputs.entries()) arena.factor(weights[at])(sums.at, input.at, input.rows);
    this.backward.push(() => {
      for (const [at, input] of inputs.entries()) {
        const transposed = arena.pack(weights[at], weights[at].at, true);
        arena.multiply(input.gradient, sums.gradient, transposed, [input.rows, sums.columns, input.columns]);
      }
      this.blameWeights(inputs, weights, sums);
    });
    return sums;
  }

  dropOut(input: Matrix, fullRate: number): Matrix {
    const { arena, dropout } = this;
    if (!dropout) return input;
    const kept = arena.matrix(input.rows, input.columns);
    const size = input.rows * input.columns;
    const rate = fullRate * dropout.factor;
    const seed = dropout.random() * 2 ** 32;
    arena.kernel.dropOut(kept.at, input.at, size, rate, seed);
    this.backward.push(() => arena.kernel.dropOut(input.gradient, kept.gradient, size, rate, seed));
    return kept;
  }

  /** Sets the negative values to 0, in place. */
  rectify(sums: Matrix): Matrix {
    const { kernel } = this.arena;
    const size = sums.rows * sums.columns;
    kernel.rectify(sums.at, size);
    this.backward.push(() => kernel.rectifyBack(sums.gradient, sums.at, size));
    return sums;
  }

  /** The states of an LSTM that takes these steps in order. `gates` has what the inputs add to them, and is overwritten. */
  recur(gates: Matrix, weights: Matrix, steps: readonly Step[]): Matrix {
    const { arena } = this;
    const width = weights.rows;
    const cells = arena.matrix(gates.rows, width);
    const states = arena.matrix(gates.rows, width);
    const multiply = arena.factor(weights);
    const links = steps.map((step, at) => {
      const before = steps[at - 1] ?? { first: 0, count: 0 };
      return { step, before, continued: Math.min(step.count, before.count) };
    });
    for (const { step, before, continued } of links) {
      const own = rowsOf(gates, step).at;
      multiply(own, rowsOf(states, before).at, continued);
      arena.kernel.lstmStep(
        own,
        rowsOf(cells, before).at,
        rowsOf(cells, step).at,
        rowsOf(states, step).at,
        step.count,
        continued,
        width,
      );
    }
    this.backward.push(() => {
      const transposed = arena.pack(weights, weights.at, true);
      const rowBefore = new Int32Array(gates.rows).fill(NONE);
      for (const { step, before, continued } of links.toReversed()) {
        const parts = [rowsOf(gates, step), rowsOf(cells, before), rowsOf(cells, step)];
        const gradients = [...parts, rowsOf(states, step)].map(({ gradient }) => gradient);
        arena.kernel.lstmBack(...parts.map(({ at }) => at), ...gradients, step.count, continued, width);
        arena.multiply(rowsOf(states, before).gradient, parts[0].gradient, transposed, [
          continued,
          gates.columns,
          width,
        ]);
        for (let row = 0; row < continued; row++) rowBefore[step.first + row] = before.first + row;
      }
      this.blameWeights([new Tape(arena).pick(states, rowBefore)], [weights], gates);
    });
    return states;
  }

  /** Makes each row of scores a distribution, in place. It is good until the next allocation. */
  softmax(scores: Matrix): Float32Array {
    this.arena.kernel.softmax(scores.at, scores.rows, scores.columns);
    return this.arena.view(scores);
  }

  /** A loss: the cross-entropy of each row's right column, summed, in nats; times `factor`. */
  crossEntropy(scores: Matrix, right: ArrayLike<number>, factor = 1): number {
    const probabilities = this.softmax(scores);
    const gradient = this.arena.view(scores, scores.gradient);
    gradient.set(probabilities);
    let loss = 0;
    for (let row = 0; row < scores.rows; row++) {
      loss -= Math.log(probabilities[row * scores.columns + right[row]]);
      gradient[row * scores.columns + right[row]] -= 1;
    }
    if (factor !== 1) for (let at = 0; at < gradient.length; at++) gradient[at] *= factor;
    return factor * loss;
  }

  private blameWeights(inputs: readonly Matrix[], weights: readonly Matrix[], sums: Matrix): void {
    const packed = this.arena.pack(sums, sums.gradient);
    for (const [at, input] of inputs.entries()) {
      this.arena.multiply(weights[at].gradient, input.at, packed, [input.columns, input.rows, sums.columns], true);
    }
  }
}
