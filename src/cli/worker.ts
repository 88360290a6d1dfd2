// The entry point of a worker thread.
import { deserialize } from "node:v8";
import { InputError, type Problem } from "../index";
import { COMMANDS } from "./commands";
import type { SentenceFlags } from "./options";
import { type Shipment, unpackGrammar } from "./shipment";
import { type Answer, type SentenceLine, startTask, type Task } from "./task";

export interface Job {
  readonly task: string;
  readonly flags: SentenceFlags;
  readonly shipment: Shipment;
}

export type BatchResult =
  { readonly answers: Answer[]; readonly milliseconds: number } | { readonly problems: readonly Problem[] };

let answerer: ((line: SentenceLine) => Answer) | undefined;

function start({ task, flags, shipment }: Job): (line: SentenceLine) => Answer {
  const found = COMMANDS.find((command) => command.task?.name === task)?.task as Task;
  return startTask(found, unpackGrammar(shipment), flags);
}

/** `job` is a serialised `Job`, the same for all the batches of a worker. */
export function answerBatch({ job, lines }: { job: Uint8Array; lines: readonly SentenceLine[] }): BatchResult {
  try {
    answerer ??= start(deserialize(job));
    const answer = answerer;
    const began = performance.now();
    return { answers: lines.map((line) => answer(line)), milliseconds: performance.now() - began };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
