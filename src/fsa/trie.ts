import { isLexical, type NumberedRule, type RuleTable } from "../grammar/rules";
import type { Automaton, State } from "./automaton";

function byChildren({ rhs: first }: NumberedRule, { rhs: second }: NumberedRule): number {
  const shared = Math.min(first.length, second.length);
  for (let at = 0; at < shared; at++) if (first[at] !== second[at]) return first[at] - second[at];
  return first.length - second.length;
}

/** In sorted order, a rule can share only the last arc of each state on its path. */
function buildTrie(category: number, rules: NumberedRule[], adjust: (weight: number) => number): Automaton {
  const states: State[] = [];
  const newState = (): State =>
    states[states.push({ id: states.length, arcs: [], final: Infinity, rule: undefined }) - 1];
  const start = newState();
  for (const rule of rules.sort(byChildren)) {
    let state = start;
    for (const symbol of rule.rhs) {
      const { arcs } = state;
      if (arcs.length === 0 || arcs[arcs.length - 1].symbol !== symbol)
        arcs.push({ symbol, target: newState(), weight: 0 });
      state = arcs[arcs.length - 1].target;
    }
    state.final = adjust(rule.weight);
    state.rule = rule;
  }
  return { category, states };
}

/** One trie for each category, in which rules share their prefixes. Rules `X -> word` are left to the lexicon. */
export function buildTries(
  rules: readonly NumberedRule[],
  table: RuleTable,
  adjust: (weight: number) => number,
): Automaton[] {
  const byCategory = Array.from({ length: table.categoryCount }, (): NumberedRule[] => []);
  for (const rule of rules) if (!isLexical(rule, table)) byCategory[rule.lhs].push(rule);
  return byCategory.map((own, category) => buildTrie(category, own, adjust));
}
