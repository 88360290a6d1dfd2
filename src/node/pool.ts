// Shares items out between this thread and workers, which are handed the compiled grammar.
import { setImmediate } from "node:timers/promises";
import type Tinypool from "tinypool";
import { InputError } from "../support/errors";
import type { Batch, BatchResult } from "./worker";

export interface PoolSetup<Item, Answer> {
  readonly worker: string;
  /** What goes along with every batch. */
  readonly shared: Omit<Batch<unknown, Item>, "items">;
  /** This thread counts as one. */
  readonly threads: number;
  answerHere(item: Item): Answer;
  deliver(item: Item, answer: Answer): Promise<void> | void;
  onDeath(reason: string): void;
  lost(item: Item, reason: string): Answer;
}

/** A batch should take about this long: enough to hide the cost of a message, and little enough to share out evenly. */
const BATCH_MILLISECONDS = 40;
const LARGEST_BATCH = 1000;
/** A worker holds its next batches, so that it never waits while this thread parses. */
const BATCHES_PER_WORKER = 4;
/** Answers that wait for an earlier one are held, up to this many batches a thread. */
const HELD_PER_THREAD = 32;

export async function startWorkers(filename: string, count: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  const workers = new Tinypool({
    filename,
    name: "answerBatch",
    minThreads: count,
    maxThreads: count,
    concurrentTasksPerWorker: BATCHES_PER_WORKER,
  });
  // The pool reports a dead worker's late answer as an error of its own. That worker's batches have failed already.
  return workers.on("error", () => {});
}

export class Pool<Item, Answer> {
  /** For each batch under way, the moment when it and all before it are delivered. */
  private readonly deliveries: Promise<void>[] = [];
  private isClosed = false;
  private batchesAway = 0;
  private milliseconds = 0;
  private answered = 0;

  constructor(
    private readonly workers: Tinypool,
    private readonly setup: PoolSetup<Item, Answer>,
  ) {}

  /** Returns once the last of the items is under way, which waits for earlier ones to be delivered. */
  async submit(items: readonly Item[]): Promise<void> {
    const { threads, deliver } = this.setup;
    for (let next = 0; next < items.length; ) {
      if (this.deliveries.length >= threads * HELD_PER_THREAD) await this.deliveries.shift();
      const timely = this.answered > 0 ? (BATCH_MILLISECONDS * this.answered) / this.milliseconds : 1;
      const fairShare = (items.length - next) / (2 * BATCHES_PER_WORKER * threads);
      const batch = items.slice(next, next + Math.ceil(Math.min(timely, fairShare, LARGEST_BATCH)));
      next += batch.length;
      const isHere = this.batchesAway >= (threads - 1) * BATCHES_PER_WORKER;
      const answering = isHere ? this.answerHere(batch) : this.answerAway(batch);
      const delivery = Promise.all([answering, this.deliveries.at(-1)]).then(async ([answers]) => {
        for (const [at, answer] of answers.entries()) await deliver(batch[at], answer);
      });
      // A failure surfaces where the delivery is awaited.
      delivery.catch(() => {});
      this.deliveries.push(delivery);
      if (isHere) await setImmediate();
    }
  }

  async finish(): Promise<void> {
    try {
      await this.deliveries.at(-1);
    } finally {
      this.isClosed = true;
      await this.workers.destroy();
    }
  }

  private async answerHere(batch: readonly Item[]): Promise<Answer[]> {
    const began = performance.now();
    const answers = batch.map((item) => this.setup.answerHere(item));
    return this.accept({ answers, milliseconds: performance.now() - began });
  }

  private async answerAway(items: readonly Item[]): Promise<Answer[]> {
    this.batchesAway++;
    const result: BatchResult<Answer> = await this.workers
      .run({ ...this.setup.shared, items })
      .catch((error) => this.retry(items, error));
    this.batchesAway--;
    return this.accept(result);
  }

  /** When a worker dies, its items are tried again one by one, so that only the one that kills it is lost. */
  private async retry(items: readonly Item[], { message }: Error): Promise<BatchResult<Answer>> {
    const { worker, onDeath, lost } = this.setup;
    // Closing the pool after a failure ends the batches that are still away.
    if (this.isClosed) return { answers: [], milliseconds: 0 };
    onDeath(message);
    const spare = await startWorkers(worker, 1);
    const answers: Answer[] = [];
    for (const item of items) {
      const result: BatchResult<Answer> | Error = await spare
        .run({ ...this.setup.shared, items: [item] })
        .catch((error: Error) => error);
      if ("message" in result) answers.push(lost(item, result.message));
      else answers.push(...this.accept(result));
    }
    await spare.destroy();
    return { answers, milliseconds: 0 };
  }

  private accept(result: BatchResult<Answer>): Answer[] {
    if ("problems" in result) throw new InputError(result.problems);
    this.milliseconds += result.milliseconds;
    this.answered += result.answers.length;
    return result.answers;
  }
}
