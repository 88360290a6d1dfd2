import { type Parse, TreeBuilder } from "../forest/build-tree";
import type { ChartItem } from "../forest/chart";
import { type Ambiguity, countTrees, findAmbiguities } from "../forest/count";
import { Derivations } from "../forest/k-best";
import { type Input, type Model, modelOf } from "../fsa/model";
import { type Grammar, tableOf } from "../grammar/grammar";
import { STRATEGIES } from "../stack/strategies";
import { Budget, type Limits } from "../support/budget";
import { requireChoice, requireOptions, requirePositive } from "../support/check-options";
import { lazy } from "../support/collections";
import { refuse } from "../support/errors";
import { formatTree } from "../tree/format";
import type { Sentence, Token } from "../tree/token";
import { diagnose, type Failure } from "./failure";
import type { NextOptions, NextWords } from "./next-words";
import {
  DEFAULT_BEAM,
  ENGINES,
  type Engine,
  limitsOf,
  PARSER_OPTIONS,
  type ParserOptions,
  type Tokenizer,
  tokenizerOf,
} from "./options";
import { type Posterior, posteriorsOf } from "./posteriors";
import { Predictor, type Surprisal } from "./predictor";
import { Prefix } from "./prefix";
import { type Goal, Search } from "./search";
import { Sums } from "./sums";
import { DEFAULT_STEPS, type Trace, type TraceOptions, Tracer } from "./trace";

/** The best tree and its weight; or else why there is none. */
export type ParseResult =
  | (Parse & { readonly failure?: undefined })
  | { readonly tree?: undefined; readonly weight?: undefined; readonly failure: Failure };

/** What `surprisal` works out. */
export interface SurprisalOptions {
  /** Adds the entropy of the next word, which takes several times as long. */
  readonly entropy?: boolean;
}

/** Which items `chart` lists. */
export interface ChartOptions {
  /** Has the `flat` engine also predict the rules whose words the sentence lacks, as a textbook does. */
  readonly allRules?: boolean;
}

/**
 * Answers questions about sentences under one grammar. What a question needs is compiled when it is first asked, so
 * make one parser and keep it. A method throws a `LimitError` for a sentence that costs more than the limits allow.
 */
export class Parser {
  /** The grammar that the parser was made for. */
  readonly grammar: Grammar;
  readonly #model: Model;
  readonly #limits: Limits;
  readonly #engine: Engine;
  readonly #beam?: number;
  readonly #tokenizer: Tokenizer;
  readonly #search = lazy(() => new Search(this.#model, this.#limits));
  readonly #sums = lazy(() => new Sums(this.#model.compiled("sums"), this.#limits));
  readonly #predictor = lazy(() => new Predictor(this.#model, this.#limits));

  constructor(grammar: Grammar, options: ParserOptions = {}) {
    requireOptions(options, PARSER_OPTIONS);
    const { engine = "fsa", beam = false } = options;
    requireChoice("engine", engine, ENGINES);
    if (beam !== false && engine !== "fsa") refuse("only the fsa engine has a beam");
    this.grammar = grammar;
    this.#model = modelOf(tableOf(grammar));
    this.#limits = limitsOf(options);
    this.#engine = engine;
    this.#beam = beam === false ? undefined : requirePositive("beam", beam === true ? DEFAULT_BEAM : beam);
    this.#tokenizer = tokenizerOf(this.#model, options);
  }

  /** The tokens that the other methods make of this sentence. */
  tokenize(sentence: Sentence): Token[] {
    return this.#tokenizer(sentence);
  }

  /** The lightest tree, or why there is none. */
  parse(sentence: Sentence): ParseResult {
    const input = this.#inputOf(sentence);
    const [best] = this.#ranked(input, "best", this.#model.labels);
    return best ?? { failure: diagnose(this.#model, this.#search().exactChart(), input) };
  }

  /** All different trees, lightest first. Each is made when it is asked for, and there may be no end to them. */
  parses(sentence: Sentence): IterableIterator<Parse> {
    return this.#ranked(this.#inputOf(sentence), "all", this.#model.labels);
  }

  /** The exact number of the sentence's derivations. */
  count(sentence: Sentence): bigint | "infinite" {
    const filled = this.#search().fill(this.#inputOf(sentence).words, "fsa", "all");
    return filled ? countTrees(filled.forest) : 0n;
  }

  /** The constituents that can be built in more than one way, shortest first. */
  ambiguities(sentence: Sentence): Ambiguity[] {
    const filled = this.#search().fill(this.#inputOf(sentence).words, "fsa", "all");
    return filled ? findAmbiguities(filled.forest, this.#model.labels, this.#model.table.names) : [];
  }

  /** -log2 of the total probability of the sentence's trees; Infinity if it has none. */
  inside(sentence: Sentence): number {
    return this.#sums().sentence(this.#inputOf(sentence).words).weight;
  }

  /** The probability of each labelled span, given the sentence. */
  posteriors(sentence: Sentence): Posterior[] {
    const { words } = this.#inputOf(sentence);
    const { chart, weight } = this.#sums().sentence(words);
    return weight < Infinity ? posteriorsOf(chart, words.length, this.#model.labels) : [];
  }

  /** Each word's surprisal, and last that of the end. Throws an `InputError` if the grammar's total diverges. */
  surprisal(sentence: Sentence, options: SurprisalOptions = {}): Surprisal[] {
    requireOptions(options, ["entropy"]);
    return this.#predictor().surprisals(this.#inputOf(sentence), options.entropy ?? false);
  }

  /** The words that may follow these, and the probability that the sentence ends here. */
  next(words: Sentence, options: NextOptions = {}): NextWords {
    return this.#predictor().next(this.#inputOf(words).words, options);
  }

  /** The empty prefix, from which a sentence is fed word by word. */
  begin(): Prefix {
    return Prefix.empty(this.#predictor());
  }

  /** The items that the engine builds for the sentence, column by column. */
  chart(sentence: Sentence, options: ChartOptions = {}): ChartItem[] {
    requireOptions(options, ["allRules"]);
    return Array.from(this.items(sentence, options));
  }

  /** @internal As `chart`, without holding them all. No other method may be called meanwhile. */
  items(sentence: Sentence, { allRules = false }: ChartOptions = {}): Iterable<ChartItem> {
    return this.#search().items(this.#inputOf(sentence).words, this.#engine, allRules ? "trace" : "best", this.#beam);
  }

  /** The moves of a stack parser. They use the grammar's rules as they stand, hidden categories included. */
  trace(sentence: Sentence, options: TraceOptions): Trace {
    requireChoice("strategy", String(options?.strategy), Object.keys(STRATEGIES));
    requireOptions(options, ["strategy", "search", "maxSteps"]);
    const { strategy, search, maxSteps = DEFAULT_STEPS } = options;
    const input = this.#inputOf(sentence);
    const tracer = new Tracer(this.#model, input, strategy, new Budget(this.#limits));
    if (search) return tracer.search(requirePositive("maxSteps", maxSteps));
    const [best] = this.#ranked(input, "best", this.grammar.categories);
    return tracer.towards(best?.tree);
  }

  #inputOf(sentence: Sentence): Input {
    return this.#model.inputOf(this.#tokenizer(sentence));
  }

  *#ranked({ tokens, words }: Input, goal: Goal, labels: readonly (string | undefined)[]): Generator<Parse> {
    const filled = this.#search().fill(words, this.#engine, goal, this.#beam);
    if (!filled) return;
    const { forest, restore } = filled;
    const { table } = this.#model;
    const derivations = new Derivations(forest);
    const builder = new TreeBuilder(derivations, tokens, this.#search().ruleWeights, labels, table.names);
    // Without their annotations, several derivations can look alike. The lightest stands for them.
    const shown = table.conventions.labels && goal === "all" ? new Set<string>() : undefined;
    for (let rank = 0; derivations.reach(forest.root, rank); rank++) {
      const parse = builder.build(rank);
      if (shown) {
        const text = formatTree(parse.tree);
        forest.budget.spend(text.length, text.length);
        if (shown.size === shown.add(text).size) continue;
      }
      yield parse;
      restore();
    }
  }
}
