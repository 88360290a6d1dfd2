// From a treebank to a grammar with a span model.

import { seededRandom } from "../../algebra/random";
import { Grammar } from "../../grammar/grammar";
import { withSpanModel } from "../../grammar/learned";
import { packSpanModel, retuned, SpanModel } from "../../neural/span-model";
import { Parser } from "../../parser/parser";
import type { Problem } from "../../support/errors";
import type { OptionShape } from "../../support/options";
import { CALLBACK, checkOptions, FLAG, NUMBER, positive, satisfying } from "../../support/options";
import type { Tree } from "../../tree/tree";
import { score } from "../../treebank/score/score";
import { induce } from "../induce/induce";
import { compact } from "./compact";
import type { Corpus } from "./corpus";
import { corpusOf } from "./corpus";
import { spanF1 } from "./evaluate";
import { examplesOf, inventoryOf, wordsOf } from "./examples";
import { Trainer } from "./trainer";
import { MOST_TRIALS, tune, USUAL_TUNING } from "./tune";

/** How far `learn` has come. */
export interface LearningProgress {
  /** The span model is trained first, and then its combination with the grammar is tuned. */
  readonly stage: "training" | "tuning";
  /** The passes over the treebank that are done, of `epochs`. */
  readonly epoch: number;
  readonly epochs: number;
  /** An estimate, for this stage. */
  readonly secondsLeft: number;
  /** The best so far on the development trees: in training of the span model alone, and in tuning of whole parses. */
  readonly f1?: number;
}

/** How to learn a model. */
export interface LearnOptions {
  /** Trees to choose the epoch and the settings by. By default a twentieth of the treebank is held out. */
  readonly dev?: Iterable<Tree>;
  /** The same seed gives the same model. 1 by default. */
  readonly seed?: number;
  /** The passes over the treebank: 20 by default. */
  readonly epochs?: number;
  /** Keeps labels such as `NP-SBJ`. */
  readonly functionTags?: boolean;
  /** Is called several times a second. */
  onProgress?(progress: LearningProgress): void;
  onNote?(note: Problem): void;
  /** An `AbortSignal`, which ends the learning early with the best model so far. */
  readonly signal?: { readonly aborted: boolean };
}

const ANY_OBJECT = satisfying((value) => typeof value === "object", "an object");

export const LEARN_OPTIONS: OptionShape<LearnOptions> = {
  dev: ANY_OBJECT,
  seed: NUMBER,
  epochs: positive(10_000),
  functionTags: FLAG,
  onProgress: CALLBACK,
  onNote: CALLBACK,
  signal: ANY_OBJECT,
};
const DEFAULT_EPOCHS = 20;

const WIDTHS = { layers: 2, embedding: 96, state: 128, span: 128 };
const REPORT_MILLISECONDS = 200;

/** The work pauses at each of these, and may be ended there. */
interface Checkpoint extends Omit<LearningProgress, "epochs" | "secondsLeft"> {
  /** The part of the stage that is done. */
  readonly done: number;
  /** The best span model so far. */
  best(): Uint8Array;
}

function* training({ short, dev, root }: Corpus, epochs: number, seed: number): Generator<Checkpoint, Uint8Array> {
  const { inventory, counts } = inventoryOf(short, root);
  const { features, tags, classes } = inventory;
  const shape = { featureCount: features.length, tagCount: tags.length, classCount: classes.length, ...WIDTHS };
  const trainer = new Trainer(shape, examplesOf(short, inventory), counts, seededRandom(seed));
  const current = (): Uint8Array => packSpanModel(trainer.network, inventory, USUAL_TUNING);
  let kept: { readonly bytes: Uint8Array; readonly f1: number } | undefined;
  const best = (): Uint8Array => kept?.bytes ?? current();
  for (let epoch = 0; epoch < epochs; epoch++) {
    const batches = trainer.batches();
    for (const [at, batch] of batches.entries()) {
      const done = (epoch + (at + 0.5) / batches.length) / epochs;
      trainer.step(batch, done);
      yield { stage: "training", epoch, done, f1: kept?.f1, best };
    }
    if (dev.length > 0) {
      const bytes = current();
      const f1 = spanF1(new SpanModel(bytes), dev);
      if (f1 >= (kept?.f1 ?? 0)) kept = { bytes, f1 };
    }
    yield { stage: "training", epoch: epoch + 1, done: (epoch + 1) / epochs, f1: kept?.f1, best };
  }
  return best();
}

function combined({ table, attachments }: Grammar, spanModel: Uint8Array): Grammar {
  return Grammar.of(table, withSpanModel(attachments, spanModel));
}

function* learning(corpus: Corpus, grammar: Grammar, epochs: number, options: LearnOptions): Generator<Checkpoint> {
  const { dev } = corpus;
  const trained = yield* training(corpus, epochs, options.seed ?? 1);
  if (dev.length === 0) return;
  const trials = tune((tuning) => {
    const parser = new Parser(combined(grammar, retuned(trained, tuning)));
    const parses = dev.map((tree) => parser.parse(wordsOf(tree)).tree);
    return score(dev, parses, { functionTags: options.functionTags }).f1;
  });
  let count = 0;
  for (const { tuning, f1 } of trials) {
    yield { stage: "tuning", epoch: epochs, done: ++count / MOST_TRIALS, f1, best: () => retuned(trained, tuning) };
  }
}

/**
 * Induces a grammar from trees of any language, and trains a model of labelled spans to steer it. A `Parser` uses both, and
 * `compileGrammar` stores both. It takes minutes, and lets other work run meanwhile.
 */
export async function learn(treebank: Iterable<Tree>, options: LearnOptions = {}): Promise<Grammar> {
  checkOptions(options, LEARN_OPTIONS);
  const { dev, functionTags = false, onProgress, onNote = (): void => {}, signal } = options;
  const epochs = Math.ceil(options.epochs ?? DEFAULT_EPOCHS);
  const corpus = corpusOf(treebank, dev, functionTags, onNote);
  const grammar = compact(induce(corpus.trees, { functionTags }));
  let last: Checkpoint | undefined;
  let [began, reported] = [Date.now(), Date.now()];
  for (const checkpoint of learning(corpus, grammar, epochs, options)) {
    const { stage, epoch, done, f1 } = checkpoint;
    const isNews = epoch !== last?.epoch || stage === "tuning";
    if (last && stage !== last.stage) began = reported;
    last = checkpoint;
    if (!isNews && Date.now() < reported + REPORT_MILLISECONDS) continue;
    reported = Date.now();
    onProgress?.({ stage, epoch, epochs, secondsLeft: (((reported - began) / 1000) * (1 - done)) / done, f1 });
    await new Promise((resume) => setTimeout(resume));
    if (signal?.aborted) break;
  }
  return combined(grammar, (last as Checkpoint).best());
}
