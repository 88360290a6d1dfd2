// The closure of a weighted graph by sparse Gaussian elimination (Lehmann 1977; Tarjan 1981). It sums over unary
// chains, left corners and the steps of Newton's method, cycles included, and never builds a dense matrix.
import Heap from "mnemonist/heap";
import { entryOf } from "../support/collections";
import { groupByKey } from "../support/groups";
import { components, graphOf } from "./graph";
import type { Semiring } from "./semiring";

export interface WeightedEdge {
  readonly source: number;
  readonly target: number;
  readonly weight: number;
}

/**
 * A list of updates `x[target] = x[target] plus (weight times x[source])`. Run once, in order, they carry the values
 * of x along every path of the graph.
 */
export type Closure = readonly WeightedEdge[];

interface Vertex {
  readonly id: number;
  readonly incoming: Map<Vertex, number>;
  readonly outgoing: Map<Vertex, number>;
  loop: number;
  eliminated: boolean;
}

/** Markowitz's count: the most edges that eliminating the vertex can add. */
function fillIn(vertex: Vertex): number {
  return vertex.incoming.size * vertex.outgoing.size;
}

/** Yields the vertices, cheapest to eliminate first. */
function* eliminationOrder(vertices: Iterable<Vertex>): Generator<Vertex> {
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
    vertex.eliminated = true;
    for (const neighbours of [vertex.incoming, vertex.outgoing]) {
      for (const other of neighbours.keys()) if (fillIn(other) <= cost) queue.push([fillIn(other), other]);
    }
  }
}

/** A node on a cycle whose sum has no limit. */
interface Divergence {
  readonly divergesAt: number;
}

function eliminate(edges: readonly WeightedEdge[], semiring: Semiring): Closure | Divergence {
  const vertices = new Map<number, Vertex>();
  const vertexOf = (id: number): Vertex =>
    entryOf(vertices, id, () => ({ id, incoming: new Map(), outgoing: new Map(), loop: Infinity, eliminated: false }));
  const connect = (source: Vertex, target: Vertex, weight: number): void => {
    if (source === target) {
      source.loop = semiring.plus(source.loop, weight);
      return;
    }
    const known = source.outgoing.get(target);
    const sum = known === undefined ? weight : semiring.plus(known, weight);
    if (sum === known) return;
    source.outgoing.set(target, sum);
    target.incoming.set(source, sum);
  };
  for (const { source, target, weight } of edges) connect(vertexOf(source), vertexOf(target), weight);

  const forward: WeightedEdge[] = [];
  const backward: WeightedEdge[] = [];
  for (const vertex of eliminationOrder(vertices.values())) {
    const { id, incoming, outgoing, loop } = vertex;
    const star = semiring.star(loop);
    if (star === -Infinity) return { divergesAt: id };
    if (star !== 0) forward.push({ source: id, target: id, weight: loop + star });
    for (const [target, weight] of outgoing) {
      forward.push({ source: id, target: target.id, weight });
      target.incoming.delete(vertex);
    }
    for (const [source, entering] of incoming) {
      backward.push({ source: source.id, target: id, weight: entering + star });
      source.outgoing.delete(vertex);
      for (const [target, leaving] of outgoing) connect(source, target, entering + star + leaving);
    }
  }
  return forward.concat(backward.reverse());
}

/** Only the strongly connected components need elimination. The edges between them are updates as they stand. */
export function closureOf(all: readonly WeightedEdge[], semiring: Semiring): Closure | Divergence {
  const edges = all.filter(({ weight }) => weight < Infinity);
  const numbers = new Map<number, number>();
  const numberOf = (id: number): number => numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  const sources = edges.map(({ source }) => numberOf(source));
  const targets = edges.map(({ target }) => numberOf(target));
  const groups = components(graphOf(sources, targets, numbers.size)).reverse();
  const componentOf = new Int32Array(numbers.size);
  groups.forEach((component, index) => {
    for (const member of component) componentOf[member] = index;
  });
  // Each component's inner edges come before those that leave it.
  const keys = sources.map(
    (source, edge) => 2 * componentOf[source] + Number(componentOf[source] !== componentOf[targets[edge]]),
  );
  const { first, members } = groupByKey(keys, 2 * groups.length);
  const closure: WeightedEdge[] = [];
  for (let key = 0; key < 2 * groups.length; key += 2) {
    if (first[key + 1] > first[key]) {
      const inner = eliminate(
        Array.from(members.subarray(first[key], first[key + 1]), (edge) => edges[edge]),
        semiring,
      );
      if ("divergesAt" in inner) return inner;
      for (const update of inner) closure.push(update);
    }
    for (let at = first[key + 1]; at < first[key + 2]; at++) closure.push(edges[members[at]]);
  }
  return closure;
}

export function applyClosure(closure: Closure, weights: Float64Array, semiring: Semiring): void {
  for (const { source, target, weight } of closure) {
    if (weights[source] < Infinity) weights[target] = semiring.plus(weights[target], weights[source] + weight);
  }
}

/** The closure of the same graph with its edges turned round. */
export function transpose(closure: Closure): Closure {
  return closure.map(({ source, target, weight }) => ({ source: target, target: source, weight })).reverse();
}
