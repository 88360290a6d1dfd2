// A small grammar that says roughly what a large one says (Petrov and Klein 2007). Categories that show alike become one,
// and so do the binarisation nodes of one label. A coarse rule's probability is the average of its fine rules', by how
// often the grammar expects each fine category.

import { weightOf } from "../algebra/semiring";
import { buildTable } from "../grammar/build";
import type { Conventions } from "../grammar/conventions";
import { coarseHiddenName, NO_CONVENTIONS } from "../grammar/conventions";
import { categoryTotals, expectedCounts } from "../grammar/expected-counts";
import { RuleList } from "../grammar/rule-list";
import type { RuleTable } from "../grammar/rules";
import { labelsOf, ruleAt, wordOfRule } from "../grammar/rules";
import { addTo } from "../support/collections";
import { groupByKey, NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";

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
/** A coarse rule is left out if it has this share of its likeliest sibling's probability, and so few uses in a tree. */
const RARE_SHARE = 0.005;
const RARE_USES = 1e-5;
/** No file can spell it. */
const ANY_WORD = "any word";

/** Substates are first merged into this many for each label, and that grammar has a projection of its own. */
const MIDDLE_SUBSTATES = 4;

/** By category: the name of its coarse one. */
function coarseNames(table: RuleTable): { nameOf: string[]; conventions: Conventions } {
  const { names, conventions } = table;
  const labels = labelsOf(table);
  // No label has a blank, so a hidden category's name is no label's.
  const nameOf = labels.map(
    (label, category) =>
      label ?? ` ${conventions.labels ? coarseHiddenName(names[category], conventions) : names[category]}`,
  );
  const hidden = (own: readonly string[]): string[] => [
    ...new Set(own.filter((_, category) => labels[category] === undefined)),
  ];
  const substates = labels.map(
    (_, category) => (conventions.labels === "substates" && Number(/_(\d+)$/.exec(names[category])?.[1])) || 0,
  );
  const sizes = new Map<string, number>();
  for (const [category, name] of nameOf.entries())
    sizes.set(name, Math.max(sizes.get(name) ?? 0, substates[category] + 1));
  if (substates.every((substate) => substate < 2 * MIDDLE_SUBSTATES))
    return { nameOf, conventions: { ...NO_CONVENTIONS, hidden: hidden(nameOf) } };
  // Splitting and merging keep substates in order, so neighbours are relatives.
  const middle = nameOf.map(
    (name, category) => `${name}_${Math.floor((MIDDLE_SUBSTATES * substates[category]) / (sizes.get(name) ?? 1))}`,
  );
  return { nameOf: middle, conventions: { ...NO_CONVENTIONS, hidden: hidden(middle), labels: "substates" } };
}

/** Smoothing makes many rules that hardly any tree uses. They would be most of the work of a coarse pass. */
function withoutRareRules(table: RuleTable): RuleList {
  const { names, categoryCount, lhs, probability } = table;
  const counts = expectedCounts(table);
  const likeliest = new Float64Array(categoryCount);
  for (const [id, parent] of lhs.entries()) likeliest[parent] = Math.max(likeliest[parent], probability[id]);
  const kept = new RuleList();
  for (let id = 0; id < lhs.length; id++) {
    const isRare = probability[id] < RARE_SHARE * likeliest[lhs[id]] && counts[lhs[id]] * probability[id] < RARE_USES;
    if (isRare && wordOfRule(table, id) === NONE) continue;
    const rhs = ruleAt(table, id).rhs.map((child) => (child < categoryCount ? names[child] : { word: names[child] }));
    kept.push({ lhs: names[lhs[id]], rhs, value: probability[id] });
  }
  return kept;
}

export function project(
  table: RuleTable,
  rules: Int32Array,
): Omit<Unpacked<typeof PROJECTION_LAYOUT>, "grammar"> & { coarse: RuleTable } {
  const { names, categoryCount, symbolCount, lhs, probability } = table;
  const { nameOf, conventions } = coarseNames(table);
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
  const tableOf = (own: RuleList): RuleTable =>
    buildTable(own.view(), { start: nameOf[table.start], reading: "count", repeats: true, conventions });
  const merged = tableOf(withoutRareRules(tableOf(list)));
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
