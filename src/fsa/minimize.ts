// Weighted minimisation of a trie: push weights toward the start (Mohri 1997), then merge equal states from the
// leaves up (Revuz 1992). Rules then share their suffixes too.
import type { Automaton, State } from "./automaton";

/** Afterwards the lightest way on from any state but the start weighs 0, so states that differ by a constant agree. */
function pushWeights(states: readonly State[]): void {
  const pushed = new Array<number>(states.length);
  for (let id = states.length - 1; id >= 0; id--) {
    const state = states[id];
    const { arcs } = state;
    let lightest = state.final;
    for (let at = 0; at < arcs.length; at++) {
      const arc = arcs[at];
      arc.weight += pushed[arc.target.id];
      if (arc.weight < lightest) lightest = arc.weight;
    }
    if (id === 0) return;
    pushed[id] = lightest;
    state.final -= lightest;
    for (let at = 0; at < arcs.length; at++) arcs[at].weight -= lightest;
  }
}

/** Weights that differ by less than this differ only by the rounding of the push. */
const RESOLUTION = 2 ** 46;

function isSameWeight(first: number, second: number): boolean {
  return Math.round(first * RESOLUTION) === Math.round(second * RESOLUTION);
}

/** Whether the states have the same ways on. Their targets must be merged already. */
function areTwins(first: State, second: State): boolean {
  if (first.arcs.length !== second.arcs.length || !isSameWeight(first.final, second.final)) return false;
  for (let at = 0; at < first.arcs.length; at++) {
    const mine = first.arcs[at];
    const theirs = second.arcs[at];
    if (mine.symbol !== theirs.symbol || mine.target !== theirs.target || !isSameWeight(mine.weight, theirs.weight))
      return false;
  }
  return true;
}

/** The same for twins, and small enough to be a cheap key. */
function hashOf({ final, arcs }: State): number {
  let hash = final < Infinity ? (Math.round(final * RESOLUTION) / 2 ** 20) | 0 : -1;
  for (let at = 0; at < arcs.length; at++) {
    const { symbol, target, weight } = arcs[at];
    hash = Math.imul(hash ^ symbol, 0x9e3779b1) + target.id;
    const rounded = Math.round(weight * RESOLUTION);
    hash = Math.imul(hash ^ (hash >>> 15) ^ rounded ^ (rounded / 2 ** 32), 0x85ebca6b);
  }
  return hash >> 2;
}

/** Uses up the trie. */
export function minimize({ category, states }: Automaton): Automaton {
  pushWeights(states);
  const register = new Map<number, State>();
  const twins = states.slice();
  const kept: State[] = [];
  for (let id = states.length - 1; id >= 0; id--) {
    const state = states[id];
    const { arcs } = state;
    for (let at = 0; at < arcs.length; at++) arcs[at].target = twins[arcs[at].target.id];
    // A key that another state has taken is passed over for the next.
    let key = hashOf(state);
    let twin = id === 0 ? undefined : register.get(key);
    while (twin && !areTwins(state, twin)) twin = register.get(++key);
    if (twin) twins[id] = twin;
    else {
      register.set(key, state);
      kept.push(state);
    }
  }
  kept.reverse();
  for (let id = 0; id < kept.length; id++) kept[id].id = id;
  return { category, states: kept };
}
