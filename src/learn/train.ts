// Inside-outside re-estimation (Baker 1979): expectation maximisation over plain sentences.

import type { Closure } from "../algebra/closure";
import { type Model, modelOf } from "../fsa/model";
import { buildTable } from "../grammar/build";
import { Grammar, tableOf } from "../grammar/grammar";
import { RuleList } from "../grammar/rule-list";
import type { NumberedRule } from "../grammar/rules";
import { limitsOf, SENTENCE_OPTIONS, type SentenceOptions, type Tokenizer, tokenizerOf } from "../parser/options";
import { Sums } from "../parser/sums";
import { requireOptions, requirePositive } from "../support/check-options";
import { addTo } from "../support/collections";
import { LimitError, quote, refuse } from "../support/errors";
import type { Sentence } from "../tree/token";
import { emptyDescent, expectedSteps } from "./expectation";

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

/** What one sentence adds to a round. */
export interface Evidence {
  readonly weight: number;
  readonly wordCount: number;
  /** By a rule's index in the grammar: the expected number of its uses. */
  readonly counts: ReadonlyMap<number, number>;
}

/** The expectation step. */
export class RuleCounter {
  private readonly model: Model;
  private readonly tokenizer: Tokenizer;
  private readonly sums: Sums;
  private readonly descent: Closure;
  private readonly indexOf: Map<NumberedRule | undefined, number>;

  constructor(grammar: Grammar, options: SentenceOptions) {
    this.model = modelOf(tableOf(grammar));
    this.tokenizer = tokenizerOf(this.model, options);
    this.sums = new Sums(this.model.compiled("training"), limitsOf(options));
    const descent = emptyDescent(this.sums.compiled);
    if (typeof descent === "number") {
      const { table } = this.model;
      refuse(
        `the empty trees of ${quote(table.names[descent])} have no finite average size, so their rules cannot be counted`,
        table,
      );
    }
    this.descent = descent;
    this.indexOf = new Map(this.model.table.rules.map((rule, index) => [rule, index]));
  }

  /** Undefined if the sentence has no parse. */
  evidenceOf(sentence: Sentence): Evidence | undefined {
    const { words } = this.model.inputOf(this.tokenizer(sentence));
    const { chart, weight } = this.sums.sentence(words);
    if (weight === Infinity) return undefined;
    const counts = new Map<number, number>();
    const count = (rule: NumberedRule | undefined, expected: number): void => {
      const index = this.indexOf.get(rule);
      if (index !== undefined) addTo(counts, index, expected);
    };
    const byStep = expectedSteps(chart, this.descent, (symbol, from, to, expected) => {
      const { symbols, weights, rules } = words[from];
      const at = symbols.indexOf(symbol);
      // The rest of its inside weight comes through unary rules.
      if (at >= 0) count(rules[at], expected * 2 ** (chart.weightIn(chart.span(from, to), symbol) - weights[at]));
    });
    byStep.forEach((expected, step) => {
      if (expected > 0) count(chart.compiled.rule?.[step], expected);
    });
    return { weight, wordCount: words.length, counts };
  }
}

/** The maximisation step. A category that no sentence used keeps its rules as they were. */
function reestimate(grammar: Grammar, counts: Float64Array): Grammar {
  const { rules, categoryCount, conventions, file } = tableOf(grammar);
  const totals = new Float64Array(categoryCount);
  for (const [index, { lhs }] of rules.entries()) totals[lhs] += counts[index];
  const drafts = grammar.rules
    .map((rule, index) => ({ ...rule, value: totals[rules[index].lhs] > 0 ? counts[index] : rule.probability }))
    .filter(({ value }) => value > 0);
  return Grammar.of(buildTable(new RuleList(drafts), { start: grammar.start, reading: "count", conventions, file }));
}

/** The rounds of training. Whoever drives it adds each sentence's evidence, in order, and then ends the round. */
export class Training {
  isDone = false;
  private readonly iterations: number;
  private counts: Float64Array;
  private sums = { weight: 0, wordCount: 0, parsed: 0, unparsed: 0 };
  private last?: TrainingRound;

  constructor(
    public grammar: Grammar,
    private readonly options: TrainOptions,
  ) {
    this.iterations = requirePositive("iterations", options.iterations ?? 100);
    this.counts = new Float64Array(tableOf(grammar).rules.length);
  }

  add(evidence: Evidence | undefined): void {
    this.sums[evidence ? "parsed" : "unparsed"]++;
    if (!evidence) return;
    this.sums.weight += evidence.weight;
    this.sums.wordCount += evidence.wordCount;
    for (const [rule, expected] of evidence.counts) this.counts[rule] += expected;
  }

  endRound(): void {
    const { weight, wordCount, parsed, unparsed } = this.sums;
    if (parsed === 0) refuse("no sentence has a parse, so there is nothing to train on");
    const round = { round: (this.last?.round ?? 0) + 1, crossEntropy: weight / (wordCount || 1), parsed, unparsed };
    this.options.onRound?.(round);
    // The first round can lose, where the grammar's probabilities added up to more than 1.
    const change = Math.abs((this.last?.crossEntropy ?? Infinity) - round.crossEntropy);
    this.isDone = round.round >= this.iterations || change < (this.options.tolerance ?? 1e-4);
    this.last = round;
    this.grammar = reestimate(this.grammar, this.counts);
    this.counts = new Float64Array(tableOf(this.grammar).rules.length);
    this.sums = { weight: 0, wordCount: 0, parsed: 0, unparsed: 0 };
  }
}

/** Re-estimates a grammar's probabilities from plain sentences. A rule that no sentence can use is dropped. */
export function train(grammar: Grammar, sentences: Iterable<Sentence>, options: TrainOptions = {}): Grammar {
  requireOptions(options, ["iterations", "tolerance", "onRound", ...SENTENCE_OPTIONS]);
  if (typeof sentences === "string") refuse("expected a list of sentences, not one string");
  const corpus = Array.from(sentences);
  const training = new Training(grammar, options);
  while (!training.isDone) {
    const counter = new RuleCounter(training.grammar, options);
    for (const sentence of corpus) {
      try {
        training.add(counter.evidenceOf(sentence));
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        training.add(undefined);
      }
    }
    training.endRound();
  }
  return training.grammar;
}
