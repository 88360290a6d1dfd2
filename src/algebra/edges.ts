import { indicesWhere, pick, pickDoubles } from "../support/groups";
import { NumberList } from "../support/number-list";
/** The edges of a weighted graph, as columns. */
export interface Edges {
  readonly source: Int32Array;
  readonly target: Int32Array;
  readonly weight: Float64Array;
}

export class EdgeList {
  private readonly source = new NumberList<Int32Array>(Int32Array);
  private readonly target = new NumberList<Int32Array>(Int32Array);
  private readonly weight = new NumberList<Float64Array>(Float64Array);

  add(source: number, target: number, weight: number): void {
    this.source.push(source);
    this.target.push(target);
    this.weight.push(weight);
  }

  addAll({ source, target, weight }: Edges): void {
    for (let edge = 0; edge < source.length; edge++) this.add(source[edge], target[edge], weight[edge]);
  }

  view(): Edges {
    return { source: this.source.view(), target: this.target.view(), weight: this.weight.view() };
  }
}

export function pickEdges({ source, target, weight }: Edges, indices: Int32Array): Edges {
  return { source: pick(source, indices), target: pick(target, indices), weight: pickDoubles(weight, indices) };
}

export function edgesWhere(edges: Edges, passes: (source: number, target: number, weight: number) => boolean): Edges {
  const { source, target, weight } = edges;
  return pickEdges(
    edges,
    indicesWhere(source.length, (edge) => passes(source[edge], target[edge], weight[edge])),
  );
}
