// The order of elimination that keeps a large graph sparse (Markowitz 1957).

import Heap from "mnemonist/heap";
import { type Closure, closureInOrder, type Divergence, fillIn, type Vertex } from "./closure";
import type { Edges } from "./edges";
import type { Semiring } from "./semiring";

function* cheapestFirst(vertices: Iterable<Vertex>): Generator<Vertex> {
  const queue = new Heap<[cost: number, vertex: Vertex]>((a, b) => a[0] - b[0] || a[1].id - b[1].id);
  for (const vertex of vertices) queue.push([fillIn(vertex), vertex]);
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    const [cost, vertex] = entry;
    if (vertex.eliminated) continue;
    if (fillIn(vertex) > cost) {
      queue.push([fillIn(vertex), vertex]);
      continue;
    }
    yield vertex;
    for (const neighbours of [vertex.incoming, vertex.outgoing]) {
      for (const other of neighbours.keys()) if (fillIn(other) <= cost) queue.push([fillIn(other), other]);
    }
  }
}

export function closureOf(edges: Edges, semiring: Semiring): Closure | Divergence {
  return closureInOrder(edges, semiring, cheapestFirst);
}
