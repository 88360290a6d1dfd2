// The entry point of a worker thread.
import { workerData } from "node:worker_threads";
import { lazy } from "../algebra/groups";
import { InputError, type Problem } from "../index";
import { COMMANDS } from "./commands";
import type { SentenceFlags } from "./options";
import { type Shipment, unpackGrammar } from "./shipment";
import { type Answer, type SentenceLine, startTask, type Task } from "./task";

export interface WorkerData {
  readonly task: string;
  readonly flags: SentenceFlags;
  readonly shipment: Shipment;
}

export type BatchResult =
  { readonly answers: Answer[]; readonly milliseconds: number } | { readonly problems: readonly Problem[] };

const answerer = lazy(() => {
  // tinypool puts its own data first.
  const { task, flags, shipment }: WorkerData = workerData[1];
  const found = COMMANDS.find((command) => command.task?.name === task)?.task as Task;
  return startTask(found, unpackGrammar(shipment), flags);
});

export function answerBatch(lines: readonly SentenceLine[]): BatchResult {
  try {
    const answer = answerer();
    const began = performance.now();
    return { answers: lines.map((line) => answer(line)), milliseconds: performance.now() - began };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
