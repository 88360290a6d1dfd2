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

/** The same for states with the same ways on. Most states are on one rule's path alone, and need no text. */
function signatureOf({ final, arcs }: State, stateCount: number): number | string {
  if (arcs.length === 0) return -1;
  if (arcs.length === 1 && final === Infinity) return arcs[0].symbol * stateCount + arcs[0].target.id;
  let signature = `${Math.round(final * RESOLUTION)}`;
  for (let at = 0; at < arcs.length; at++) {
    signature += ` ${arcs[at].symbol} ${arcs[at].target.id} ${Math.round(arcs[at].weight * RESOLUTION)}`;
  }
  return signature;
}

/** Uses up the trie. */
export function minimize({ category, states }: Automaton): Automaton {
  pushWeights(states);
  const register = new Map<number | string, State>();
  const twins = states.slice();
  const kept: State[] = [];
  for (let id = states.length - 1; id >= 0; id--) {
    const state = states[id];
    const { arcs } = state;
    for (let at = 0; at < arcs.length; at++) arcs[at].target = twins[arcs[at].target.id];
    // The start has no twin, and its signature would be the longest.
    const signature = id === 0 ? "start" : signatureOf(state, states.length);
    const twin = register.get(signature);
    if (twin) twins[id] = twin;
    else {
      register.set(signature, state);
      kept.push(state);
    }
  }
  kept.reverse();
  for (let id = 0; id < kept.length; id++) kept[id].id = id;
  return { category, states: kept };
}
