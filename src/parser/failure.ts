// Why a sentence has no parse.
import LRUMap from "mnemonist/lru-map";
import type { SearchChart } from "../chart/automaton/search-chart";
import { UNKNOWN } from "../fsa/lexicon";
import type { Model } from "../fsa/model";
import type { RuleTable } from "../grammar/rules";
import { wordOfRule } from "../grammar/rules";
import type { Input } from "../input/input";
import { entryOf } from "../support/collections";
import { composed } from "../support/decode";
import { quote } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import type { Token } from "../tree/token";

/** Why and where a sentence has no parse. */
export interface Failure {
  /**
   * `unknown-word`: the grammar lacks this word. `unexpected-word`: no sentence of the grammar goes on with it.
   * `unexpected-end`: the sentence is unfinished.
   */
  readonly kind: "unknown-word" | "unexpected-word" | "unexpected-end";
  /** Of the word, counted from 0; the number of words for `unexpected-end`. */
  readonly position: number;
  /** The words that could stand there: all of them, up to 100. */
  readonly expected: readonly string[];
  /** Whether the sentence could have ended there. */
  readonly canEnd: boolean;
  /** Where that is in the line, if the tokens have offsets. */
  readonly offset?: number;
  /** A word of the grammar that is close to the unknown one. */
  readonly suggestion?: string;
  /** All of this in a sentence. */
  readonly message: string;
}

const NO_SENTENCE = "the grammar has no sentence: its start symbol never finishes";
const MOST_EXPECTED = 100;
const EXPECTED_IN_MESSAGE = 8;

/** Those that are likeliest under their own category come first. */
function expectedWords({ table, lexicon }: Model, chart: SearchChart, position: number): string[] {
  const predicted = Array.from({ length: table.symbolCount }, (_, symbol) => chart.isPredicted(position, symbol));
  const words = new Set<number>();
  for (let word = table.categoryCount; word < table.symbolCount; word++) if (predicted[word]) words.add(word);
  const fitting = lexicon.rulesByWord.members.filter((rule) => predicted[table.lhs[rule]]);
  for (const rule of fitting.sort((a, b) => table.weight[a] - table.weight[b] || a - b))
    words.add(wordOfRule(table, rule));
  return [...words].slice(0, MOST_EXPECTED).map((word) => table.names[word]);
}

const SUGGESTIONS_KEPT = 2 ** 14;
const suggestions = new WeakMap<RuleTable, LRUMap<string, [string?]>>();

export function suggestWord({ table }: Model, { word, terminal }: Token): string | undefined {
  const text = composed(terminal ?? word);
  const known = entryOf(suggestions, table, () => new LRUMap<string, [string?]>(SUGGESTIONS_KEPT));
  return entryOf(known, text, (): [string?] => [nearestName(text, table.names.slice(table.categoryCount))])[0];
}

/** A regular expression goes by the name of a category that is nothing else, such as `Number`. */
function describeWord({ table, rules, labels }: Model, word: string): string {
  if (!table.conventions.patterns.includes(word)) return quote(word);
  const { names, lhs } = table;
  const own = rules().find((rule) => names[wordOfRule(table, rule)] === word && labels[lhs[rule]] !== undefined);
  return own !== undefined && rules().every((rule) => rule === own || lhs[rule] !== lhs[own]) ? names[lhs[own]] : word;
}

function describeExpected(model: Model, { expected, canEnd }: Pick<Failure, "expected" | "canEnd">): string {
  const shown = expected.slice(0, EXPECTED_IN_MESSAGE).map((word) => describeWord(model, word));
  if (expected.length > EXPECTED_IN_MESSAGE) shown.push("...");
  if (canEnd) shown.push(`${shown.length > 0 ? "or " : ""}the end of the sentence`);
  return shown.length > 0 ? `; expected ${shown.join(", ")}` : "";
}

/** `chart` is an exact chart for searches. It is filled again, as the look-ahead hides what else was expected. */
export function diagnose(model: Model, chart: SearchChart, { tokens, words }: Input): Failure {
  const { names, conventions } = model.table;
  const unknown = words.findIndex(({ word }) => word === UNKNOWN);
  const viable = chart.read(words, "end");
  const position = unknown >= 0 ? unknown : viable;
  const isReached = position <= viable;
  if (isReached) chart.read(words.slice(0, position), "any");
  const expected = isReached ? expectedWords(model, chart, position) : [];
  const canEnd = isReached && chart.wholeWeight(position) < Infinity;
  const instead = describeExpected(model, { expected, canEnd });
  const found = { position, expected, canEnd };
  if (position === tokens.length) {
    const message = expected.length > 0 ? `the sentence ends too soon${instead}` : NO_SENTENCE;
    return { kind: "unexpected-end", ...found, offset: position === 0 ? 0 : tokens.at(-1)?.endOffset, message };
  }
  const token = tokens[position];
  const { offset } = token;
  const subject = `word ${position + 1}, ${quote(token.word)},`;
  if (unknown >= 0) {
    const suggestion = suggestWord(model, token);
    const { tag } = token;
    const message =
      tag === undefined || model.lexicon.tags.includes(tag)
        ? `${subject} is not in the grammar${didYouMean(suggestion === token.word ? undefined : suggestion)}${instead}`
        : `${subject} has the tag ${quote(tag)}, which is not in the grammar${didYouMean(nearestName(tag, model.lexicon.tags))}`;
    return { kind: "unknown-word", ...found, offset, suggestion, message };
  }
  if (model.rules().length === 0) return { kind: "unexpected-word", ...found, offset, message: NO_SENTENCE };
  const terminal = names[words[position].word];
  const reading = conventions.patterns.includes(terminal) ? ` is read as ${describeWord(model, terminal)} and` : "";
  return { kind: "unexpected-word", ...found, offset, message: `${subject}${reading} cannot stand here${instead}` };
}
