// Why a backtracking search does not end: rules that it can use again and again without reading a word.
import { cyclicEdges } from "../algebra/graph";
import { lightestEmpty, wordlessCycles } from "../grammar/cycles";
import { formatRule, type NumberedRule, type RuleTable } from "../grammar/rules";
import { addTo } from "../support/collections";
import { quote } from "../support/errors";
import type { Move } from "./driver";
import type { Strategy } from "./strategies";

/** For each component of categories that can begin with each other, the rules that tie it. */
function leftRecursions(rules: readonly NumberedRule[], table: RuleTable): NumberedRule[][] {
  const empty = lightestEmpty(rules, table);
  const corners = rules.flatMap((rule) => {
    const reach = rule.rhs.findIndex((child) => !(empty[child] < Infinity)) + 1 || rule.rhs.length;
    const categories = rule.rhs.slice(0, reach).filter((child) => child < table.categoryCount);
    return categories.map((target) => ({ source: rule.lhs, target, rule }));
  });
  return cyclicEdges(corners, table.categoryCount).map((component) => component.map(({ rule }) => rule));
}

/** Names the trap whose rules the search has used most, if it has used any. */
export function describeTrap(
  strategy: Strategy,
  moves: readonly Move[],
  rules: readonly NumberedRule[],
  table: RuleTable,
): string | undefined {
  const uses = new Map<string | undefined, number>();
  for (const { rule } of moves) addTo(uses, rule, 1);
  const trapsOf = (name: string, components: readonly (readonly NumberedRule[])[]): { text: string; count: number }[] =>
    components.map((component) => {
      const used = [...new Set(component.map((rule) => formatRule(rule, table.names)))].filter((rule) =>
        uses.has(rule),
      );
      const count = used.reduce((sum, rule) => sum + (uses.get(rule) ?? 0), 0);
      return { text: `${name} ${used.slice(0, 4).map(quote).join(", ")}`, count };
    });
  const cycles = wordlessCycles(table).map((component) => component.map(({ rule }) => rule));
  const emptyRules = rules.filter(({ rhs }) => rhs.length === 0).map((rule) => [rule]);
  const traps =
    strategy === "top-down"
      ? trapsOf("the left recursion", leftRecursions(rules, table))
      : [...trapsOf("the cycle", cycles), ...trapsOf("the empty rule", emptyRules)];
  const [worst] = traps.sort((a, b) => b.count - a.count);
  return worst?.count > 0 ? `${worst.text} can be repeated without end` : undefined;
}
