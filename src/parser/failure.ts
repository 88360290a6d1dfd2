// Why a sentence has no parse.
import type { FsaChart } from "../chart/fsa-chart";
import { quote } from "../errors";
import { isLexical } from "../grammar/rules";
import { UNKNOWN } from "../sentence/lexicon";
import type { Token } from "../sentence/token";
import { composed } from "../text/decode";
import { nearestName } from "../text/suggest";
import type { Input, Model } from "./model";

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
  /** Where that is in the line, if the tokens have offsets. */
  readonly offset?: number;
  /** A word of the grammar that is close to the unknown one. */
  readonly suggestion?: string;
  /** All of this in a sentence. */
  readonly message: string;
}

const MOST_EXPECTED = 100;
const EXPECTED_IN_MESSAGE = 8;

/** Those that are likeliest under their own category come first. */
function expectedWords({ table, rules }: Model, chart: FsaChart, position: number): string[] {
  const predicted = Array.from({ length: table.symbolCount }, (_, symbol) => chart.isPredicted(position, symbol));
  const words = new Set<number>();
  for (let word = table.categoryCount; word < table.symbolCount; word++) if (predicted[word]) words.add(word);
  const fitting = rules.filter((rule) => predicted[rule.lhs] && isLexical(rule, table));
  for (const { rhs } of fitting.sort((a, b) => a.weight - b.weight)) words.add(rhs[0]);
  return [...words].slice(0, MOST_EXPECTED).map((word) => table.names[word]);
}

export function suggestWord({ table }: Model, { word, terminal }: Token): string | undefined {
  return nearestName(composed(terminal ?? word), table.names.slice(table.categoryCount));
}

function describeUnknown({ lexicon }: Model, { word, tag }: Token, suggestion: string | undefined): string {
  if (tag !== undefined && !lexicon.hasTag(tag)) return `has the tag ${quote(tag)}, which is not in the grammar`;
  return `is not in the grammar${suggestion && suggestion !== word ? ` (did you mean ${quote(suggestion)}?)` : ""}`;
}

function describeExpected({ table }: Model, expected: readonly string[]): string {
  const show = (word: string): string => (table.conventions.patterns.includes(word) ? word : quote(word));
  const shown = expected.slice(0, EXPECTED_IN_MESSAGE).map(show).join(", ");
  return expected.length === 0 ? "" : `; expected ${shown}${expected.length > EXPECTED_IN_MESSAGE ? ", ..." : ""}`;
}

/** `chart` is an exact chart for searches. It is filled again, as the look-ahead hides what else was expected. */
export function diagnose(model: Model, chart: FsaChart, { tokens, words }: Input): Failure {
  const unknown = words.findIndex(({ word }) => word === UNKNOWN);
  const viable = chart.read(words, "end");
  const position = unknown >= 0 ? unknown : viable;
  if (position <= viable) chart.read(words.slice(0, position), "any");
  const expected = position <= viable ? expectedWords(model, chart, position) : [];
  if (position === tokens.length) {
    const message =
      expected.length > 0
        ? `the sentence ends too soon${describeExpected(model, expected)}`
        : "the grammar has no sentence";
    return {
      kind: "unexpected-end",
      position,
      expected,
      offset: position === 0 ? 0 : tokens.at(-1)?.endOffset,
      message,
    };
  }
  const token = tokens[position];
  const { offset } = token;
  const subject = `word ${position + 1}, ${quote(token.word)},`;
  if (unknown >= 0) {
    const suggestion = suggestWord(model, token);
    const message = `${subject} ${describeUnknown(model, token, suggestion)}${describeExpected(model, expected)}`;
    return { kind: "unknown-word", position, expected, offset, suggestion, message };
  }
  const instead = describeExpected(model, expected) || (position > 0 ? "; expected the end of the sentence" : "");
  return { kind: "unexpected-word", position, expected, offset, message: `${subject} cannot stand here${instead}` };
}
