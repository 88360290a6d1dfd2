// A trained span model: what its numbers stand for, how it is stored, and what it says of a sentence.

import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { indicesWhere, NONE } from "../support/groups";
import { pack, packJson, unpack, unpackJson } from "../support/packing";
import { Arena } from "./arena";
import { EDGE, FEATURES_PER_WORD, featuresOf } from "./features";
import type { NetworkShape } from "./network";
import { Network } from "./network";
import { Tape } from "./tape";

/** What stands over a span of a tree. */
export interface SpanClass {
  /** The phrases, from the top down. The first class has none. */
  readonly labels: readonly string[];
  /** The span is two or more first children of its one phrase, but not all: a binarised grammar has a hidden node there. */
  readonly isPrefix?: boolean;
}

/** What the network's inputs and outputs stand for. */
export interface Inventory {
  readonly features: readonly string[];
  readonly tags: readonly string[];
  readonly classes: readonly SpanClass[];
  /** The label over every whole sentence, which no class has. */
  readonly root: string;
}

/** How the model is combined with its grammar. See ../guide/span-guide.ts. */
export interface Tuning {
  /** Its part in the posteriors that are decoded. */
  readonly share: number;
  /** A bracket pays if it is likelier than this. */
  readonly threshold: number;
}

/** Stored files rely on this: to change it or the network, raise the version in ../grammar/learned.ts. */
const LAYOUT = {
  /** The inventory, the shape and the tuning, as JSON. */
  description: "bytes",
  /** By row of each parameter in turn: what a unit of `weights` is worth. */
  scales: "doubles",
  /** Signed. */
  weights: "bytes",
} as const;

interface Description extends Inventory {
  readonly shape: NetworkShape;
  readonly tuning: Tuning;
  /** It is multiplied in integers. That shifts a weight's seventh digit, so a model keeps the arithmetic that it was stored with. */
  readonly inIntegers?: boolean;
}

/** Rounding to so many steps either side of 0 costs no accuracy. Embeddings are most of a file, and bear more of it. */
const STEPS = { embeddings: 15, others: 127 };
/** Spans are scored this many at a time. */
const SPANS_AT_ONCE = 512;
const MOST_CACHED_WORDS = 50_000;

export function packSpanModel(network: Network, inventory: Inventory, tuning: Tuning): Uint8Array {
  const { arena, parameters, shape } = network;
  const weights = new Int8Array(parameters.reduce((size, { rows, columns }) => size + rows * columns, 0));
  const scales: number[] = [];
  let filled = 0;
  for (const parameter of parameters) {
    const values = arena.view(parameter);
    const { columns } = parameter;
    const steps = parameter === network.embeddings ? STEPS.embeddings : STEPS.others;
    for (let first = 0; first < values.length; first += columns) {
      let largest = 1e-9;
      for (let at = first; at < first + columns; at++) largest = Math.max(largest, Math.abs(values[at]));
      scales.push(Math.fround(largest / steps));
      for (let at = first; at < first + columns; at++) weights[filled++] = Math.round((values[at] * steps) / largest);
    }
  }
  const description = packJson({ ...inventory, shape, tuning, inIntegers: true });
  return pack(LAYOUT, { description, scales: Float64Array.from(scales), weights: new Uint8Array(weights.buffer) });
}

export function retuned(bytes: Uint8Array, tuning: Tuning): Uint8Array {
  const parts = unpack(LAYOUT, bytes);
  const description = packJson({ ...unpackJson<Description>(parts.description), tuning });
  return pack(LAYOUT, { ...parts, description });
}

/** Turns words into the numbers of their features. */
export function encoderOf(features: readonly string[]): (words: readonly string[]) => Int32Array {
  const numbers = new Map<string, number>();
  for (let at = 0; at < features.length; at++) numbers.set(features[at], at);
  const known = new Map<string, number[]>();
  return (words) => {
    if (known.size > MOST_CACHED_WORDS) known.clear();
    const encoded = new Int32Array((words.length + 2) * FEATURES_PER_WORD).fill(NONE);
    encoded[0] = encoded[encoded.length - FEATURES_PER_WORD] = numbers.get(EDGE) ?? NONE;
    for (const [at, word] of words.entries()) {
      const own = entryOf(known, word, () => featuresOf(word).map((feature) => numbers.get(feature) ?? NONE));
      encoded.set(own, (at + 1) * FEATURES_PER_WORD);
    }
    return encoded;
  };
}

/** Is given distributions, which are good only during the call: those of a row begin at `first`. */
export interface Listener {
  word(position: number, tags: Float32Array, first: number): void;
  span(from: number, to: number, classes: Float32Array, first: number): void;
}

export class SpanModel {
  readonly inventory: Inventory;
  readonly tuning: Tuning;
  private readonly network: Network;
  private readonly encode: (words: readonly string[]) => Int32Array;

  constructor(bytes: Uint8Array) {
    const { description, scales, weights } = unpack(LAYOUT, bytes);
    const { shape, tuning, inIntegers, ...inventory } = unpackJson<Description>(description);
    let row = 0;
    let read = 0;
    this.network = new Network(new Arena(false), shape, (arena, role, rows, columns) => {
      row += rows;
      read += rows * columns;
      const own = weights.subarray(read - rows * columns, read);
      const stored = arena.store(own, scales.subarray(row - rows, row), role === "weights");
      return inIntegers
        ? stored
        : new Tape(arena).pick(
            stored,
            indicesWhere(rows, () => true),
          );
    });
    this.inventory = inventory;
    this.tuning = tuning;
    this.encode = encoderOf(inventory.features);
  }

  /** Tells the listener of each word, and then of each span. */
  predict(words: readonly string[], listener: Listener, budget?: Budget): void {
    const { network } = this;
    const { arena, shape } = network;
    const base = arena.top;
    const tape = new Tape(arena);
    const count = words.length;
    budget?.spend(SPAN_STEPS * count * count, 4 * 16 * shape.layers * shape.state * count);
    try {
      const reading = network.read(tape, [this.encode(words)]);
      const tags = tape.softmax(reading.tagScores);
      for (let position = 0; position < count; position++)
        listener.word(position, tags, position * reading.tagScores.columns);
      const mark = arena.top;
      for (let from = 0, to = 1, left = (count * (count + 1)) / 2; left > 0; left -= SPANS_AT_ONCE) {
        const [starts, ends] = [0, 0].map(() => new Int32Array(Math.min(left, SPANS_AT_ONCE)));
        for (let at = 0; at < starts.length; at++) {
          starts[at] = from;
          ends[at] = to;
          to = to < count ? to + 1 : ++from + 1;
        }
        const scores = network.spanScores(new Tape(arena), reading, starts, ends);
        const classes = tape.softmax(scores);
        for (let at = 0; at < starts.length; at++) listener.span(starts[at], ends[at], classes, at * scores.columns);
        arena.top = mark;
      }
    } finally {
      arena.top = base;
    }
  }
}

/** About the work of a chart's steps that half a span takes. */
const SPAN_STEPS = 5;
