// The entry point of a worker thread.

import { batchAnswerer } from "../node/index";
import { COMMANDS } from "./commands";
import type { SentenceFlags } from "./options";
import type { Task } from "./task";
import { startTask } from "./task";

export const answerBatch: (batch: never) => unknown = batchAnswerer(
  (grammar, { name, flags }: { name: string; flags: SentenceFlags }) =>
    startTask(COMMANDS.find((command) => command.task?.name === name)?.task as Task, grammar, flags),
);
