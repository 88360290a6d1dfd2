import type { ChartItem } from "../forest/chart";
import type { Ambiguity } from "../forest/count";
import type { Parse } from "../forest/trees";
import { type Grammar, tableOf } from "../grammar/grammar";
import type { NextOptions, NextWords } from "../measures/next-words";
import type { Posterior } from "../measures/posteriors";
import { Predictor, type Surprisal, type SurprisalOptions, wordListOf } from "../measures/predictor";
import { spellOut } from "../rewrite/spell-out";
import { Budget, type Limits } from "../support/budget";
import { requireChoice, requireOptions, requirePositive } from "../support/check-options";
import { lazy } from "../support/collections";
import { option, refuse } from "../support/errors";
import { STRATEGIES } from "../teach/stack/strategies";
import { DEFAULT_STEPS, type Trace, type TraceOptions, Tracer } from "../teach/trace";
import { type Input, inputOf } from "../text/lattice";
import type { SteeredSentence } from "../text/steering";
import { isSteered } from "../text/steering";
import type { Sentence, Token } from "../tree/token";
import type { ChartOptions, ParseResult } from "./analysis";
import { Analysis } from "./analysis";
import { type ParserOptions, settingsOf } from "./options";
import { Prefix } from "./prefix";
import { Tokenizer } from "./tokenizer";
import type { Workshop } from "./workshop";
import { workshopOf } from "./workshop";

/**
 * Answers questions about sentences under one grammar. What a question needs is compiled when it is first asked, so
 * make one parser and keep it. A method throws a `LimitError` for a sentence that costs more than the limits allow.
 */
export class Parser {
  /** The grammar that the parser was made for. */
  readonly grammar: Grammar;
  readonly #workshop: Workshop;
  readonly #limits: Limits;
  readonly #tokenizer: Tokenizer;
  readonly #recovers: boolean;
  readonly #predictor = lazy(() => new Predictor(this.#workshop.model, this.#limits));

  constructor(grammar: Grammar, options: ParserOptions = {}) {
    const split = options?.split ?? tableOf(grammar).conventions.split;
    const settings = settingsOf(grammar, options);
    this.grammar = grammar;
    this.#limits = settings.limits;
    this.#recovers = options.recover ?? false;
    this.#workshop = workshopOf(split === "characters" ? spellOut(grammar) : grammar, settings);
    this.#tokenizer = new Tokenizer(this.#workshop.model, settings.limits, split, options.whole || options.recover);
  }

  /** The tokens that the other methods make of this sentence. */
  tokenize(sentence: Sentence): Token[] {
    return [...this.#tokenizer.tokensOf(sentence)];
  }

  /** The sentence as an object, for several questions that are to share their work. */
  analyze(sentence: Sentence | SteeredSentence): Analysis {
    const [workshop, tokenizer] = [this.#workshop, this.#tokenizer];
    if (isSteered(sentence))
      return this.#recovers
        ? refuse(`${option("recover")} does not go with steering`)
        : Analysis.of(workshop, sentence);
    const tokens = tokenizer.tokensOf(sentence);
    const isPlaced = tokenizer.places && (typeof sentence === "string" || tokens[0]?.line !== undefined);
    const analysis = Analysis.of(workshop, tokens, {
      isPlaced,
      mending: this.#recovers ? { tokens, errors: [] } : undefined,
    });
    if (!this.#recovers || !analysis.parse().failure) return analysis;
    const mending = tokenizer.mend(sentence);
    return Analysis.of(
      workshop,
      mending.tokens.filter(({ mended }) => mended !== "skipped"),
      { isPlaced, mending },
    );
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
    requireOptions(options, ["entropy", "spelling", "syntactic"]);
    return this.#predictor().surprisals(this.#inputOf(sentence), options);
  }

  /** The words that may follow these, and the probability that the sentence ends here. */
  next(words: Sentence, options: NextOptions = {}): NextWords {
    return this.#predictor().next(wordListOf(this.#inputOf(words).words), options);
  }

  /** The empty prefix, from which a sentence is fed word by word. */
  begin(): Prefix {
    return Prefix.empty(this.#predictor());
  }

  /** The items that the engine builds for the sentence, column by column. */
  chart(sentence: Sentence | SteeredSentence, options: ChartOptions = {}): ChartItem[] {
    return Array.from(this.analyze(sentence).items(options));
  }

  /** The moves of a stack parser. They use the grammar's rules as they stand, hidden categories included. */
  trace(sentence: Sentence, options: TraceOptions): Trace {
    requireChoice("strategy", String(options?.strategy), Object.keys(STRATEGIES));
    requireOptions(options, ["strategy", "search", "maxSteps"]);
    const { strategy, search, maxSteps = DEFAULT_STEPS } = options;
    const input = this.#inputOf(sentence);
    const tracer = new Tracer(this.#workshop.model, input, strategy, new Budget(this.#limits));
    if (search) return tracer.search(requirePositive("maxSteps", maxSteps));
    return tracer.towards(this.analyze(input.tokens).bestUnder(this.#workshop.model.table.names)?.tree);
  }

  #inputOf(sentence: Sentence): Input {
    return inputOf(this.#workshop.model, this.#tokenizer.tokensOf(sentence));
  }
}
