// What every kind of pruning has in common: it gives a sentence attempts to try in turn, and the last prunes nothing.

import type { WeighedDerivation } from "../forest/flatten";
import type { GrammarImage } from "../fsa/layout";
import type { Lattice } from "../text/lattice";
import type { SpanWeights } from "../text/span-weights";
import { bothSpanWeights } from "../text/span-weights";
import type { Keying } from "./mask";
import type { SpanRows } from "./span-rows";

/** Lets a node cover a span only if its key has this posterior there. */
export interface Masking {
  readonly keying: Keying;
  readonly posteriors: SpanRows;
  readonly threshold: number;
  /** Adds the posteriors of states, if only the automata's chart needs those. */
  openStates?(): void;
}

/** The tree; "none" if the mask leaves none; or undefined where the kernel must decide. */
export type Decoded = WeighedDerivation | "none" | undefined;

export interface Attempt {
  readonly masking?: Masking;
  /** Items that are this many bits behind the best of their column are dropped. */
  readonly beam?: number;
  /** A second model's, which count in a tree's weight. */
  readonly weights?: SpanWeights;
  /** From posteriors by label to what a bracket gains, where that model has a say. */
  gainsOf?(posteriors: SpanRows): SpanWeights;
  /** A quicker way to the tree with the best expected brackets, for a lattice without steering. */
  decode?(): Decoded;
}

export interface Guide {
  attempts(lattice: Lattice): Iterable<Attempt>;
}

export const EXACT: Guide = { attempts: () => [{}] };

/** A beam that loses every parse is doubled twice, and then given up. */
export function beamGuide(beam: number): Guide {
  return { attempts: () => [{ beam }, { beam: 2 * beam }, { beam: 4 * beam }, {}] };
}

/** The lattice as a chart of this image is to take it. Without `isWeighted`, the attempt's weights count only in a tree's. */
export function latticeFor(
  lattice: Lattice,
  { masking, weights }: Attempt,
  image: GrammarImage,
  isWeighted = true,
): Lattice {
  let { spans, given } = lattice;
  if (weights) given = bothSpanWeights(given, weights);
  if (weights && isWeighted) spans = bothSpanWeights(spans, weights);
  masking?.openStates?.();
  if (masking) spans = bothSpanWeights(spans, masking.keying.mask(masking.posteriors, masking.threshold, image));
  return { ...lattice, spans, given };
}
