import type { Engine } from "../chart/engines";
import type { Split } from "../input/tokenizer";
import { DEFAULT_LIMITS, type Limits, MOST_MEMORY } from "../support/budget";
import { type OptionNames, requirePositive } from "../support/check-options";

/** How sentences are read, and what each may cost. */
export interface SentenceOptions extends Partial<Limits> {
  /** `spaces` by default. */
  readonly split?: Split;
}

/** How a `Parser` works. */
export interface ParserOptions extends SentenceOptions {
  /** `fsa` by default. Counts and probabilities always use `fsa`. */
  readonly engine?: Engine;
  /**
   * Trades exactness for speed in `parse` and `parses`: drops items that are this many bits behind the best of their
   * column, or 16 for `true`. If no parse is left, the beam is widened.
   */
  readonly beam?: number | boolean;
  /**
   * Trades exactness for speed in trees, counts, totals, posteriors and samples: builds only what has at least this
   * posterior under the grammar's projection onto its labels, or 0.001 for `true`. If no parse is left, it is loosened.
   */
  readonly prune?: number | boolean;
  /** What `parse` looks for: `best` by default. */
  readonly decode?: Decoder;
}

/** The lightest derivation, or the tree with the best expected labelled brackets. */
export type Decoder = "best" | "mbr";

export const DECODERS: readonly Decoder[] = ["best", "mbr"];
export const DEFAULT_PRUNE = 0.001;

export const DEFAULT_BEAM = 16;

export const SENTENCE_OPTIONS: OptionNames<SentenceOptions> = ["split", "maxMemory", "maxWork"];
export const PARSER_OPTIONS: OptionNames<ParserOptions> = ["engine", "beam", "prune", "decode", ...SENTENCE_OPTIONS];

export function limitsOf({
  maxMemory = DEFAULT_LIMITS.maxMemory,
  maxWork = DEFAULT_LIMITS.maxWork,
}: SentenceOptions): Limits {
  return {
    maxMemory: requirePositive("maxMemory", maxMemory, MOST_MEMORY),
    maxWork: requirePositive("maxWork", maxWork),
  };
}
