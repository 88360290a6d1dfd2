// How to train, by the size of the treebank. A large one can fill a wider network, and needs less dropout and fewer epochs.

import { WIDTH_UNIT } from "../../neural/arena";
import type { NetworkShape } from "../../neural/network";

export interface Regime {
  readonly widths: Pick<NetworkShape, "layers" | "embedding" | "state" | "span">;
  /** A factor on the network's rates of dropout. */
  readonly dropout: number;
  /** A feature that was seen less often is left out, so that training meets unknown ones. */
  readonly leastSeen: number;
  readonly batchWords: number;
  readonly peakRate: number;
  readonly epochs: number;
  /** Whether the grammar has enough trees for the transform `number`. */
  readonly hasNumber: boolean;
  /** See `induceThriftily`. It keeps the grammar from growing as fast as the treebank. */
  readonly thrift: number;
}

/** In words. Between the two sizes, each setting follows the logarithm. */
const SMALL = 150_000;
const LARGE = 1_000_000;
/** A tiny treebank gets smaller batches, so that an epoch has this many. */
const LEAST_BATCHES = 20;
/** The epochs are as many as show the network this many words, within bounds. */
const WORDS_SHOWN = 8_000_000;
const FEWEST_EPOCHS = 3;
const MOST_EPOCHS = 20;

const within = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function regimeFor(words: number): Regime {
  const largeness = within(Math.log(words / SMALL) / Math.log(LARGE / SMALL), 0, 1);
  const between = (small: number, large: number): number => small + largeness * (large - small);
  const width = (small: number, large: number): number => WIDTH_UNIT * Math.round(between(small, large) / WIDTH_UNIT);
  return {
    widths: { layers: 2, embedding: width(96, 128), state: width(128, 192), span: width(128, 192) },
    dropout: between(1, 0.4),
    leastSeen: Math.round(between(2, 3)),
    batchWords: Math.min(between(256, 640), words / LEAST_BATCHES),
    peakRate: between(0.004, 0.003),
    epochs: within(Math.round(WORDS_SHOWN / words), FEWEST_EPOCHS, MOST_EPOCHS),
    hasNumber: words > SMALL,
    thrift: Math.max(1, words / SMALL),
  };
}
