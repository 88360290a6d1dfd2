// The closure of a weighted graph by sparse Gaussian elimination (Lehmann 1977; Tarjan 1981). It sums over unary
// chains, left corners and the steps of Newton's method, cycles included. A matrix is built only for what has filled in.
import { entryOf } from "../support/collections";
import { groupByKey, membersOf } from "../support/groups";
import type { Elimination } from "./dense";
import { eliminateDense } from "./dense";
import type { Edges } from "./edges";
import { EdgeList, edgesWhere, pickEdges } from "./edges";
import { componentNumbers, components, graphOf } from "./graph";
import type { Semiring } from "./semiring";

/**
 * A list of updates `x[target] = x[target] plus (weight times x[source])`. Run once, in order, they carry the values
 * of x along every path of the graph.
 */
export type Closure = Edges;

export interface Vertex {
  readonly id: number;
  readonly incoming: Map<Vertex, number>;
  readonly outgoing: Map<Vertex, number>;
  loop: number;
  eliminated: boolean;
}

/** Markowitz's count: the most edges that eliminating the vertex can add. */
export function fillIn(vertex: Vertex): number {
  return vertex.incoming.size * vertex.outgoing.size;
}

/** Yields each vertex once. It may look at what eliminating the earlier ones has left. */
export type EliminationOrder = (vertices: Iterable<Vertex>) => Iterable<Vertex>;

/** A node on a cycle whose sum has no limit. */
export interface Divergence {
  readonly divergesAt: number;
}

/** The number of vertices for which a matrix is worth making and can be held, and how much faster its steps are. */
const FEWEST_DENSE = 64;
const MOST_DENSE = 6000;
const DENSE_GAIN = 256;

function eliminateRest(vertices: ReadonlyMap<number, Vertex>, semiring: Semiring): Elimination | undefined {
  const rest = [...vertices.values()].filter(({ eliminated }) => !eliminated).sort((a, b) => fillIn(a) - fillIn(b));
  const placeOf = new Map(rest.map((vertex, place) => [vertex, place]));
  const weights = rest.map(({ outgoing, loop }, place) => {
    const row = new Float64Array(rest.length).fill(Infinity).fill(loop, place, place + 1);
    for (const [target, weight] of outgoing) row[placeOf.get(target) as number] = weight;
    return row;
  });
  return eliminateDense(
    rest.map(({ id }) => id),
    weights,
    semiring,
  );
}

/** Adds the updates for one strongly connected component, unless its sums diverge. */
function eliminate(
  edges: Edges,
  semiring: Semiring,
  order: EliminationOrder,
  closure: EdgeList,
): Divergence | undefined {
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
  edges.weight.forEach((weight, edge) => {
    connect(vertexOf(edges.source[edge]), vertexOf(edges.target[edge]), weight);
  });

  const backward = new EdgeList();
  let left = vertices.size;
  let mayTurnDense = true;
  for (const vertex of order(vertices.values())) {
    if (mayTurnDense && left >= FEWEST_DENSE && left <= MOST_DENSE && fillIn(vertex) * DENSE_GAIN > left * left) {
      mayTurnDense = false;
      const rest = eliminateRest(vertices, semiring);
      if (rest) {
        closure.addAll(rest.forward);
        backward.addAll(rest.backward);
        break;
      }
    }
    left--;
    vertex.eliminated = true;
    const { id, incoming, outgoing, loop } = vertex;
    const star = semiring.star(loop);
    if (star === -Infinity) return { divergesAt: id };
    if (star !== 0) closure.add(id, id, loop + star);
    for (const [target, weight] of outgoing) {
      closure.add(id, target.id, weight);
      target.incoming.delete(vertex);
    }
    for (const [source, entering] of incoming) {
      backward.add(source.id, id, entering + star);
      source.outgoing.delete(vertex);
      for (const [target, leaving] of outgoing) connect(source, target, entering + star + leaving);
    }
  }
  const { source, target, weight } = backward.view();
  for (let edge = source.length - 1; edge >= 0; edge--) closure.add(source[edge], target[edge], weight[edge]);
  return undefined;
}

/** Only the strongly connected components need elimination. The edges between them are updates as they stand. */
export function closureInOrder(all: Edges, semiring: Semiring, order: EliminationOrder): Closure | Divergence {
  const edges = edgesWhere(all, (_source, _target, weight) => weight < Infinity);
  const numbers = new Map<number, number>();
  const numberOf = (id: number): number => numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  const sources = edges.source.map(numberOf);
  const targets = edges.target.map(numberOf);
  const ordered = components(graphOf(sources, targets, numbers.size)).reverse();
  const componentOf = componentNumbers(ordered, numbers.size);
  // Each component's inner edges come before those that leave it.
  const keys = sources.map(
    (source, edge) => 2 * componentOf[source] + Number(componentOf[source] !== componentOf[targets[edge]]),
  );
  const byKey = groupByKey(keys, 2 * ordered.length);
  const { first, members } = byKey;
  const closure = new EdgeList();
  for (let key = 0; key < 2 * ordered.length; key += 2) {
    const divergence =
      first[key + 1] > first[key] && eliminate(pickEdges(edges, membersOf(byKey, key)), semiring, order, closure);
    if (divergence) return divergence;
    for (let at = first[key + 1]; at < first[key + 2]; at++) {
      closure.add(edges.source[members[at]], edges.target[members[at]], edges.weight[members[at]]);
    }
  }
  return closure.view();
}

export function applyClosure({ source, target, weight }: Closure, weights: Float64Array, semiring: Semiring): void {
  for (let update = 0; update < source.length; update++) {
    const carried = weights[source[update]] + weight[update];
    if (carried < Infinity) weights[target[update]] = semiring.plus(weights[target[update]], carried);
  }
}

/** The closure of the same graph with its edges turned round. */
export function transpose({ source, target, weight }: Closure): Closure {
  return { source: target.toReversed(), target: source.toReversed(), weight: weight.toReversed() };
}
