// What a caller may know of a sentence beyond its words, and how that is checked.

import * as v from "valibot";
import { weightOf } from "../algebra/semiring";
import type { Grammar } from "../grammar/grammar";
import { lazy } from "../support/collections";
import { quote, SteeringError } from "../support/errors";
import { plural } from "../support/strings";
import { didYouMean, nearestName } from "../support/suggest";
import type { Sentence, Token } from "../tree/token";
import type { SpanSteering } from "./given-spans";
import type { Lattice } from "./lattice";
import { withSteering } from "./lattice";
import { matchingPatterns } from "./lexer";
import type { LexicalEntry } from "./lexicon";
import { joinedEntry, type Lexicon, lexiconOf } from "./lexicon";

/** A word, with what a tagger says of it. */
export interface SteeredWord extends Token {
  /** The word stands under one of these labels, and a tree's probability is multiplied by that label's number. */
  readonly tags?: { readonly [label: string]: number };
}

/** One of these words stands here. Its `weight`, in bits, is added, and the tree shows it. */
export interface WordChoices {
  readonly choices: readonly (string | (SteeredWord & { readonly weight?: number }))[];
}

/** A sentence with outside knowledge. */
export interface SteeredSentence {
  /** A name of your own for it, which the programs give back. */
  readonly id?: unknown;
  readonly words: readonly (string | SteeredWord | WordChoices)[];
  readonly spans?: readonly SpanSteering[];
}

/** Sums of larger weights would not be exact. */
const LARGEST_WEIGHT = 10_000;

export function isSteered(sentence: Sentence | SteeredSentence): sentence is SteeredSentence {
  return typeof sentence === "object" && sentence !== null && !Array.isArray(sentence);
}

const schemas = lazy(() => {
  const text = v.optional(v.string("must be a string"));
  const flag = v.optional(v.boolean("must be true or false"));
  const range = `must be a number from -${LARGEST_WEIGHT} to ${LARGEST_WEIGHT}`;
  const weight = v.optional(
    v.pipe(
      v.number(range),
      v.check((own) => Math.abs(own) <= LARGEST_WEIGHT, range),
    ),
  );
  const position = v.pipe(v.number("must be a whole number"), v.integer("must be a whole number"));
  const share = v.pipe(v.number("must be a number"), v.minValue(0, "must be at least 0"), v.finite("must be finite"));
  const word = {
    word: v.pipe(v.string("must be a string"), v.nonEmpty("must not be empty")),
    tag: text,
    tags: v.optional(v.record(v.string(), share, "must be an object of tags with their probabilities")),
    terminal: text,
    terminals: v.optional(v.array(v.string("must be a string"), "must be a list")),
  };
  const span = v.strictObject({ start: position, end: position, label: text, weight, require: flag, forbid: flag });
  return {
    sentence: v.strictObject({
      id: v.optional(v.unknown()),
      words: v.array(v.unknown(), "must be a list"),
      spans: v.optional(v.array(span, "must be a list")),
    }),
    choices: v.strictObject({
      choices: v.pipe(v.array(v.unknown(), "must be a list"), v.nonEmpty("must have a word")),
    }),
    // A token may have fields of the caller's own.
    word: v.looseObject({ ...word, weight: v.optional(v.never("is only for one of several choices")) }),
    choice: v.looseObject({ ...word, weight }),
  };
});

function fail(message: string): never {
  throw new SteeringError(message);
}

function check(schema: v.GenericSchema, value: unknown, place: string): void {
  const [issue] = v.safeParse(schema, value).issues ?? [];
  if (!issue) return;
  const keys = issue.path?.map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${key}`)) ?? [];
  const isObject = issue.type.endsWith("object");
  const cause = !isObject
    ? issue.message
    : issue.expected === "never"
      ? "is an unknown field"
      : issue.expected === "Object"
        ? "must be an object"
        : "is missing";
  fail(`${(place + keys.join("")).replace(/^\./, "") || "the sentence"} ${cause}`);
}

function unknownName(name: string, known: readonly string[], kind: string, place: string): never {
  return fail(
    `${place} has the ${kind} ${quote(name)}, which the grammar has not${didYouMean(nearestName(name, known))}`,
  );
}

/** One way to read a position, and the weight that it adds. */
interface Reading {
  readonly token: Token;
  readonly entry: LexicalEntry;
  readonly weight: number;
}

function readingsOf(
  lexicon: Lexicon,
  given: WordChoices["choices"][number],
  position: number,
  place: string,
): Reading[] {
  const { tags, weight = 0, ...token } = typeof given === "string" ? { word: given, tags: undefined } : given;
  for (const field of Object.keys(token)) {
    const near =
      field !== "tag" && field !== "terminal" && field !== "terminals" && nearestName(field, ["tags", "weight"]);
    if (near) fail(`${place}.${field} is an unknown field${didYouMean(near)}`);
  }
  if (tags && token.tag !== undefined)
    fail(`${place} may have a tag, or else an object of tags with their probabilities`);
  const tagged = token.tag === undefined ? tags && Object.entries(tags) : [[token.tag, 1] as const];
  if (!tagged) return [{ token, weight, entry: lexicon.read(token, position) }];
  for (const [tag] of tagged) if (!lexicon.isTag(tag)) unknownName(tag, lexicon.tags, "tag", place);
  const possible = tagged.filter(([, probability]) => probability > 0);
  if (possible.length === 0) fail(`${place} needs a tag whose number is above 0`);
  return possible.map(([tag, probability]) => ({
    token,
    weight: weight + weightOf(probability),
    entry: lexicon.read({ ...token, tag }, position),
  }));
}

function readingsAt(lexicon: Lexicon, given: SteeredSentence["words"][number], position: number): Reading[] {
  const place = `words[${position}]`;
  const checked = (word: WordChoices["choices"][number], schema: v.GenericSchema, own: string): Reading[] => {
    check(schema, typeof word === "string" ? { word } : word, own);
    return readingsOf(lexicon, word, position, own);
  };
  if (typeof given !== "object" || !given || !("choices" in given)) return checked(given, schemas().word, place);
  check(schemas().choices, given, place);
  return given.choices.flatMap((choice, at) => checked(choice, schemas().choice, `${place}.choices[${at}]`));
}

function checkSpan(span: SpanSteering, wordCount: number, labels: readonly string[], place: string): void {
  const { start, end, label, weight, require: isRequired, forbid } = span;
  if (start < 0 || end > wordCount)
    fail(`${place}, from ${start} to ${end}, lies outside the sentence of ${plural(wordCount, "word")}`);
  if (start >= end) fail(`${place}, from ${start} to ${end}, covers no word`);
  if (label !== undefined && !labels.includes(label)) unknownName(label, labels, "label", place);
  if (weight === undefined && isRequired === undefined && forbid === undefined)
    fail(`${place} needs a weight, "require" or "forbid"`);
}

export function steeredLattice(grammar: Grammar, sentence: SteeredSentence): Lattice {
  check(schemas().sentence, sentence, "");
  const { table } = grammar;
  const { words, spans = [] } = sentence;
  const readings = matchingPatterns(() => Array.from(words, (word, at) => readingsAt(lexiconOf(grammar), word, at)));
  for (const [at, span] of spans.entries()) checkSpan(span, words.length, table.labelNames, `spans[${at}]`);
  const lattice = {
    tokens: readings.map((own) => own.reduce((best, reading) => (reading.weight < best.weight ? reading : best)).token),
    words: readings.map((own) => (own.length === 1 && own[0].weight === 0 ? own[0].entry : joinedEntry(own))),
  };
  return withSteering(lattice, table, spans);
}
