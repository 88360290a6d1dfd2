// The entry point of a thread of `trainOnThreads` or `learnFiles`.

import { startCounting } from "../learn/expectation";
import { newAssistant } from "../learn/spans/learner";
import { batchAnswerer } from "./worker";

export const answerBatch: (batch: never) => unknown = batchAnswerer(startCounting);

export const assist: (assignment: never) => unknown = newAssistant();
