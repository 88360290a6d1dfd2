import type { NumberedRule } from "../grammar/rules";
import type { Automaton, State } from "./automaton";

/** Not a small integer, as 0 is: V8 would rebuild every arc when the first fraction is pushed onto one. */
const NO_WEIGHT = -0;

function addState(states: State[]): State {
  const state = { id: states.length, arcs: [], final: Infinity, rule: undefined };
  states.push(state);
  return state;
}

/** The automaton in which rules share their prefixes. As they are sorted, each can share only a state's last arc. */
export function buildTrie(
  category: number,
  rules: readonly NumberedRule[],
  adjust: (weight: number) => number,
): Automaton {
  const states: State[] = [];
  const start = addState(states);
  for (const rule of rules) {
    const { rhs } = rule;
    let state = start;
    for (let at = 0; at < rhs.length; at++) {
      const { arcs } = state;
      const isShared = arcs.length > 0 && arcs[arcs.length - 1].symbol === rhs[at];
      if (!isShared) arcs.push({ symbol: rhs[at], target: addState(states), weight: NO_WEIGHT });
      state = arcs[arcs.length - 1].target;
    }
    state.final = adjust(rule.weight);
    state.rule = rule;
  }
  return { category, states };
}
