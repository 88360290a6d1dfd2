// The unary steps of a span that has a rule (../text/span-weights.ts). A free span runs the closure that was solved with
// the grammar. Here each node adds a weight of its own or is ruled out, so the equations are solved for this span alone:
//
//     inside(v) = own(v) x (input(v) + sum over unary edges u -> v of inside(u) x edge)
//
// Only the nodes that the inputs reach are visited, and changes are passed on until they are nothing (Mohri 2002).
//
// A wish concerns the whole chain of nodes over the span, so there is a *layer* of weights for each set of wishes: in
// layer N, inside(v) is the weight of the chains up to v that grant all of N. A node that grants some of N takes its
// chains from the layer of the rest. If a VP is required under `S -> VP | V` and `VP -> V`, layer {} has S by both
// rules, and layer {VP} only by the first. The rest of the chart sees the layer of all that is required.

import { onGrid, TOTAL } from "../algebra/semiring";
import type { GrammarImage } from "../fsa/layout";
import { unaryEdges } from "../fsa/step-grammar";
import type { RuleTable } from "../grammar/rules";
import { quote, SteeringError } from "../support/errors";
import { groupByKey, NONE, pick, pickDoubles } from "../support/groups";
import { zeros } from "../support/slab";
import type { SpanRule, Wish } from "../text/span-weights";
import { grantedBy, labelOfNode, weightOfWishes, wishSets } from "../text/span-weights";

/** `lightest` and `logarithmic` values are weights, and `scaled` ones probabilities. See ../chart/kernel/row.ts. */
export type Arithmetic = "lightest" | "scaled" | "logarithmic";

/** Enough for a cycle of probability 0.999. */
const MOST_ROUNDS = 50_000;
/** A change this many bits behind a sum leaves all its digits as they are. */
const NEGLIGIBLE_BITS = 54;
const NEGLIGIBLE_SHARE = 2 ** -NEGLIGIBLE_BITS;

const MASKED = -2;

/** The arrays are by place in `nodes`. */
export interface SolvedSpan {
  readonly wishes: readonly Wish[];
  readonly nodes: Int32Array;
  /** In the solver's arithmetic. */
  readonly own: Float64Array;
  readonly granted: Int32Array;
  /** By set of wishes. */
  readonly layers: Float64Array[];
  /** What the rest of the chart sees. */
  values: Float64Array;
}

/** Edges, grouped by the node that they are followed from. */
interface Adjacency {
  readonly first: Int32Array;
  readonly other: Int32Array;
  readonly value: Float64Array;
}

export class SpanSolver {
  readonly zero: number;
  private readonly isScaled: boolean;
  private readonly isLightest: boolean;
  private readonly upward: Adjacency;
  private readonly downward: Adjacency;
  /** By node: its place in the span at hand; NONE if it has not been met, and MASKED if it is ruled out. */
  private readonly placeOf: Int32Array;
  /** The edges between the span's nodes, by place. */
  private readonly local: Adjacency;
  private readonly pending: Float64Array;
  /** The places that have an edge. */
  private readonly senders: Int32Array;
  /** While a span's nodes are gathered. Those that are ruled out fill `met` from its end. */
  private readonly met: Int32Array;
  private readonly ownOfMet: Float64Array;
  private readonly given: Float64Array;
  private metCount = 0;
  private firstMasked = 0;

  constructor(
    image: GrammarImage,
    private readonly table: RuleTable,
    arithmetic: Arithmetic,
  ) {
    this.isScaled = arithmetic === "scaled";
    this.isLightest = arithmetic === "lightest";
    this.zero = this.isScaled ? 0 : Infinity;
    const { source, target, weight } = unaryEdges(image, image.empty);
    const values = this.isScaled ? weight.map((own) => 2 ** -own) : weight;
    const adjacency = (from: Int32Array, to: Int32Array): Adjacency => {
      const { first, members } = groupByKey(from, image.nodeCount);
      return { first, other: pick(to, members), value: pickDoubles(values, members) };
    };
    this.upward = adjacency(source, target);
    this.downward = adjacency(target, source);
    this.local = adjacency(source, target);
    this.placeOf = new Int32Array(image.nodeCount).fill(NONE);
    this.pending = new Float64Array(image.nodeCount);
    this.senders = new Int32Array(image.nodeCount);
    this.met = new Int32Array(image.nodeCount);
    this.ownOfMet = new Float64Array(image.nodeCount);
    this.given = new Float64Array(image.nodeCount);
  }

  /** `inputs` are the values that the first `count` of `sources` have from shorter spans, or from their word. */
  inside(rule: SpanRule, sources: Int32Array, inputs: Float64Array, count: number): SolvedSpan {
    this.gatherNodes(rule, sources, inputs, count);
    const { wishes } = rule;
    const nodes = zeros(Int32Array, this.metCount);
    const own = zeros(Float64Array, this.metCount);
    const granted = zeros(Int32Array, this.metCount);
    for (let place = 0; place < nodes.length; place++) {
      nodes[place] = this.met[place];
      own[place] = this.ownOfMet[place];
      if (wishes.length > 0) granted[place] = grantedBy(labelOfNode(this.table, nodes[place]), wishes);
    }
    try {
      const solved: SolvedSpan = { wishes, nodes, own, granted, layers: [], values: own };
      for (let needs = 0; needs < 1 << wishes.length; needs++) solved.layers.push(this.insideLayer(solved, needs));
      solved.values =
        wishes.length > 0 ? lightestOf(wishSets(wishes).map((needs) => solved.layers[needs])) : solved.layers[0];
      return solved;
    } finally {
      for (let place = 0; place < nodes.length; place++) this.placeOf[nodes[place]] = NONE;
    }
  }

  /**
   * For sums, from the outside values that `targets` have through longer spans. Gives, by place, the outside value of
   * each node's input, and how often the node is expected over the span.
   */
  outside(
    solved: SolvedSpan,
    targets: Int32Array,
    values: Float64Array,
    count: number,
  ): { inputs: Float64Array; expected: Float64Array } {
    const { placeOf, zero, downward } = this;
    const { nodes, own, granted, layers } = solved;
    const nothing = (): Float64Array => zeros(Float64Array, nodes.length).fill(zero);
    const inputs = nothing();
    const expected = nothing();
    const outsides = layers.map(nothing);
    try {
      for (let place = 0; place < nodes.length; place++) placeOf[nodes[place]] = place;
      for (let at = 0; at < count; at++)
        if (placeOf[targets[at]] >= 0) outsides[layers.length - 1][placeOf[targets[at]]] = values[at];
      for (let needs = layers.length - 1; needs >= 0; needs--) {
        const outside = outsides[needs];
        this.gatherEdges(solved, needs, false);
        this.propagate(outside, nodes);
        for (let place = 0; place < nodes.length; place++) {
          if (outside[place] === zero) continue;
          expected[place] = this.plus(expected[place], this.times(outside[place], layers[needs][place]));
          const below = this.times(outside[place], own[place]);
          const rest = needs & ~granted[place];
          if (rest === 0) inputs[place] = this.plus(inputs[place], below);
          for (
            let edge = downward.first[nodes[place]];
            rest !== needs && edge < downward.first[nodes[place] + 1];
            edge++
          ) {
            const child = placeOf[downward.other[edge]];
            if (child >= 0)
              outsides[rest][child] = this.plus(outsides[rest][child], this.times(below, downward.value[edge]));
          }
        }
      }
      return { inputs, expected };
    } finally {
      for (let place = 0; place < nodes.length; place++) placeOf[nodes[place]] = NONE;
    }
  }

  /** Gives a place to each node that the inputs reach. */
  private gatherNodes(rule: SpanRule, sources: Int32Array, inputs: Float64Array, count: number): void {
    const { placeOf, met, given } = this;
    const { first, other } = this.upward;
    this.metCount = 0;
    this.firstMasked = met.length;
    for (let at = 0; at < count; at++) {
      if (placeOf[sources[at]] === NONE) this.meet(rule, sources[at]);
      const place = placeOf[sources[at]];
      if (place >= 0) given[place] = this.plus(given[place], inputs[at]);
    }
    for (let place = 0; place < this.metCount; place++) {
      for (let edge = first[met[place]], end = first[met[place] + 1]; edge < end; edge++) {
        if (placeOf[other[edge]] === NONE) this.meet(rule, other[edge]);
      }
    }
    for (let at = this.firstMasked; at < met.length; at++) placeOf[met[at]] = NONE;
  }

  private meet(rule: SpanRule, node: number): void {
    const weight = rule.weightOf(node);
    if (weight === Infinity) {
      this.placeOf[node] = MASKED;
      this.met[--this.firstMasked] = node;
      return;
    }
    const place = this.metCount++;
    this.placeOf[node] = place;
    this.met[place] = node;
    this.ownOfMet[place] = this.valueOf(weight);
    this.given[place] = this.zero;
  }

  /** The layers of fewer wishes must be there already. */
  private insideLayer(solved: SolvedSpan, needs: number): Float64Array {
    const { placeOf, downward, given } = this;
    const { nodes, own, granted, layers, wishes } = solved;
    const layer = zeros(Float64Array, nodes.length);
    for (let place = 0; place < nodes.length; place++) {
      const rest = needs & ~granted[place];
      let sum = rest === 0 ? given[place] : this.zero;
      if (rest !== needs) {
        for (let edge = downward.first[nodes[place]]; edge < downward.first[nodes[place] + 1]; edge++) {
          const child = placeOf[downward.other[edge]];
          if (child >= 0) sum = this.plus(sum, this.times(layers[rest][child], downward.value[edge]));
        }
        sum = this.times(sum, this.valueOf(weightOfWishes(needs ^ rest, wishes)));
      }
      layer[place] = this.times(sum, own[place]);
    }
    this.gatherEdges(solved, needs, true);
    this.propagate(layer, nodes);
    return layer;
  }

  /** Fills `local` with the edges that stay in the layer, each with the weight of its upper node. */
  private gatherEdges({ nodes, own, granted }: SolvedSpan, needs: number, isUpward: boolean): void {
    const { placeOf, local } = this;
    const { first, other, value } = isUpward ? this.upward : this.downward;
    let count = 0;
    for (let place = 0; place < nodes.length; place++) {
      local.first[place] = count;
      for (let edge = first[nodes[place]], end = first[nodes[place] + 1]; edge < end; edge++) {
        const next = placeOf[other[edge]];
        const upper = isUpward ? next : place;
        if (next < 0 || (granted[upper] & needs) !== 0) continue;
        local.other[count] = next;
        local.value[count++] = this.times(value[edge], own[upper]);
      }
    }
    local.first[nodes.length] = count;
  }

  /** Carries the values along every path of `local`. `pending` has what each node has not yet passed on. */
  private propagate(values: Float64Array, nodes: Int32Array): void {
    const { pending, senders, zero } = this;
    const { first, other, value } = this.local;
    let count = 0;
    for (let place = 0; place < values.length; place++) {
      // The chart notices a value that has overflowed, and starts again in logarithms.
      if (this.isScaled && !(values[place] < Infinity)) return;
      pending[place] = values[place];
      if (first[place] < first[place + 1]) senders[count++] = place;
    }
    // A lightest chain repeats no node, unless the cycle gains.
    const mostRounds = this.isLightest ? count + 1 : MOST_ROUNDS;
    for (let round = 0, moving = 0; moving !== NONE; round++) {
      if (round > mostRounds) this.refuseCycle(nodes[moving]);
      moving = NONE;
      for (let at = 0; at < count; at++) {
        const place = senders[at];
        const change = pending[place];
        if (change === zero) continue;
        pending[place] = zero;
        if (this.isNegligible(change, values[place])) continue;
        moving = place;
        for (let edge = first[place], end = first[place + 1]; edge < end; edge++) {
          const next = other[edge];
          const carried = this.times(change, value[edge]);
          if (this.isLightest && !(carried < values[next])) continue;
          values[next] = this.plus(values[next], carried);
          pending[next] = this.plus(pending[next], carried);
        }
      }
    }
  }

  private refuseCycle(node: number): never {
    const { names, labelNames, categoryCount } = this.table;
    const near =
      node < categoryCount ? ` at or under ${quote(labelNames[labelOfNode(this.table, node)] ?? names[node])}` : "";
    const effect = this.isLightest ? "so that trees get ever lighter" : "so that the sum of the trees has no limit";
    throw new SteeringError(
      `the negative weights of a span outweigh a cycle of unary rules${near}, ${effect}; use "require", or smaller ones`,
    );
  }

  private isNegligible(change: number, value: number): boolean {
    if (this.isScaled) return change < value * NEGLIGIBLE_SHARE;
    return change > value + NEGLIGIBLE_BITS;
  }

  private valueOf(weight: number): number {
    if (this.isScaled) return weight === 0 ? 1 : 2 ** -weight;
    return this.isLightest ? onGrid(weight) : weight;
  }

  private plus(first: number, second: number): number {
    if (this.isScaled) return first + second;
    return this.isLightest ? Math.min(first, second) : TOTAL.plus(first, second);
  }

  private times(first: number, second: number): number {
    return this.isScaled ? first * second : first + second;
  }
}

function lightestOf([first, ...others]: readonly Float64Array[]): Float64Array {
  const lightest = zeros(Float64Array, first.length);
  lightest.set(first);
  for (const layer of others) {
    for (let place = 0; place < layer.length; place++) lightest[place] = Math.min(lightest[place], layer[place]);
  }
  return lightest;
}

/** A node's value in one layer; `zero` if it has none. */
export function layerValue(solved: SolvedSpan | undefined, node: number, needs: number, zero: number): number {
  return solved?.layers[needs][solved.nodes.indexOf(node)] ?? zero;
}

/** About what it takes to hold. */
export function bytesOfSolved({ nodes, layers }: SolvedSpan): number {
  return 600 + 8 * nodes.length * (3 + layers.length);
}
