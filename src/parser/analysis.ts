import { fillKernel } from "../chart/automaton/search-chart";
import type { SummedSentence } from "../chart/automaton/sums";
import type { Goal } from "../chart/engines";
import type { ChartItem, Filled } from "../forest/chart";
import type { Ambiguity } from "../forest/count";
import { countTrees, findAmbiguities } from "../forest/count";
import { Forest } from "../forest/forest";
import { Derivations } from "../forest/k-best";
import type { Parse } from "../forest/trees";
import { rankedTrees, treeOfRank } from "../forest/trees";
import { UNKNOWN } from "../fsa/lexicon";
import type { Input } from "../input/input";
import { inputOf } from "../input/input";
import { requireOptions } from "../support/check-options";
import { entryOf } from "../support/collections";
import type { Token } from "../tree/token";
import type { Failure } from "./failure";
import { diagnose } from "./failure";
import type { Posterior } from "./posteriors";
import { posteriorsOf } from "./posteriors";
import { vocabularyOf } from "./vocabulary";
import type { Workshop } from "./workshop";
/** The best tree and its weight; or else why there is none. */
export type ParseResult =
  | (Parse & { readonly failure?: undefined })
  | { readonly tree?: undefined; readonly weight?: undefined; readonly failure: Failure };

/** Which items `chart` lists. */
export interface ChartOptions {
  /** Has the `flat` engine also predict the rules whose words the sentence lacks, as a textbook does. */
  readonly allRules?: boolean;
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
  readonly #workshop: Workshop;
  readonly #input: Input;
  readonly #filled = new Map<Goal | "exact", Filled>();
  #result?: ParseResult;
  #summed?: SummedSentence;
  #posteriors?: Posterior[];

  private constructor(workshop: Workshop, tokens: readonly Token[]) {
    this.tokens = tokens;
    this.#workshop = workshop;
    this.#input = inputOf(workshop.model, tokens);
  }

  /** @internal */
  static of(workshop: Workshop, tokens: readonly Token[]): Analysis {
    return new Analysis(workshop, tokens);
  }

  /** The lightest tree, or why there is none. */
  parse(): ParseResult {
    const { model, exactChart } = this.#workshop;
    this.#result ??= this.bestUnder(model.labels) ?? { failure: diagnose(model, exactChart(), this.#input) };
    return this.#result;
  }

  /** All different trees, lightest first. Each is made when it is asked for, and there may be no end to them. */
  *parses(): IterableIterator<Parse> {
    const lister = this.#workshop.lister();
    if (lister !== this.#workshop) return yield* new Analysis(lister, this.tokens).parses();
    const forest = this.#forest("all");
    if (!forest) return;
    for (const parse of rankedTrees(forest, this.#workshop.model)) {
      yield parse;
      forest.restore();
    }
  }

  /** The exact number of the sentence's derivations. */
  count(): bigint | "infinite" {
    const forest = this.#forest("exact");
    return forest ? countTrees(forest) : 0n;
  }

  /** The constituents that can be built in more than one way, shortest first. */
  ambiguities(): Ambiguity[] {
    const { labels, table } = this.#workshop.model;
    const forest = this.#forest("exact");
    return forest ? findAmbiguities(forest, labels, table.names) : [];
  }

  /** -log2 of the total probability of the sentence's trees; Infinity if it has none. */
  inside(): number {
    this.#summed ??= this.#workshop.sums().sentence(this.#input);
    return this.#summed.weight;
  }

  /** The probability of each labelled span, given the sentence. */
  posteriors(): Posterior[] {
    if (this.inside() === Infinity) return [];
    const { model, sums } = this.#workshop;
    const { chart, version } = this.#summed as SummedSentence;
    this.#posteriors ??= posteriorsOf(
      chart.version === version ? chart : sums().sentence(this.#input).chart,
      this.tokens.length,
      model.labels,
    );
    return this.#posteriors;
  }

  /** The items that the engine builds for the sentence, column by column, without holding them all. */
  items(options: ChartOptions = {}): Iterable<ChartItem> {
    requireOptions(options, ["allRules"]);
    return this.#workshop.search().items(this.#input, options.allRules ? "trace" : "best");
  }

  /** All the tokens that the grammar has no word for. A failure names only the first. */
  unknownWords(): UnknownWord[] {
    const { model } = this.#workshop;
    return this.#input.words.flatMap(({ word }, position) =>
      word === UNKNOWN ? [{ position, suggestion: vocabularyOf(model).suggest(this.tokens[position]) }] : [],
    );
  }

  /** @internal The best tree, where each category shows as in `labels`. */
  bestUnder(labels: readonly (string | undefined)[]): Parse | undefined {
    const forest = this.#forest("best");
    return forest && treeOfRank(new Derivations(forest), 0, this.#workshop.model.table, labels);
  }

  /** Undefined if the sentence has no parse. */
  #forest(goal: Goal | "exact"): Forest | undefined {
    const input = this.#input;
    if (input.words.some(({ word }) => word === UNKNOWN)) return undefined;
    const { model, search, exactChart, isExactSearch } = this.#workshop;
    const kind = isExactSearch ? "exact" : goal;
    const filled = entryOf(this.#filled, kind, () =>
      kind === "exact" ? fillKernel(exactChart(), input) : search().fill(input, kind),
    );
    const forest = new Forest(model.image("search"), filled, input);
    return forest.root.weight < Infinity ? forest : undefined;
  }
}
