// The automata as flat arrays, in the form that charts and forests read.
import { groupByKey } from "../algebra/groups";
import type { NumberedRule, RuleTable } from "../grammar/rules";
import type { Arc, Automaton, State } from "./automaton";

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
  readonly rule: (NumberedRule | undefined)[] = [];
  readonly owner: number[];
  readonly state: number[];

  constructor(symbolCount: number) {
    this.owner = Array.from({ length: symbolCount }, (_, symbol) => symbol);
    this.state = this.owner.map(() => NONE);
  }

  addAutomaton({ category, states }: Automaton): void {
    const nodeOf = this.numberStates(category, states);
    const end = (left: number, right: number, weight: number, { final, rule }: State): void => {
      if (final < Infinity) this.add(left, right, category, weight + final, rule);
    };
    const follow = (left: number, before: number, { symbol, target, weight }: Arc): void => {
      end(left, symbol, before + weight, target);
      if (target.arcs.length > 0) this.add(left, symbol, nodeOf[target.id], before + weight, undefined);
    };
    end(NONE, NONE, 0, states[0]);
    for (const { symbol, target, weight } of states[0].arcs) {
      end(NONE, symbol, weight, target);
      for (const second of target.arcs) follow(symbol, weight, second);
    }
    for (const { id, arcs } of states) if (nodeOf[id] !== NONE) for (const arc of arcs) follow(nodeOf[id], 0, arc);
  }

  private numberStates(category: number, states: readonly State[]): number[] {
    const nodeOf = states.map(() => NONE);
    const afterTwoChildren = states.map(() => false);
    for (let id = 1; id < states.length; id++) {
      const { arcs } = states[id];
      for (const { target } of arcs) afterTwoChildren[target.id] = true;
      if (!afterTwoChildren[id] || arcs.length === 0) continue;
      nodeOf[id] = this.owner.push(category) - 1;
      this.state.push(id);
    }
    return nodeOf;
  }

  private add(left: number, right: number, target: number, weight: number, rule: NumberedRule | undefined): void {
    this.left.push(left);
    this.right.push(right);
    this.target.push(target);
    this.weight.push(weight);
    this.rule.push(rule);
  }
}

/** The values at these indices. */
export function pick<Into extends Int32Array | Float64Array>(
  values: ArrayLike<number>,
  indices: Int32Array,
  into: Into,
): Into {
  for (let at = 0; at < indices.length; at++) into[at] = values[indices[at]];
  return into;
}

export function flatten(automata: readonly Automaton[], { start, categoryCount, symbolCount }: RuleTable): Steps {
  const list = new StepList(symbolCount);
  for (const automaton of automata) list.addAutomaton(automaton);
  const nodeCount = list.owner.length;
  const integers = (values: ArrayLike<number>, indices: Int32Array): Int32Array =>
    pick(values, indices, new Int32Array(indices.length));
  const byRight = groupByKey(
    list.right.map((symbol) => symbol - NONE),
    symbolCount - NONE,
  ).members;
  const { first: firstStep, members } = groupByKey(integers(list.target, byRight), nodeCount);
  const order = integers(byRight, members);
  return {
    start,
    categoryCount,
    symbolCount,
    nodeCount,
    owner: Int32Array.from(list.owner),
    state: Int32Array.from(list.state),
    firstStep,
    left: integers(list.left, order),
    right: integers(list.right, order),
    target: integers(list.target, order),
    weight: pick(list.weight, order, new Float64Array(order.length)),
    rule: list.rule.some(Boolean) ? Array.from(order, (step) => list.rule[step]) : undefined,
  };
}
