// The chart of `parse2`: a stack of the kernel's columns. Searches and sums both build on it.

import { LIGHTEST, TOTAL } from "../../algebra/semiring";
import type { Chart } from "../../forest/chart";
import type { Arithmetic } from "../../forest/span-solver";
import { SpanSolver } from "../../forest/span-solver";
import type { GrammarImage } from "../../fsa/layout";
import type { Following } from "../../fsa/look-ahead";
import { LookAhead } from "../../fsa/look-ahead";
import type { Prediction } from "../../fsa/prediction";
import type { RuleTable } from "../../grammar/rules";
import type { Limits } from "../../support/budget";
import { Budget } from "../../support/budget";
import { lazy } from "../../support/collections";
import type { Lattice } from "../../text/lattice";
import type { LexicalEntry } from "../../text/lexicon";
import type { KernelExports } from "./kernel-host";
import { Kernel } from "./kernel-host";
import { SteeredSpans } from "./steered-spans";

export abstract class KernelChart implements Chart {
  readonly isSum: boolean;
  readonly lookAhead: LookAhead;
  /** What the current sentence has cost. */
  budget: Budget;
  /** Rises whenever a column is dropped, so that a reader can tell that its sentence is still here. */
  version = 0;
  protected readonly kernel: Kernel;
  protected readonly exports: KernelExports;
  protected beam = Infinity;
  /** See ../kernel/links.ts. */
  protected allowsJumps = true;
  /** Columns with unfolded jumps cannot be built on. */
  private isUnfolded = false;
  protected steered?: SteeredSpans;
  private readonly solver: () => SpanSolver;
  /** By position: the column's address, and what it was told would follow. */
  protected readonly columns: number[] = [];
  private readonly followers: Following[] = [];

  /** Forward weights are kept if there is a `prediction`. */
  constructor(
    readonly image: GrammarImage,
    table: RuleTable,
    private readonly limits: Limits,
    arithmetic: Arithmetic,
    readonly prediction?: Prediction,
  ) {
    this.budget = new Budget(limits);
    this.isSum = arithmetic !== "lightest";
    this.solver = lazy(() => new SpanSolver(image, table, arithmetic));
    this.lookAhead = new LookAhead(image);
    this.kernel = new Kernel({
      image,
      arithmetic,
      prediction,
      maxBytes: this.budget.maxBytes,
      outOfMemory: () => this.budget.exceed("maxMemory"),
      onConstituent: (symbol, from, to, value) => this.onConstituent(symbol, from, to, value),
      steer: {
        steeredLanes: (first, to) => this.steered?.steeredLanes(first, to) ?? 0,
        fillPairs: (first, to) => this.steered?.weights.outline?.fillPairs(first, to, this.kernel.views.pairs),
        solveInside: (from, to, count) => this.steered?.solveInside(from, to, count) ?? 0,
        solveOutside: (from, to, count) =>
          this.steered?.solveOutside(from, to, count, (node, value) => this.onConstituent(node, from, to, value)) ?? 0,
      },
    });
    this.exports = this.kernel.exports;
  }

  /** Forgets the last sentence, so that the next one costs the same whatever came before it. */
  clear(): void {
    this.keep(0);
  }

  /** Fills the chart anew for a whole sentence, and returns the number of words that some sentence begins with. */
  readWhole({ words, spans }: Lattice): number {
    this.clear();
    if (!spans) return this.read(words, "end");
    this.steered = new SteeredSpans(spans, this.solver(), this.kernel);
    return this.extend(words, "end");
  }

  /**
   * Fills the chart for these words, without steering, keeping the columns that it already has for the first of them. Returns how many
   * words some sentence begins with; the column after that many is the last.
   *
   * The caller may vouch that the first `unchanged` words are those of the last call, which spares comparing them.
   */
  read(words: readonly LexicalEntry[], after: Following, unchanged = 0): number {
    const { columns, followers } = this;
    if (this.steered) this.clear();
    let kept = Math.min(columns.length, unchanged);
    while (kept <= words.length && followers[kept] === (words[kept] ?? after)) kept++;
    if (this.isUnfolded && kept <= words.length) kept = 0;
    this.keep(kept);
    return this.extend(words, after);
  }

  /** The weight of the first words as a whole sentence. */
  wholeWeight(wordCount: number): number {
    const { start, empty } = this.image;
    return wordCount === 0 ? empty[start] : this.insideWeight(start, 0, wordCount);
  }

  insideWeight(node: number, from: number, to: number): number {
    return this.weightIn(this.span(from, to), node);
  }

  layerWeight(from: number, to: number, node: number, needs: number): number {
    return this.steered ? this.weightOfValue(this.steered.layerValue(from, to, node, needs), from, to) : Infinity;
  }

  /** Says nothing of a symbol that cannot begin with the word that follows the position. */
  isPredicted(position: number, symbol: number): boolean {
    return this.exports.isPredicted(this.columns[position], symbol) !== 0;
  }

  span(from: number, to: number): number {
    return to < this.columns.length ? this.exports.span(this.columns[from], this.columns[to]) : 0;
  }

  unfold(from: number, to: number, node: number): boolean {
    try {
      const wasFolded = this.exports.unfold(this.columns[from], this.columns[to], node) !== 0;
      this.isUnfolded ||= wasFolded;
      return wasFolded;
    } catch (error) {
      this.clear();
      throw error;
    }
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

  /** Of a value in the kernel's arithmetic that covers these words. */
  protected weightOfValue(value: number, _from: number, _to: number): number {
    return value;
  }

  /** Tells the kernel of the word that ends at `position`. */
  protected abstract scan(word: LexicalEntry, position: number): void;

  /** Is called during the outside pass. */
  protected onConstituent(_symbol: number, _from: number, _to: number, _value: number): void {}

  private extend(words: readonly LexicalEntry[], after: Following): number {
    const { columns, followers, exports, steered } = this;
    const outline = steered?.weights.outline;
    exports.setSteered(steered !== undefined, outline !== undefined);
    if (outline) this.kernel.views.keys.set(outline.keyBytes);
    for (let position = columns.length; position <= words.length; position++) {
      const word = position > 0 ? words[position - 1] : undefined;
      if (word && !word.symbols.some((symbol) => this.isPredicted(position - 1, symbol))) return position - 1;
      const following = words[position] ?? after;
      if (outline) outline.fillFlags(position, this.kernel.views.lookAhead);
      else this.kernel.views.lookAhead.set(this.lookAhead.flagsFor(following));
      if (word) this.scan(word.tokens ? this.distinct(word) : word, position);
      const column = exports.advance(word ? columns[position - 1] : 0, this.beam, this.allowsJumps && !steered);
      this.budget.setTotals(exports.workUpTo(column), exports.bytesUpTo(column) + (steered?.bytes ?? 0));
      this.budget.endColumn(position, words);
      columns.push(column);
      followers.push(following);
    }
    return words.length;
  }

  /** The kernel takes each symbol once. */
  private distinct(word: LexicalEntry): LexicalEntry {
    const { plus } = this.isSum ? TOTAL : LIGHTEST;
    const weights = new Map<number, number>();
    for (const [at, symbol] of word.symbols.entries())
      weights.set(symbol, plus(weights.get(symbol) ?? Infinity, word.weights[at]));
    return { ...word, symbols: [...weights.keys()], weights: [...weights.values()] };
  }

  private keep(columnCount: number): void {
    if (columnCount < this.columns.length) this.version++;
    this.columns.length = this.followers.length = columnCount;
    if (columnCount > 0) return;
    this.budget = new Budget(this.limits);
    this.isUnfolded = false;
    this.steered = undefined;
  }
}
