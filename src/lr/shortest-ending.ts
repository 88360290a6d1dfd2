// The fewest tokens that finish a text. For a vertex u of the stack and a symbol X, let rest(u, X) be the fewest tokens that
// must still follow once X has been read on top of u. Each item of u that awaits X offers a value:
//
//     A -> . X      rest(u, A)          A -> . X Y      shortest(Y) + rest(u, A)          A -> W . X      rest(below u, A)
//
// The vertices below are solved first, and those of one vertex by lowering its values until none changes.

import { lightestWeights } from "../algebra/derivations";
import type { Productions } from "../algebra/productions";
import { childrenOf } from "../algebra/productions";
import { NONE } from "../support/groups";
import { binaryGrammarOf } from "./binary-grammar";
import type { Vertex } from "./graph-stack";
import type { Progress, Walker } from "./progress";

/** By category: the fewest tokens that it covers. */
function shortestOf(productions: Productions): Float64Array {
  const weight = productions.weight.map(
    (_, id) => childrenOf(productions, id).filter((child) => child >= productions.categoryCount).length,
  );
  return lightestWeights({ ...productions, weight });
}

export function withShortestEnding(walker: Walker, first: Progress): Progress {
  const { expectations } = walker;
  const shortest = shortestOf(binaryGrammarOf(expectations.model).productions);
  const solved = new Map<Vertex, Map<number, number>>();
  const restAt = (vertex: Vertex, symbol: number): number =>
    symbol === NONE ? 0 : (solved.get(vertex)?.get(symbol) ?? Infinity);
  const solve = (vertex: Vertex): void => {
    const rests = new Map<number, number>();
    solved.set(vertex, rests);
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const [symbol, kernel] of vertex.state.moves) {
        for (const { lhs, dot, symbol: later } of kernel.keys()) {
          const bases = dot === 1 ? [vertex] : [...vertex.below];
          const rest =
            bases.reduce((least, base) => Math.min(least, restAt(base, lhs)), Infinity) + (shortest[later] ?? 0);
          if (!(rest < restAt(vertex, symbol))) continue;
          rests.set(symbol, rest);
          hasChanged = true;
        }
      }
    }
  };
  let progress = first;
  while (!progress.expected.canEnd && progress.expected.words.length > 0) {
    const { words } = progress.expected;
    const reduced = walker.reduce(progress, words);
    const unsolved = new Set(reduced);
    for (const { below } of unsolved) for (const vertex of below) if (!solved.has(vertex)) unsolved.add(vertex);
    for (const vertex of [...unsolved].sort((a, b) => a.position - b.position)) solve(vertex);
    const rests = words.map((word) =>
      Math.min(...expectations.terminalsOf(word).flatMap((own) => reduced.map((vertex) => restAt(vertex, own)))),
    );
    progress = walker.insert(
      progress,
      words[rests.indexOf(rests.reduce((least, rest) => Math.min(least, rest)))],
      reduced,
    );
  }
  return progress;
}
