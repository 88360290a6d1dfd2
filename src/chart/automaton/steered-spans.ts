// The host's side of ../kernel/steer.ts: it solves the spans that have a rule, and keeps them for the forest and the outside pass.
import type { SolvedSpan } from "../../forest/span-solver";
import { bytesOfSolved, layerValue, type SpanSolver } from "../../forest/span-solver";
import type { SpanRule, SpanWeights } from "../../text/span-weights";
import { CLOSED } from "../../text/span-weights";
import type { Kernel } from "./kernel-host";

const LANES = 8;

export class SteeredSpans {
  /** What the solved spans take. */
  bytes = 0;
  /** By end, and then by start. */
  private readonly solved: Map<number, SolvedSpan>[] = [];

  constructor(
    readonly weights: SpanWeights,
    private readonly solver: SpanSolver,
    private readonly kernel: Kernel,
  ) {}

  steeredLanes(first: number, to: number): number {
    let lanes = 0;
    for (let lane = 0; lane < LANES && first + lane < to; lane++) {
      const rule = this.weights.at(first + lane, to);
      if (rule) lanes |= (rule === CLOSED ? 1 + (1 << LANES) : 1) << lane;
    }
    return lanes;
  }

  solveInside(from: number, to: number, count: number): number {
    const { nodes, values } = this.kernel.views;
    const solved = this.solver.inside(this.weights.at(from, to) as SpanRule, nodes, values, count);
    this.solved[to] ??= new Map();
    this.solved[to].set(from, solved);
    this.bytes += bytesOfSolved(solved);
    return this.handOver(solved.nodes, solved.values);
  }

  solveOutside(from: number, to: number, count: number, report: (node: number, expected: number) => void): number {
    const solved = this.solved[to]?.get(from);
    if (!solved) return 0;
    const { nodes, values } = this.kernel.views;
    const { inputs, expected } = this.solver.outside(solved, nodes, values, count);
    for (let place = 0; place < expected.length; place++) {
      if (expected[place] !== this.solver.zero) report(solved.nodes[place], expected[place]);
    }
    return this.handOver(solved.nodes, inputs);
  }

  layerValue(from: number, to: number, node: number, needs: number): number {
    return layerValue(this.solved[to]?.get(from), node, needs, this.solver.zero);
  }

  private handOver(nodes: Int32Array, values: Float64Array): number {
    const list = this.kernel.views;
    let count = 0;
    for (let place = 0; place < nodes.length; place++) {
      list.nodes[count] = nodes[place];
      list.values[count] = values[place];
      if (values[place] !== this.solver.zero) count++;
    }
    return count;
  }
}
