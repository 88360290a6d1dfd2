// Prefix probabilities (Jelinek and Lafferty 1991; Stolcke 1995), and what follows from them.
import { TOTAL } from "../algebra/semiring";
import type { FsaChart } from "../chart/automaton/chart";
import { type LexicalEntry, UNKNOWN } from "../fsa/lexicon";
import type { Input, Model } from "../fsa/model";
import { totalPrediction } from "../fsa/prediction";
import { isLexical, type NumberedRule } from "../grammar/rules";
import type { Limits } from "../support/budget";
import { type Distribution, listNextWords, type NextOptions, type NextWords } from "./next-words";
import { Sums } from "./sums";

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
}

/** Less surprisal than this is that of a certain word, with rounding error. */
const ROUNDING = 1e-13;

/** The weight of all the sentences that go on with `word` at `position`. */
function weightThrough(chart: FsaChart, position: number, { symbols, weights }: LexicalEntry): number {
  return symbols.reduce(
    (sum, symbol, at) => TOTAL.plus(sum, chart.forwardWeight(position, symbol) + weights[at]),
    Infinity,
  );
}

export class Predictor {
  /** The weight of all sentences. */
  readonly total: number;
  private readonly sums: Sums;
  private readonly lexicalRules: readonly NumberedRule[];

  constructor(
    readonly model: Model,
    limits: Limits,
  ) {
    const compiled = model.compiled("sums");
    const prediction = totalPrediction(compiled, model.rules, model.table);
    this.sums = new Sums(compiled, limits, prediction);
    this.total = prediction.total;
    this.lexicalRules = model.rules.filter((rule) => isLexical(rule, model.table));
  }

  /** The weight of all sentences that begin with these linked words and then `word`. */
  weightWith(words: readonly LexicalEntry[], word: LexicalEntry): number {
    return weightThrough(this.sums.read(words, word, true).chart, words.length, word);
  }

  /** The words must be linked, and some sentence must begin with them. */
  isSentence(words: readonly LexicalEntry[]): boolean {
    return this.sums.read(words, "any", true).chart.wholeWeight(words.length) < Infinity;
  }

  surprisals({ tokens, words }: Input, withEntropy: boolean): Surprisal[] {
    const { chart, viable } = this.sums.read(words, "end");
    const weights = Array.from({ length: viable + 1 }, (_, length) => this.prefixWeight(chart, words, length));
    if (viable === words.length) weights.push(chart.wholeWeight(viable));
    const surprisalAt = (at: number): number => {
      const bits = weights[at + 1] < Infinity ? weights[at + 1] - weights[at] : Infinity;
      return bits < ROUNDING ? 0 : bits;
    };
    const prefix: LexicalEntry[] = [];
    const rows = tokens.map(({ word }, at): Surprisal => {
      const terminal = words[at].word === UNKNOWN ? undefined : this.model.table.names[words[at].word];
      const entropy = withEntropy && at < viable ? this.entropyAfter(prefix, words[at]) : undefined;
      return { word, surprisal: surprisalAt(at), terminal, entropy };
    });
    rows.push({ word: "<eos>", surprisal: surprisalAt(words.length) });
    return rows;
  }

  /** See `FsaChart.read` for `areLinked`. */
  next(words: readonly LexicalEntry[], options: NextOptions, areLinked = false): NextWords {
    return listNextWords(this.distribution(words, "any", areLinked), this.model.table, options);
  }

  /** Adds the word to the prefix, as a copy, which keeps the words linked. */
  private entropyAfter(prefix: LexicalEntry[], word: LexicalEntry): number {
    prefix.push({ ...word });
    // To ask for the end would finish every open constituent at every word. It has what the words leave.
    const { byWord } = this.distribution(prefix, "word", true);
    const end = byWord.reduce((left, probability) => left - Math.max(0, probability), 1);
    const share = (probability: number): number =>
      probability > 0 && probability < 1 ? -probability * Math.log2(probability) : 0;
    return byWord.reduce((sum, probability) => sum + share(probability), end < ROUNDING ? 0 : share(end));
  }

  private distribution(words: readonly LexicalEntry[], after: "word" | "any", areLinked: boolean): Distribution {
    const { names, categoryCount, symbolCount } = this.model.table;
    const byWord = new Float64Array(names.length).fill(-1);
    const { chart, viable } = this.sums.read(words, after, areLinked);
    const prefix = viable < words.length ? Infinity : this.prefixWeight(chart, words, viable);
    if (prefix === Infinity) return { byWord, end: 0 };
    const forward = Float64Array.from(
      { length: symbolCount },
      (_, symbol) => chart.forwardWeight(viable, symbol) - prefix,
    );
    const add = (word: number, weight: number): void => {
      if (weight < Infinity) byWord[word] = Math.max(0, byWord[word]) + Math.exp(-weight * Math.LN2);
    };
    for (let word = categoryCount; word < symbolCount; word++) add(word, forward[word]);
    for (const { lhs, rhs, weight } of this.lexicalRules) add(rhs[0], forward[lhs] + weight);
    return { byWord, end: 2 ** (prefix - chart.wholeWeight(viable)) };
  }

  private prefixWeight(chart: FsaChart, words: readonly LexicalEntry[], length: number): number {
    return length === 0 ? this.total : weightThrough(chart, length - 1, words[length - 1]);
  }
}
