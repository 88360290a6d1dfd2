// Works through items, on this thread or on several, and delivers the answers in order.

import { compiledOf } from "../fsa/compiled";
import type { Grammar } from "../grammar/grammar";
import { checkOptions, positive } from "../support/options";
import { threadCount } from "./machine";
import { Pool, startWorkers } from "./pool";
import type { StartAnswering } from "./worker";

/** Work that is to be shared between threads. Settings, items and answers must be plain data. */
export interface ThreadWork<Settings, Item, Answer> {
  /** The grammar; or a function that opens it, which is called while the threads start. */
  readonly grammar: Grammar | (() => Promise<Grammar>);
  /** What to compile once for all threads: for trees and counts, the default; for probabilities; or for training. */
  readonly prepare?: "search" | "sums" | "training";
  readonly start: StartAnswering<Settings, Item, Answer>;
  /** The path or file URL of a module that has `export const answerBatch = batchAnswerer(start)`. */
  readonly worker: string;
  readonly settings: Settings;
  /** The items, in batches as they come. */
  readonly batches: AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>;
  /** The number of threads, this one included. By default all cores are used, once there is enough work to gain. */
  readonly jobs?: number;
  /** Is given each answer, in the order of the items. */
  deliver(item: Item, answer: Answer): Promise<void> | void;
  /** Is told when a worker dies. Its items are then tried again one by one. */
  onDeath?(reason: string): void;
  /** The answer for an item on which a second worker died. Without it, that is an error. */
  lost?(item: Item, reason: string): Answer;
}

/** Threads take a while to start: they pay once this much time is spent, and this much work is in sight. */
const SPENT_MILLISECONDS = 300;
const AHEAD_MILLISECONDS = 1200;

function inSharedMemory(bytes: Uint8Array): Uint8Array {
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

function giveUp(_item: unknown, reason: string): never {
  throw new Error(`a worker died: ${reason}`);
}

/** Answers many items under one grammar, which is compiled once and shared by all threads. */
export async function mapOnThreads<Settings, Item, Answer>(work: ThreadWork<Settings, Item, Answer>): Promise<void> {
  const { worker, settings, jobs, deliver, prepare = "search", onDeath = (): void => {}, lost = giveUp } = work;
  checkOptions({ jobs }, { jobs: positive() });
  const threads = threadCount(jobs && Math.ceil(jobs));
  let workers = threads > 1 && jobs ? await startWorkers(worker, threads - 1) : undefined;
  let pool: Pool<Item, Answer> | undefined;
  try {
    const grammar = typeof work.grammar === "function" ? await work.grammar() : work.grammar;
    const answerHere = work.start(grammar, settings);
    const startPool = async (): Promise<Pool<Item, Answer>> => {
      workers ??= await startWorkers(worker, threads - 1);
      const compiled = compiledOf(grammar);
      const file = compiled.toFile(
        grammar.isLearned && prepare === "search" ? compiled.madeParts : [prepare, ...compiled.madeParts],
      );
      const shared = { grammar: inSharedMemory(file), settings };
      return new Pool(workers, { worker, shared, threads, answerHere, deliver, onDeath, lost });
    };
    if (workers) pool = await startPool();
    let spent = 0;
    let done = 0;
    for await (const items of work.batches) {
      let next = 0;
      for (; !pool && next < items.length; next++) {
        const began = performance.now();
        const answer = answerHere(items[next]);
        // The first answer includes compiling.
        if (done++ > 0) spent += performance.now() - began;
        await deliver(items[next], answer);
        const ahead = items.length - next - 1;
        // A long run whose items come in bulk is taken to go on as long again.
        const inSight = Math.max((ahead * spent) / done, ahead > threads ? spent : 0);
        if (threads > 1 && spent > SPENT_MILLISECONDS && inSight > AHEAD_MILLISECONDS) pool = await startPool();
      }
      await pool?.submit(items.slice(next));
    }
  } finally {
    await (pool ? pool.finish() : workers?.destroy());
  }
}
