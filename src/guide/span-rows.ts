import type { Budget } from "../support/budget";
import { zeros } from "../support/slab";
/** A row of numbers for each span that has any: posteriors by label, or by coarse category. */
export class SpanRows {
  private readonly rows: (Float64Array | undefined)[][];

  constructor(
    readonly wordCount: number,
    readonly width: number,
    private readonly budget: Budget,
  ) {
    this.rows = Array.from({ length: wordCount + 1 }, () => []);
  }

  at(from: number, to: number): Float64Array | undefined {
    return this.rows[to][to - from];
  }

  /** The span's row, which begins as zeros. */
  open(from: number, to: number): Float64Array {
    const known = this.at(from, to);
    if (known) return known;
    this.budget.spend(1, 200 + 8 * this.width);
    this.rows[to][to - from] = zeros(Float64Array, this.width);
    return this.rows[to][to - from] as Float64Array;
  }

  add(from: number, to: number, column: number, amount: number): void {
    this.open(from, to)[column] += amount;
  }

  forEach(visit: (row: Float64Array, from: number, to: number) => void): void {
    this.map(visit);
  }

  /** Makes a value of each row, and returns the function that looks it up by span. */
  map<Value>(
    change: (row: Float64Array, from: number, to: number) => Value,
  ): (from: number, to: number) => Value | undefined {
    const values = this.rows.map((column, to) => column.map((row, length) => row && change(row, to - length, to)));
    return (from, to) => values[to][to - from];
  }
}
