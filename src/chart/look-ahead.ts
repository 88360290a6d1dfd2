// What one word of look-ahead rules out. The sets depend only on the symbols that the word is read as, so they are cached.
import LRUMap from "mnemonist/lru-map";
import { type Graph, graphOf, reachable, reversed } from "../algebra/graph";
import { joined } from "../algebra/groups";
import type { Compiled } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import type { Reading } from "../sentence/lexicon";

/** What comes after a column: a word, the end of the sentence, some word, or either. */
export type Following = Reading | "end" | "word" | "any";

/** As in kernel/tables.ts. */
export const WANTED = 1;
export const BEGINS = 2;

const CACHE_BYTES = 2 ** 24;
/** For a word with more symbols than this, one search is cheaper than uniting the sets of each. */
const MOST_UNITED = 200;

export class LookAhead {
  private readonly begunBy: Graph;
  private readonly standsAfter: Graph;
  private readonly endsWith: Graph;
  private readonly cache: LRUMap<string | number, Uint8Array>;

  /** Each set has `length` bytes, a multiple of 4. */
  constructor(
    private readonly compiled: Compiled,
    private readonly length: number,
  ) {
    const { left, right, target, empty, nodeCount } = compiled;
    this.begunBy = reversed(compiled.leftCorners);
    this.standsAfter = graphOf(right, left, nodeCount);
    const beforeEmpty = left.map((node, step) => (node !== NONE && empty[right[step]] < Infinity ? node : NONE));
    this.endsWith = graphOf(joined(target, target), joined(right, beforeEmpty), nodeCount);
    this.cache = new LRUMap(Math.min(4096, Math.ceil(CACHE_BYTES / length)));
  }

  /** By node: WANTED if `following` can come right after it, and BEGINS if it can begin with `following`. */
  flagsFor(following: Following): Uint8Array {
    if (following === "any") return this.cached(following, () => new Uint8Array(this.length).fill(WANTED | BEGINS));
    if (following === "end") return this.cached(following, () => this.wantedAfter([this.compiled.start]));
    if (following === "word") {
      const { solid, symbolCount } = this.compiled;
      return this.cached(following, () =>
        this.flagsBefore([...solid.subarray(0, symbolCount).keys()].filter((at) => solid[at])),
      );
    }
    return this.cached(following.key, () => {
      if (following.symbols.length > MOST_UNITED) return this.flagsBefore(following.symbols);
      const union = new Int32Array(this.length / 4);
      for (const symbol of following.symbols) {
        const own = new Int32Array(this.cached(symbol, () => this.flagsBefore([symbol])).buffer);
        for (let at = 0; at < union.length; at++) union[at] |= own[at];
      }
      return new Uint8Array(union.buffer);
    });
  }

  private flagsBefore(next: readonly number[]): Uint8Array {
    const { first, members } = this.standsAfter;
    const begins = reachable(this.begunBy, next);
    const before: number[] = [];
    for (let symbol = 0; symbol < begins.length; symbol++) {
      if (begins[symbol]) for (let at = first[symbol]; at < first[symbol + 1]; at++) before.push(members[at]);
    }
    const flags = this.wantedAfter(before);
    for (let symbol = 0; symbol < begins.length; symbol++) flags[symbol] |= begins[symbol] * BEGINS;
    return flags;
  }

  /** Marks as WANTED these nodes, and all that they can end with. */
  private wantedAfter(lastNodes: readonly number[]): Uint8Array {
    const flags = new Uint8Array(this.length);
    flags.set(reachable(this.endsWith, lastNodes));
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
