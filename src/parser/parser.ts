import type { ChartItem } from "../forest/chart";
import type { Ambiguity } from "../forest/count";
import type { Parse } from "../forest/trees";
import type { Split } from "../grammar/conventions";
import { type Grammar, refuseFeatures } from "../grammar/grammar";
import type { NextOptions, NextWords } from "../measures/next-words";
import type { Posterior } from "../measures/posteriors";
import { Predictor, type Surprisal, type SurprisalOptions, wordListOf } from "../measures/predictor";
import { lexicalGrammar } from "../rewrite/lexical";
import { Budget } from "../support/budget";
import { lazy } from "../support/collections";
import { option, refuse } from "../support/errors";
import { checkOptions, FLAG, oneOf, positive } from "../support/options";
import type { Strategy } from "../teach/stack/strategies";
import { STRATEGIES } from "../teach/stack/strategies";
import { DEFAULT_STEPS, type Trace, type TraceOptions, Tracer } from "../teach/trace";
import type { Lattice } from "../text/lattice";
import { latticeOf } from "../text/lattice";
import type { SteeredSentence } from "../text/steering";
import { isSteered } from "../text/steering";
import type { Sentence, Token } from "../tree/token";
import type { ChartOptions, ParseResult } from "./analysis";
import { Analysis } from "./analysis";
import { Charts } from "./charts";
import { type ParserOptions, settingsOf } from "./options";
import { Prefix } from "./prefix";
import { Tokenizer } from "./tokenizer";

/**
 * Answers questions about sentences under one grammar. What a question needs is compiled when it is first asked, so
 * make one parser and keep it. A method throws a `LimitError` for a sentence that costs more than the limits allow.
 */
export class Parser {
  /** The grammar that the parser was made for. */
  readonly grammar: Grammar;
  readonly #charts: Charts;
  readonly #tokenizer: Tokenizer;
  readonly #split: Split;
  readonly #recovers: boolean;
  readonly #predictor = lazy(() => {
    refuseFeatures(this.grammar, "a prediction of words");
    return new Predictor(this.#charts.grammar, this.#charts.settings.limits);
  });

  constructor(grammar: Grammar, options: ParserOptions = {}) {
    const settings = settingsOf(grammar, options);
    const { split = grammar.split, whole = false, recover = false } = options;
    const charts = new Charts(lexicalGrammar(grammar, split), settings);
    const viableLength = ({ words }: Lattice): number => charts.exact().read(words, "end");
    this.grammar = grammar;
    this.#charts = charts;
    this.#split = split;
    this.#recovers = recover;
    this.#tokenizer = new Tokenizer(charts.grammar, settings.limits, split, whole || recover, viableLength);
  }

  /** The tokens that the other methods make of this sentence. */
  tokenize(sentence: Sentence): Token[] {
    return [...this.#tokenizer.tokensOf(sentence)];
  }

  /** The sentence as an object, for several questions that are to share their work. */
  analyze(sentence: Sentence | SteeredSentence): Analysis {
    const charts = this.#charts;
    if (isSteered(sentence))
      return this.#recovers ? refuse(`${option("recover")} does not go with steering`) : Analysis.of(charts, sentence);
    const tokens = this.#tokenizer.tokensOf(sentence);
    const analysis = Analysis.of(charts, tokens, this.#recovers ? { tokens, errors: [] } : undefined);
    if (!this.#recovers || !analysis.parse().failure) return analysis;
    const mending = this.#tokenizer.mend(sentence);
    return Analysis.of(charts, mending.tokens, mending);
  }

  /** The lightest tree that the steering allows, or the one that `decode` asks for; or else why there is none. */
  parse(sentence: SteeredSentence): ParseResult<"constraints">;
  /** The lightest tree, or the one that `decode` asks for; or else why there is none. */
  parse(sentence: Sentence): ParseResult;
  parse(sentence: Sentence | SteeredSentence): ParseResult<"constraints"> {
    return this.analyze(sentence).parse();
  }

  /** All different trees, lightest first. Each is made when it is asked for, and there may be no end to them. */
  parses(sentence: Sentence | SteeredSentence): IterableIterator<Parse> {
    return this.analyze(sentence).parses();
  }

  /** The exact number of the sentence's derivations. */
  count(sentence: Sentence | SteeredSentence): bigint | "infinite" {
    return this.analyze(sentence).count();
  }

  /** The constituents that can be built in more than one way, shortest first. */
  ambiguities(sentence: Sentence | SteeredSentence): Ambiguity[] {
    return this.analyze(sentence).ambiguities();
  }

  /** -log2 of the total probability of the sentence's trees; Infinity if it has none. */
  inside(sentence: Sentence | SteeredSentence): number {
    return this.analyze(sentence).inside();
  }

  /** The probability of each labelled span, given the sentence. */
  posteriors(sentence: Sentence | SteeredSentence): Posterior[] {
    return this.analyze(sentence).posteriors();
  }

  /** Each word's surprisal, and last that of the end. Throws an `InputError` if the grammar's total diverges. */
  surprisal(sentence: Sentence, options: SurprisalOptions = {}): Surprisal[] {
    checkOptions(options, { entropy: FLAG, syntactic: FLAG });
    return this.#predictor().surprisals(this.#latticeOf(sentence), options);
  }

  /** The words that may follow these, and the probability that the sentence ends here. */
  next(words: Sentence, options: NextOptions = {}): NextWords {
    return this.#predictor().next(wordListOf(this.#latticeOf(words).words), options);
  }

  /** The empty prefix, from which a sentence is fed word by word. */
  begin(): Prefix {
    return Prefix.empty(this.#predictor(), this.#split === "characters");
  }

  /** The items that the engine builds for the sentence, column by column. */
  chart(sentence: Sentence | SteeredSentence, options: ChartOptions = {}): ChartItem[] {
    return Array.from(this.analyze(sentence).items(options));
  }

  /** The moves of a stack parser. They use the grammar's rules as they stand, hidden categories included. */
  trace(sentence: Sentence, options: TraceOptions): Trace {
    const { strategy = "" as Strategy, search, maxSteps = DEFAULT_STEPS } = options ?? {};
    checkOptions(
      { ...options, strategy },
      { strategy: oneOf(Object.keys(STRATEGIES)), search: FLAG, maxSteps: positive() },
    );
    const { grammar, settings } = this.#charts;
    refuseFeatures(grammar, "a stack parser");
    const lattice = this.#latticeOf(sentence);
    const tracer = new Tracer(grammar, lattice, strategy, new Budget(settings.limits));
    return search ? tracer.search(maxSteps) : tracer.towards(this.analyze(lattice.tokens).bestDerivation());
  }

  #latticeOf(sentence: Sentence): Lattice {
    return latticeOf(this.#charts.grammar, this.#tokenizer.tokensOf(sentence));
  }
}
