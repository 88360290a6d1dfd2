import { seededRandom } from "../algebra/random";
import type { ChartItem } from "../forest/chart";
import type { Ambiguity } from "../forest/count";
import { countTrees, findAmbiguities } from "../forest/count";
import type { Forest } from "../forest/forest";
import { Derivations } from "../forest/k-best";
import { Sampler } from "../forest/sample";
import type { Parse } from "../forest/trees";
import { rankedTrees, treeOfRank } from "../forest/trees";
import type { MendedError } from "../lr/recognizer";
import type { Posterior } from "../measures/posteriors";
import { posteriorsOf } from "../measures/posteriors";
import { Budget } from "../support/budget";
import { requireOptions } from "../support/check-options";
import { lazy } from "../support/collections";
import { refuse } from "../support/errors";
import type { Failure } from "../text/failure";
import type { SpanSteering } from "../text/given-spans";
import { spanWeightsOf, withoutGains } from "../text/given-spans";
import type { Input } from "../text/lattice";
import { inputOf } from "../text/lattice";
import { UNKNOWN } from "../text/lexicon";
import { bothSpanWeights } from "../text/span-weights";
import type { SteeredSentence } from "../text/steering";
import { isSteered, steeredInput } from "../text/steering";
import { vocabularyOf } from "../text/vocabulary";
import type { Token } from "../tree/token";
import { SentenceCharts } from "./charts";
import { diagnose, UNMET_CONSTRAINTS } from "./diagnose";
import { withMendings } from "./mended-tree";
import type { Workshop } from "./workshop";
/** The best tree and its weight; or else why there is none. With `recover`, there are the `errors` that were mended. */
export type ParseResult<Other = never> =
  | (Parse & { readonly failure?: undefined; readonly errors?: readonly MendedError[] })
  | {
      readonly tree?: undefined;
      readonly weight?: undefined;
      readonly errors?: undefined;
      readonly failure: Failure<Other>;
    };

/** Where a sentence's tokens came from. */
interface Origin {
  readonly isPlaced?: boolean;
  /** Under recovery. Its tokens have the skipped ones too. */
  readonly mending?: { readonly tokens: readonly Token[]; readonly errors: readonly MendedError[] };
}

/** Which items `chart` lists. */
export interface ChartOptions {
  /** Has the `flat` engine also predict the rules whose words the sentence lacks, as a textbook does. */
  readonly allRules?: boolean;
}

/** Which posteriors to list. */
export interface PosteriorOptions {
  /** Leaves out those below this. */
  readonly minPosterior?: number;
}

/** How to draw trees. */
export interface SampleOptions {
  /** The same seed gives the same trees. By default each call gives others. */
  readonly seed?: number;
}

/** A token that the grammar has no word for. */
export interface UnknownWord {
  /** Counted from 0. */
  readonly position: number;
  /** A word of the grammar that is close to it. */
  readonly suggestion?: string;
}

/**
 * One sentence under a parser. Its questions share their work: trees and counts are read off one chart, and the total
 * and posteriors off another. It stays valid while the parser goes on to other sentences, at the cost of filling a chart again.
 */
export class Analysis {
  /** The sentence, as it was cut. */
  readonly tokens: readonly Token[];
  /** With `recover`: what was mended, in order. */
  readonly errors?: readonly MendedError[];
  readonly #workshop: Workshop;
  readonly #input: Input;
  readonly #spans: readonly SpanSteering[];
  /** Under the grammar alone. */
  readonly #plain = lazy(() => this.#chartsOf(this.#input, this.#spans));
  readonly #guidance = lazy(() => {
    const { guide, guided, limits } = this.#workshop;
    return guide()?.guide(this.#input, guided?.prune, new Budget(limits));
  });
  /** Under the weights of its span model too, if it has one. */
  readonly #charts = lazy(() => this.#guidedCharts(true));
  /** As it was given, for a grammar that reads it otherwise. */
  readonly #sentence: readonly Token[] | SteeredSentence;
  readonly #origin: Origin;
  #result?: ParseResult<"constraints">;
  #posteriors?: { readonly least: number; readonly list: Posterior[] };

  private constructor(workshop: Workshop, sentence: readonly Token[] | SteeredSentence, origin: Origin) {
    const input = isSteered(sentence) ? steeredInput(workshop.model, sentence) : inputOf(workshop.model, sentence);
    this.tokens = input.tokens;
    this.#workshop = workshop;
    this.#sentence = sentence;
    this.#origin = origin;
    this.errors = origin.mending?.errors;
    this.#input = { ...input, isPlaced: origin.isPlaced };
    this.#spans = isSteered(sentence) ? (sentence.spans ?? []) : [];
  }

  /** @internal */
  static of(workshop: Workshop, sentence: readonly Token[] | SteeredSentence, origin: Origin = {}): Analysis {
    return new Analysis(workshop, sentence, origin);
  }

  /** The lightest tree, or the one that the parser's `decode` asks for; or else why there is none. */
  parse(): ParseResult<"constraints"> {
    if (this.#result) return this.#result;
    const best = this.bestUnder(this.#workshop.model.labels);
    this.#result = best
      ? { ...this.#marked(best), ...(this.errors && { errors: this.errors }) }
      : { failure: this.#failure() };
    return this.#result;
  }

  /** All different trees, lightest first. Each is made when it is asked for, and there may be no end to them. */
  *parses(): IterableIterator<Parse> {
    const lister = this.#workshop.lister();
    if (lister !== this.#workshop) return yield* new Analysis(lister, this.#sentence, this.#origin).parses();
    const forest = this.#charts().forest("all");
    if (!forest) return;
    for (const parse of rankedTrees(forest, this.#workshop.model)) {
      yield this.#marked(parse);
      forest.restore();
    }
  }

  /** Endlessly many trees, each drawn with its probability given the sentence; none if it has no parse. */
  *samples(options: SampleOptions = {}): IterableIterator<Parse> {
    requireOptions(options, ["seed"]);
    const { table, labels } = this.#workshop.model;
    const forest = this.#charts().sumForest();
    if (!forest || forest.root.weight === Infinity) return;
    const sampler = new Sampler(forest, seededRandom(options.seed ?? Math.random() * 2 ** 53));
    for (;;) {
      yield this.#marked(treeOfRank(sampler, 0, table, labels));
      forest.restore();
    }
  }

  /** The exact number of the sentence's derivations. */
  count(): bigint | "infinite" {
    const forest = this.#countedForest();
    return forest ? countTrees(forest) : 0n;
  }

  /** The constituents that can be built in more than one way, shortest first. */
  ambiguities(): Ambiguity[] {
    const { labels, table } = this.#workshop.model;
    const forest = this.#countedForest();
    return forest ? findAmbiguities(forest, labels, table.names) : [];
  }

  /** -log2 of the total probability of the sentence's trees; Infinity if it has none. */
  inside(): number {
    return this.#plain().total();
  }

  /** The probability of each labelled span, given the sentence. */
  posteriors(options: PosteriorOptions = {}): Posterior[] {
    requireOptions(options, ["minPosterior"]);
    const { minPosterior: least = 0 } = options;
    if (!(least >= 0)) refuse(`minPosterior must be a number of at least 0, not ${least}`);
    if (this.#posteriors?.least !== least) {
      const chart = this.#charts().total() < Infinity ? this.#charts().sums()?.chart : undefined;
      this.#posteriors = {
        least,
        list: chart ? posteriorsOf(chart, this.tokens.length, this.#workshop.model.labels, least) : [],
      };
    }
    return this.#posteriors.list;
  }

  /** The items that the engine builds for the sentence, column by column, without holding them all. */
  items(options: ChartOptions = {}): Iterable<ChartItem> {
    requireOptions(options, ["allRules"]);
    return this.#charts().items(options.allRules ? "trace" : "best");
  }

  /** All the tokens that the grammar has no word for. A failure names only the first. */
  unknownWords(): UnknownWord[] {
    const { model } = this.#workshop;
    return this.#input.words.flatMap(({ word }, position) =>
      word === UNKNOWN ? [{ position, suggestion: vocabularyOf(model).suggest(this.tokens[position]) }] : [],
    );
  }

  /** @internal The tree of `parse`, where each category shows as in `labels`. */
  bestUnder(labels: readonly (string | undefined)[]): Parse | undefined {
    const { decode, model } = this.#workshop;
    const forest = decode === "mbr" ? this.#guidedCharts(false).minimumRiskForest() : this.#charts().forest("best");
    return forest && treeOfRank(new Derivations(forest), 0, model.table, labels);
  }

  #marked(parse: Parse): Parse {
    const { mending } = this.#origin;
    return mending?.errors.length
      ? { ...parse, tree: withMendings(parse.tree, mending.tokens, this.#workshop.model) }
      : parse;
  }

  /** Weights change no count, and negative ones could leave the chart without a lightest tree. */
  #countedForest(): Forest | undefined {
    const [input, spans] = [this.#input, this.#spans];
    if (spans.every(({ weight = 0 }) => weight >= 0)) return this.#plain().forest("exact");
    const mild = withoutGains(spans);
    const steered = { ...input, spans: spanWeightsOf(this.#workshop.model.table, mild, input.words.length) };
    return this.#chartsOf(steered, mild).forest("exact");
  }

  #guidedCharts(isWeighted: boolean): SentenceCharts {
    const guidance = this.#guidance();
    if (!guidance) return this.#plain();
    const { weights, firstPass, gainsOf } = guidance;
    const { spans, given } = this.#input;
    const input = {
      ...this.#input,
      spans: isWeighted ? bothSpanWeights(spans, weights) : spans,
      given: bothSpanWeights(given, weights),
    };
    return new SentenceCharts(this.#workshop, input, firstPass, gainsOf);
  }

  #chartsOf(input: Input, spans: readonly SpanSteering[]): SentenceCharts {
    const { prune, pruner } = this.#workshop;
    return new SentenceCharts(
      this.#workshop,
      input,
      prune === undefined ? undefined : pruner().firstPass(input, spans, prune),
    );
  }

  #failure(): Failure<"constraints"> {
    const { model, exactChart } = this.#workshop;
    const input = this.#input;
    const hasTree = ({ words }: Input): boolean =>
      exactChart().read(words, "end") === words.length && exactChart().wholeWeight(words.length) < Infinity;
    if (!isSteered(this.#sentence)) return diagnose(model, exactChart(), input);
    // Tags are constraints too.
    const isConstrained =
      hasTree(input) ||
      hasTree(
        inputOf(
          model,
          this.tokens.map((token) => ({ ...token, tag: undefined })),
        ),
      );
    return isConstrained ? UNMET_CONSTRAINTS : diagnose(model, exactChart(), input);
  }
}
