// The chart of `parse2`: a stack of the kernel's columns. Searches and sums both build on it.

import type { GrammarImage } from "../../fsa/layout";
import type { LexicalEntry } from "../../fsa/lexicon";
import type { Following } from "../../fsa/look-ahead";
import { LookAhead } from "../../fsa/look-ahead";
import type { Prediction } from "../../fsa/prediction";
import type { Limits } from "../../support/budget";
import { Budget } from "../../support/budget";
import type { Arithmetic, KernelExports } from "./kernel-host";
import { Kernel } from "./kernel-host";

export abstract class KernelChart {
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
  protected isUnfolded = false;
  /** By position: the column's address, and what it was told would follow. */
  protected readonly columns: number[] = [];
  private readonly followers: Following[] = [];

  /** Forward weights are kept if there is a `prediction`. */
  constructor(
    readonly image: GrammarImage,
    private readonly limits: Limits,
    arithmetic: Arithmetic,
    readonly prediction?: Prediction,
  ) {
    this.budget = new Budget(limits);
    this.lookAhead = new LookAhead(image);
    this.kernel = new Kernel({
      image,
      arithmetic,
      prediction,
      maxBytes: this.budget.maxBytes,
      outOfMemory: () => this.budget.exceed("maxMemory"),
      onConstituent: (symbol, from, to, value) => this.onConstituent(symbol, from, to, value),
    });
    this.exports = this.kernel.exports;
  }

  /** Forgets the last sentence, so that the next one costs the same whatever came before it. */
  clear(): void {
    this.keep(0);
  }

  /**
   * Fills the chart for these words, keeping the columns that it already has for the first of them. Returns how many
   * words some sentence begins with; the column after that many is the last.
   *
   * The caller may vouch that the first `unchanged` words are those of the last call, which spares comparing them.
   */
  read(words: readonly LexicalEntry[], after: Following, unchanged = 0): number {
    const { columns, followers, exports } = this;
    let kept = Math.min(columns.length, unchanged);
    while (kept <= words.length && followers[kept] === (words[kept] ?? after)) kept++;
    if (this.isUnfolded && kept <= words.length) kept = 0;
    this.keep(kept);
    for (let position = kept; position <= words.length; position++) {
      const word = position > 0 ? words[position - 1] : undefined;
      if (word && !word.symbols.some((symbol) => this.isPredicted(position - 1, symbol))) return position - 1;
      const following = words[position] ?? after;
      this.kernel.setLookAhead(this.lookAhead.flagsFor(following));
      if (word) this.scan(word, position);
      const column = exports.advance(word ? columns[position - 1] : 0, this.beam, this.allowsJumps);
      this.budget.setTotals(exports.workUpTo(column), exports.bytesUpTo(column));
      this.budget.endColumn(position, words);
      columns.push(column);
      followers.push(following);
    }
    return words.length;
  }

  /** The weight of the first words as a whole sentence. */
  wholeWeight(wordCount: number): number {
    const { start, empty } = this.image;
    return wordCount === 0 ? empty[start] : this.insideWeight(start, 0, wordCount);
  }

  insideWeight(node: number, from: number, to: number): number {
    return this.exports.weightIn(this.span(from, to), node);
  }

  /** Says nothing of a symbol that cannot begin with the word that follows the position. */
  isPredicted(position: number, symbol: number): boolean {
    return this.exports.isPredicted(this.columns[position], symbol) !== 0;
  }

  span(from: number, to: number): number {
    return to < this.columns.length ? this.exports.span(this.columns[from], this.columns[to]) : 0;
  }

  /** Tells the kernel of the word that ends at `position`. */
  protected abstract scan(word: LexicalEntry, position: number): void;

  /** Is called during the outside pass. */
  protected onConstituent(_symbol: number, _from: number, _to: number, _value: number): void {}

  private keep(columnCount: number): void {
    if (columnCount < this.columns.length) this.version++;
    this.columns.length = this.followers.length = columnCount;
    if (columnCount > 0) return;
    this.budget = new Budget(this.limits);
    this.isUnfolded = false;
  }
}
