import type { DependencyJudge } from "../dependency/analyze";
import { judgeOf, requireDependencies } from "../dependency/model";
import type { Split } from "../grammar/conventions";
import { SPLITS } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import { refuseFeatures, tableOf } from "../grammar/grammar";
import type { Preference } from "../lr/derive";
import { LIMIT_OPTIONS, type Limits, limitsOf } from "../support/budget";
import { option, refuse } from "../support/errors";
import type { OptionShape } from "../support/options";
import { checkOptions, FLAG, oneOf, satisfying } from "../support/options";
import type { Engine } from "./engines";
import { ENGINES } from "./engines";

/** How sentences are read, and what each may cost. */
export interface SentenceOptions extends Partial<Limits> {
  /** By default the grammar's own. */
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
   * A learned model prunes by its span model instead, at 0.003, and does so unless this is `false`.
   */
  readonly prune?: number | boolean;
  /** What `parse` looks for: `best` by default, and `mbr` under a learned model. */
  readonly decode?: Decoder;
  /** Of equally good trees, `parse` takes the one that a `Language` does, and not the lightest. */
  readonly prefer?: Preference;
  /** Leaves a learned model's span model out. */
  readonly grammarOnly?: boolean;
  /** Gives trees their heads and dependencies. That is the default under a model that has them. */
  readonly dependencies?: boolean;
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
const LEARNED_PRUNE = 0.003;

export const DEFAULT_BEAM = 16;

export const SENTENCE_OPTIONS: OptionShape<SentenceOptions> = { split: oneOf(SPLITS), ...LIMIT_OPTIONS };

const switchOr = (most: number, what: string): OptionShape<ParserOptions>["beam"] =>
  satisfying((value) => typeof value === "boolean" || (typeof value === "number" && value > 0 && value <= most), what);

const PARSER_OPTIONS: OptionShape<ParserOptions> = {
  engine: oneOf(ENGINES),
  beam: switchOr(Infinity, "a number above 0"),
  prune: switchOr(1, "a number above 0 and at most 1"),
  decode: oneOf(DECODERS),
  prefer: oneOf(["longest"]),
  grammarOnly: FLAG,
  dependencies: FLAG,
  whole: FLAG,
  recover: FLAG,
  ...SENTENCE_OPTIONS,
};

/** A parser's options, checked and with their defaults. */
export interface Settings {
  readonly limits: Limits;
  readonly engine: Engine;
  readonly beam?: number;
  readonly prune?: number;
  readonly decode: Decoder;
  readonly prefer?: Preference;
  /** If the grammar's span model is to steer: the threshold by which that prunes, if it does. */
  readonly guided?: { readonly prune?: number };
  /** If trees are to have dependencies: what gives them. */
  readonly judge?: () => DependencyJudge;
}

export function settingsOf(grammar: Grammar, options: ParserOptions): Settings {
  checkOptions(options, PARSER_OPTIONS);
  const { engine = "fsa", beam: width = false, prune: least, prefer = tableOf(grammar).conventions.prefer } = options;
  const isGuided = grammar.isLearned && !options.grammarOnly;
  const { decode = isGuided ? "mbr" : "best" } = options;
  const { recover, split } = options;
  const chosen = Object.entries({ beam: width, prune: least, prefer, recover, decode: decode !== "best" });
  for (const [name, isChosen] of chosen) if (isChosen) refuseFeatures(grammar, option(name));
  if (split === "tagged" || split === "characters") refuseFeatures(grammar, option("split", split));
  if (width && engine !== "fsa") refuse("only the fsa engine has a beam");
  if (width && isGuided) refuse(`a learned model prunes by its network, so a beam needs ${option("grammarOnly")}`);
  if (width && (decode !== "best" || least))
    refuse(`a beam goes with neither ${option("prune")} nor ${option("decode", "mbr")}`);
  if (prefer && (width || least || decode !== "best" || isGuided))
    refuse(`${option("prefer")} goes with no beam, pruning, span model or other decoding`);
  const beam = width === true ? DEFAULT_BEAM : width || undefined;
  const prune = least === true ? DEFAULT_PRUNE : least || undefined;
  const guided = isGuided ? { prune: (least ?? true) === true ? LEARNED_PRUNE : prune } : undefined;
  if (options.dependencies) requireDependencies(grammar);
  const judge = (options.dependencies ?? grammar.hasDependencies) ? (): DependencyJudge => judgeOf(grammar) : undefined;
  return { limits: limitsOf(options), engine, beam, prune, decode, prefer, guided, judge };
}
