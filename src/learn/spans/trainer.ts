// Stochastic gradient descent. An assistant works out half of each batch's gradient, on another thread if there is one. The
// halves are the same either way, and so is the model.

import type { Matrix } from "../../neural/arena";
import type { Initializer } from "../../neural/network";
import { sortedBy } from "../../support/collections";
import { NONE } from "../../support/groups";
import type { Example } from "./examples";
import type { Assistant, LearnerSetup, Lesson } from "./learner";
import { Learner } from "./learner";
import type { Regime } from "./regime";

/** The rate rises to its peak over the first part of the training, and then falls evenly to 0. */
const RISING_PART = 0.03;
const WEIGHT_DECAY = 0.03;
/** Of the gradient for each word. */
const LONGEST_GRADIENT = 3;
/** A feature that was seen c times is hidden with probability 1 / (1 + c), plus this. */
const FEATURE_DROPOUT = 0.1;

export function randomWeights(random: () => number): Initializer {
  return (arena, role, rows, columns) => {
    const matrix = arena.matrix(rows, columns);
    const values = arena.view(matrix);
    // An LSTM begins by remembering.
    if (role === "gates' bias") values.fill(1, columns / 4, columns / 2);
    if (role !== "weights" && role !== "embedding") return matrix;
    const range = role === "embedding" ? 0.2 : 1 / Math.sqrt(rows);
    for (let at = 0; at < values.length; at++) values[at] = range * (2 * random() - 1);
    return matrix;
  };
}

export class Trainer {
  readonly learner: Learner;
  /** By parameter: Adam's running averages of the gradient, and in their own gradient's place those of its square. */
  private readonly averages: Map<Matrix, Matrix>;
  private excerpt: Float32Array = new Float32Array(0);

  /** `counts` are by feature. */
  constructor(
    setup: LearnerSetup,
    private readonly regime: Regime,
    private readonly counts: readonly number[],
    private readonly random: () => number,
    private readonly assistant: Assistant,
  ) {
    this.learner = new Learner(setup, randomWeights(random));
    const { network, parameters } = this.learner;
    this.averages = new Map(parameters.map((own) => [own, network.arena.matrix(own.rows, own.columns)]));
  }

  /** The batches of one epoch, in a random order. Sentences of about one length go together, which is faster. */
  batches(examples: readonly Example[]): Example[][] {
    const batches: Example[][] = [];
    let words = Infinity;
    for (const example of sortedBy(examples, ({ tags }) => tags.length * (1 + this.random()))) {
      if (words >= this.regime.batchWords) {
        batches.push([]);
        words = 0;
      }
      batches[batches.length - 1].push(example);
      words += example.tags.length;
    }
    return sortedBy(batches, this.random).map((batch) => sortedBy(batch, ({ tags }) => -tags.length));
  }

  /** `progress` is the part of the training that is done with this step. */
  async step(batch: readonly Example[], progress: number): Promise<void> {
    const [own, other] = [0, 1].map((half) => this.lessonOf(batch.filter((_, at) => at % 2 === half)));
    const assisted = other.examples.length > 0 ? this.assign(other) : undefined;
    this.learner.study(own);
    await assisted;
    const rate = this.regime.peakRate * Math.min(progress / RISING_PART, (1 - progress) / (1 - RISING_PART));
    this.descend(new Set([...own.features, ...other.features]), rate);
  }

  private lessonOf(examples: readonly Example[]): Lesson {
    const { random, counts } = this;
    const hide = (feature: number): number =>
      feature > 0 && random() < 1 / (1 + counts[feature]) + FEATURE_DROPOUT ? NONE : feature;
    const seen = examples.map(({ encoded }) => encoded.map(hide));
    const features = new Set(seen.flatMap((encoded) => [...encoded]));
    features.delete(NONE);
    return { examples, seen, features: Int32Array.from(features), seed: Math.floor(random() * 2 ** 32) };
  }

  /** Adds the lesson's gradient to the learner's, but no sooner than the caller waits. */
  private async assign(lesson: Lesson): Promise<void> {
    const { learner } = this;
    let size = 0;
    learner.forEachRun(lesson.features, (_parameter, _offset, count) => {
      size += count;
    });
    const weights = this.excerpt.length >= size ? this.excerpt : new Float32Array(size);
    learner.forEachInExcerpt(lesson.features, "at", (run, first) => weights.set(run, first));
    const gradient = await this.assistant({ ...lesson, setup: learner.setup, weights });
    learner.forEachInExcerpt(lesson.features, "gradient", (run, first) => {
      for (let at = 0; at < run.length; at++) run[at] += gradient[first + at];
    });
    this.excerpt = gradient;
  }

  private descend(features: ReadonlySet<number>, rate: number): void {
    const { learner } = this;
    const { kernel } = learner.network.arena;
    let total = 0;
    learner.forEachRun(features, ({ gradient }, offset, count) => {
      total += kernel.sumOfSquares(gradient + offset, count);
    });
    const scale = Math.min(1 / this.regime.batchWords, LONGEST_GRADIENT / Math.sqrt(total));
    learner.forEachRun(features, (parameter, offset, count) => {
      const { at, gradient } = parameter;
      const { at: means, gradient: squares } = this.averages.get(parameter) as Matrix;
      kernel.adam(at + offset, gradient + offset, means + offset, squares + offset, count, scale, rate, WEIGHT_DECAY);
    });
  }
}
