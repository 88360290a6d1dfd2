// The entry point of a thread of `trainOnThreads`.

import { startCounting } from "../learn/expectation";
import { batchAnswerer } from "./worker";

export const answerBatch: (batch: never) => unknown = batchAnswerer(startCounting);
