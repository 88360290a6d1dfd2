// The entry point of a worker thread.

import { batchAnswerer } from "../node/index";
import { startAnnotating } from "./commands/annotate";
import { countTask } from "./commands/count";
import { insideTask } from "./commands/inside";
import { nextTask } from "./commands/next";
import { parseTask } from "./commands/parse";
import { surprisalTask } from "./commands/surprisal";
import { traceTask } from "./commands/trace";
import type { SentenceFlags } from "./options";
import type { Task } from "./task";
import { startTask } from "./task";

const TASKS = [parseTask, countTask, insideTask, surprisalTask, nextTask, traceTask] as readonly Task[];

export const answerBatch: (batch: never) => unknown = batchAnswerer(
  (grammar, { name, flags }: { name: string; flags: SentenceFlags }): ((item: never) => unknown) =>
    name === "annotate"
      ? startAnnotating(grammar, flags)
      : startTask(TASKS.find((task) => task.name === name) as Task, grammar, flags),
);
