// Stochastic gradient descent on the cross-entropy of each span's class and each word's tag.

import type { Matrix } from "../../neural/arena";
import { Arena } from "../../neural/arena";
import type { Initializer, NetworkShape, Reading } from "../../neural/network";
import { Network } from "../../neural/network";
import { Tape } from "../../neural/tape";
import { NONE } from "../../support/groups";
import type { Example } from "./examples";
import { WordGuesser } from "./word-guesser";

const BATCH_WORDS = 256;
/** A small treebank gets smaller batches, so that an epoch has this many. */
const LEAST_BATCHES = 20;
/** The rate rises to this over the first part of the training, and then falls evenly to 0. */
const PEAK_RATE = 0.004;
const RISING_PART = 0.03;
const WEIGHT_DECAY = 0.03;
/** Of the gradient for each word. */
const LONGEST_GRADIENT = 3;
/** A feature that was seen c times is hidden with probability 1 / (1 + c), plus this. */
const FEATURE_DROPOUT = 0.1;

function randomWeights(random: () => number): Initializer {
  return (values, role, rows, columns) => {
    // An LSTM begins by remembering.
    if (role === "gates' bias") values.fill(1, columns / 4, columns / 2);
    if (role !== "weights" && role !== "embedding") return;
    const range = role === "embedding" ? 0.2 : 1 / Math.sqrt(rows);
    for (let at = 0; at < values.length; at++) values[at] = range * (2 * random() - 1);
  };
}

function spanLoss(network: Network, tape: Tape, reading: Reading, batch: readonly Example[]): number {
  const spanCount = batch.reduce((sum, { tags: { length } }) => sum + (length * (length + 1)) / 2, 0);
  const [starts, ends, classes] = [0, 0, 0].map(() => new Int32Array(spanCount));
  let [row, fencepost] = [0, 0];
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

/** A parameter, with the addresses of Adam's running averages. */
interface Trained extends Matrix {
  readonly means: number;
  readonly squares: number;
}

export class Trainer {
  readonly network: Network;
  private readonly guesser: WordGuesser;
  private readonly trained: Trained[];
  private readonly batchWords: number;

  /** `counts` are by feature. */
  constructor(
    shape: NetworkShape,
    private readonly examples: readonly Example[],
    private readonly counts: readonly number[],
    private readonly random: () => number,
  ) {
    const arena = new Arena(true);
    this.network = new Network(arena, shape, randomWeights(random));
    this.guesser = new WordGuesser(this.network, examples, randomWeights(random));
    this.trained = [...this.network.parameters, ...this.guesser.parameters].map((parameter) => {
      const { at, gradient } = arena.matrix(parameter.rows, parameter.columns);
      return { ...parameter, means: at, squares: gradient };
    });
    const words = examples.reduce((sum, { tags }) => sum + tags.length, 0);
    this.batchWords = Math.min(BATCH_WORDS, words / LEAST_BATCHES);
  }

  /** The batches of one epoch, in a random order. Sentences of about one length go together, which is faster. */
  batches(): Example[][] {
    const byLength = this.sorted(this.examples, ({ tags }) => tags.length * (1 + this.random()));
    const batches: Example[][] = [];
    let words = Infinity;
    for (const example of byLength) {
      if (words >= this.batchWords) {
        batches.push([]);
        words = 0;
      }
      batches[batches.length - 1].push(example);
      words += example.tags.length;
    }
    return this.sorted(batches, this.random).map((batch) => this.sorted(batch, ({ tags }) => -tags.length));
  }

  /** The sum of all losses, where the network sees only `seen` of each example. The longest comes first. */
  lossOf(tape: Tape, batch: readonly Example[], seen: readonly Int32Array[]): number {
    const reading = this.network.read(tape, seen);
    const tags = batch.flatMap((example) => [...example.tags]);
    const loss = tape.crossEntropy(reading.tagScores, tags) + spanLoss(this.network, tape, reading, batch);
    return loss + this.guesser.lossOf(tape, reading, batch);
  }

  /** `progress` is the part of the training that is done with this step. */
  step(batch: readonly Example[], progress: number): void {
    const { network, random, counts } = this;
    const { arena } = network;
    const [base, tape] = [arena.top, new Tape(arena, random)];
    const hide = (feature: number): number =>
      feature > 0 && random() < 1 / (1 + counts[feature]) + FEATURE_DROPOUT ? NONE : feature;
    const seen = batch.map(({ encoded }) => encoded.map(hide));
    this.lossOf(tape, batch, seen);
    tape.propagate();
    arena.top = base;
    const features = new Set(seen.flatMap((encoded) => [...encoded]));
    features.delete(NONE);
    this.descend(features, PEAK_RATE * Math.min(progress / RISING_PART, (1 - progress) / (1 - RISING_PART)));
  }

  /** Only the embeddings of these features move, so a step's time does not grow with the vocabulary. */
  private descend(features: ReadonlySet<number>, rate: number): void {
    const { arena, embeddings } = this.network;
    const forEachRun = (visit: (parameter: Trained, offset: number, count: number) => void): void => {
      for (const parameter of this.trained) {
        const { at, rows, columns } = parameter;
        if (at !== embeddings.at) visit(parameter, 0, rows * columns);
        else for (const feature of features) visit(parameter, 4 * feature * columns, columns);
      }
    };
    let total = 0;
    forEachRun(({ gradient }, offset, count) => {
      total += arena.kernel.sumOfSquares(gradient + offset, count);
    });
    const scale = Math.min(1 / this.batchWords, LONGEST_GRADIENT / Math.sqrt(total));
    forEachRun(({ at, gradient, means, squares }, offset, count) =>
      arena.kernel.adam(
        at + offset,
        gradient + offset,
        means + offset,
        squares + offset,
        count,
        scale,
        rate,
        WEIGHT_DECAY,
      ),
    );
  }

  private sorted<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
    const keyed = items.map((item) => ({ item, key: keyOf(item) }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}
