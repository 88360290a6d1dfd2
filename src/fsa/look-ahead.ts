// What one word of look-ahead rules out. The sets depend only on the symbols that the word is read as, so they are cached.
import LRUMap from "mnemonist/lru-map";
import { type Graph, graphOf, reachable, reversed } from "../algebra/graph";
import type { Compiled } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import type { LexicalEntry } from "./lexicon";

/** What comes after a column: a word, the end of the sentence, some word, or either. */
export type Following = LexicalEntry | "end" | "word" | "any";

/** As in kernel/tables.ts. */
export const WANTED = 1;
export const BEGINS = 2;

const CACHE_BYTES = 2 ** 24;
/** For a word with more symbols than this, one search is cheaper than uniting the sets of each. */
const MOST_UNITED = 200;

export class LookAhead {
  /**
   * Vertex n says that node n is WANTED, and vertex nodeCount + s that symbol s BEGINS. What a symbol can be the left
   * corner of begins too, what stands before it is wanted, and so is all that a wanted node can end with.
   */
  private readonly implications: Graph;
  private readonly cache: LRUMap<string | number, Uint8Array>;

  /** Each set has `length` bytes, a multiple of 4. */
  constructor(
    private readonly compiled: Compiled,
    private readonly length: number,
  ) {
    const { left, right, target, empty, nodeCount, symbolCount } = compiled;
    const corners = reversed(compiled.leftCorners);
    const edgeCount = corners.members.length + 3 * target.length;
    const [sources, targets] = [new Int32Array(edgeCount), new Int32Array(edgeCount)];
    let edge = 0;
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      for (; edge < corners.first[symbol + 1]; edge++) {
        sources[edge] = nodeCount + symbol;
        targets[edge] = nodeCount + corners.members[edge];
      }
    }
    for (let step = 0; step < target.length; step++, edge += 3) {
      sources[edge] = nodeCount + right[step];
      sources[edge + 1] = sources[edge + 2] = target[step];
      targets[edge] = left[step];
      targets[edge + 1] = right[step];
      targets[edge + 2] = left[step] !== NONE && empty[right[step]] < Infinity ? left[step] : NONE;
    }
    this.implications = graphOf(sources, targets, nodeCount + symbolCount);
    this.cache = new LRUMap(Math.min(4096, Math.ceil(CACHE_BYTES / length)));
  }

  /** By node: WANTED if `following` can come right after it, and BEGINS if it can begin with `following`. */
  flagsFor(following: Following): Uint8Array {
    if (following === "any") return this.cached(following, () => new Uint8Array(this.length).fill(WANTED | BEGINS));
    if (following === "end") return this.cached(following, () => this.impliedBy([this.compiled.start]));
    if (following === "word") {
      const { coversWords, symbolCount } = this.compiled;
      return this.cached(following, () =>
        this.flagsBefore([...coversWords.subarray(0, symbolCount).keys()].filter((at) => coversWords[at])),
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
    return this.impliedBy(next.map((symbol) => this.compiled.nodeCount + symbol));
  }

  private impliedBy(vertices: readonly number[]): Uint8Array {
    const { nodeCount, symbolCount } = this.compiled;
    const reached = reachable(this.implications, vertices);
    const flags = new Uint8Array(this.length);
    flags.set(reached.subarray(0, nodeCount));
    for (let symbol = 0; symbol < symbolCount; symbol++) flags[symbol] |= reached[nodeCount + symbol] * BEGINS;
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
