import type { Grammar } from "../grammar/grammar";
import type { RuleTable } from "../grammar/rules";
import { quote, refuse } from "../support/errors";
import type { Token } from "../tree/token";
import type { SpanSteering } from "./given-spans";
import { spanWeightsOf } from "./given-spans";
import { matchingPatterns } from "./lexer";
import type { LexicalEntry } from "./lexicon";
import { lexiconOf, UNKNOWN } from "./lexicon";
import type { SpanWeights } from "./span-weights";

/** A sentence as every engine and forest takes it. Position p lies before token p, and each edge is one token long. */
export interface Lattice {
  /** Where a position has several, the likeliest. */
  readonly tokens: readonly Token[];
  /** By position: the edges that leave it. */
  readonly words: readonly LexicalEntry[];
  /** What a caller knows of its spans. */
  readonly steering?: readonly SpanSteering[];
  /** What steers the chart: those, and a guide's mask and weights. */
  readonly spans?: SpanWeights;
  /** The part of `spans` that counts in a tree's weight. */
  readonly given?: SpanWeights;
}

/** Whether there is more to it than the grammar's own rules can say. */
export function hasSteering({ words, spans }: Lattice): boolean {
  return spans !== undefined || words.some(({ tokens }) => tokens);
}

export function hasUnknownWord({ words }: Lattice): boolean {
  return words.some(({ word }) => word === UNKNOWN);
}

export function tokenOf(word: string | Token): Token {
  if (typeof word === "string") return { word };
  const { tag, terminal, terminals = [] } = word ?? {};
  if (typeof word?.word !== "string") refuse("a token must be a string, or an object with a string `word`");
  if (!Array.isArray(terminals) || [tag ?? "", terminal ?? "", ...terminals].some((name) => typeof name !== "string"))
    refuse(`the tag and the terminals of the token ${quote(word.word)} must be strings, or be left out`);
  return tag === null || terminal === null ? { ...word, tag: tag ?? undefined, terminal: terminal ?? undefined } : word;
}

export function latticeOf(grammar: Grammar, tokens: readonly Token[]): Lattice {
  const lexicon = lexiconOf(grammar);
  return { tokens, words: matchingPatterns(() => tokens.map((token, at) => lexicon.read(token, at, tokens[at - 1]))) };
}

/** The lattice under a caller's spans, in place of any that it had. */
export function withSteering(lattice: Lattice, table: RuleTable, steering: readonly SpanSteering[]): Lattice {
  const given = spanWeightsOf(table, steering, lattice.words.length);
  return { ...lattice, steering, spans: given, given };
}
