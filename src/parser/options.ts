import type { Model } from "../fsa/model";
import { splitPenn } from "../input/penn";
import { splitAtSpaces, splitTagged, terminalSplitter } from "../input/split";
import { DEFAULT_LIMITS, type Limits, MOST_MEMORY } from "../support/budget";
import { type OptionNames, requireChoice, requirePositive } from "../support/check-options";
import { refuse } from "../support/errors";
import type { Sentence, Token } from "../tree/token";

/** The algorithms that find trees. All give the same ones; `fsa` is the fast one. */
export type Engine = "fsa" | "flat" | "cky" | "astar";

export const ENGINES: readonly Engine[] = ["fsa", "flat", "cky", "astar"];

/**
 * How a line is cut into tokens: at white space; by the grammar's own terminals, longest match first; as the Penn
 * Treebank cuts English; or at white space into `word/TAG`.
 */
export type Split = "spaces" | "terminals" | "penn" | "tagged";

export const SPLITS: readonly Split[] = ["spaces", "terminals", "penn", "tagged"];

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
}

export const DEFAULT_BEAM = 16;

export const SENTENCE_OPTIONS: OptionNames<SentenceOptions> = ["split", "maxMemory", "maxWork"];
export const PARSER_OPTIONS: OptionNames<ParserOptions> = ["engine", "beam", ...SENTENCE_OPTIONS];

export function limitsOf({
  maxMemory = DEFAULT_LIMITS.maxMemory,
  maxWork = DEFAULT_LIMITS.maxWork,
}: SentenceOptions): Limits {
  return {
    maxMemory: requirePositive("maxMemory", maxMemory, MOST_MEMORY),
    maxWork: requirePositive("maxWork", maxWork),
  };
}

export function tokenOf(word: string | Token): Token {
  if (typeof word === "string") return { word };
  return typeof word?.word === "string" ? word : refuse("a token must be a string, or an object with a string `word`");
}

export type Tokenizer = (sentence: Sentence) => Token[];

export function tokenizerOf({ table, lexicon }: Model, { split = "spaces" }: SentenceOptions): Tokenizer {
  requireChoice("split", split, SPLITS);
  const splitters: Record<Split, () => (line: string) => Token[]> = {
    spaces: () => splitAtSpaces,
    terminals: () => terminalSplitter(table),
    penn: () => (line) => splitPenn(line, lexicon.knows),
    tagged: () => splitTagged,
  };
  const splitLine = splitters[split]();
  return (sentence: Sentence): Token[] => {
    if (typeof sentence === "string") return splitLine(sentence);
    return Array.isArray(sentence) ? sentence.map(tokenOf) : refuse("a sentence must be a string or an array");
  };
}
