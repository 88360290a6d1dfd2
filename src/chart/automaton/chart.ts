// The chart of `parse2`: a stack of the kernel's columns. It serves searches and sums alike.
import { onGrid, weightOf } from "../../algebra/semiring";
import type { Chart } from "../../forest/chart";
import type { Compiled } from "../../fsa/compile";
import type { LexicalEntry } from "../../fsa/lexicon";
import { type Following, LookAhead } from "../../fsa/look-ahead";
import type { Prediction } from "../../fsa/prediction";
import { Budget, type Limits } from "../../support/budget";
import { type Arithmetic, Kernel, type KernelExports, padded } from "./kernel-host";

/** Is told how often a symbol is expected to cover a span. */
export type ConstituentVisitor = (symbol: number, from: number, to: number, expected: number) => void;

/** What is expected of a sentence's tree. */
export interface Expectations {
  /** The uses of each step over words. */
  readonly byStep: Float64Array;
  /** By node: how often it is empty while its parent is not, or is the whole of an empty sentence. */
  readonly asEmpty: Float64Array;
}

export class FsaChart implements Chart {
  readonly lookAhead: LookAhead;
  /** What the current sentence has cost. A forest goes on spending from it. */
  budget: Budget;
  protected readonly exports: KernelExports;
  /** By position: the column's address, and what it was told would follow. */
  protected readonly columns: number[] = [];
  private readonly followers: Following[] = [];
  private readonly kernel: Kernel;
  private beam: number;
  private visitor?: ConstituentVisitor;

  /** Forward weights are kept if there is a `prediction`. */
  constructor(
    readonly compiled: Compiled,
    private readonly limits: Limits,
    arithmetic: Arithmetic,
    readonly prediction?: Prediction,
  ) {
    this.budget = new Budget(limits);
    this.beam = prediction ? Infinity : Number.NaN;
    this.lookAhead = new LookAhead(compiled, padded(compiled.nodeCount));
    this.kernel = new Kernel({
      compiled,
      arithmetic,
      prediction,
      maxBytes: this.budget.maxBytes,
      outOfMemory: () => this.budget.exceed("maxMemory"),
      onConstituent: (symbol, from, to, value) => this.visitor?.(symbol, from, to, this.probabilityOf(value)),
    });
    this.exports = this.kernel.exports;
  }

  /** Forgets the last sentence, so that the next one costs the same whatever came before it. */
  clear(): void {
    this.columns.length = 0;
  }

  /** From now on, drops the items that are more than `beam` behind their column's best. Needs a `prediction`. */
  setBeam(beam: number): void {
    if (beam !== this.beam) this.clear();
    this.beam = beam;
  }

  /**
   * Fills the chart for these words, keeping the columns that it already has for the first of them. Returns how many
   * words some sentence begins with; the column after that many is the last.
   *
   * Words `areLinked` if each object only ever follows the same words. What is kept is then found from the end.
   */
  read(words: readonly LexicalEntry[], after: Following, areLinked = false): number {
    const { columns, followers, exports } = this;
    let kept = areLinked ? Math.min(columns.length, words.length) : 0;
    while (kept > 0 && followers[kept - 1] !== words[kept - 1]) kept--;
    while (kept < columns.length && followers[kept] === (words[kept] ?? after)) kept++;
    columns.length = followers.length = kept;
    if (kept === 0) this.budget = new Budget(this.limits);
    for (let position = kept; position <= words.length; position++) {
      const word = position > 0 ? words[position - 1] : undefined;
      if (word && !word.symbols.some((symbol) => this.isPredicted(position - 1, symbol))) return position - 1;
      const following = words[position] ?? after;
      if (word) this.prepareScan(word, position);
      this.kernel.setLookAhead(this.lookAhead.flagsFor(following));
      const column = exports.advance(word ? columns[position - 1] : 0, word ? word.symbols.length : 0, this.beam);
      this.budget.setTotals(exports.workUpTo(column), exports.bytesUpTo(column));
      this.budget.endColumn(position, words.length);
      columns.push(column);
      followers.push(following);
    }
    return words.length;
  }

  /** The weight of the first words as a whole sentence. */
  wholeWeight(wordCount: number): number {
    const { start, empty } = this.compiled;
    return wordCount === 0 ? empty[start] : this.weightIn(this.span(0, wordCount), start);
  }

  /**
   * The outside pass over a sentence that was read for sums and has a parse. It visits the constituents of up to
   * `longest` words, last column first, and leaves the chart empty.
   */
  walkOutside(longest: number, visitor: ConstituentVisitor): Expectations {
    const { columns, exports } = this;
    const { start, target, nodeCount } = this.compiled;
    this.visitor = visitor;
    try {
      for (const column of columns) exports.prepareOutside(column);
      const address = exports.resetUses();
      for (let at = columns.length - 1; at > 0; at--) exports.retreat(columns[at], at === columns.length - 1, longest);
      const uses = this.kernel.doublesAt(address, target.length + nodeCount).map((value) => this.probabilityOf(value));
      if (columns.length === 1) uses[target.length + start] = 1;
      return { byStep: uses.subarray(0, target.length), asEmpty: uses.subarray(target.length) };
    } finally {
      this.visitor = undefined;
      this.clear();
    }
  }

  /** Says nothing of a symbol that cannot begin with the word that follows the position. */
  isPredicted(position: number, symbol: number): boolean {
    return this.exports.isPredicted(this.columns[position], symbol) !== 0;
  }

  /** The weight of the words before the position, with all that predicts the symbol there. */
  forwardWeight(position: number, symbol: number): number {
    return this.rootWeight(position, symbol) + (this.prediction?.context[symbol] ?? Number.NaN);
  }

  span(from: number, to: number): number {
    return to < this.columns.length ? this.exports.span(this.columns[from], this.columns[to]) : 0;
  }

  weightIn(span: number, node: number): number {
    return this.exports.weightIn(span, node);
  }

  nextStep(leftSpan: number, rightSpan: number, target: number, first: number, heaviest: number): number {
    return this.exports.nextStep(leftSpan, rightSpan, target, first, heaviest);
  }

  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number {
    return this.exports.previousSplit(this.columns[from], this.columns[to], before, target, heaviest);
  }

  /** Of a value in the kernel's arithmetic that has no scale. */
  protected probabilityOf(value: number): number {
    return 2 ** -value;
  }

  protected rootWeight(position: number, symbol: number): number {
    return this.exports.forwardWeight(this.columns[position], symbol);
  }

  /** Tells the kernel of the word that ends at `position`. */
  protected prepareScan(word: LexicalEntry, _position: number): void {
    const isSearch = this.compiled.purpose === "search";
    this.setScans(word, (weight) => (isSearch ? onGrid(weight) : weight));
  }

  protected setScans({ symbols, weights }: LexicalEntry, valueOfWeight: (weight: number) => number): void {
    for (let at = 0; at < symbols.length; at++) this.kernel.setScan(at, symbols[at], valueOfWeight(weights[at]));
  }
}

/** Weights up to this, or down to its negative, are safe as factors in the scaled arithmetic. */
const SAFE_WEIGHT = 250;

function isSafeFactor(weight: number): boolean {
  return Math.abs(weight) < SAFE_WEIGHT || weight === Infinity;
}

/**
 * Sums with plain + and x. Each word's probabilities are multiplied by a power of two that keeps the column near 1.
 * One scale can still lose the only analysis that survives, which `isExact` reports.
 */
export class ScaledChart extends FsaChart {
  /** By position: -log2 of the factor that the words before it were divided by. */
  private readonly shifts: number[] = [0];
  /** The position of the first word whose own probabilities are too far apart. */
  private unsafeWord = Infinity;
  private readonly hasSafeWeights: boolean;

  constructor(compiled: Compiled, limits: Limits, prediction?: Prediction) {
    super(compiled, limits, "scaled", prediction);
    const closures = [compiled.unary, prediction?.leftCorners ?? []];
    this.hasSafeWeights =
      [compiled.weight, prediction?.context ?? []].every((weights) => weights.every(isSafeFactor)) &&
      closures.every((closure) => closure.every(({ weight }) => isSafeFactor(weight)));
  }

  get isExact(): boolean {
    const last = this.columns.length - 1;
    return this.hasSafeWeights && last < this.unsafeWord && !this.exports.isUnsafe(this.columns[last]);
  }

  protected override probabilityOf(value: number): number {
    return value;
  }

  protected override rootWeight(position: number, symbol: number): number {
    return weightOf(super.rootWeight(position, symbol)) + this.shifts[position];
  }

  /** The handle carries the span's shift, a whole number, above the kernel's 32 bits. */
  override span(from: number, to: number): number {
    const handle = super.span(from, to) >>> 0;
    return handle === 0 ? 0 : handle + (this.shifts[to] - this.shifts[from]) * 2 ** 32;
  }

  override weightIn(span: number, node: number): number {
    const value = this.exports.weightIn(span >>> 0, node);
    return value === 0 ? Infinity : weightOf(value) + Math.floor(span / 2 ** 32);
  }

  protected override prepareScan(word: LexicalEntry, position: number): void {
    const lightest = word.weights.reduce((least, weight) => Math.min(least, weight));
    const largest = this.exports.largestAtStart(this.columns[position - 1]);
    const shift = Math.round(lightest + (largest > 0 && largest < Infinity ? weightOf(largest) : 0));
    this.shifts[position] = this.shifts[position - 1] + shift;
    if (this.unsafeWord >= position) {
      const isSafe =
        Math.abs(this.shifts[position]) < 2 ** 20 && word.weights.every((weight) => isSafeFactor(weight - shift));
      this.unsafeWord = isSafe ? Infinity : position;
    }
    this.setScans(word, (weight) => 2 ** (shift - weight));
  }
}
