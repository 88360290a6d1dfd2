// A small grammar that says roughly what a large one says (Petrov and Klein 2007). Categories that show alike become one,
// and so do the binarisation nodes of one label. A coarse rule's probability is the average of its fine rules', by how
// often the grammar expects each fine category.

import { weightOf } from "../algebra/semiring";
import { addTo } from "../support/collections";
import { groupByKey, NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { buildTable } from "./build";
import { coarseHiddenName, NO_CONVENTIONS } from "./conventions";
import { categoryTotals, expectedCounts } from "./expected-counts";
import { RuleList } from "./rule-list";
import type { RuleTable } from "./rules";
import { labelsOf, ruleAt, wordOfRule } from "./rules";

export const PROJECTION_LAYOUT = {
  /** By fine symbol: the coarse one; NONE for a category that no tree uses. */
  coarseOf: "integers",
  /** By fine category: what is added to the weight of its rules, as their share in the coarse ones. */
  share: "doubles",
  /** The coarse grammar, as a compiled file. Its lexicon has one word, as a word's coarse entry is made from its fine one. */
  grammar: "bytes",
} as const;

/** No fine category counts for less, so that each fine tree has a coarse one that a double can weigh. */
const LEAST_SHARE = 1e-6;
const LEAST_PROBABILITY = 1e-30;
/** No file can spell it. */
const ANY_WORD = "any word";

export function project(
  table: RuleTable,
  rules: Int32Array,
): Omit<Unpacked<typeof PROJECTION_LAYOUT>, "grammar"> & { coarse: RuleTable } {
  const { names, categoryCount, symbolCount, lhs, probability, conventions } = table;
  const labels = labelsOf(table);
  // No label has a blank, so a hidden category's name is no label's.
  const nameOf = labels.map(
    (label, category) =>
      label ?? ` ${conventions.labels ? coarseHiddenName(names[category], conventions) : names[category]}`,
  );
  const [counts, totals] = [expectedCounts(table), categoryTotals(table)];
  const coarseCounts = new Map<string, number>();
  for (const [category, name] of nameOf.entries()) addTo(coarseCounts, name, counts[category]);
  const shares = counts.map(
    (count, category) =>
      Math.max(LEAST_SHARE, count / (coarseCounts.get(nameOf[category]) || 1)) / (totals[category] || 1),
  );

  const list = new RuleList();
  for (const id of rules) {
    const rhs =
      wordOfRule(table, id) === NONE
        ? ruleAt(table, id).rhs.map((child) => nameOf[child] ?? { word: names[child] })
        : [{ word: ANY_WORD }];
    list.push({ lhs: nameOf[lhs[id]], rhs, value: Math.max(LEAST_PROBABILITY, shares[lhs[id]] * probability[id]) });
  }
  // A grammar that derives nothing has no useful rule, but a table needs one.
  if (rules.length === 0) list.push({ lhs: nameOf[table.start], rhs: [{ word: ANY_WORD }], value: LEAST_PROBABILITY });
  const hidden = [...new Set(nameOf.filter((_, category) => labels[category] === undefined))];
  const merged = buildTable(list.view(), {
    start: nameOf[table.start],
    reading: "count",
    repeats: true,
    conventions: { ...NO_CONVENTIONS, hidden },
  });
  const coarse = { ...merged, alternatives: groupByKey([], merged.lhs.length), places: new RuleList().view().places };
  const [categories, words] = [new Map<string, number>(), new Map<string, number>()];
  for (const [symbol, name] of coarse.names.entries())
    (symbol < coarse.categoryCount ? categories : words).set(name, symbol);
  return {
    coarse,
    coarseOf: Int32Array.from(
      { length: symbolCount },
      (_, symbol) => (symbol < categoryCount ? categories.get(nameOf[symbol]) : words.get(names[symbol])) ?? NONE,
    ),
    share: shares.map(weightOf),
  };
}
