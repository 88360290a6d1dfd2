// Why a sentence has no parse.
import type { SearchChart } from "../chart/automaton/search-chart";
import type { Model } from "../fsa/model";
import { quote } from "../support/errors";
import { indicesWhere } from "../support/groups";
import { didYouMean, nearestName } from "../support/suggest";
import type { Failure } from "../text/failure";
import { describeExpected, failureInText, NO_SENTENCE } from "../text/failure";
import type { Input } from "../text/lattice";
import { UNKNOWN } from "../text/lexicon";
import { vocabularyOf } from "../text/vocabulary";

export const UNMET_CONSTRAINTS: Failure<"constraints"> = Object.freeze({
  kind: "constraints",
  position: 0,
  expected: [],
  canEnd: false,
  message: "the words have a tree, but none meets the constraints",
});

/** `chart` is an exact chart for searches. It is filled again, as the look-ahead hides what else was expected. */
export function diagnose(model: Model, chart: SearchChart, { tokens, words, isPlaced }: Input): Failure {
  const { names, conventions } = model.table;
  const unknown = words.findIndex(({ word }) => word === UNKNOWN);
  const viable = chart.read(words, "end");
  const position = unknown >= 0 && !isPlaced ? unknown : viable;
  const isReached = position <= viable;
  if (isReached) chart.read(words.slice(0, position), "any");
  const expected = isReached
    ? vocabularyOf(model).wordsOf(
        indicesWhere(model.table.symbolCount, (symbol) => chart.isPredicted(position, symbol)),
      )
    : [];
  const canEnd = isReached && chart.wholeWeight(position) < Infinity;
  const instead = describeExpected(model, { expected, canEnd });
  const found = { position, expected, canEnd };
  if (isPlaced) {
    const failure = failureInText(model, found, [tokens[position - 1], tokens[position]], position !== unknown);
    const suggestion =
      position === unknown && !tokens[position].terminals && vocabularyOf(model).suggest(tokens[position]);
    return suggestion ? { ...failure, suggestion, message: failure.message + didYouMean(suggestion) } : failure;
  }
  if (position === tokens.length) {
    const message = expected.length > 0 ? `the sentence ends too soon${instead}` : NO_SENTENCE;
    return { kind: "unexpected-end", ...found, offset: position === 0 ? 0 : tokens.at(-1)?.endOffset, message };
  }
  const token = tokens[position];
  const { offset } = token;
  const subject = `word ${position + 1}, ${quote(token.word)},`;
  if (unknown >= 0) {
    const suggestion = vocabularyOf(model).suggest(token);
    const { tag } = token;
    const message =
      tag === undefined || model.lexicon.tags.includes(tag)
        ? `${subject} is not in the grammar${didYouMean(suggestion === token.word ? undefined : suggestion)}${instead}`
        : `${subject} has the tag ${quote(tag)}, which is not in the grammar${didYouMean(nearestName(tag, model.lexicon.tags))}`;
    return { kind: "unknown-word", ...found, offset, suggestion, message };
  }
  if (model.rules().length === 0) return { kind: "unexpected-word", ...found, offset, message: NO_SENTENCE };
  const terminal = names[words[position].word];
  const reading = conventions.patterns.includes(terminal)
    ? ` is read as ${vocabularyOf(model).describe(terminal)} and`
    : "";
  return { kind: "unexpected-word", ...found, offset, message: `${subject}${reading} cannot stand here${instead}` };
}
