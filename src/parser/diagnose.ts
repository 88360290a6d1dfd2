// Why a sentence has no parse.

import type { SearchChart } from "../chart/automaton/search-chart";
import type { Grammar } from "../grammar/grammar";
import { indicesWhere } from "../support/groups";
import type { Failure } from "../text/failure";
import { failureAt } from "../text/failure";
import type { Lattice } from "../text/lattice";
import { latticeOf } from "../text/lattice";
import { UNKNOWN } from "../text/lexicon";

const UNMET_CONSTRAINTS: Failure<"constraints"> = Object.freeze({
  kind: "constraints",
  position: 0,
  expected: [],
  canEnd: false,
  message: "the words have a tree, but none meets the constraints",
});

/** `chart` is an exact chart for searches. It is filled again, as the look-ahead hides what else was expected. */
export function diagnose(grammar: Grammar, chart: SearchChart, lattice: Lattice): Failure<"constraints"> {
  const { tokens, words, steering } = lattice;
  const hasTree = (own: Lattice): boolean =>
    chart.read(own.words, "end") === words.length && chart.wholeWeight(words.length) < Infinity;
  // Tags are constraints too.
  const untagged = (): Lattice =>
    latticeOf(
      grammar,
      tokens.map((token) => ({ ...token, tag: undefined })),
    );
  if (steering && (hasTree(lattice) || hasTree(untagged()))) return UNMET_CONSTRAINTS;
  const unknown = words.findIndex(({ word }) => word === UNKNOWN);
  const viable = chart.read(words, "end");
  // In a sentence, a word that the grammar lacks is the likeliest cause wherever it stands. A text is read from its top.
  const position = unknown >= 0 && tokens[0].line === undefined ? unknown : viable;
  const isReached = position <= viable;
  if (isReached) chart.read(words.slice(0, position), "any");
  const isExpected = (symbol: number): boolean => isReached && chart.isPredicted(position, symbol);
  return failureAt(grammar, {
    position,
    symbols: Array.from(indicesWhere(grammar.table.symbolCount, isExpected)),
    canEnd: isReached && chart.wholeWeight(position) < Infinity,
    token: tokens[position],
    last: tokens[position - 1],
    isKnown: position !== unknown,
  });
}
