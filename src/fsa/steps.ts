// The automata as flat arrays, in the form that charts and forests read.

import type { RuleTable } from "../grammar/rules";
import type { Groups } from "../support/groups";
import { groupByKey, groupItems, NONE, pick, pickDoubles } from "../support/groups";
import { NumberList } from "../support/number-list";
import type { Automaton, State } from "./automaton";

/**
 * A *node* is something that can cover a span: a category, a word, or an automaton's state that two or more children
 * lead to. They are numbered in that order, and a state comes after the states that lead to it.
 *
 * A *step* says: `left` over (i, k) and the symbol `right` over (k, j) give `target` over (i, j).
 *
 *     left          right          target                       stands for
 *     state         next child     state, or the category       an arc, with the final weight if it ends the rule
 *     first child   second child   state, or the category       the first two arcs: the state between needs no row
 *     NONE          only child     the category                 a unary rule
 *     NONE          NONE           the category                 an empty rule
 *
 * Each tree has exactly one derivation by steps.
 *
 * Rules share steps, yet a path still names its rule (Lucchesi and Kowaltowski 1993). A step's *rank* counts the rules
 * that branch off before it in sorted order, so the ranks along a path add up to its rule's place in `rules`. Under
 * `A -> a x | a y | b x | b y`, the arc for `b` has rank 2 and the shared arc for `y` rank 1, and `b y` is rule 3.
 */
export interface Steps {
  readonly start: number;
  readonly categoryCount: number;
  readonly symbolCount: number;
  readonly nodeCount: number;
  /** By node: the category whose automaton holds it. A symbol is its own owner. */
  readonly owner: Int32Array;
  /** By node: the id of a state in its automaton. */
  readonly state: Int32Array;
  /** Node n is the target of the steps from firstStep[n] up to, but excluding, firstStep[n + 1], sorted by `right`. */
  readonly firstStep: Int32Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly target: Int32Array;
  readonly weight: Float64Array;
  readonly rank: Int32Array;
  /** The ids of the rules, by category and sorted by their children. */
  readonly rules: Int32Array;
}

/** By state: the number of rules that end there or later. */
function pathCounts(states: readonly State[]): Int32Array {
  const counts = new Int32Array(states.length);
  for (let id = states.length - 1; id >= 0; id--) {
    const { arcs, final } = states[id];
    if (final < Infinity) counts[id] = 1;
    for (let at = 0; at < arcs.length; at++) counts[id] += counts[arcs[at].target.id];
  }
  return counts;
}

/** The automaton whose steps are being listed. */
interface Listing {
  readonly category: number;
  /** The place of its first rule in `Steps.rules`. */
  readonly firstRule: number;
  /** By state. */
  readonly nodeOf: readonly number[];
  readonly pathCount: Int32Array;
}

class StepList {
  readonly left = new NumberList<Int32Array>(Int32Array);
  readonly right = new NumberList<Int32Array>(Int32Array);
  readonly target = new NumberList<Int32Array>(Int32Array);
  readonly rank = new NumberList<Int32Array>(Int32Array);
  readonly weight = new NumberList<Float64Array>(Float64Array);
  readonly owner: number[];
  readonly state: number[];

  constructor(symbolCount: number) {
    this.owner = Array.from({ length: symbolCount }, (_, symbol) => symbol);
    this.state = this.owner.map(() => NONE);
  }

  addAutomaton({ category, states }: Automaton, firstRule: number): void {
    const nodeOf = this.numberStates(category, states);
    const listing = { category, firstRule, nodeOf, pathCount: pathCounts(states) };
    const [start] = states;
    if (start.final < Infinity) this.add(NONE, NONE, category, start.final, firstRule);
    let rank = Number(start.final < Infinity);
    for (const { symbol, target, weight } of start.arcs) {
      if (target.final < Infinity) this.add(NONE, symbol, category, weight + target.final, firstRule + rank);
      this.followArcs(symbol, weight, rank, target, listing);
      rank += listing.pathCount[target.id];
    }
    for (let id = 1; id < states.length; id++) {
      if (nodeOf[id] !== NONE) this.followArcs(nodeOf[id], 0, 0, states[id], listing);
    }
  }

  private numberStates(category: number, states: readonly State[]): number[] {
    const nodeOf = new Array<number>(states.length).fill(NONE);
    const afterTwoChildren = new Array<boolean>(states.length);
    for (let id = 1; id < states.length; id++) {
      const { arcs } = states[id];
      for (let at = 0; at < arcs.length; at++) afterTwoChildren[arcs[at].target.id] = true;
      if (!afterTwoChildren[id] || arcs.length === 0) continue;
      nodeOf[id] = this.owner.push(category) - 1;
      this.state.push(id);
    }
    return nodeOf;
  }

  /** `left` leads to the state, at the weight `before` and the rank `rankBefore`. */
  private followArcs(left: number, before: number, rankBefore: number, { arcs, final }: State, listing: Listing): void {
    const { category, firstRule, nodeOf, pathCount } = listing;
    let rank = rankBefore + Number(final < Infinity);
    for (let at = 0; at < arcs.length; at++) {
      const { symbol, target, weight } = arcs[at];
      if (target.final < Infinity) this.add(left, symbol, category, before + weight + target.final, firstRule + rank);
      if (target.arcs.length > 0) this.add(left, symbol, nodeOf[target.id], before + weight, rank);
      rank += pathCount[target.id];
    }
  }

  private add(left: number, right: number, target: number, weight: number, rank: number): void {
    this.left.push(left);
    this.right.push(right);
    this.target.push(target);
    this.weight.push(weight);
    this.rank.push(rank);
  }
}

/** `automatonOf` is asked for one category at a time, so that each automaton can be dropped once it is used. */
export function flatten(
  { start, categoryCount, symbolCount }: RuleTable,
  phrasal: Groups,
  automatonOf: (category: number) => Automaton,
): Steps {
  const list = new StepList(symbolCount);
  for (let category = 0; category < categoryCount; category++) {
    const firstRule = phrasal.first[category];
    if (firstRule < phrasal.first[category + 1]) list.addAutomaton(automatonOf(category), firstRule);
  }
  const nodeCount = list.owner.length;
  const byRight = groupByKey(
    list.right.view().map((symbol) => symbol - NONE),
    symbolCount - NONE,
  ).members;
  const { first: firstStep, members: order } = groupItems(byRight, pick(list.target.view(), byRight), nodeCount);
  return {
    start,
    categoryCount,
    symbolCount,
    nodeCount,
    owner: new Int32Array(list.owner),
    state: new Int32Array(list.state),
    firstStep,
    left: pick(list.left.view(), order),
    right: pick(list.right.view(), order),
    target: pick(list.target.view(), order),
    weight: pickDoubles(list.weight.view(), order),
    rank: pick(list.rank.view(), order),
    rules: phrasal.members,
  };
}

/** Whether the symbol can cover several words. */
export function isPhrasal({ firstStep }: Steps, symbol: number): boolean {
  return firstStep[symbol + 1] > firstStep[symbol];
}
