// Rewrites an alternative with operators as plain rules. Its automaton is made deterministic, so that no row of
// children is found twice, and each state becomes a hidden, left-recursive category, which Earley's algorithm reads
// in linear time.
import { applyClosure, type Closure, closureOf } from "../algebra/closure";
import { EdgeList } from "../algebra/edges";
import { TOTAL, weightOf } from "../algebra/semiring";
import type { DraftRule, RuleSymbol } from "../grammar/rule-list";
import { fault } from "../notation/source";
import { entryOf } from "../support/collections";
import type { Alternative } from "./expression";
import { afterEmptyMoves, type NfaState } from "./nfa";

const MOST_STATES = 2000;
const MOST_ARCS = 100_000;

interface DfaState {
  readonly arcs: { readonly symbol: RuleSymbol; readonly target: number }[];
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
    const moves = new Map<string, { symbol: RuleSymbol; targets: NfaState[] }>();
    for (const { move } of subset) {
      if (!move) continue;
      entryOf(moves, JSON.stringify(move.symbol), () => ({ symbol: move.symbol, targets: [] })).targets.push(
        move.target,
      );
    }
    const arcs = [...moves.values()]
      .filter(({ targets }) => targets.some((target) => target.owner === owner))
      .map(({ symbol, targets }) => {
        const next = afterEmptyMoves(targets);
        return { symbol, target: entryOf(ids, next.map(({ id }) => id).join(), () => subsets.push(next) - 1) };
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
  const closure = closureOf(edges.view(), TOTAL);
  if ("divergesAt" in closure) fault("this rule almost never ends; give a part of it a category of its own");
  const weights = new Float64Array(states.length).fill(Infinity).fill(0, 0, 1);
  applyClosure(closure as Closure, weights, TOTAL);
  return weights;
}

/** The rules for one alternative: `share` is the part of the alternative's probability that each top rule takes. */
export interface Lowered {
  readonly top: { readonly rhs: RuleSymbol[]; readonly share: number }[];
  readonly hidden: DraftRule[];
}

export function lowerAlternative(alternative: Alternative, entries: readonly NfaState[], owner: number): Lowered {
  const { lhs, file, line } = alternative;
  const states = determinize(entries, owner);
  const visits = expectedVisits(states);
  // No name in a file has a dot, so these are new.
  const nameOf = (state: number): string => `${lhs}.${owner + 1}.${state}`;
  const lowered: Lowered = { top: [], hidden: [] };
  states.forEach(({ arcs, accepts, chance }, state) => {
    if (visits[state] === Infinity) return;
    const before = state === 0 ? [] : [nameOf(state)];
    if (accepts) lowered.top.push({ rhs: before, share: chance * 2 ** -visits[state] });
    for (const { symbol, target } of arcs) {
      if (visits[target] === Infinity) continue;
      const value = chance * 2 ** (visits[target] - visits[state]);
      lowered.hidden.push({ lhs: nameOf(target), rhs: [...before, symbol], value, file, line });
    }
  });
  if (lowered.top.some(({ share }) => share === 0))
    fault("this rule is too long; give a part of it a category of its own");
  return lowered;
}
