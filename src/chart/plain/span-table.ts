import type { ChartItem, ListedChart } from "../../forest/chart";
import { firstIndexWhere } from "../../support/groups";

/** A chart as a map of weights for each span that holds any: the storage of the plain engines. */
export abstract class SpanTable implements ListedChart {
  readonly isSum = false;
  /** By end and start: the span's handle. */
  private readonly handles: Map<number, number>[];
  private readonly sortedStarts: (Int32Array | undefined)[] = [];
  /** By handle. Handle 0 is a span that holds nothing. */
  private readonly spans: { from: number; to: number; weights?: Map<number, number> }[] = [
    { from: 0, to: 0, weights: new Map() },
  ];

  constructor(wordCount: number) {
    this.handles = Array.from({ length: wordCount + 1 }, () => new Map());
  }

  abstract items(): Iterable<ChartItem>;

  span(from: number, to: number): number {
    return this.handles[to].get(from) ?? 0;
  }

  weightIn(span: number, node: number): number {
    return this.weightsOf(span).get(node) ?? Infinity;
  }

  nextStep(_leftSpan: number, _rightSpan: number, _target: number, first: number): number {
    return first;
  }

  previousSplit(from: number, to: number, before: number): number {
    this.sortedStarts[to] ??= Int32Array.from(this.handles[to].keys()).sort();
    const starts = this.sortedStarts[to];
    let at = firstIndexWhere(starts.length, (index) => starts[index] >= before);
    while (--at >= 0 && starts[at] > from) if (this.handles[starts[at]].has(from)) return starts[at];
    return from;
  }

  layerWeight(_from: number, _to: number, _node: number, _needs: number): number {
    return Infinity;
  }

  unfold(): boolean {
    return false;
  }

  protected register(from: number, to: number): number {
    if (!this.handles[to].has(from)) this.handles[to].set(from, this.spans.push({ from, to }) - 1);
    return this.span(from, to);
  }

  protected weightsOf(handle: number): Map<number, number> {
    const span = this.spans[handle];
    if (!span.weights) {
      span.weights = new Map();
      this.fill(span.weights, span.from, span.to);
    }
    return span.weights;
  }

  /** Lets an engine work a span's weights out when they are first asked for. */
  protected fill(_weights: Map<number, number>, _from: number, _to: number): void {}

  /** Every weight of the table, by column. */
  protected *entries(): Generator<{ start: number; end: number; node: number; weight: number }> {
    for (const [end, handles] of this.handles.entries()) {
      for (const [start, handle] of handles) {
        for (const [node, weight] of this.weightsOf(handle)) yield { start, end, node, weight };
      }
    }
  }
}
