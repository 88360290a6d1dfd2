import { type Groups, groupByKey, membersOf, NONE } from "../support/groups";
import { NumberList } from "../support/number-list";

/** A directed graph: each node's group lists its successors. */
export type Graph = Groups;

/**
 * The graph with an edge from each source to the target at the same index. Repeated edges are kept once, and those with
 * a negative end are left out.
 */
export function graphOf(sources: ArrayLike<number>, targets: ArrayLike<number>, nodeCount: number): Graph {
  const { first: firstEdge, members } = groupByKey(sources, nodeCount);
  const first = new Int32Array(nodeCount + 1);
  const lastSource = new Int32Array(nodeCount).fill(-1);
  let kept = 0;
  for (let source = 0; source < nodeCount; source++) {
    for (let at = firstEdge[source], end = firstEdge[source + 1]; at < end; at++) {
      const target = targets[members[at]];
      if (target < 0 || lastSource[target] === source) continue;
      members[kept++] = target;
      lastSource[target] = source;
    }
    first[source + 1] = kept;
  }
  return { first, members: members.subarray(0, kept) };
}

/** Collects the edges for `graphOf`. */
export class GraphBuilder {
  private readonly sources = new NumberList<Int32Array>(Int32Array);
  private readonly targets = new NumberList<Int32Array>(Int32Array);

  constructor(private readonly nodeCount: number) {}

  add(source: number, target: number): void {
    this.sources.push(source);
    this.targets.push(target);
  }

  build(): Graph {
    return graphOf(this.sources.view(), this.targets.view(), this.nodeCount);
  }
}

/** Marks with 1 the roots and every node that they lead to. */
export function reachable({ first, members }: Graph, roots: ArrayLike<number>): Uint8Array {
  const reached = new Uint8Array(first.length - 1);
  const queue = new Int32Array(first.length);
  let length = 0;
  for (let at = 0; at < roots.length; at++) {
    queue[length] = roots[at];
    length += 1 - reached[roots[at]];
    reached[roots[at]] = 1;
  }
  for (let next = 0; next < length; next++) {
    const end = first[queue[next] + 1];
    for (let edge = first[queue[next]]; edge < end; edge++) {
      const target = members[edge];
      queue[length] = target;
      length += 1 - reached[target];
      reached[target] = 1;
    }
  }
  return reached;
}

/** Strongly connected components (Tarjan 1972), each listed after all those that it leads to. */
export function components({ first, members }: Graph): number[][] {
  const nodeCount = first.length - 1;
  const finished = nodeCount + 1;
  const visit = new Int32Array(nodeCount);
  const lowLink = new Int32Array(nodeCount);
  const nextEdge = first.slice();
  const open: number[] = [];
  const found: number[][] = [];
  let visits = 0;
  for (let root = 0; root < nodeCount; root++) {
    const path = visit[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!visit[node]) {
        visit[node] = lowLink[node] = ++visits;
        open.push(node);
      }
      if (nextEdge[node] < first[node + 1]) {
        const target = members[nextEdge[node]];
        if (!visit[target]) {
          path.push(target);
          continue;
        }
        lowLink[node] = Math.min(lowLink[node], lowLink[target]);
        nextEdge[node]++;
        continue;
      }
      path.pop();
      if (lowLink[node] < visit[node]) continue;
      const component = open.splice(open.lastIndexOf(node));
      for (const member of component) lowLink[member] = finished;
      found.push(component);
    }
  }
  return found;
}

/** By node: the index of its component in the list. */
export function componentNumbers(list: readonly (readonly number[])[], nodeCount: number): Int32Array {
  const numbers = new Int32Array(nodeCount);
  for (let component = 0; component < list.length; component++) {
    for (const member of list[component]) numbers[member] = component;
  }
  return numbers;
}

/** For each strongly connected component that has a cycle, the indices of the edges inside it. */
export function cyclicEdges(sources: Int32Array, targets: Int32Array, nodeCount: number): Int32Array[] {
  const list = components(graphOf(sources, targets, nodeCount));
  const componentOf = componentNumbers(list, nodeCount);
  const keys = sources.map((source, edge) =>
    componentOf[source] === componentOf[targets[edge]] ? componentOf[source] : NONE,
  );
  const inside = groupByKey(keys, list.length);
  return list.map((_, component) => membersOf(inside, component)).filter((edges) => edges.length > 0);
}
