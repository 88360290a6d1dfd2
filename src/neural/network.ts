// A network that labels spans, after Stern, Andreas and Klein (2017), and Gaddy, Stern and Klein (2018).
//
// A word is the sum of its features' embeddings. Layers of LSTMs read the sentence in both directions. A *fencepost*, the
// position between two words, is the forward state before it with the backward state after it. A span is
// ReLU(A · left fencepost + B · right fencepost + an embedding of its length), which a last layer turns into scores.
//
//     words          EDGE   Kim   sleeps   EDGE
//     fenceposts          0     1        2           spans: 0-1, 0-2, 1-2

import { NONE } from "../support/groups";
import type { Arena, Matrix } from "./arena";
import { WIDTH_UNIT } from "./arena";
import { FEATURES_PER_WORD } from "./features";
import type { Step, Tape } from "./tape";

export interface NetworkShape {
  readonly featureCount: number;
  readonly tagCount: number;
  readonly classCount: number;
  readonly layers: number;
  /** Widths, which are multiples of WIDTH_UNIT. */
  readonly embedding: number;
  readonly state: number;
  readonly span: number;
}

/** For each word, and for the edge on either side: FEATURES_PER_WORD numbers of features, or NONE. */
export type Encoded = ArrayLike<number>;

interface Layer {
  readonly weights: readonly Matrix[];
  readonly bias: Matrix;
}

interface Lstm extends Layer {
  readonly recurrent: Matrix;
}

/** What is known of a batch before any span is looked at. Rows follow the sentences, and in each the words or fenceposts. */
export interface Reading {
  readonly tagScores: Matrix;
  readonly asLeft: Matrix;
  readonly asRight: Matrix;
  /** For each word: the first layer's states just before it and just after it, neither of which has seen it. */
  around(): readonly Matrix[];
}

export type Role = "embedding" | "weights" | "bias" | "gates' bias";

/** Makes each parameter, always in the same order. */
export type Initializer = (arena: Arena, role: Role, rows: number, columns: number) => Matrix;

const DROPOUT = { embeddings: 0.3, states: 0.33, recurrent: 0.25 };
const LENGTH_CLASSES = 16;

/** Lengths up to 7 have a class each. Then there are two for each doubling. */
function lengthClass(length: number): number {
  return Math.min(LENGTH_CLASSES - 1, length <= 7 ? length - 1 : 32 - Math.clz32(length * length));
}

export function paddedWidth(count: number): number {
  return WIDTH_UNIT * Math.ceil(count / WIDTH_UNIT);
}

export class Network {
  readonly parameters: Matrix[] = [];
  readonly embeddings: Matrix;
  private readonly lstms: (readonly Lstm[])[];
  private readonly tags: Layer;
  private readonly left: Layer;
  private readonly right: Layer;
  private readonly lengths: Matrix;
  private readonly classes: Layer;

  constructor(
    readonly arena: Arena,
    readonly shape: NetworkShape,
    initialize: Initializer,
  ) {
    const { featureCount, tagCount, classCount, layers, embedding, state, span } = shape;
    const parameter = (role: Role, rows: number, columns: number): Matrix => {
      const matrix = initialize(arena, role, rows, columns);
      this.parameters.push(matrix);
      return matrix;
    };
    const layer = (inputs: readonly number[], width: number, role: Role = "bias"): Layer => ({
      weights: inputs.map((rows) => parameter("weights", rows, width)),
      bias: parameter(role, 1, width),
    });
    const lstm = (inputs: readonly number[]): Lstm => ({
      ...layer(inputs, 4 * state, "gates' bias"),
      recurrent: parameter("weights", state, 4 * state),
    });
    const both = [state, state];
    this.embeddings = parameter("embedding", featureCount, embedding);
    this.lstms = Array.from({ length: layers }, (_, at) => both.map(() => lstm(at === 0 ? [embedding] : both)));
    this.tags = layer(both, paddedWidth(tagCount));
    this.left = layer(both, span);
    this.right = layer(both, span);
    this.lengths = parameter("embedding", LENGTH_CLASSES, span);
    this.classes = layer([span], paddedWidth(classCount));
  }

  /** The longest sentence comes first. */
  read(tape: Tape, sentences: readonly Encoded[]): Reading {
    const lengths = sentences.map(({ length }) => length / FEATURES_PER_WORD);
    const steps: Step[] = [];
    let rows = 0;
    for (let position = 0; position < lengths[0]; position++) {
      steps.push({ first: rows, count: lengths.findLastIndex((length) => length > position) + 1 });
      rows += steps[position].count;
    }
    let states = [tape.dropOut(this.embed(tape, sentences, steps, rows), DROPOUT.embeddings)];
    const [[forward, backward]] = this.lstms.map((directions) => {
      states = directions.map(({ weights, bias, recurrent }, isBackward) => {
        const gates = tape.affine(states, weights, bias);
        const order = isBackward ? steps.toReversed() : steps;
        return tape.dropOut(tape.recur(gates, tape.dropOut(recurrent, DROPOUT.recurrent), order), DROPOUT.states);
      });
      return states;
    });
    const without = (atStart: number, atEnd: number): number[] =>
      lengths.flatMap((length, sentence) => steps.slice(atStart, length - atEnd).map(({ first }) => first + sentence));
    const words = states.map((own) => tape.pick(own, without(1, 1)));
    const fenceposts = [tape.pick(states[0], without(0, 1)), tape.pick(states[1], without(1, 0))];
    return {
      tagScores: tape.affine(words, this.tags.weights, this.tags.bias),
      asLeft: tape.affine(fenceposts, this.left.weights, this.left.bias),
      asRight: tape.affine(fenceposts, this.right.weights, this.right.bias),
      around: () => [tape.pick(forward, without(0, 2)), tape.pick(backward, without(2, 0))],
    };
  }

  /** A row for each span, from one fencepost of the batch to another. */
  spanScores(tape: Tape, { asLeft, asRight }: Reading, starts: Int32Array, ends: Int32Array): Matrix {
    const sums = tape.addRows(tape.pick(asLeft, starts), asRight, ends);
    const lengths = ends.map((end, at) => lengthClass(end - starts[at]));
    const hidden = tape.rectify(tape.addRows(sums, this.lengths, lengths));
    return tape.affine([hidden], this.classes.weights, this.classes.bias);
  }

  private embed(tape: Tape, sentences: readonly Encoded[], steps: readonly Step[], rows: number): Matrix {
    const sums = this.arena.matrix(rows, this.shape.embedding);
    const picks = new Int32Array(rows).fill(NONE);
    for (let feature = 0; feature < FEATURES_PER_WORD; feature++) {
      for (const [position, { first, count }] of steps.entries()) {
        for (let at = 0; at < count; at++) picks[first + at] = sentences[at][position * FEATURES_PER_WORD + feature];
      }
      tape.addRows(sums, this.embeddings, picks);
    }
    return sums;
  }
}
