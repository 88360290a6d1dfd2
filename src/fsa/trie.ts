import { wordOfRule } from "../algebra/productions";
import type { RuleTable } from "../grammar/rules";
import type { Groups } from "../support/groups";
import { groupItems, membersOf, NONE, pick } from "../support/groups";
import type { Automaton, State } from "./automaton";

/** Not a small integer, as 0 is: V8 would rebuild every arc when the first fraction is pushed onto one. */
const NO_WEIGHT = -0;

function addState(states: State[]): State {
  const state = { id: states.length, arcs: [], final: Infinity };
  states.push(state);
  return state;
}

function compareChildren({ firstChild, children }: RuleTable, first: number, second: number): number {
  const firstLength = firstChild[first + 1] - firstChild[first];
  const secondLength = firstChild[second + 1] - firstChild[second];
  for (let at = 0; at < firstLength && at < secondLength; at++) {
    const difference = children[firstChild[first] + at] - children[firstChild[second] + at];
    if (difference !== 0) return difference;
  }
  return firstLength - secondLength;
}

const MANY_RULES = 64;

/** Orders rules by their first two children, with the engine's far faster sort of plain numbers. Little is then left to compare. */
function sortRoughly({ firstChild, children, symbolCount }: RuleTable, rules: Int32Array): void {
  const base = symbolCount + 1;
  if (base * base * rules.length > Number.MAX_SAFE_INTEGER) return;
  const keys = new Float64Array(rules.length);
  for (let at = 0; at < rules.length; at++) {
    const first = firstChild[rules[at]];
    const length = firstChild[rules[at] + 1] - first;
    const pair = (length > 0 ? children[first] + 1 : 0) * base + (length > 1 ? children[first + 1] + 1 : 0);
    keys[at] = pair * rules.length + at;
  }
  keys.sort();
  const before = rules.slice();
  for (let at = 0; at < rules.length; at++)
    rules[at] = before[keys[at] - Math.floor(keys[at] / rules.length) * rules.length];
}

/** By category and sorted by their children: all the rules but `X -> word`, which are left to the lexicon. */
export function phrasalRules(table: RuleTable, useful: Int32Array): Groups {
  const keys = pick(table.lhs, useful);
  for (let at = 0; at < keys.length; at++) if (wordOfRule(table, useful[at]) !== NONE) keys[at] = NONE;
  const groups = groupItems(useful, keys, table.categoryCount);
  for (let category = 0; category < table.categoryCount; category++) {
    if (groups.first[category + 1] - groups.first[category] < 2) continue;
    const own = membersOf(groups, category);
    if (own.length > MANY_RULES) sortRoughly(table, own);
    own.set(Array.from(own).sort((a, b) => compareChildren(table, a, b)));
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
