// A line of input as the library takes it: text, or with `--input json` a steered sentence.

import type { SteeredSentence } from "../index";
import type { Line } from "../node/index";
import { SteeringError } from "../support/errors";
import type { SentenceFlags } from "./options";

export function sentenceOf({ text }: Line, { input }: SentenceFlags): string | SteeredSentence {
  if (input !== "json") return text;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new SteeringError(`this line is not JSON: ${(error as Error).message}`);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new SteeringError('expected an object such as {"words": ["Kim", "sleeps"]}');
  return value as SteeredSentence;
}

/** The line's `id` as it is written, which no number loses digits in; undefined if it has none, or is no JSON. */
export function writtenIdOf({ text }: Line): string | undefined {
  try {
    if (JSON.parse(text).id === undefined) return undefined;
  } catch {
    return undefined;
  }
  let depth = 0;
  let start: number | undefined;
  for (const { 0: token, 1: name, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")\s*:?|[[\]{},]/g)) {
    if (depth === 1 && start !== undefined && (token === "," || token === "}")) return text.slice(start, index).trim();
    if (depth === 1 && token.endsWith(":") && JSON.parse(name) === "id") start = index + token.length;
    if (!name && token !== ",") depth += "[{".includes(token) ? 1 : -1;
  }
  return undefined;
}
