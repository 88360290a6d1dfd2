import type { SumChart } from "../chart/automaton/sum-chart";
import { Sums } from "../chart/automaton/sums";
import { compiledOf } from "../fsa/compiled";
import type { Following } from "../fsa/look-ahead";
import { totalPrediction } from "../fsa/prediction";
import type { Grammar } from "../grammar/grammar";
import { isWordClass } from "../grammar/word-classes";
import type { Limits } from "../support/budget";
import { lazy } from "../support/collections";
import type { Lattice } from "../text/lattice";
import { type LexicalEntry, lexiconOf, UNKNOWN } from "../text/lexicon";
import { type Distribution, listNextWords, type NextOptions, type NextWords } from "./next-words";
import { Speller } from "./spelling";
import { TagModel } from "./syntactic-surprisal";

/** How unexpected one word was, given the words before it. */
export interface Surprisal {
  /** The word, or `<eos>` for the end of the sentence. */
  readonly word: string;
  /** In bits; Infinity from the first impossible word on. */
  readonly surprisal: number;
  /** The grammar's word for it, such as an unknown-word class. Absent if the grammar has none. */
  readonly terminal?: string;
  /** In bits, of what could come after this word, the end included. Only if asked for, and if anything can. */
  readonly entropy?: number;
  /** For a word that was read as a class: the bits of its spelling, which `surprisal` includes. */
  readonly spelling?: number;
  /** If asked for: the bits of `surprisal` by which the word moves the distribution of its tag. The rest is lexical. */
  readonly syntactic?: number;
}

/** What `surprisal` works out. */
export interface SurprisalOptions {
  /** Adds the entropy of the next word, which takes several times as long. */
  readonly entropy?: boolean;
  /** Adds the syntactic part of each word's surprisal. */
  readonly syntactic?: boolean;
}

/** Less surprisal than this is that of a certain word, with rounding error. */
const ROUNDING = 1e-13;

/** Words as a list that is linked from its end, so that many lists can share their beginning. Undefined is empty. */
export interface WordList {
  readonly previous?: WordList;
  readonly word: LexicalEntry;
  readonly length: number;
}

export function appended(previous: WordList | undefined, word: LexicalEntry): WordList {
  return { previous, word, length: (previous?.length ?? 0) + 1 };
}

export function wordListOf(words: readonly LexicalEntry[]): WordList | undefined {
  return words.reduce<WordList | undefined>(appended, undefined);
}

export class Predictor {
  /** The weight of all sentences. */
  readonly total: number;
  private readonly sums: Sums;
  private readonly speller = lazy(() => new Speller(this.grammar));
  private readonly tags = lazy(() => new TagModel(this.grammar));
  /** The prefixes of the words that the chart was last given, shortest first, and those words. */
  private readonly path: WordList[] = [];
  private readonly pathWords: LexicalEntry[] = [];

  constructor(
    readonly grammar: Grammar,
    limits: Limits,
  ) {
    const image = compiledOf(grammar).image("sums");
    const prediction = totalPrediction(image, grammar.table, grammar.usefulRules);
    this.sums = new Sums(image, grammar.table, limits, prediction);
    this.total = prediction.total;
  }

  /** The weight of all sentences that begin with these words and then `word`. */
  weightWith(list: WordList | undefined, word: LexicalEntry): number {
    return this.read(list, word).chart.weightThrough(list?.length ?? 0, word);
  }

  /** Some sentence must begin with the words. */
  isSentence(list: WordList | undefined): boolean {
    return this.read(list, "any").chart.wholeWeight(list?.length ?? 0) < Infinity;
  }

  surprisals({ tokens, words: plain }: Lattice, options: SurprisalOptions): Surprisal[] {
    const words = options.syntactic ? plain.map((word) => this.tags().widen(word)) : plain;
    const { chart, viable } = this.read(wordListOf(words), "end");
    const weights = Array.from({ length: viable + 1 }, (_, length) => this.prefixWeight(chart, words, length));
    if (viable === words.length) weights.push(chart.wholeWeight(viable));
    const surprisalAt = (at: number): number => {
      const bits = weights[at + 1] < Infinity ? weights[at + 1] - weights[at] : Infinity;
      return bits < ROUNDING ? 0 : bits;
    };
    // Entropies give the chart other words, so this comes first.
    const divergences = words.slice(0, options.syntactic ? viable : 0).map((word, at) => {
      const bits = this.tags().divergence(chart, at, word, weights[at], weights[at + 1]);
      return Math.max(0, Math.min(surprisalAt(at), bits));
    });
    let prefix: WordList | undefined;
    const rows = tokens.map(({ word }, at): Surprisal => {
      const terminal = words[at].word === UNKNOWN ? undefined : this.grammar.table.names[words[at].word];
      prefix = appended(prefix, words[at]);
      const entropy = options.entropy && at < viable ? this.entropyAfter(prefix) : undefined;
      const isSpelled = terminal !== undefined && terminal !== word && isWordClass(terminal);
      const spelling = isSpelled ? this.speller().bitsOf(word, words[at].word) : undefined;
      const row = { word, surprisal: surprisalAt(at) + (spelling ?? 0), terminal, entropy };
      return { ...row, ...(isSpelled && { spelling }), ...(at < divergences.length && { syntactic: divergences[at] }) };
    });
    rows.push({ word: "<eos>", surprisal: surprisalAt(words.length) });
    return rows;
  }

  next(list: WordList | undefined, options: NextOptions): NextWords {
    return listNextWords(this.distribution(list, "any"), this.grammar.table, options);
  }

  /** Gives the chart these words. It takes time only for those in which they differ from the last list. */
  private read(list: WordList | undefined, after: Following): { chart: SumChart; viable: number } {
    const { path, pathWords } = this;
    const missing: WordList[] = [];
    for (let last = list; last && path[last.length - 1] !== last; last = last.previous) missing.push(last);
    const unchanged = (list?.length ?? 0) - missing.length;
    path.length = pathWords.length = unchanged;
    for (const longer of missing.reverse()) {
      path.push(longer);
      pathWords.push(longer.word);
    }
    return this.sums.read(pathWords, after, unchanged);
  }

  private entropyAfter(prefix: WordList): number {
    // To ask for the end would finish every open constituent at every word. It has what the words leave.
    const { byWord } = this.distribution(prefix, "word");
    const end = byWord.reduce((left, probability) => left - Math.max(0, probability), 1);
    const share = (probability: number): number =>
      probability > 0 && probability < 1 ? -probability * Math.log2(probability) : 0;
    return byWord.reduce((sum, probability) => sum + share(probability), end < ROUNDING ? 0 : share(end));
  }

  private distribution(list: WordList | undefined, after: "word" | "any"): Distribution {
    const { names, categoryCount, symbolCount, lhs, weight } = this.grammar.table;
    const byWord = new Float64Array(names.length).fill(-1);
    const { chart, viable } = this.read(list, after);
    const words = this.pathWords;
    const prefix = viable < words.length ? Infinity : this.prefixWeight(chart, words, viable);
    if (prefix === Infinity) return { byWord, end: 0 };
    const forward = Float64Array.from(
      { length: symbolCount },
      (_, symbol) => chart.forwardWeight(viable, symbol) - prefix,
    );
    const add = (word: number, bits: number): void => {
      if (bits < Infinity) byWord[word] = Math.max(0, byWord[word]) + Math.exp(-bits * Math.LN2);
    };
    for (let word = categoryCount; word < symbolCount; word++) add(word, forward[word]);
    const { first, members } = lexiconOf(this.grammar).rulesByWord;
    for (let word = categoryCount; word < names.length; word++) {
      for (let at = first[word]; at < first[word + 1]; at++) add(word, forward[lhs[members[at]]] + weight[members[at]]);
    }
    return { byWord, end: 2 ** (prefix - chart.wholeWeight(viable)) };
  }

  private prefixWeight(chart: SumChart, words: readonly LexicalEntry[], length: number): number {
    return length === 0 ? this.total : chart.weightThrough(length - 1, words[length - 1]);
  }
}
