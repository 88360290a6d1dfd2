// The tree with the best expected brackets (../minimum-risk.ts), read off a hypergraph.
//
// A wish is granted once for a whole chain of unary rules. So the search runs over *states*: an item, with the set of its span's
// wishes that its chain has granted.

import { SHIFT, tagging } from "../../forest/derivation";
import type { WeighedDerivation } from "../../forest/flatten";
import { shiftedToken } from "../../forest/flatten";
import type { RuleTable } from "../../grammar/rules";
import type { Budget } from "../../support/budget";
import { NONE } from "../../support/groups";
import type { Lattice } from "../../text/lattice";
import type { SpanWeights } from "../../text/span-weights";
import { grantedBy, labelOfNode, weightOfWishes } from "../../text/span-weights";
import type { Token } from "../../tree/token";
import type { Attempt, Decoded } from "../guide";
import { MOST_GAINING } from "../minimum-risk";
import { SpanRows } from "../span-rows";
import type { Cell } from "./hypergraph";
import { EDGE_BYTES, Hypergraph } from "./hypergraph";
import { keyedRules } from "./rules";

const SETS = 2 ** MOST_GAINING;
/** An item that is expected less often is left out of the search. */
const NEGLIGIBLE = 1e-7;

/** An item that takes part in the search. */
interface Candidate {
  readonly symbol: number;
  readonly cell: Cell;
  readonly weight: number;
  /** The wishes that its label grants, and what those are worth. */
  readonly grants: number;
  readonly gain: number;
  /** The set with which it is lightest. */
  lightest: number;
}

class Search {
  private readonly candidates: Candidate[] = [];
  /** By item; NONE for one that is left out. */
  private readonly candidateOf: Int32Array;
  /** By state, which is SETS times a candidate plus a set: its weight, its best edge, and the set of that edge's only child. */
  private readonly weights: Float64Array;
  private readonly edges: Int32Array;
  private readonly setsBelow: Uint8Array;

  constructor(
    private readonly graph: Hypergraph,
    private readonly table: RuleTable,
    private readonly lattice: Lattice,
    expected: Float64Array,
    gains: SpanWeights,
  ) {
    this.candidateOf = new Int32Array(graph.itemCount).fill(NONE);
    for (const cell of graph.cells) {
      const rule = gains.at(cell.from, cell.to);
      for (let item = cell.first; rule && item < cell.end; item++) {
        if (expected[item] < NEGLIGIBLE) continue;
        const symbol = graph.symbol[item];
        const grants = grantedBy(labelOfNode(table, symbol), rule.wishes);
        const gain = weightOfWishes(grants, rule.wishes);
        this.candidateOf[item] =
          this.candidates.push({ symbol, cell, weight: rule.weightOf(symbol), grants, gain, lightest: 0 }) - 1;
      }
    }
    this.weights = new Float64Array(SETS * this.candidates.length).fill(Infinity);
    this.edges = new Int32Array(this.weights.length);
    this.setsBelow = new Uint8Array(this.weights.length);
  }

  /** The lightest state of any of the roots, if one has any. */
  run(roots: readonly number[]): number | undefined {
    const { candidateOf, weights } = this;
    const { parent, left, right, rule, edgeCount } = this.graph;
    for (let edge = 0; edge < edgeCount; edge++) {
      const own = candidateOf[parent[edge]];
      if (own === NONE) continue;
      if (left[edge] === NONE) {
        this.offer(own, edge, 0, this.lattice.words[this.candidates[own].cell.from].weights[rule[edge]]);
        continue;
      }
      const first = candidateOf[left[edge]];
      if (first === NONE) continue;
      const weight = this.table.weight[rule[edge]];
      if (right[edge] === NONE) {
        for (let set = 0; set < SETS; set++)
          if (weights[SETS * first + set] < Infinity) this.offer(own, edge, set, weight + weights[SETS * first + set]);
      } else if (candidateOf[right[edge]] !== NONE)
        this.offer(own, edge, 0, weight + weights[this.lightestOf(left[edge])] + weights[this.lightestOf(right[edge])]);
    }
    const states = roots.filter((root) => candidateOf[root] !== NONE).map((root) => this.lightestOf(root));
    return states.filter((state) => weights[state] < Infinity).sort((a, b) => weights[a] - weights[b])[0];
  }

  /** `given` counts in its weight. */
  derivationOf(root: number, given: SpanWeights): WeighedDerivation {
    const { graph, table, lattice } = this;
    // A node before its children, and those from right to left, is the reverse of the order of moves.
    const moves: number[] = [];
    const tokens: Token[] = [];
    let weight = 0;
    const waiting = [root];
    for (let state = waiting.pop(); state !== undefined; state = waiting.pop()) {
      const { symbol, cell } = this.candidates[Math.floor(state / SETS)];
      const edge = this.edges[state];
      const rule = graph.rule[edge];
      weight += given.at(cell.from, cell.to)?.weightOf(symbol) ?? 0;
      if (graph.left[edge] === NONE) {
        const entry = lattice.words[cell.from];
        const lexical = entry.rules[rule];
        if (lexical) moves.push(lexical.id === NONE ? tagging(lexical.lhs) : lexical.id);
        moves.push(SHIFT);
        tokens[cell.from] = shiftedToken(table, lattice.tokens[cell.from], entry.words[rule]);
        weight += entry.weights[rule];
        continue;
      }
      moves.push(rule);
      weight += table.weight[rule];
      if (graph.right[edge] === NONE) waiting.push(SETS * this.candidateOf[graph.left[edge]] + this.setsBelow[state]);
      else waiting.push(this.lightestOf(graph.left[edge]), this.lightestOf(graph.right[edge]));
    }
    return { moves: moves.reverse(), tokenAt: (position) => tokens[position], weight };
  }

  private lightestOf(item: number): number {
    const own = this.candidateOf[item];
    return SETS * own + this.candidates[own].lightest;
  }

  private offer(own: number, edge: number, setBelow: number, below: number): void {
    const candidate = this.candidates[own];
    const set = setBelow | candidate.grants;
    const weight = below + candidate.weight + (set === setBelow ? 0 : candidate.gain);
    const state = SETS * own + set;
    if (!(weight < this.weights[state])) return;
    this.weights[state] = weight;
    this.edges[state] = edge;
    this.setsBelow[state] = setBelow;
    if (weight < this.weights[SETS * own + candidate.lightest]) candidate.lightest = set;
  }
}

export type SparseDecoder = (
  lattice: Lattice,
  attempt: Required<Pick<Attempt, "masking" | "weights" | "gainsOf">>,
  budget: Budget,
) => Decoded;

/** See `keyedRules`. */
export function sparseDecoder(table: RuleTable, coarseOf: ArrayLike<number>, coarseCount: number): SparseDecoder {
  const rules = keyedRules(table, coarseOf, coarseCount);
  if (!rules) return () => undefined;
  const graph = new Hypergraph(rules, coarseCount - NONE);
  return (lattice, { masking, weights, gainsOf }, budget) => {
    const { words } = lattice;
    // The columns double as they grow.
    if (!graph.fill(words, masking, budget.maxBytes / (4 * EDGE_BYTES))) return undefined;
    budget.spend(graph.edgeCount / 16, EDGE_BYTES * graph.edgeCount);
    const whole = graph.cells.at(-1);
    const roots: number[] = [];
    if (whole?.from === 0 && whole.to === words.length) {
      for (let item = whole.first; item < whole.end; item++) if (graph.symbol[item] === table.start) roots.push(item);
    }
    if (roots.length === 0) return "none";
    if (!(graph.inside[roots[0]] > 2 ** -700 && graph.inside[roots[0]] < 2 ** 700)) return undefined;
    const expected = graph.expectations(roots);
    const byLabel = new SpanRows(words.length, table.labelNames.length, budget);
    for (const { from, to, first, end } of graph.cells) {
      for (let item = first; item < end; item++) {
        const label = expected[item] >= NEGLIGIBLE ? labelOfNode(table, graph.symbol[item]) : NONE;
        if (label !== NONE) byLabel.add(from, to, label, expected[item]);
      }
    }
    const search = new Search(graph, table, lattice, expected, gainsOf(byLabel));
    const best = search.run(roots);
    return best === undefined ? undefined : search.derivationOf(best, weights);
  };
}
