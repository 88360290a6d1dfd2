// Shares sentences out between this thread and workers, which are handed the compiled grammar.
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { serialize } from "node:v8";
import type Tinypool from "tinypool";
import { modelOf } from "../fsa/model";
import { tableOf } from "../grammar/grammar";
import { type Grammar, InputError } from "../index";
import type { SentenceFlags } from "./options";
import { printError } from "./output";
import { packGrammar } from "./shipment";
import { type Answer, type Deliver, refuseLine, type SentenceLine, type Task } from "./task";
import type { BatchResult, Job } from "./worker";

interface PoolSetup {
  readonly task: Task;
  readonly grammar: Grammar;
  readonly flags: SentenceFlags;
  /** This thread counts as one. */
  readonly threads: number;
  readonly answerHere: (line: SentenceLine) => Answer;
  readonly deliver: Deliver;
}

/** A batch should take about this long: enough to hide the cost of a message, and little enough to share out evenly. */
const BATCH_MILLISECONDS = 40;
const LARGEST_BATCH = 1000;
/** A worker holds its next batches, so that it never waits while this thread parses. */
const BATCHES_PER_WORKER = 4;
/** Answers that wait for an earlier one are held, up to this many batches a thread. */
const HELD_PER_THREAD = 32;

export async function startWorkers(count: number): Promise<Tinypool> {
  const { loadTinypool }: typeof import("./threads") = require(join(__dirname, "threads.cjs"));
  const { Tinypool } = await loadTinypool();
  return new Tinypool({
    filename: join(__dirname, "worker.cjs"),
    name: "answerBatch",
    minThreads: count,
    maxThreads: count,
    concurrentTasksPerWorker: BATCHES_PER_WORKER,
  });
}

export class Pool {
  /** For each batch under way, the moment when it and all before it are delivered. */
  private readonly deliveries: Promise<void>[] = [];
  /** Shared memory, so that it goes along with every batch and is never copied: a worker that is new needs it too. */
  private readonly job: Uint8Array;
  private batchesAway = 0;
  private milliseconds = 0;
  private answered = 0;

  constructor(
    private readonly workers: Tinypool,
    private readonly setup: PoolSetup,
  ) {
    const { task, grammar, flags } = setup;
    const model = modelOf(tableOf(grammar));
    model.compiled(task.purpose);
    const bytes = serialize({ task: task.name, flags, shipment: packGrammar(model) } satisfies Job);
    this.job = new Uint8Array(new SharedArrayBuffer(bytes.length));
    this.job.set(bytes);
  }

  /** Returns once the last of the lines is under way, which waits for earlier ones to be delivered. */
  async submit(lines: readonly SentenceLine[]): Promise<void> {
    const { threads, deliver } = this.setup;
    for (let next = 0; next < lines.length; ) {
      if (this.deliveries.length >= threads * HELD_PER_THREAD) await this.deliveries.shift();
      const timely = this.answered > 0 ? (BATCH_MILLISECONDS * this.answered) / this.milliseconds : 1;
      const fairShare = (lines.length - next) / (2 * BATCHES_PER_WORKER * threads);
      const batch = lines.slice(next, next + Math.ceil(Math.min(timely, fairShare, LARGEST_BATCH)));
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
      await this.workers.destroy();
    }
  }

  private async answerHere(batch: readonly SentenceLine[]): Promise<Answer[]> {
    const began = performance.now();
    const answers = batch.map((line) => this.setup.answerHere(line));
    return this.accept({ answers, milliseconds: performance.now() - began });
  }

  private async answerAway(lines: readonly SentenceLine[]): Promise<Answer[]> {
    this.batchesAway++;
    const result: BatchResult = await this.workers
      .run({ job: this.job, lines })
      .catch((error) => this.retry(lines, error));
    this.batchesAway--;
    return this.accept(result);
  }

  /** When a worker dies, its sentences are tried again one by one, so that only the one that kills it is lost. */
  private async retry(lines: readonly SentenceLine[], { message }: Error): Promise<BatchResult> {
    const { task, flags } = this.setup;
    printError(`a worker died (${message}); its sentences are tried again`);
    const spare = await startWorkers(1);
    const answers: Answer[] = [];
    for (const line of lines) {
      const result: BatchResult | Error = await spare
        .run({ job: this.job, lines: [line] })
        .catch((error: Error) => error);
      if ("message" in result)
        answers.push(refuseLine(task, line, flags, `a worker died on this sentence: ${result.message}`));
      else answers.push(...this.accept(result));
    }
    await spare.destroy();
    return { answers, milliseconds: 0 };
  }

  private accept(result: BatchResult): Answer[] {
    if ("problems" in result) throw new InputError(result.problems);
    this.milliseconds += result.milliseconds;
    this.answered += result.answers.length;
    return result.answers;
  }
}
