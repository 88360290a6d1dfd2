import { LimitError, option } from "./errors";

/** What one sentence may cost. */
export interface Limits {
  /** Megabytes of chart and forest: 2048 by default, and 4000 at most. */
  readonly maxMemory: number;
  /** Millions of elementary steps, of which a second holds several hundred: 20,000 by default. */
  readonly maxWork: number;
}

export const DEFAULT_LIMITS: Limits = { maxMemory: 2048, maxWork: 20_000 };

/** WebAssembly addresses no more. */
export const MOST_MEMORY = 4000;

/** A step through maps and objects takes about as long as this many of the kernel's. */
const SLOW_STEP = 30;
const MEGABYTE = 2 ** 20;

/** A forecast is trusted once this share of a limit is used, and rests on the cheapest of this many columns. */
const FORECAST_AFTER = 1 / 64;
const FORECAST_WINDOW = 32;

/** Whether a total that has grown like this, column by column, will pass the limit. */
function willExceed(totals: readonly number[], columnsLeft: number, limit: number): boolean {
  const last = totals.length - 1;
  if (totals[last] < limit * FORECAST_AFTER || last < FORECAST_WINDOW) return false;
  let cheapest = Infinity;
  for (let at = last; at > last - FORECAST_WINDOW; at--) cheapest = Math.min(cheapest, totals[at] - totals[at - 1]);
  return totals[last] + cheapest * columnsLeft > limit;
}

/** Counts what a sentence costs, and gives up as soon as it is clear that a limit will be passed. */
export class Budget {
  readonly maxBytes: number;
  private readonly maxSteps: number;
  private bytes = 0;
  private steps = 0;
  private position = 0;
  private readonly bytesByColumn: number[] = [];
  private readonly stepsByColumn: number[] = [];

  constructor(private readonly limits: Limits) {
    this.maxBytes = limits.maxMemory * MEGABYTE;
    this.maxSteps = limits.maxWork * 1e6;
  }

  /** A budget for one question about a filled chart: it has spent what the chart cost, and nothing of other questions'. */
  fork(): Budget {
    const fork = new Budget(this.limits);
    fork.bytes = this.bytes;
    fork.steps = this.steps;
    fork.position = this.position;
    fork.stepsByColumn.push(this.steps);
    return fork;
  }

  /** For work that is done in JavaScript. */
  spend(steps: number, bytes = 0): void {
    this.steps += steps * SLOW_STEP;
    this.bytes += bytes;
    if (this.bytes > this.maxBytes) this.exceed("maxMemory");
    if (this.steps > this.maxSteps) this.exceed("maxWork");
  }

  /** For the kernel, which keeps its own totals. */
  setTotals(steps: number, bytes: number): void {
    this.steps = steps;
    this.bytes = bytes;
    this.spend(0);
  }

  endColumn(position: number, wordCount: number): void {
    this.position = Math.min(position, wordCount - 1);
    if (this.bytesByColumn.length > position) this.bytesByColumn.length = this.stepsByColumn.length = position;
    this.bytesByColumn.push(this.bytes);
    this.stepsByColumn.push(this.steps);
    if (willExceed(this.bytesByColumn, wordCount - position, this.maxBytes)) this.exceed("maxMemory");
    if (willExceed(this.stepsByColumn, wordCount - position, this.maxSteps)) this.exceed("maxWork");
  }

  /** For work on a forest, of which about this share is done. */
  foresee(shareDone: number): void {
    const spent = this.steps - (this.stepsByColumn.at(-1) ?? 0);
    if (spent > this.maxSteps * FORECAST_AFTER && spent / shareDone > this.maxSteps) this.exceed("maxWork");
  }

  exceed(limit: keyof Limits): never {
    const { maxMemory, maxWork } = this.limits;
    const need = limit === "maxMemory" ? `${maxMemory} MB of memory` : `${maxWork} million steps`;
    const message = `the sentence needs more than the limit of ${need}; split it, or raise ${option(limit)}`;
    throw new LimitError(message, limit, Math.max(0, this.position));
  }
}
