// The automata as flat arrays, in the form that charts and forests read.

import type { NumberedRule, RuleTable } from "../grammar/rules";
import { groupByKey, pick } from "../support/groups";
import type { Automaton, State } from "./automaton";

/** A missing side of a step. */
export const NONE = -1;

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
  /** By step, for tries only: the rule that it completes. */
  readonly rule?: readonly (NumberedRule | undefined)[];
}

class StepList {
  readonly left: number[] = [];
  readonly right: number[] = [];
  readonly target: number[] = [];
  readonly weight: number[] = [];
  readonly rule = new Map<number, NumberedRule>();
  readonly owner: number[];
  readonly state: number[];

  constructor(symbolCount: number) {
    this.owner = Array.from({ length: symbolCount }, (_, symbol) => symbol);
    this.state = this.owner.map(() => NONE);
  }

  addAutomaton({ category, states }: Automaton): void {
    const nodeOf = this.numberStates(category, states);
    this.endRule(NONE, NONE, 0, states[0], category);
    for (const { symbol, target, weight } of states[0].arcs) {
      this.endRule(NONE, symbol, weight, target, category);
      this.followArcs(symbol, weight, target, category, nodeOf);
    }
    for (let id = 1; id < states.length; id++) {
      if (nodeOf[id] !== NONE) this.followArcs(nodeOf[id], 0, states[id], category, nodeOf);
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

  /** `left` leads to the state, at the weight `before`. */
  private followArcs(left: number, before: number, { arcs }: State, category: number, nodeOf: readonly number[]): void {
    for (let at = 0; at < arcs.length; at++) {
      const { symbol, target, weight } = arcs[at];
      this.endRule(left, symbol, before + weight, target, category);
      if (target.arcs.length > 0) this.add(left, symbol, nodeOf[target.id], before + weight, undefined);
    }
  }

  private endRule(left: number, right: number, weight: number, { final, rule }: State, category: number): void {
    if (final < Infinity) this.add(left, right, category, weight + final, rule);
  }

  private add(left: number, right: number, target: number, weight: number, rule: NumberedRule | undefined): void {
    this.left.push(left);
    this.right.push(right);
    this.target.push(target);
    this.weight.push(weight);
    if (rule) this.rule.set(this.left.length - 1, rule);
  }
}

export function flatten(automata: Iterable<Automaton>, { start, categoryCount, symbolCount }: RuleTable): Steps {
  const list = new StepList(symbolCount);
  for (const automaton of automata) list.addAutomaton(automaton);
  const nodeCount = list.owner.length;
  const byRight = groupByKey(
    list.right.map((symbol) => symbol - NONE),
    symbolCount - NONE,
  ).members;
  const { first: firstStep, members } = groupByKey(pick(list.target, byRight), nodeCount);
  const order = pick(byRight, members);
  return {
    start,
    categoryCount,
    symbolCount,
    nodeCount,
    owner: new Int32Array(list.owner),
    state: new Int32Array(list.state),
    firstStep,
    left: pick(list.left, order),
    right: pick(list.right, order),
    target: pick(list.target, order),
    weight: new Float64Array(order).map((step) => list.weight[step]),
    rule: list.rule.size > 0 ? Array.from(order, (step) => list.rule.get(step)) : undefined,
  };
}
