import type { PlainModel } from "../fsa/plain-model";
import { LimitError, quote, refuse } from "../support/errors";
import type { Token } from "../tree/token";
import type { LexicalEntry } from "./lexicon";
import { UNKNOWN } from "./lexicon";
import type { SpanWeights } from "./span-weights";
/** A sentence as every engine and forest takes it. Position p lies before word p. */
export interface Input {
  readonly tokens: readonly Token[];
  /** By word: all the symbols that it may be read as, each with its weight. */
  readonly words: readonly LexicalEntry[];
  /** What steers the chart. */
  readonly spans?: SpanWeights;
  /** The caller's own part of `spans`, which alone counts in a tree's weight. */
  readonly given?: SpanWeights;
  /** Whether its tokens have lines and columns, which trees and failures are to have too. */
  readonly isPlaced?: boolean;
}

/** One way to read a word, and the weight that it adds. */
export interface Reading {
  readonly token: Token;
  readonly entry: LexicalEntry;
  readonly weight: number;
}

/** One entry for all the readings of a word. A symbol stands in it once for each reading that has it. */
export function mergedEntry(readings: readonly Reading[]): LexicalEntry {
  if (readings.length === 1 && readings[0].weight === 0) return readings[0].entry;
  const all = readings.flatMap(({ token, entry, weight }) =>
    entry.symbols.map((symbol, at) => ({ token, symbol, rule: entry.rules[at], weight: entry.weights[at] + weight })),
  );
  // As in any entry, the symbols that have a rule come first.
  const ordered = [...all.filter(({ rule }) => rule), ...all.filter(({ rule }) => !rule)];
  const symbols = ordered.map(({ symbol }) => symbol);
  return {
    word: readings.find(({ entry }) => entry.word !== UNKNOWN)?.entry.word ?? UNKNOWN,
    rules: ordered.flatMap(({ rule }) => rule ?? []),
    symbols,
    weights: ordered.map(({ weight }) => weight),
    key: symbols.join(),
    tokens: ordered.map(({ token }) => token),
  };
}

/** Whether there is more to it than the grammar's own rules can say. */
export function hasSteering({ words, spans }: Input): boolean {
  return spans !== undefined || words.some(({ tokens }) => tokens);
}

/** A regular expression with a repeated group keeps a note of each turn, on a stack that a token of megabytes fills. */
export function matchingPatterns<Result>(match: () => Result): Result {
  try {
    return match();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LimitError(
      "a token is too long for a regular expression to match; repeat a class, as in [^x]*, and not a group",
      "maxMemory",
      0,
    );
  }
}

export function tokenOf(word: string | Token): Token {
  if (typeof word === "string") return { word };
  if (typeof word?.word !== "string") refuse("a token must be a string, or an object with a string `word`");
  if (typeof (word.tag ?? "") !== "string" || typeof (word.terminal ?? "") !== "string") {
    refuse(`the tag and the terminal of the token ${quote(word.word)} must each be a string, or be left out`);
  }
  if (
    word.terminals !== undefined &&
    !(Array.isArray(word.terminals) && word.terminals.every((name) => typeof name === "string"))
  )
    refuse(`the terminals of the token ${quote(word.word)} must be a list of strings`);
  return word.tag === null ? { ...word, tag: undefined } : word;
}

export function entryOfToken({ lexicon }: PlainModel, token: Token, position: number): LexicalEntry {
  if (!token.terminals) return lexicon.read(token, position);
  if (token.terminals.length === 0) return lexicon.entryOfWord(UNKNOWN);
  const { terminals, ...rest } = token;
  const each = terminals.map((terminal) => ({ ...rest, terminal }));
  return mergedEntry(each.map((own) => ({ token: own, entry: lexicon.read(own, position), weight: 0 })));
}

export function inputOf(model: PlainModel, tokens: readonly Token[]): Input {
  return {
    tokens,
    words: matchingPatterns(() => tokens.map((token, position) => entryOfToken(model, token, position))),
  };
}
