// Cycles that add no word: a category derives itself through unary rules, or beside children that can be empty.
import { closureOf, type WeightedEdge } from "../algebra/closure";
import { lightestWeights } from "../algebra/derivations";
import { cyclicEdges } from "../algebra/graph";
import { LIGHTEST, onGrid } from "../algebra/semiring";
import { quote, refuse } from "../support/errors";
import { emptyRules, type NumberedRule, type RuleTable, usefulRules } from "./rules";

/** A rule whose child `source` can cover all the words of its parent `target`. */
export interface WordlessEdge extends WeightedEdge {
  readonly rule: NumberedRule;
}

/** The weight of each category's lightest empty tree, on the grid of the search. */
export function lightestEmpty(rules: readonly NumberedRule[], table: RuleTable): Float64Array {
  const productions = emptyRules(rules, table).map((rule) => ({ ...rule, weight: onGrid(rule.weight) }));
  const { categoryCount } = table;
  return productions.length > 0
    ? lightestWeights(productions, categoryCount)
    : new Float64Array(categoryCount).fill(Infinity);
}

function wordlessEdges(rules: readonly NumberedRule[], empty: Float64Array): WordlessEdge[] {
  const emptyWeight = (symbol: number): number => (symbol < empty.length ? empty[symbol] : Infinity);
  return rules.flatMap((rule) => {
    const solid = rule.rhs.filter((child) => emptyWeight(child) === Infinity);
    if (solid.length > 1 || solid[0] >= empty.length) return [];
    const skipped = (child: number): number => (child === solid[0] ? 0 : empty[child]);
    const all = rule.rhs.reduce((sum, child) => sum + skipped(child), onGrid(rule.weight));
    const sources = solid.length > 0 ? solid : rule.rhs;
    return sources.map((source) => ({ source, target: rule.lhs, weight: all - skipped(source), rule }));
  });
}

/** For each component of categories that derive each other without a word, the edges inside it. */
export function wordlessCycles(table: RuleTable): WordlessEdge[][] {
  const rules = usefulRules(table);
  return cyclicEdges(wordlessEdges(rules, lightestEmpty(rules, table)), table.categoryCount);
}

/** Refuses a grammar in which a cycle has a probability above 1, for then no tree is the lightest. */
export function requireLightestTrees(table: RuleTable): void {
  if (table.rules.every(({ weight }) => weight >= 0)) return;
  const fail = (category: number, rule: NumberedRule | undefined): never =>
    refuse(
      `${quote(table.names[category])} derives itself with a probability above 1, so its trees get ever lighter ` +
        "and none is best; if the numbers are counts, use --weights count",
      rule,
    );
  const rules = usefulRules(table);
  const endless = lightestEmpty(rules, table).indexOf(-Infinity);
  if (endless >= 0) {
    const rule = emptyRules(rules, table).find(({ lhs, rhs }) => lhs === endless && rhs.length > 0);
    fail(endless, rule);
  }
  for (const component of wordlessCycles(table)) {
    const closure = closureOf(component, LIGHTEST);
    if ("divergesAt" in closure)
      fail(closure.divergesAt, component.find(({ target }) => target === closure.divergesAt)?.rule);
  }
}
