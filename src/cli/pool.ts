// Worker threads that share one compiled grammar.
import { join } from "node:path";
import type Tinypool from "tinypool";
import { tableOf } from "../grammar/grammar";
import { type Grammar, InputError } from "../index";
import { modelOf } from "../parser/model";
import type { SentenceFlags } from "./options";
import { printError } from "./output";
import type { Deliver } from "./runner";
import { packGrammar } from "./shipment";
import { type Answer, refuseLine, type SentenceLine, type Task } from "./task";
import type { BatchResult, WorkerData } from "./worker";

interface PoolSetup {
  readonly task: Task;
  readonly grammar: Grammar;
  readonly flags: SentenceFlags;
  readonly threads: number;
  readonly deliver: Deliver;
}

/** A batch should take about this long: enough to hide the cost of a message, and little enough to share out evenly. */
const BATCH_MILLISECONDS = 20;
const LARGEST_BATCH = 500;
const BATCHES_PER_THREAD = 8;

export class Pool {
  /** For each batch under way, the moment when it and all before it are delivered. */
  private readonly deliveries: Promise<void>[] = [];
  private batchSize = 1;
  private milliseconds = 0;
  private answered = 0;

  private constructor(
    private readonly workers: Tinypool,
    private readonly setup: PoolSetup,
  ) {}

  static async start(setup: PoolSetup): Promise<Pool> {
    const { task, grammar, flags, threads } = setup;
    const model = modelOf(tableOf(grammar));
    model.compiled(task.purpose);
    const workerData: WorkerData = { task: task.name, flags, shipment: packGrammar(model) };
    const { Tinypool } = await (require(join(__dirname, "threads.cjs")) as typeof import("./threads")).loadTinypool();
    const filename = join(__dirname, "worker.cjs");
    return new Pool(
      new Tinypool({ filename, name: "answerBatch", minThreads: threads, maxThreads: threads, workerData }),
      setup,
    );
  }

  /** Returns once the last of the lines is under way, which waits for earlier ones to be delivered. */
  async submit(lines: readonly SentenceLine[]): Promise<void> {
    for (let next = 0; next < lines.length; ) {
      if (this.deliveries.length >= this.setup.threads * BATCHES_PER_THREAD) await this.deliveries.shift();
      const fairShare = Math.ceil((lines.length - next) / (2 * this.setup.threads));
      const batch = lines.slice(next, next + Math.min(this.batchSize, fairShare));
      next += batch.length;
      const delivery = Promise.all([this.answer(batch), this.deliveries.at(-1)]).then(async ([answers]) => {
        for (const [at, answer] of answers.entries()) await this.setup.deliver(batch[at], answer);
      });
      // A failure surfaces where the delivery is awaited.
      delivery.catch(() => {});
      this.deliveries.push(delivery);
    }
  }

  async finish(): Promise<void> {
    try {
      await this.deliveries.at(-1);
    } finally {
      await this.workers.destroy();
    }
  }

  /** When a worker dies, its sentences are tried again one by one, so that only the one that kills it is lost. */
  private async answer(batch: readonly SentenceLine[], isRetry = false): Promise<Answer[]> {
    let result: BatchResult;
    try {
      result = await this.workers.run(batch);
    } catch (error) {
      const cause = (error as Error).message;
      if (isRetry)
        return [refuseLine(this.setup.task, batch[0], this.setup.flags, `a worker died on this sentence: ${cause}`)];
      printError(`a worker died (${cause}); its sentences are tried again`);
      return (await Promise.all(batch.map((line) => this.answer([line], true)))).flat();
    }
    if ("problems" in result) throw new InputError(result.problems);
    this.milliseconds += result.milliseconds;
    this.answered += batch.length;
    this.batchSize = Math.min(LARGEST_BATCH, Math.ceil((BATCH_MILLISECONDS * this.answered) / this.milliseconds));
    return result.answers;
  }
}
