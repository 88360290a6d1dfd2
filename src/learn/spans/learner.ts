// A network in training: from some examples to the gradient of their loss, which is the cross-entropy of each span's class and
// each word's tag.

import { seededRandom } from "../../algebra/random";
import type { Matrix } from "../../neural/arena";
import { Arena } from "../../neural/arena";
import type { Initializer, NetworkShape, Reading } from "../../neural/network";
import { Network } from "../../neural/network";
import { Tape } from "../../neural/tape";
import type { Example } from "./examples";
import { WordGuesser } from "./word-guesser";

/** This and all below are plain data, so that another thread can be given them. */
export interface LearnerSetup {
  readonly shape: NetworkShape;
  /** See `WordGuesser`. */
  readonly commonWords: readonly number[];
  /** A factor on the network's rates of dropout. */
  readonly dropout: number;
}

export interface Lesson {
  /** The longest comes first. */
  readonly examples: readonly Example[];
  /** What the network sees of each, and all the features in that. */
  readonly seen: readonly Int32Array[];
  readonly features: Int32Array;
  /** For dropout. */
  readonly seed: number;
}

/** A lesson for another learner. The weights and its gradient are *excerpts*: they lack the embeddings of other features. */
export interface Assignment extends Lesson {
  readonly setup: LearnerSetup;
  readonly weights: Float32Array;
}

function spanLoss(network: Network, tape: Tape, reading: Reading, batch: readonly Example[]): number {
  const spanCount = batch.reduce((sum, { tags: { length } }) => sum + (length * (length + 1)) / 2, 0);
  const [starts, ends, classes] = [0, 0, 0].map(() => new Int32Array(spanCount));
  let row = 0;
  let fencepost = 0;
  for (const { tags, spans } of batch) {
    for (let at = 0; at < spans.length; at += 3) {
      classes[row + (spans[at + 1] * (spans[at + 1] - 1)) / 2 + spans[at]] = spans[at + 2];
    }
    for (let end = 1; end <= tags.length; end++) {
      for (let start = 0; start < end; start++, row++) {
        starts[row] = fencepost + start;
        ends[row] = fencepost + end;
      }
    }
    fencepost += tags.length + 1;
  }
  return tape.crossEntropy(network.spanScores(tape, reading, starts, ends), classes);
}

export class Learner {
  readonly network: Network;
  readonly parameters: readonly Matrix[];
  private readonly guesser: WordGuesser;

  constructor(
    readonly setup: LearnerSetup,
    initialize: Initializer,
  ) {
    this.network = new Network(new Arena(true), setup.shape, initialize);
    this.guesser = new WordGuesser(this.network, setup.commonWords, initialize);
    this.parameters = [...this.network.parameters, ...this.guesser.parameters];
  }

  lossOf(tape: Tape, { examples, seen }: Pick<Lesson, "examples" | "seen">): number {
    const reading = this.network.read(tape, seen);
    const tags = examples.flatMap((example) => [...example.tags]);
    const loss = tape.crossEntropy(reading.tagScores, tags) + spanLoss(this.network, tape, reading, examples);
    return loss + this.guesser.lossOf(tape, reading, examples);
  }

  /** Adds to the parameters' gradient. */
  study(lesson: Lesson): void {
    const { arena } = this.network;
    const base = arena.top;
    const tape = new Tape(arena, { random: seededRandom(lesson.seed), factor: this.setup.dropout });
    this.lossOf(tape, lesson);
    tape.propagate();
    arena.top = base;
  }

  /**
   * Visits all parameters but the embeddings of other features, so a step's time does not grow with the vocabulary. A run is
   * `count` numbers, from `offset` bytes into a parameter.
   */
  forEachRun(features: Iterable<number>, visit: (parameter: Matrix, offset: number, count: number) => void): void {
    for (const parameter of this.parameters) {
      const { rows, columns } = parameter;
      if (parameter !== this.network.embeddings) visit(parameter, 0, rows * columns);
      else for (const feature of features) visit(parameter, 4 * feature * columns, columns);
    }
  }

  /** Visits the runs of an excerpt, each with the place where it begins in that. */
  forEachInExcerpt(
    features: Int32Array,
    part: "at" | "gradient",
    visit: (run: Float32Array, first: number) => void,
  ): void {
    let first = 0;
    this.forEachRun(features, (parameter, offset, count) => {
      visit(this.network.arena.floatsAt(parameter[part] + offset, count), first);
      first += count;
    });
  }
}

/** Gives an assignment's gradient, in the array that held its weights. */
export type Assistant = (assignment: Assignment) => Float32Array | Promise<Float32Array>;

/** It serves one setup. */
export function newAssistant(): (assignment: Assignment) => Float32Array {
  let learner: Learner | undefined;
  return (assignment) => {
    const { setup, features, weights: excerpt } = assignment;
    learner ??= new Learner(setup, (arena, _role, rows, columns) => arena.matrix(rows, columns));
    learner.forEachInExcerpt(features, "at", (run, first) => run.set(excerpt.subarray(first, first + run.length)));
    learner.study(assignment);
    learner.forEachInExcerpt(features, "gradient", (run, first) => {
      excerpt.set(run, first);
      run.fill(0);
    });
    return excerpt;
  };
}
