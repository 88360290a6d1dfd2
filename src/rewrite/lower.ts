// Rewrites an alternative with operators as plain rules. Its automaton is made deterministic, so that no row of children
// is found twice, and each path through it becomes a rule. A state that a loop comes back to, or that too many paths lead to,
// becomes a hidden, left-recursive category instead, which Earley's algorithm reads in linear time:
//
//     L -> '[' (X (',' X)*)? ']'      becomes      L -> '[' ']' | L.1.2 ']'      L.1.2 -> '[' X | L.1.2 ',' X

import { applyClosure, type Closure, closureInOrder } from "../algebra/closure";
import { EdgeList } from "../algebra/edges";
import { TOTAL, weightOf } from "../algebra/semiring";
import type { Marks, Multiplicity } from "../grammar/rule-list";
import { entryOf, sortedBy } from "../support/collections";
import { fault, quote } from "../support/errors";
import type { Child } from "./expression";
import { afterEmptyMoves, type NfaState } from "./nfa";

const MOST_STATES = 2000;
const MOST_ARCS = 100_000;
/** In all the copies of the paths that go on through one state. */
const MOST_CHILDREN = 150;

interface DfaState {
  readonly arcs: { readonly child: Child; readonly target: number }[];
  readonly accepts: boolean;
  /** The probability of each arc, and of stopping: all that may come next is equally likely. */
  readonly chance: number;
}

/**
 * The subset construction for the alternative `owner`. The other `entries` run along, and a row of children that one
 * of them accepts is left to it. No arc leads back to state 0.
 */
function determinize(entries: readonly NfaState[], owner: number): DfaState[] {
  const subsets = [afterEmptyMoves(entries)];
  const ids = new Map<string, number>();
  const states: DfaState[] = [];
  let arcCount = 0;
  for (const subset of subsets) {
    const moves = new Map<string, { child?: Child; targets: NfaState[] }>();
    for (const { move, owner: own } of subset) {
      if (!move) continue;
      const known = entryOf(moves, JSON.stringify(move.child.symbol), () => ({ targets: [] }));
      known.targets.push(move.target);
      if (own !== owner) continue;
      if (known.child && known.child.field !== move.child.field)
        fault(
          `the same child may be ${quote(known.child.field ?? "")} or ${quote(move.child.field ?? "")}; give it one name`,
        );
      known.child = move.child;
    }
    const arcs = [...moves.values()].flatMap(({ child, targets }) => {
      if (!child) return [];
      const next = afterEmptyMoves(targets);
      return { child, target: entryOf(ids, next.map(({ id }) => id).join(), () => subsets.push(next) - 1) };
    });
    arcCount += arcs.length;
    if (subsets.length > MOST_STATES || arcCount > MOST_ARCS) {
      fault(`this rule needs over ${MOST_STATES} states or ${MOST_ARCS} arcs; give a part of it a category of its own`);
    }
    const accepting = subset.filter((state) => state.accepts);
    const accepts = accepting.length === 1 && accepting[0].owner === owner;
    states.push({ arcs, accepts, chance: 1 / (arcs.length + Number(accepts)) });
  }
  return states;
}

/** How often each state is visited, on average. Dividing by it makes each hidden category's rules add up to 1. */
function expectedVisits(states: readonly DfaState[]): Float64Array {
  const canAccept = new Set(states.filter(({ accepts }) => accepts));
  for (let size = 0; size < canAccept.size; ) {
    size = canAccept.size;
    for (const state of states.toReversed()) {
      if (state.arcs.some(({ target }) => canAccept.has(states[target]))) canAccept.add(state);
    }
  }
  const edges = new EdgeList();
  for (const [source, { arcs, chance }] of states.entries()) {
    for (const { target } of arcs) if (canAccept.has(states[target])) edges.add(source, target, weightOf(chance));
  }
  // Late states are the inner parts of the expression, which have few neighbours.
  const closure = closureInOrder(edges.view(), TOTAL, (vertices) => sortedBy([...vertices], ({ id }) => -id));
  if ("divergesAt" in closure) fault("this rule almost never ends; give a part of it a category of its own");
  const weights = new Float64Array(states.length).fill(Infinity).fill(0, 0, 1);
  applyClosure(closure as Closure, weights, TOTAL);
  return weights;
}

/** The states in an order in which only the arcs that close a loop go back, and the targets of those. */
function orderOf(states: readonly DfaState[]): { order: number[]; loops: Set<number> } {
  const finished = new Set<number>();
  const loops = new Set<number>();
  const seen = new Set([0]);
  for (const path = [{ state: 0, next: 0 }]; path.length > 0; ) {
    const top = path[path.length - 1];
    const target = states[top.state].arcs[top.next++]?.target;
    if (target === undefined) finished.add((path.pop() as typeof top).state);
    else if (!seen.has(target)) {
      seen.add(target);
      path.push({ state: target, next: 0 });
    } else if (!finished.has(target)) loops.add(target);
  }
  return { order: [...finished].reverse(), loops };
}

/** How often each name stands on the paths through the automaton. */
function fieldsIn(states: readonly DfaState[]): Marks["fields"] {
  const names = new Set(states.flatMap(({ arcs }) => arcs.flatMap(({ child }) => child.field ?? [])));
  const multiplicityOf = (name: string): Multiplicity => {
    // Pairs of a state and a count, in which 2 stands for any more.
    const reached = new Set([0]);
    const counts = new Set<number>();
    for (const pair of reached) {
      const { arcs, accepts } = states[Math.floor(pair / 3)];
      if (accepts) counts.add(pair % 3);
      for (const { child, target } of arcs)
        reached.add(3 * target + Math.min(2, (pair % 3) + Number(child.field === name)));
    }
    return counts.has(2) ? "many" : counts.has(0) ? "optional" : "one";
  };
  return names.size > 0 ? Object.fromEntries(Array.from(names, (name) => [name, multiplicityOf(name)])) : undefined;
}

/** A row of children, and -log2 of its probability. */
export interface Path {
  readonly children: readonly Child[];
  readonly weight: number;
}

export interface Lowered {
  /** The rules of the alternative's own category, which share its probability. */
  readonly top: Path[];
  readonly hidden: (Path & { readonly lhs: string })[];
  readonly fields: Marks["fields"];
}

/** `entries` are the automata of the category's alternatives, of which the one with the number `owner` is lowered. */
export function lowerAlternative(lhs: string, entries: readonly NfaState[], owner: number): Lowered {
  const states = determinize(entries, owner);
  const visits = expectedVisits(states);
  const { order, loops } = orderOf(states);
  const lowered: Lowered = { top: [], hidden: [], fields: fieldsIn(states) };
  // No name in a file has a dot, so these are new.
  const nameOf = (state: number): string => `${lhs}.${owner + 1}.${state}`;
  const arriving = states.map((_, state): Path[] => (state === 0 ? [{ children: [], weight: 0 }] : []));
  const hidden: number[] = [];
  for (const state of order.filter((own) => visits[own] < Infinity)) {
    const { arcs, accepts, chance } = states[state];
    let paths = arriving[state];
    const size = paths.reduce((sum, { children }) => sum + children.length, 0);
    if (loops.has(state) || (paths.length > 1 ? size * arcs.length : size * Math.min(1, arcs.length)) > MOST_CHILDREN) {
      hidden.push(state);
      paths = [{ children: [{ symbol: nameOf(state) }], weight: visits[state] }];
    }
    for (const { children, weight: before } of paths) {
      const weight = before + weightOf(chance);
      if (accepts) lowered.top.push({ children, weight });
      for (const { child, target } of arcs) arriving[target].push({ children: [...children, child], weight });
    }
  }
  for (const state of hidden) {
    for (const { children, weight } of arriving[state])
      lowered.hidden.push({ lhs: nameOf(state), children, weight: weight - visits[state] });
  }
  if (lowered.top.some(({ weight }) => 2 ** -weight === 0))
    fault("this rule is too long; give a part of it a category of its own");
  return lowered;
}
