// Why a backtracking search does not end: rules that it can use again and again without reading a word.
import { cyclicEdges } from "../../algebra/graph";
import { childrenOf } from "../../algebra/productions";
import { lightestEmpty, wordlessCycles } from "../../grammar/cycles";
import { formatRule, type RuleTable, ruleAt } from "../../grammar/rules";
import { addTo } from "../../support/collections";
import { quote } from "../../support/errors";
import { pick } from "../../support/groups";
import { NumberList } from "../../support/number-list";
import type { Move } from "./driver";
import type { Strategy } from "./strategies";

/** For each set of categories that can begin with each other, the rules that tie it. */
function leftRecursions(rules: Int32Array, table: RuleTable): Int32Array[] {
  const empty = lightestEmpty(table, rules);
  const ruleOfCorner = new NumberList<Int32Array>(Int32Array);
  const corners = new NumberList<Int32Array>(Int32Array);
  for (const rule of rules) {
    for (const child of childrenOf(table, rule)) {
      if (child >= table.categoryCount) break;
      ruleOfCorner.push(rule);
      corners.push(child);
      if (empty[child] === Infinity) break;
    }
  }
  const cycles = cyclicEdges(pick(table.lhs, ruleOfCorner.view()), corners.view(), table.categoryCount);
  return cycles.map((edges) => pick(ruleOfCorner.view(), edges));
}

/** Names the trap whose rules the search has used most, if it has used any. */
export function describeTrap(
  strategy: Strategy,
  moves: readonly Move[],
  rules: Int32Array,
  table: RuleTable,
): string | undefined {
  const uses = new Map<string | undefined, number>();
  for (const { rule } of moves) addTo(uses, rule, 1);
  const trapsOf = (name: string, components: readonly Int32Array[]): { text: string; count: number }[] =>
    components.map((component) => {
      const used = [...new Set(Array.from(component, (rule) => formatRule(ruleAt(table, rule), table.names)))].filter(
        (rule) => uses.has(rule),
      );
      const count = used.reduce((sum, rule) => sum + (uses.get(rule) ?? 0), 0);
      return { text: `${name} ${used.slice(0, 4).map(quote).join(", ")}`, count };
    });
  const cycles = wordlessCycles(table).map(({ rule }) => rule);
  const childless = rules.filter((rule) => childrenOf(table, rule).length === 0);
  const emptyRules = Array.from(childless, (rule) => Int32Array.of(rule));
  const traps =
    strategy === "top-down"
      ? trapsOf("the left recursion", leftRecursions(rules, table))
      : [...trapsOf("the cycle", cycles), ...trapsOf("the empty rule", emptyRules)];
  const [worst] = traps.sort((a, b) => b.count - a.count);
  return worst?.count > 0 ? `${worst.text} can be repeated without end` : undefined;
}
