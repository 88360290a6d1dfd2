// The fewest tokens that finish a text. For a vertex u of the stack and a symbol X, let rest(u, X) be the fewest tokens that
// must still follow once X has been read on top of u. Each item of u that awaits X offers a value:
//
//     A -> α . X β      shortest(β) + rest(v, A),  for each vertex v that is |α| edges below u
//
// Earlier positions are solved first, and the vertices of one position by lowering their values until none changes.

import { lightestWeights } from "../algebra/derivations";
import type { Productions } from "../algebra/productions";
import { childrenOf } from "../algebra/productions";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Vertex } from "./graph-stack";
import type { Progress, Walker } from "./walker";

/** By category: the fewest tokens that it covers. */
function shortestOf(productions: Productions): Float64Array {
  const weight = productions.weight.map(
    (_, id) => childrenOf(productions, id).filter((child) => child >= productions.categoryCount).length,
  );
  return lightestWeights({ ...productions, weight });
}

class Rests {
  private readonly solved = new Map<Vertex, Map<number, number>>();

  constructor(private readonly shortest: Float64Array) {}

  at(vertex: Vertex, symbol: number): number {
    return symbol === NONE ? 0 : (this.solved.get(vertex)?.get(symbol) ?? Infinity);
  }

  /** These vertices, and all below them. */
  solve(vertices: readonly Vertex[]): void {
    const unsolved = new Set(vertices);
    for (const { allBelow } of unsolved)
      for (const vertex of allBelow) if (!this.solved.has(vertex)) unsolved.add(vertex);
    const byPosition = new Map<number, Vertex[]>();
    for (const vertex of unsolved) entryOf(byPosition, vertex.position, () => []).push(vertex);
    for (const [, peers] of [...byPosition].sort((a, b) => a[0] - b[0]))
      while (peers.filter((vertex) => this.lower(vertex)).length > 0);
  }

  /** Says whether any of its values has changed. */
  private lower(vertex: Vertex): boolean {
    const rests = entryOf(this.solved, vertex, () => new Map());
    const byDepth = [[vertex]];
    let hasChanged = false;
    for (const [symbol, kernel] of vertex.state.moves) {
      for (const item of kernel.keys()) {
        while (byDepth.length < item.dot)
          byDepth.push([...new Set(byDepth.at(-1)?.flatMap(({ allBelow }) => allBelow))]);
        let rest = byDepth[item.dot - 1].reduce((least, base) => Math.min(least, this.at(base, item.lhs)), Infinity);
        for (let later = item; later.next; later = later.next) rest += this.shortest[later.symbol] ?? 1;
        if (!(rest < this.at(vertex, symbol))) continue;
        rests.set(symbol, rest);
        hasChanged = true;
      }
    }
    return hasChanged;
  }
}

export function withShortestEnding(walker: Walker, first: Progress): Progress {
  const { stack } = walker;
  const rests = new Rests(shortestOf(stack.table.items.productions));
  let progress = first;
  for (let words = walker.expectedWords(progress); !walker.canEnd(progress) && words.length > 0; ) {
    const reduced = stack.reduce(progress.top, words);
    rests.solve(reduced);
    const costs = words.map((word) => Math.min(...reduced.map((vertex) => rests.at(vertex, word))));
    progress = walker.insert(progress, words[costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost)))]);
    words = walker.expectedWords(progress);
  }
  return progress;
}
