// A worker's side of `mapOnThreads`.
import type { Grammar } from "../grammar/grammar";
import { readGrammar } from "../notation/read";
import type { Problem } from "../support/errors";
import { InputError } from "../support/errors";

/** Is called once on each thread, and returns the function that answers items there. */
export type StartAnswering<Settings, Item, Answer> = (grammar: Grammar, settings: Settings) => (item: Item) => Answer;

export interface Batch<Settings, Item> {
  /** A compiled file in shared memory, so that it goes along with every batch and is never copied. */
  readonly grammar: Uint8Array;
  readonly settings: Settings;
  readonly items: readonly Item[];
}

export type BatchResult<Answer> =
  { readonly answers: Answer[]; readonly milliseconds: number } | { readonly problems: readonly Problem[] };

/** Makes what a worker's module must export under the name `answerBatch`. */
export function batchAnswerer<Settings, Item, Answer>(
  start: StartAnswering<Settings, Item, Answer>,
): (batch: never) => unknown {
  let answer: ((item: Item) => Answer) | undefined;
  return ({ grammar, settings, items }: Batch<Settings, Item>): BatchResult<Answer> => {
    try {
      answer ??= start(readGrammar(grammar), settings);
      const began = performance.now();
      const answers: Answer[] = [];
      for (const item of items) answers.push(answer(item));
      return { answers, milliseconds: performance.now() - began };
    } catch (error) {
      if (error instanceof InputError) return { problems: error.problems };
      throw error;
    }
  };
}
