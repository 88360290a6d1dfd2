import { seededRandom } from "../algebra/random";
import { analyzeTree } from "../dependency/analyze";
import type { ChartItem } from "../forest/chart";
import type { Ambiguity } from "../forest/count";
import { countTrees, findAmbiguities } from "../forest/count";
import { SHIFT } from "../forest/derivation";
import type { WeighedDerivation } from "../forest/flatten";
import { derivationOf } from "../forest/flatten";
import type { Forest } from "../forest/forest";
import { Derivations } from "../forest/k-best";
import { Sampler } from "../forest/sample";
import type { Parse } from "../forest/trees";
import { rankedTrees, treeOf } from "../forest/trees";
import { refuseFeatures } from "../grammar/grammar";
import type { Guide } from "../guide/guide";
import { derive } from "../lr/derive";
import type { MendedError } from "../lr/text-parser";
import type { Posterior } from "../measures/posteriors";
import { posteriorsOf } from "../measures/posteriors";
import { Budget } from "../support/budget";
import { entryOf, lazy } from "../support/collections";
import { checkOptions, FLAG, NUMBER, satisfying } from "../support/options";
import type { Failure } from "../text/failure";
import { withoutGains } from "../text/given-spans";
import type { Lattice } from "../text/lattice";
import { hasSteering, latticeOf, withSteering } from "../text/lattice";
import { UNKNOWN } from "../text/lexicon";
import { listSource } from "../text/sources";
import type { SteeredSentence } from "../text/steering";
import { isSteered, steeredLattice } from "../text/steering";
import { vocabularyOf } from "../text/vocabulary";
import type { Token } from "../tree/token";
import type { Charts } from "./charts";
import { diagnose } from "./diagnose";
import { GuidedSentence } from "./guided-sentence";
import type { Mending } from "./tokenizer";
/** The best tree and its weight; or else why there is none. With `recover`, there are the `errors` that were mended. */
export type ParseResult<Other = never> =
  | (Parse & { readonly failure?: undefined; readonly errors?: readonly MendedError[] })
  | {
      readonly tree?: undefined;
      readonly weight?: undefined;
      readonly errors?: undefined;
      readonly failure: Failure<Other>;
    };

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
  readonly #charts: Charts;
  readonly #lattice: Lattice;
  /** As it was given, for a grammar that reads it otherwise. */
  readonly #sentence: readonly Token[] | SteeredSentence;
  readonly #mending?: Mending;
  readonly #guided = new Map<Guide, GuidedSentence>();
  readonly #agreeing = lazy(() => this.#charts.agreement().sentence(this.#lattice));
  #result?: ParseResult<"constraints">;
  #posteriors?: { readonly least: number; readonly list: Posterior[] };

  private constructor(charts: Charts, sentence: readonly Token[] | SteeredSentence, mending: Mending | undefined) {
    this.#charts = charts;
    this.#lattice = isSteered(sentence)
      ? steeredLattice(charts.grammar, sentence)
      : latticeOf(charts.grammar, sentence);
    if (hasSteering(this.#lattice) || this.#lattice.tokens.some(({ tag }) => tag !== undefined))
      refuseFeatures(charts.grammar, "steering");
    this.#sentence = sentence;
    this.#mending = mending;
    this.tokens = this.#lattice.tokens;
    this.errors = mending?.errors;
  }

  /** @internal */
  static of(charts: Charts, sentence: readonly Token[] | SteeredSentence, mending?: Mending): Analysis {
    return new Analysis(charts, sentence, mending);
  }

  /** The lightest tree, or the one that the parser's `decode` or `prefer` asks for; or else why there is none. */
  parse(): ParseResult<"constraints"> {
    if (this.#result) return this.#result;
    const best = this.bestDerivation();
    this.#result = best
      ? { ...this.#parseOf(best), ...(this.errors && { errors: this.errors }) }
      : { failure: this.#failure() };
    return this.#result;
  }

  /** All different trees, lightest first. Each is made when it is asked for, and there may be no end to them. */
  *parses(): IterableIterator<Parse> {
    if (this.#charts.grammar.hasFeatures) {
      for (const derivation of this.#agreeing()?.derivations() ?? []) yield this.#parseOf(derivation);
      return;
    }
    const charts = this.#charts.forLists();
    if (charts !== this.#charts) return yield* new Analysis(charts, this.#sentence, this.#mending).parses();
    const guided = this.#under(charts.treeGuide());
    const forest = guided.forest("all");
    const complete = (): Forest => guided.forest("count") as Forest;
    if (forest) yield* rankedTrees(forest, complete, charts.grammar.table, (derivation) => this.#parseOf(derivation));
  }

  /** Endlessly many trees, each drawn with its probability given the sentence; none if it has no parse. */
  *samples(options: SampleOptions = {}): IterableIterator<Parse> {
    checkOptions(options, { seed: NUMBER });
    refuseFeatures(this.#charts.grammar, "sampling");
    const forest = this.#under(this.#charts.treeGuide()).sumForest();
    if (!forest) return;
    const sampler = new Sampler(forest, seededRandom(options.seed ?? Math.random() * 2 ** 53));
    for (;;) {
      yield this.#parseOf(derivationOf(sampler, 0, this.#charts.grammar.table));
      forest.restore();
    }
  }

  /** The exact number of the sentence's derivations. */
  count(): bigint | "infinite" {
    if (this.#charts.grammar.hasFeatures) return this.#agreeing()?.count ?? 0n;
    const forest = this.#countedForest();
    return forest ? countTrees(forest) : 0n;
  }

  /** The constituents that can be built in more than one way, shortest first. */
  ambiguities(): Ambiguity[] {
    refuseFeatures(this.#charts.grammar, "a list of ambiguities");
    const { labels, names } = this.#charts.grammar.table;
    const forest = this.#countedForest();
    return forest ? findAmbiguities(forest, labels, names) : [];
  }

  /** -log2 of the total probability of the sentence's trees; Infinity if it has none. */
  inside(): number {
    refuseFeatures(this.#charts.grammar, "a total probability");
    return this.#under(this.#charts.grammarGuide()).total();
  }

  /** The probability of each labelled span, given the sentence. */
  posteriors(options: PosteriorOptions = {}): Posterior[] {
    checkOptions(options, {
      minPosterior: satisfying((value) => typeof value === "number" && value >= 0, "a number of at least 0"),
    });
    refuseFeatures(this.#charts.grammar, "a posterior");
    const { minPosterior: least = 0 } = options;
    if (this.#posteriors?.least !== least) {
      const chart = this.#under(this.#charts.treeGuide()).sums();
      const list = chart ? posteriorsOf(chart, this.tokens.length, this.#charts.grammar.table.labels, least) : [];
      this.#posteriors = { least, list };
    }
    return this.#posteriors.list;
  }

  /** The items that the engine builds for the sentence, column by column, without holding them all. */
  items(options: ChartOptions = {}): Iterable<ChartItem> {
    checkOptions(options, { allRules: FLAG });
    return this.#under(this.#charts.treeGuide()).items(options.allRules ? "trace" : "best");
  }

  /** All the tokens that the grammar has no word for. A failure names only the first. */
  unknownWords(): UnknownWord[] {
    const vocabulary = vocabularyOf(this.#charts.grammar);
    return this.#lattice.words.flatMap(({ word }, position) =>
      word === UNKNOWN ? [{ position, suggestion: vocabulary.suggest(this.tokens[position]) }] : [],
    );
  }

  /** @internal That of the tree of `parse`. */
  bestDerivation(): WeighedDerivation | undefined {
    const { grammar, settings } = this.#charts;
    if (grammar.hasFeatures) return this.#agreeing()?.derivations().next().value;
    if (settings.prefer && !hasSteering(this.#lattice)) return this.#preferred();
    const guided = this.#under(this.#charts.treeGuide());
    if (settings.decode === "mbr") return guided.minimumRiskDerivation();
    const forest = guided.forest("best");
    return forest && derivationOf(new Derivations(forest), 0, grammar.table);
  }

  #failure(): Failure<"constraints"> {
    const { grammar, exact } = this.#charts;
    return (grammar.hasFeatures && this.#agreeing()?.failure()) || diagnose(grammar, exact(), this.#lattice);
  }

  #preferred(): WeighedDerivation | undefined {
    const { grammar, settings } = this.#charts;
    const derived = derive(grammar, listSource(grammar, this.tokens), new Budget(settings.limits), {
      prefer: settings.prefer,
    });
    if (derived.failure) return undefined;
    const weights = Array.from(derived.derivation.moves, (move) => (move === SHIFT ? 0 : grammar.table.weight[move]));
    return { ...derived.derivation, weight: weights.reduce((sum, weight) => sum + weight, 0) };
  }

  #parseOf(derivation: WeighedDerivation): Parse {
    const { grammar, settings } = this.#charts;
    const tree = treeOf(grammar, { ...derivation, skipped: this.#mending?.skipped });
    return { tree: settings.judge ? analyzeTree(tree, settings.judge()) : tree, weight: derivation.weight };
  }

  #under(guide: Guide): GuidedSentence {
    return entryOf(this.#guided, guide, () => new GuidedSentence(this.#charts, this.#lattice, guide));
  }

  /** Weights change no count, and negative ones could leave the chart without a lightest tree. */
  #countedForest(): Forest | undefined {
    const charts = this.#charts;
    const { steering = [] } = this.#lattice;
    if (steering.every(({ weight = 0 }) => weight >= 0)) return this.#under(charts.grammarGuide()).forest("count");
    const mild = withSteering(this.#lattice, charts.grammar.table, withoutGains(steering));
    return new GuidedSentence(charts, mild, charts.grammarGuide()).forest("count");
  }
}
