import { join } from "node:path";
import type { Grammar } from "../grammar/grammar";
import type { Finding } from "../learn/expectation";
import { startCounting } from "../learn/expectation";
import type { TrainOptions } from "../learn/train";
import { corpusOf, rounds, TRAIN_OPTIONS } from "../learn/train";
import { CALLBACK, checkOptions, positive } from "../support/options";
import type { Sentence } from "../tree/token";
import { mapOnThreads } from "./threads";

/** What became of one sentence in one round. */
export interface TrainingSentence {
  /** Counted from 1. */
  readonly round: number;
  /** Counted from 0. */
  readonly index: number;
  readonly isParsed: boolean;
  /** Why it was given up, if it was. */
  readonly refusal?: string;
}

/** How to train on threads. */
export interface TrainOnThreadsOptions extends TrainOptions {
  /** The number of threads. By default all cores are used, once there is enough work to gain. */
  readonly jobs?: number;
  /** Is told of each sentence, in order. */
  readonly onSentence?: (sentence: TrainingSentence) => void;
}

/** As `train`, with the same result. */
export async function trainOnThreads(
  grammar: Grammar,
  sentences: Iterable<Sentence>,
  options: TrainOnThreadsOptions = {},
): Promise<Grammar> {
  checkOptions(options, { ...TRAIN_OPTIONS, jobs: positive(), onSentence: CALLBACK });
  const { split, maxMemory, maxWork, jobs, onSentence } = options;
  const corpus = corpusOf(sentences);
  const loop = rounds(grammar, options);
  for (;;) {
    const { done, value: round } = loop.next();
    if (done) return round;
    let index = 0;
    await mapOnThreads({
      grammar: round.grammar,
      prepare: "training",
      start: startCounting,
      worker: join(__dirname, "train-worker.cjs"),
      settings: { split, maxMemory, maxWork },
      batches: [corpus],
      jobs,
      deliver(_, finding) {
        round.add(finding);
        onSentence?.({
          round: round.number,
          index: index++,
          isParsed: finding.evidence !== undefined,
          refusal: finding.refusal,
        });
      },
      lost: (_, reason): Finding => ({ refusal: `a worker died on this sentence: ${reason}` }),
    });
  }
}
