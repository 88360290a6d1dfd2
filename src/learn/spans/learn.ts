// From a treebank to a grammar with a span model.

import { seededRandom } from "../../algebra/random";
import { SPLITS, type Split } from "../../grammar/conventions";
import { Grammar } from "../../grammar/grammar";
import { withLearned } from "../../grammar/learned";
import { packSpanModel, retuned, SpanModel } from "../../neural/span-model";
import { Parser } from "../../parser/parser";
import type { Problem } from "../../support/errors";
import type { OptionShape } from "../../support/options";
import { CALLBACK, checkOptions, FLAG, NUMBER, oneOf, positive, satisfying, TEXT } from "../../support/options";
import { packJson } from "../../support/packing";
import type { Tree } from "../../tree/tree";
import { score } from "../../treebank/score/score";
import { learnDependencies } from "../dependencies";
import { induceThriftily } from "../induce/induce";
import { compact } from "./compact";
import type { Corpus } from "./corpus";
import { corpusOf } from "./corpus";
import { spanF1 } from "./evaluate";
import { examplesOf, inventoryOf, wordsOf } from "./examples";
import type { Assistant } from "./learner";
import { newAssistant } from "./learner";
import type { Regime } from "./regime";
import { regimeFor } from "./regime";
import { Trainer } from "./trainer";
import { MOST_TRIALS, tune, USUAL_TUNING } from "./tune";
import { commonWordsOf } from "./word-guesser";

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
  /** Sentences of the treebank with their dependencies, as `readConllu` gives them. The model learns those too. */
  readonly dependencies?: Iterable<Tree>;
  /** The same seed gives the same model. 1 by default. */
  readonly seed?: number;
  /** The passes over the treebank: by default 20, and fewer for one of over 400,000 words. */
  readonly epochs?: number;
  /** Keeps labels such as `NP-SBJ`. */
  readonly functionTags?: boolean;
  /** How the model is to cut its texts, unless a parser is told otherwise: at spaces by default. */
  readonly split?: Split;
  /** Credit and licence, which the model's file then carries. */
  readonly notice?: string;
  /** Is called several times a second. */
  onProgress?(progress: LearningProgress): void;
  onNote?(note: Problem): void;
  /** An `AbortSignal`, which ends the learning early with the best model so far. */
  readonly signal?: { readonly aborted: boolean };
}

const ANY_OBJECT = satisfying((value) => typeof value === "object", "an object");

export const LEARN_OPTIONS: OptionShape<LearnOptions> = {
  dev: ANY_OBJECT,
  dependencies: ANY_OBJECT,
  seed: NUMBER,
  epochs: positive(10_000),
  functionTags: FLAG,
  split: oneOf(SPLITS),
  notice: TEXT,
  onProgress: CALLBACK,
  onNote: CALLBACK,
  signal: ANY_OBJECT,
};

const REPORT_MILLISECONDS = 200;

/** The work pauses at each of these, and may be ended there. */
interface Checkpoint extends Omit<LearningProgress, "epochs" | "secondsLeft"> {
  /** The part of the stage that is done. */
  readonly done: number;
  /** The best span model so far. */
  best(): Uint8Array;
}

/** What a model is learned from, and how. */
interface Course {
  readonly corpus: Corpus;
  readonly regime: Regime;
  readonly assistant: Assistant;
  readonly options: LearnOptions;
}

async function* training({ corpus, regime, assistant, options }: Course): AsyncGenerator<Checkpoint, Uint8Array> {
  const { short, dev, root } = corpus;
  const { epochs, widths, dropout, leastSeen } = regime;
  const { inventory, counts } = inventoryOf(short, root, leastSeen);
  const { features, tags, classes } = inventory;
  const shape = { featureCount: features.length, tagCount: tags.length, classCount: classes.length, ...widths };
  const examples = examplesOf(short, inventory);
  const setup = { shape, dropout, commonWords: commonWordsOf(examples) };
  const trainer = new Trainer(setup, regime, counts, seededRandom(options.seed ?? 1), assistant);
  const current = (): Uint8Array => packSpanModel(trainer.learner.network, inventory, USUAL_TUNING);
  let kept: { readonly bytes: Uint8Array; readonly f1: number } | undefined;
  const best = (): Uint8Array => kept?.bytes ?? current();
  for (let epoch = 0; epoch < epochs; epoch++) {
    const batches = trainer.batches(examples);
    for (const [at, batch] of batches.entries()) {
      const done = (epoch + (at + 0.5) / batches.length) / epochs;
      await trainer.step(batch, done);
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

/** All of the model but its network. */
function grammarOf({ corpus, regime, options }: Course): Grammar {
  const { dependencies, functionTags, split, notice, seed = 1, onNote = (): void => {} } = options;
  function* allTrees(): Generator<Tree> {
    yield* corpus.trees;
    yield* corpus.dev;
  }
  const dependencyModel = dependencies && learnDependencies(allTrees(), dependencies, seed, onNote);
  const induced = induceThriftily(
    corpus.trees,
    { functionTags, with: regime.hasNumber ? ["number"] : [] },
    regime.thrift,
  );
  const { table, attachments } = compact(induced);
  const noticed = withLearned(attachments, "notice", notice === undefined ? undefined : packJson(notice));
  return Grammar.of(
    { ...table, conventions: { ...table.conventions, split } },
    withLearned(noticed, "dependency model", dependencyModel),
  );
}

function combined({ table, attachments }: Grammar, spanModel: Uint8Array): Grammar {
  return Grammar.of(table, withLearned(attachments, "span model", spanModel));
}

async function* learning(course: Course, grammar: Grammar): AsyncGenerator<Checkpoint> {
  const { corpus, regime, options } = course;
  const { dev } = corpus;
  const { epochs } = regime;
  const trained = yield* training(course);
  if (dev.length === 0) return;
  const trials = tune((tuning) => {
    const parser = new Parser(combined(grammar, retuned(trained, tuning)), { dependencies: false });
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
 * `compileGrammar` stores both. It takes minutes or hours, and lets other work run meanwhile.
 */
export async function learn(treebank: Iterable<Tree>, options: LearnOptions = {}): Promise<Grammar> {
  checkOptions(options, LEARN_OPTIONS);
  return learnWith(newAssistant(), treebank, options);
}

export async function learnWith(
  assistant: Assistant,
  treebank: Iterable<Tree>,
  options: LearnOptions,
): Promise<Grammar> {
  const { dev, functionTags = false, onProgress, onNote = (): void => {}, signal } = options;
  const corpus = corpusOf(treebank, dev, functionTags, onNote);
  const usual = regimeFor(corpus.wordCount);
  const epochs = Math.ceil(options.epochs ?? usual.epochs);
  const course = { corpus, regime: { ...usual, epochs }, assistant, options };
  const grammar = grammarOf(course);
  let last: Checkpoint | undefined;
  let began = Date.now();
  let reported = Date.now();
  for await (const checkpoint of learning(course, grammar)) {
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
