// Inside-outside re-estimation (Baker 1979): expectation maximisation over plain sentences.

import { Grammar, refuseFeatures, tableOf } from "../grammar/grammar";
import { SENTENCE_OPTIONS, type SentenceOptions } from "../parser/options";
import { withCounts } from "../rewrite/rewrite";
import { refuse } from "../support/errors";
import type { OptionShape } from "../support/options";
import { CALLBACK, checkOptions, NUMBER, positive } from "../support/options";
import type { Sentence } from "../tree/token";
import type { Finding } from "./expectation";
import { startCounting } from "./expectation";

/** How the grammar fitted the sentences at the start of a round. */
export interface TrainingRound {
  /** Counted from 1. */
  readonly round: number;
  /** Bits a word, over the sentences that have a parse. */
  readonly crossEntropy: number;
  readonly parsed: number;
  /** The sentences that were left out: they have no parse, or are past a limit. */
  readonly unparsed: number;
}

/** How to train. */
export interface TrainOptions extends SentenceOptions {
  /** The most rounds: 100 by default. */
  readonly iterations?: number;
  /** Stops once a round gains fewer bits a word than this: 0.0001 by default. */
  readonly tolerance?: number;
  /** Is told of each round. */
  readonly onRound?: (round: TrainingRound) => void;
}

/** The maximisation step. A category that no sentence used keeps its rules as they were. */
function reestimate(grammar: Grammar, counts: Float64Array): Grammar {
  const table = tableOf(grammar);
  const { lhs, probability } = table;
  const totals = new Float64Array(table.categoryCount);
  for (const [rule, count] of counts.entries()) totals[lhs[rule]] += count;
  return Grammar.of(
    withCounts(
      table,
      counts.map((count, rule) => (totals[lhs[rule]] > 0 ? count : probability[rule])),
    ),
  );
}

/** The sums of one round. */
export class Round {
  readonly counts: Float64Array;
  weight = 0;
  wordCount = 0;
  parsed = 0;
  unparsed = 0;

  constructor(
    readonly number: number,
    readonly grammar: Grammar,
  ) {
    this.counts = new Float64Array(tableOf(grammar).lhs.length);
  }

  /** Sentences must be added in order, so that the sums do not depend on threads. */
  add({ evidence }: Finding): void {
    this[evidence ? "parsed" : "unparsed"]++;
    if (!evidence) return;
    this.weight += evidence.weight;
    this.wordCount += evidence.wordCount;
    for (const [rule, expected] of evidence.counts) this.counts[rule] += expected;
  }
}

/** The loop of training. Whoever drives it adds all sentences to each round that it yields, and gets the grammar at last. */
export function* rounds(
  initial: Grammar,
  { iterations = 100, tolerance = 1e-4, onRound }: TrainOptions,
): Generator<Round, Grammar> {
  refuseFeatures(initial, "training");
  let grammar = initial;
  let lastEntropy = Infinity;
  for (let number = 1; ; number++) {
    const round = new Round(number, grammar);
    yield round;
    const { weight, wordCount, parsed, unparsed, counts } = round;
    if (parsed === 0) refuse("no sentence has a parse, so there is nothing to train on");
    const crossEntropy = weight / (wordCount || 1);
    onRound?.({ round: number, crossEntropy, parsed, unparsed });
    grammar = reestimate(grammar, counts);
    // The first round can lose, where the grammar's probabilities added up to more than 1.
    if (number >= iterations || Math.abs(lastEntropy - crossEntropy) < tolerance) return grammar;
    lastEntropy = crossEntropy;
  }
}

export const TRAIN_OPTIONS: OptionShape<TrainOptions> = {
  iterations: positive(),
  tolerance: NUMBER,
  onRound: CALLBACK,
  ...SENTENCE_OPTIONS,
};

export function corpusOf(sentences: Iterable<Sentence>): Sentence[] {
  return typeof sentences === "string" ? refuse("expected a list of sentences, not one string") : Array.from(sentences);
}

/** Re-estimates a grammar's probabilities from plain sentences. A rule that no sentence can use is dropped. */
export function train(grammar: Grammar, sentences: Iterable<Sentence>, options: TrainOptions = {}): Grammar {
  checkOptions(options, TRAIN_OPTIONS);
  const corpus = corpusOf(sentences);
  const loop = rounds(grammar, options);
  for (;;) {
    const { done, value: round } = loop.next();
    if (done) return round;
    const count = startCounting(round.grammar, options);
    for (const sentence of corpus) round.add(count(sentence));
  }
}
