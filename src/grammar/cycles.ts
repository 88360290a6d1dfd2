// Cycles that add no word: a category derives itself through unary rules, or beside children that can be empty.

import { lightestWeights } from "../algebra/derivations";
import type { Edges } from "../algebra/edges";
import { EdgeList, pickEdges } from "../algebra/edges";
import { cyclicEdges } from "../algebra/graph";
import { childrenOf, ProductionList } from "../algebra/productions";
import { onGrid } from "../algebra/semiring";
import { option, quote, refuse } from "../support/errors";
import { pick } from "../support/groups";
import { NumberList } from "../support/number-list";
import { emptyRules, placeOfRule, type RuleTable, ruleAt, usefulRules } from "./rules";

/** Edges within one strongly connected component. The child `source` of each `rule` can cover all the words of `target`. */
export interface WordlessCycle extends Edges {
  readonly rule: Int32Array;
}

/** The weight of each category's lightest empty tree by these rules, on the grid of the search. */
export function lightestEmpty(table: RuleTable, rules: Int32Array): Float64Array {
  const ids = emptyRules(table, rules);
  return lightestWeights(ids.length > 0 ? { ...table, weight: table.weight.map(onGrid) } : table, ids);
}

/** One for each set of categories that derive each other without a word. */
export function wordlessCycles(table: RuleTable): WordlessCycle[] {
  const rules = usefulRules(table);
  const empty = lightestEmpty(table, rules);
  const list = new EdgeList();
  const ruleOfEdge = new NumberList<Int32Array>(Int32Array);
  for (const id of rules) {
    const { lhs, rhs, weight } = ruleAt(table, id);
    const neverEmpty = rhs.filter((child) => child >= empty.length || empty[child] === Infinity);
    if (neverEmpty.length > 1 || neverEmpty[0] >= empty.length) continue;
    const skipped = (child: number): number => (child === neverEmpty[0] ? 0 : empty[child]);
    const all = rhs.reduce((sum, child) => sum + skipped(child), onGrid(weight));
    for (const source of neverEmpty.length > 0 ? neverEmpty : rhs) {
      list.add(source, lhs, all - skipped(source));
      ruleOfEdge.push(id);
    }
  }
  const edges = list.view();
  return cyclicEdges(edges.source, edges.target, table.categoryCount).map((inside) => ({
    ...pickEdges(edges, inside),
    rule: pick(ruleOfEdge.view(), inside),
  }));
}

/** Refuses a grammar in which a cycle has a probability above 1, for then no tree is the lightest. */
export function requireLightestTrees(table: RuleTable): void {
  if (table.weight.every((weight) => weight >= 0)) return;
  const fail = (category: number, rule: number | undefined): never =>
    refuse(
      `${quote(table.names[category])} derives itself with a probability above 1, so its trees get ever lighter ` +
        `and none is best; if the numbers are counts, use ${option("weights", "count")}`,
      rule === undefined ? {} : placeOfRule(table, rule),
    );
  const rules = usefulRules(table);
  const endless = lightestEmpty(table, rules).indexOf(-Infinity);
  if (endless >= 0) {
    fail(
      endless,
      emptyRules(table, rules).find((rule) => table.lhs[rule] === endless && childrenOf(table, rule).length > 0),
    );
  }
  for (const cycle of wordlessCycles(table).filter(({ weight }) => weight.some((own) => own < 0))) {
    const chains = new ProductionList(table.categoryCount);
    for (const category of new Set(cycle.target)) chains.add(category, [], 0);
    for (const [edge, target] of cycle.target.entries()) chains.add(target, [cycle.source[edge]], cycle.weight[edge]);
    const lightest = cycle.weight.indexOf(cycle.weight.reduce((least, own) => Math.min(least, own)));
    if (lightestWeights(chains.view()).includes(-Infinity)) fail(cycle.target[lightest], cycle.rule[lightest]);
  }
}
