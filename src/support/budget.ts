import { LimitError, option } from "./errors";
import type { OptionShape } from "./options";
import { positive } from "./options";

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

export const LIMIT_OPTIONS: OptionShape<Limits> = { maxMemory: positive(MOST_MEMORY), maxWork: positive() };

export function limitsOf({
  maxMemory = DEFAULT_LIMITS.maxMemory,
  maxWork = DEFAULT_LIMITS.maxWork,
}: Partial<Limits>): Limits {
  return { maxMemory, maxWork };
}

/** A step through maps and objects takes about as long as this many of the kernel's. */
const SLOW_STEP = 30;
const MEGABYTE = 2 ** 20;

/** A token on the heap, with its place in the lists of words and columns. */
const TOKEN_BYTES = 120;

/** No forecast is made before this share of a limit is used, or this many words are read. */
const FORECAST_AFTER = 1 / 64;
const FEWEST_WORDS = 64;
/** The cost of single columns varies with their words, so they are compared in runs of this many. */
const RUN = 8;

/** The least that a column has cost in the later half of the words so far, where `totals` are by position. */
function leastColumnCost(totals: readonly number[]): number {
  let least = Infinity;
  for (let at = totals.length - 1; at - RUN >= totals.length / 2; at--)
    least = Math.min(least, totals[at] - totals[at - RUN]);
  return least / RUN;
}

/** What a forecast needs to know of a word. */
interface Scanned {
  readonly symbols: readonly number[];
}

/** How many words follow the position before one that is like none in the later half of those so far. */
function familiarRun(words: readonly Scanned[], position: number): number {
  const seen = new Set(words.slice(Math.ceil(position / 2) + RUN, position - RUN).flatMap(({ symbols }) => symbols));
  let end = position;
  while (end < words.length && words[end].symbols.some((symbol) => seen.has(symbol))) end++;
  return end - position;
}

/** Counts what a sentence costs, and gives up as soon as it is clear that a limit will be passed. */
export class Budget {
  readonly maxBytes: number;
  private readonly maxSteps: number;
  private bytes = 0;
  private tokenBytes = 0;
  private nextForecast = FEWEST_WORDS;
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
    fork.tokenBytes = this.tokenBytes;
    fork.steps = this.steps;
    fork.position = this.position;
    fork.stepsByColumn.push(this.steps);
    return fork;
  }

  /** For work that is done in JavaScript. */
  spend(steps: number, bytes = 0): void {
    this.steps += steps * SLOW_STEP;
    this.bytes += bytes;
    if (this.bytes + this.tokenBytes > this.maxBytes) this.exceed("maxMemory");
    if (this.steps > this.maxSteps) this.exceed("maxWork");
  }

  holdTokens(count: number): void {
    this.tokenBytes = count * TOKEN_BYTES;
    this.spend(0);
  }

  /** For what is soon dropped again, such as one tree of a long list. */
  requireRoom(bytes: number): void {
    if (this.bytes + this.tokenBytes + bytes > this.maxBytes) this.exceed("maxMemory");
  }

  /** For the kernel, which keeps its own totals. */
  setTotals(steps: number, bytes: number): void {
    this.steps = steps;
    this.bytes = bytes;
    this.spend(0);
  }

  endColumn(position: number, words: readonly Scanned[]): void {
    this.position = Math.min(position, words.length - 1);
    this.holdTokens(words.length);
    if (this.bytesByColumn.length > position) this.bytesByColumn.length = this.stepsByColumn.length = position;
    this.bytesByColumn.push(this.bytes);
    this.stepsByColumn.push(this.steps);
    if (position >= this.nextForecast) this.forecast(position, words);
  }

  /**
   * A word of a new kind can make all later ones cheap, by ending a hard part of the sentence. So the forecast reaches
   * only as far as the words are of the kinds that were lately read, and takes each to cost as little as any of those did.
   */
  private forecast(position: number, words: readonly Scanned[]): void {
    this.nextForecast = position + Math.ceil(position / 16);
    if (this.bytes < this.maxBytes * FORECAST_AFTER && this.steps < this.maxSteps * FORECAST_AFTER) return;
    const [bytes, steps] = [this.bytesByColumn, this.stepsByColumn].map(leastColumnCost);
    const limitPassedBy = (ahead: number): keyof Limits | undefined => {
      if (this.bytes + ahead * bytes > this.maxBytes) return "maxMemory";
      return this.steps + ahead * steps > this.maxSteps ? "maxWork" : undefined;
    };
    // Reading ahead is slow, and needless if all the rest would fit.
    const limit = limitPassedBy(words.length - position) && limitPassedBy(familiarRun(words, position));
    if (limit) this.exceed(limit);
  }

  /** For work on a forest, of which about this share is done. That is an estimate, so it must pass the limit by far. */
  foresee(shareDone: number): void {
    const spent = this.steps - (this.stepsByColumn.at(-1) ?? 0);
    if (spent > this.maxSteps * FORECAST_AFTER && spent / shareDone > 4 * this.maxSteps) this.exceed("maxWork");
  }

  exceed(limit: keyof Limits): never {
    const { maxMemory, maxWork } = this.limits;
    const need = limit === "maxMemory" ? `${maxMemory} MB of memory` : `${maxWork} million steps`;
    const message = `the sentence needs more than the limit of ${need}; split it, or raise ${option(limit)}`;
    throw new LimitError(message, limit, Math.max(0, this.position));
  }
}
