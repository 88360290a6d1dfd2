import type { RuleTable } from "../grammar/rules";
import { wordOfRule } from "../grammar/rules";
import type { Groups } from "../support/groups";
import { groupItems, NONE, pick } from "../support/groups";
import type { Automaton, State } from "./automaton";

/** Not a small integer, as 0 is: V8 would rebuild every arc when the first fraction is pushed onto one. */
const NO_WEIGHT = -0;

function addState(states: State[]): State {
  const state = { id: states.length, arcs: [], final: Infinity };
  states.push(state);
  return state;
}

/** By category and sorted by their children: all the rules but `X -> word`, which are left to the lexicon. */
export function phrasalRules(table: RuleTable, useful: Int32Array): Groups {
  const { firstChild, children, symbolCount } = table;
  const childAt = (rule: number, at: number): number =>
    firstChild[rule] + at < firstChild[rule + 1] ? children[firstChild[rule] + at] : NONE;
  const compareFrom = (from: number, first: number, second: number): number => {
    for (let at = from; ; at++) {
      const child = childAt(first, at);
      if (child !== childAt(second, at) || child === NONE) return child - childAt(second, at);
    }
  };
  // Counting sorts by the second child, the first and the category leave only short runs to be compared.
  let rules: Int32Array = useful.filter((rule) => wordOfRule(table, rule) === NONE);
  for (const at of [1, 0])
    rules = groupItems(
      rules,
      rules.map((rule) => childAt(rule, at) + 1),
      symbolCount + 1,
    ).members;
  const groups = groupItems(rules, pick(table.lhs, rules), table.categoryCount);
  const { members } = groups;
  for (let start = 0, end = 1; end <= members.length; end++) {
    const [first, next] = [members[start], members[end]];
    if (
      table.lhs[first] === table.lhs[next] &&
      childAt(first, 0) === childAt(next, 0) &&
      childAt(first, 1) === childAt(next, 1)
    )
      continue;
    if (end - start > 1) members.subarray(start, end).sort((a, b) => compareFrom(2, a, b));
    start = end;
  }
  return groups;
}

/** The automaton in which rules share their prefixes. As they are sorted, each can share only a state's last arc. */
export function buildTrie(
  table: RuleTable,
  phrasal: Groups,
  category: number,
  adjust: (weight: number) => number,
): Automaton {
  const { firstChild, children, weight } = table;
  const states: State[] = [];
  const start = addState(states);
  for (let own = phrasal.first[category]; own < phrasal.first[category + 1]; own++) {
    const rule = phrasal.members[own];
    let state = start;
    for (let at = firstChild[rule]; at < firstChild[rule + 1]; at++) {
      const { arcs } = state;
      const isShared = arcs.length > 0 && arcs[arcs.length - 1].symbol === children[at];
      if (!isShared) arcs.push({ symbol: children[at], target: addState(states), weight: NO_WEIGHT });
      state = arcs[arcs.length - 1].target;
    }
    state.final = adjust(weight[rule]);
  }
  return { category, states };
}
