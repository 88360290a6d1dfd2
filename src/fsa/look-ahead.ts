// What one word of look-ahead rules out. It gives each node two flags: WANTED if the word can come right after the node,
// and BEGINS if the node can begin with the word. The chart drops what is not wanted, and waits only for what begins.
//
// The flags are what can be reached in a graph of implications, from the symbols that the word is read as. Under
// `S -> NP VP`, `NP -> Det N` and `VP -> V`, before a word that is a V:
//
//     V begins   =>   VP begins        as V is a left corner of VP
//     VP begins  =>   NP is wanted     as NP stands before VP in a step
//     NP wanted  =>   N is wanted      as NP can end with N
import LRUMap from "mnemonist/lru-map";
import { type Graph, GraphBuilder, reachable } from "../algebra/graph";
import { NONE } from "../support/groups";
import type { GrammarImage } from "./layout";
import { BEGINS, WANTED } from "./layout";
import type { Steps } from "./steps";

/** What comes after a column: a word, the end of the sentence, some word, or either. */
export type Following = NextWord | "end" | "word" | "any";

const CACHE_BYTES = 2 ** 24;
/** For a word with more symbols than this, one search is cheaper than uniting the sets of each. */
const MOST_UNITED = 200;

/** Vertex n says that node n is WANTED, and vertex nodeCount + s that symbol s BEGINS. */
export function implicationsOf(steps: Steps, empty: Float64Array, leftCorners: Graph): Graph {
  const { left, right, target, nodeCount, symbolCount } = steps;
  const begins = (symbol: number): number => nodeCount + symbol;
  const graph = new GraphBuilder(nodeCount + symbolCount);
  for (let parent = 0; parent < symbolCount; parent++) {
    for (let edge = leftCorners.first[parent]; edge < leftCorners.first[parent + 1]; edge++) {
      graph.add(begins(leftCorners.members[edge]), begins(parent));
    }
  }
  for (let step = 0; step < target.length; step++) {
    const isNewRun = step === 0 || target[step] !== target[step - 1] || right[step] !== right[step - 1];
    if (isNewRun) graph.add(target[step], right[step]);
    if (left[step] === NONE) continue;
    graph.add(begins(right[step]), left[step]);
    if (empty[right[step]] < Infinity) graph.add(target[step], left[step]);
  }
  return graph.build();
}

/** The flags depend only on the symbols that a word is read as, so they are cached. */
export class LookAhead {
  private readonly length: number;
  private readonly cache: LRUMap<string | number, Uint8Array>;

  constructor(private readonly image: GrammarImage) {
    this.length = image.nodeCapacity;
    this.cache = new LRUMap(Math.min(4096, Math.ceil(CACHE_BYTES / this.length)));
  }

  /** By node: WANTED if `following` can come right after it, and BEGINS if it can begin with `following`. */
  flagsFor(following: Following): Uint8Array {
    if (following === "any") return this.cached(following, () => new Uint8Array(this.length).fill(WANTED | BEGINS));
    if (following === "end") return this.cached(following, () => this.impliedBy([this.image.start]));
    if (following === "word") {
      const { coversWords, symbolCount } = this.image;
      return this.cached(following, () =>
        this.flagsBefore([...coversWords.subarray(0, symbolCount).keys()].filter((at) => coversWords[at])),
      );
    }
    if (following.wider) return this.flagsFor(following.wider);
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
    return this.impliedBy(next.map((symbol) => this.image.nodeCount + symbol));
  }

  private impliedBy(vertices: readonly number[]): Uint8Array {
    const { nodeCount, symbolCount } = this.image;
    const reached = reachable(this.image.implications, vertices);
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

/** What the look-ahead needs to know of a token: the symbols that cover it. Equal lists have the same key. */
export interface NextWord {
  readonly symbols: readonly number[];
  readonly weights: readonly number[];
  readonly key: string;
  /** All that this may begin is to be predicted, and not only what the word itself does. */
  readonly wider?: NextWord;
}
