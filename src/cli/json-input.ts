// A line of input as the library takes it: text, or with `--input json` a steered sentence.
import type { SteeredSentence } from "../index";
import type { Line } from "../node/index";
import { SteeringError } from "../support/errors";
import type { SentenceFlags } from "./options";

export interface LineRequest {
  readonly sentence: string | SteeredSentence;
  /** The caller's own name for the sentence, which its answer gives back. */
  readonly id?: unknown;
}

export function requestOf({ text }: Line, { input }: SentenceFlags): LineRequest {
  if (input !== "json") return { sentence: text };
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new SteeringError(`this line is not JSON: ${(error as Error).message}`);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new SteeringError('expected an object such as {"words": ["Kim", "sleeps"]}');
  const { id, ...sentence } = value as SteeredSentence & Pick<LineRequest, "id">;
  return { id, sentence };
}

/** The id of a line that may be faulty. */
export function idOf(line: Line, flags: SentenceFlags): unknown {
  try {
    return requestOf(line, flags).id;
  } catch {
    return undefined;
  }
}
