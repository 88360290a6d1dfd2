import { wordOfRule } from "../algebra/productions";
import { indicesWhere, NONE } from "../support/groups";
import type { Rules, RuleTable } from "./rules";

const ROUNDS = 60;

/** By category: the sum of its rules' probabilities. */
export function categoryTotals({
  categoryCount,
  lhs,
  probability,
}: Pick<Rules, "categoryCount" | "lhs" | "probability">): Float64Array {
  const totals = new Float64Array(categoryCount);
  for (let rule = 0; rule < lhs.length; rule++) totals[lhs[rule]] += probability[rule];
  return totals;
}

/**
 * About how often each category is expected in a tree (Petrov and Klein 2007), if each one's rules are taken to add up
 * to 1. Only trees of bounded depth are counted, so that any grammar has an answer.
 */
export function expectedCounts(table: RuleTable): Float64Array {
  const { categoryCount, lhs, firstChild, children, probability } = table;
  const totals = categoryTotals(table);
  const phrasal = indicesWhere(lhs.length, (rule) => wordOfRule(table, rule) === NONE);
  const counts = new Float64Array(categoryCount);
  let level = new Float64Array(categoryCount).fill(1, table.start, table.start + 1);
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Float64Array(categoryCount);
    for (let category = 0; category < categoryCount; category++) {
      counts[category] += level[category];
      level[category] /= totals[category] || 1;
    }
    for (let at = 0; at < phrasal.length; at++) {
      const rule = phrasal[at];
      const expected = level[lhs[rule]] * probability[rule];
      for (let child = firstChild[rule]; child < firstChild[rule + 1]; child++) {
        if (children[child] < categoryCount) next[children[child]] += expected;
      }
    }
    level = next;
  }
  return counts;
}

export function addsUpToOne(total: number): boolean {
  return Math.abs(total - 1) <= 0.01 + 1e-12;
}
