// What one word of look-ahead rules out. The sets depend only on the symbols that the word is read as, so they are cached.
import LRUMap from "mnemonist/lru-map";
import { type Graph, graphOf, reachable } from "../algebra/graph";
import { membersOf } from "../algebra/groups";
import type { Compiled } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import type { Reading } from "../sentence/lexicon";

/** What comes after a column: a word, the end of the sentence, or anything at all. */
export type Following = Reading | "end" | "any";

/** As in kernel/tables.ts. */
export const WANTED = 1;
export const BEGINS = 2;

const CACHE_BYTES = 2 ** 24;

/** The graph with an edge, for each step, from one of its nodes to another. `edge` gives them, by calling `add`. */
function stepGraph(compiled: Compiled, edge: (step: number, add: (from: number, to: number) => void) => void): Graph {
  const sources: number[] = [];
  const targets: number[] = [];
  const add = (from: number, to: number): void => {
    if (from === NONE || to === NONE) return;
    sources.push(from);
    targets.push(to);
  };
  for (let step = 0; step < compiled.target.length; step++) edge(step, add);
  return graphOf(sources, targets, compiled.nodeCount);
}

export class LookAhead {
  /** From each category to the symbols that its rules can begin with. */
  readonly leftCorners: Graph;
  private readonly begunBy: Graph;
  private readonly standsAfter: Graph;
  private readonly endsWith: Graph;
  private readonly cache: LRUMap<string | number, Uint8Array>;

  /** Each set has `length` bytes, a multiple of 4. */
  constructor(
    private readonly compiled: Compiled,
    private readonly length: number,
  ) {
    const { left, right, target, owner, empty, symbolCount } = compiled;
    const canSkip = (node: number): boolean => node === NONE || empty[node] < Infinity;
    const corners = (step: number, add: (category: number, corner: number) => void): void => {
      if (left[step] < symbolCount) add(owner[target[step]], left[step]);
      if (canSkip(left[step])) add(owner[target[step]], right[step]);
    };
    this.leftCorners = stepGraph(compiled, corners);
    this.begunBy = stepGraph(compiled, (step, add) => corners(step, (category, corner) => add(corner, category)));
    this.standsAfter = stepGraph(compiled, (step, add) => add(right[step], left[step]));
    this.endsWith = stepGraph(compiled, (step, add) => {
      add(target[step], right[step]);
      if (canSkip(right[step])) add(target[step], left[step]);
    });
    this.cache = new LRUMap(Math.min(4096, Math.ceil(CACHE_BYTES / length)));
  }

  /** By node: WANTED if `following` can come right after it, and BEGINS if it can begin with `following`. */
  flagsFor(following: Following): Uint8Array {
    if (following === "any") return this.cached(following, () => new Uint8Array(this.length).fill(WANTED | BEGINS));
    if (following === "end") return this.cached(following, () => this.flagsOf([this.compiled.start], []));
    return this.cached(following.key, () => {
      const union = new Uint32Array(this.length / 4);
      for (const symbol of following.symbols) {
        const own = new Uint32Array(this.cached(symbol, () => this.flagsBefore(symbol)).buffer);
        for (let at = 0; at < union.length; at++) union[at] |= own[at];
      }
      return new Uint8Array(union.buffer);
    });
  }

  private flagsBefore(first: number): Uint8Array {
    const begins = reachable(this.begunBy, [first]);
    const before: number[] = [];
    for (let symbol = begins.indexOf(1); symbol >= 0; symbol = begins.indexOf(1, symbol + 1)) {
      for (const node of membersOf(this.standsAfter, symbol)) before.push(node);
    }
    return this.flagsOf(before, begins);
  }

  private flagsOf(lastNodes: readonly number[], begins: ArrayLike<number>): Uint8Array {
    const flags = new Uint8Array(this.length);
    flags.set(reachable(this.endsWith, lastNodes));
    for (let symbol = 0; symbol < begins.length; symbol++) flags[symbol] |= begins[symbol] * BEGINS;
    return flags;
  }

  private cached(key: string | number, make: () => Uint8Array): Uint8Array {
    let flags = this.cache.get(key);
    if (!flags) {
      flags = make();
      this.cache.set(key, flags);
    }
    return flags;
  }
}
