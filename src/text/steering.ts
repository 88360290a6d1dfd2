// What a caller may know of a sentence beyond its words, and how that is checked.

import { weightOf } from "../algebra/semiring";
import type { Model } from "../fsa/model";
import { quote, SteeringError } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import { plural } from "../support/table";
import type { Sentence, Token } from "../tree/token";
import type { SpanSteering } from "./given-spans";
import { spanWeightsOf } from "./given-spans";
import type { Input, Reading } from "./lattice";
import { matchingPatterns, mergedEntry } from "./lattice";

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
  readonly words: readonly (string | SteeredWord | WordChoices)[];
  readonly spans?: readonly SpanSteering[];
}

/** Sums of larger weights would not be exact. */
const LARGEST_WEIGHT = 10_000;

function fail(message: string): never {
  throw new SteeringError(message);
}

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isSteered(sentence: Sentence | SteeredSentence): sentence is SteeredSentence {
  return isRecord(sentence);
}

function requireFields(value: unknown, fields: readonly string[], place: string): void {
  if (!isRecord(value)) fail(`${place} must be an object`);
  const unknown = Object.keys(value).find((field) => !fields.includes(field));
  if (unknown !== undefined) fail(`${place} has the unknown field ${quote(unknown)}; it may have ${fields.join(", ")}`);
}

function requireWeight(weight: number | undefined, place: string): number {
  if (weight === undefined || (typeof weight === "number" && Math.abs(weight) <= LARGEST_WEIGHT)) return weight ?? 0;
  return fail(`the weight of ${place} must be a number from -${LARGEST_WEIGHT} to ${LARGEST_WEIGHT}`);
}

function unknownLabel(label: unknown, known: readonly string[], kind: string, place: string): never {
  return fail(
    `${place} has the ${kind} ${quote(String(label))}, which the grammar has not${didYouMean(nearestName(String(label), known))}`,
  );
}

const WORD_FIELDS = ["word", "tags", "tag", "terminal", "offset", "endOffset"];

/** The ways to read one word, each with the weight that it adds. */
function readingsOf(
  { lexicon }: Model,
  given: string | SteeredWord,
  weight: number,
  position: number,
  place: string,
): Reading[] {
  const { tags, ...token } = typeof given === "string" ? { word: given, tags: undefined } : given;
  if (typeof token.word !== "string" || token.word === "")
    fail(`${place} needs a "word" that is a string, and not empty`);
  if (typeof (token.terminal ?? "") !== "string") fail(`the terminal of ${place} must be a string`);
  if (tags !== undefined && (!isRecord(tags) || token.tag !== undefined))
    fail(`${place} may have a tag, or else an object of tags with their probabilities`);
  const tagged = token.tag === undefined ? tags && Object.entries(tags) : [[token.tag, 1] as const];
  if (!tagged) return [{ token, weight, entry: lexicon.read(token, position) }];
  for (const [tag, probability] of tagged) {
    if (!lexicon.isTag(tag)) unknownLabel(tag, lexicon.tags, "tag", place);
    if (!(typeof probability === "number" && probability >= 0 && probability < Infinity))
      fail(`the tag ${quote(tag)} of ${place} needs a number of at least 0`);
  }
  const possible = tagged.filter(([, probability]) => probability > 0);
  if (possible.length === 0) fail(`${place} needs a tag whose number is above 0`);
  return possible.map(([tag, probability]) => ({
    token,
    weight: weight + weightOf(probability),
    entry: lexicon.read({ ...token, tag }, position),
  }));
}

function readingsAt(model: Model, given: SteeredSentence["words"][number], position: number): Reading[] {
  const place = `words[${position}]`;
  if (typeof given === "string" || !isRecord(given) || !("choices" in given)) {
    if (typeof given !== "string") requireFields(given, [...WORD_FIELDS, "choices"], place);
    return readingsOf(model, given as string | SteeredWord, 0, position, place);
  }
  requireFields(given, ["choices"], place);
  const { choices } = given as WordChoices;
  if (!Array.isArray(choices) || choices.length === 0)
    fail(`the choices of ${place} must be a list of at least one word`);
  return (choices as WordChoices["choices"]).flatMap((choice, at) => {
    const own = `${place}.choices[${at}]`;
    if (typeof choice === "string") return readingsOf(model, choice, 0, position, own);
    requireFields(choice, [...WORD_FIELDS, "weight"], own);
    const { weight, ...word } = choice;
    return readingsOf(model, word, requireWeight(weight, own), position, own);
  });
}

function checkSpan(span: SpanSteering, wordCount: number, labels: ReadonlySet<string>, place: string): void {
  requireFields(span, ["start", "end", "label", "weight", "require", "forbid"], place);
  const { start, end, label, weight, require: isRequired, forbid } = span;
  if (!Number.isInteger(start) || !Number.isInteger(end))
    fail(`${place} needs a whole number as its start and as its end`);
  if (start < 0 || end > wordCount)
    fail(`${place}, from ${start} to ${end}, lies outside the sentence of ${plural(wordCount, "word")}`);
  if (start >= end) fail(`${place}, from ${start} to ${end}, covers no word`);
  if (label !== undefined && !labels.has(label)) unknownLabel(label, [...labels], "label", place);
  if (typeof (isRequired ?? true) !== "boolean" || typeof (forbid ?? true) !== "boolean")
    fail(`"require" and "forbid" of ${place} must be true or false`);
  if (weight === undefined && isRequired === undefined && forbid === undefined)
    fail(`${place} needs a weight, "require" or "forbid"`);
  requireWeight(weight, place);
}

/** For each word, the likeliest of its readings stands for it where only one token can. */
export function steeredInput(model: Model, sentence: SteeredSentence): Input {
  requireFields(sentence, ["words", "spans"], "the sentence");
  const { words, spans = [] } = sentence;
  if (!Array.isArray(words)) fail('the sentence needs "words", a list');
  if (!Array.isArray(spans)) fail('"spans" must be a list');
  const readings = matchingPatterns(() => Array.from(words, (word, position) => readingsAt(model, word, position)));
  const labels = new Set(model.table.labelNames);
  for (const [at, span] of spans.entries()) checkSpan(span, words.length, labels, `spans[${at}]`);
  const given = spanWeightsOf(model.table, spans, words.length);
  return {
    tokens: readings.map((own) => own.reduce((best, reading) => (reading.weight < best.weight ? reading : best)).token),
    words: readings.map(mergedEntry),
    spans: given,
    given,
  };
}
