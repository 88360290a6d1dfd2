// Weighted minimisation of a trie: push weights toward the start (Mohri 1997), then merge equal states from the
// leaves up (Revuz 1992). Rules then share their suffixes too.
import type { Automaton, State } from "./automaton";

/** Afterwards the lightest way on from any state but the start weighs 0, so states that differ by a constant agree. */
function pushWeights(states: readonly State[]): void {
  const pushed = new Float64Array(states.length);
  for (let id = states.length - 1; id >= 0; id--) {
    const state = states[id];
    let lightest = state.final;
    for (const arc of state.arcs) {
      arc.weight += pushed[arc.target.id];
      lightest = Math.min(lightest, arc.weight);
    }
    if (id === 0) return;
    pushed[id] = lightest;
    state.final -= lightest;
    for (const arc of state.arcs) arc.weight -= lightest;
  }
}

/** Weights that differ by less than this differ only by the rounding of the push. */
const RESOLUTION = 2 ** 46;

function signatureOf({ final, arcs }: State): string {
  let signature = final === Infinity ? "" : `${Math.round(final * RESOLUTION)}`;
  for (const { symbol, target, weight } of arcs)
    signature += ` ${symbol} ${target.id} ${Math.round(weight * RESOLUTION)}`;
  return signature;
}

/** Uses up the trie. */
export function minimize({ category, states }: Automaton): Automaton {
  pushWeights(states);
  const register = new Map<string, State>();
  const twins = states.slice();
  const kept: State[] = [];
  for (let id = states.length - 1; id >= 0; id--) {
    const state = states[id];
    state.rule = undefined;
    for (const arc of state.arcs) arc.target = twins[arc.target.id];
    // The start has no twin, and its signature would be the longest.
    const signature = id === 0 ? "start" : signatureOf(state);
    const twin = register.get(signature);
    if (twin) twins[id] = twin;
    else {
      register.set(signature, state);
      kept.push(state);
    }
  }
  kept.reverse().forEach((state, id) => {
    state.id = id;
  });
  return { category, states: kept };
}
