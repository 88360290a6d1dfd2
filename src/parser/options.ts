import type { Grammar } from "../grammar/grammar";
import { type Limits, limitsOf } from "../support/budget";
import { type OptionNames, requireChoice, requireOptions, requirePositive } from "../support/check-options";
import { option, refuse } from "../support/errors";
import type { Engine } from "./engines";
import { ENGINES } from "./engines";
import type { Split } from "./tokenizer";
import { SPLITS } from "./tokenizer";

/** How sentences are read, and what each may cost. */
export interface SentenceOptions extends Partial<Limits> {
  /** By default the grammar's own, or else `spaces`. */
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
   * A learned model prunes by its span model instead, at 0.0003, and does so unless this is `false`.
   */
  readonly prune?: number | boolean;
  /** What `parse` looks for: `best` by default, and `mbr` under a learned model. */
  readonly decode?: Decoder;
  /** Leaves a learned model's span model out. */
  readonly grammarOnly?: boolean;
  /** A sentence is a whole text: tokens and nodes have lines and columns, and a failure is the first place that cannot go on. */
  readonly whole?: boolean;
  /** Mends a sentence without a parse by skipping and inserting tokens. Results then have `errors`. */
  readonly recover?: boolean;
}

/** The lightest derivation, or the tree with the best expected labelled brackets. */
export type Decoder = "best" | "mbr";

export const DECODERS: readonly Decoder[] = ["best", "mbr"];
export const DEFAULT_PRUNE = 0.001;
/** A span model is surer of its mistakes than a coarse grammar is. */
const LEARNED_PRUNE = 0.0003;

export const DEFAULT_BEAM = 16;

export const SENTENCE_OPTIONS: OptionNames<SentenceOptions> = ["split", "maxMemory", "maxWork"];
const PARSER_OPTIONS: OptionNames<ParserOptions> = [
  "engine",
  "beam",
  "prune",
  "decode",
  "grammarOnly",
  "whole",
  "recover",
  ...SENTENCE_OPTIONS,
];

/** A parser's options, checked and with their defaults. */
export interface Settings {
  readonly limits: Limits;
  readonly engine: Engine;
  readonly beam?: number;
  readonly prune?: number;
  readonly decode: Decoder;
  /** If the grammar's span model is to steer: the threshold by which that prunes, if it does. */
  readonly guided?: { readonly prune?: number };
}

export function settingsOf(grammar: Grammar, options: ParserOptions): Settings {
  requireOptions(options, PARSER_OPTIONS);
  const { engine = "fsa", beam: width = false, prune: least = false } = options;
  const isGuided = grammar.isLearned && !options.grammarOnly;
  const { decode = isGuided && width === false ? "mbr" : "best" } = options;
  requireChoice("engine", engine, ENGINES);
  if (width !== false && engine !== "fsa") refuse("only the fsa engine has a beam");
  requireChoice("split", options.split, SPLITS);
  requireChoice("decode", decode, DECODERS);
  if (width !== false && (decode !== "best" || least !== false))
    refuse(`a beam goes with neither ${option("prune")} nor ${option("decode", "mbr")}`);
  const prune = least === false ? undefined : requirePositive("prune", least === true ? DEFAULT_PRUNE : least, 1);
  const limits = limitsOf(options);
  const beam = width === false ? undefined : requirePositive("beam", width === true ? DEFAULT_BEAM : width);
  const isByDefault = least === true || (options.prune === undefined && width === false);
  const guided = isGuided ? { prune: isByDefault ? LEARNED_PRUNE : prune } : undefined;
  return { limits, engine, beam, prune, decode, guided };
}
