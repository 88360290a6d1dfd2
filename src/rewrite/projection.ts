// A small grammar that says roughly what a large one says (Petrov and Klein 2007). Categories that show alike become one,
// and so do the binarisation nodes of one label. A coarse rule's probability is the average of its fine rules', by how
// often the grammar expects each fine category.

import { childrenOf, wordOfRule } from "../algebra/productions";
import { weightOf } from "../algebra/semiring";
import type { Conventions } from "../grammar/conventions";
import { NO_CONVENTIONS } from "../grammar/conventions";
import { categoryTotals, expectedCounts } from "../grammar/expected-counts";
import { RuleList } from "../grammar/rule-list";
import type { RuleTable } from "../grammar/rules";
import { substateOf } from "../grammar/symbols";
import { addTo, entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { Rewriting, withCounts, withProbability } from "./rewrite";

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

/** By category: the part of its coarse category that it is merged into, if those have many substates. */
function middleSubstates({ names, coarseOf, conventions }: RuleTable): Int32Array | undefined {
  const substates = coarseOf.map((_, category) => substateOf(names[category], conventions));
  if (substates.every((substate) => substate < 2 * MIDDLE_SUBSTATES)) return undefined;
  const sizes: number[] = [];
  for (const [category, coarse] of coarseOf.entries())
    sizes[coarse] = Math.max(sizes[coarse] ?? 0, substates[category] + 1);
  // Splitting and merging keep substates in order, so neighbours are relatives.
  return substates.map((substate, category) => (MIDDLE_SUBSTATES * substate) / sizes[coarseOf[category]]);
}

/** Merges each coarse category's rules. The `shares` are those of the fine categories in their coarse ones. */
function merged(table: RuleTable, rules: Int32Array): { coarse: RuleTable; targets: number[]; shares: Float64Array } {
  const { lhs, probability, labels, labelNames, symbolCount } = table;
  const middle = middleSubstates(table);
  const rewriting = new Rewriting(table);
  const made = new Map<string, number>();
  // These names say what a middle category is merged into next, once it has been stored.
  const mergedOf = Array.from(table.coarseOf, (coarse, category) => {
    const stem = labels[category] ?? `@${labelNames[coarse - labelNames.length] ?? coarse}`;
    const name = middle ? `${stem}_${middle[category]}` : stem;
    return entryOf(made, name, () => rewriting.category(name, labels[category]));
  });
  const counts = expectedCounts(table);
  const totals = categoryTotals(table);
  const mergedCounts = new Map<number, number>();
  for (const [category, own] of mergedOf.entries()) addTo(mergedCounts, own, counts[category]);
  const shares = counts.map(
    (count, category) =>
      Math.max(LEAST_SHARE, count / (mergedCounts.get(mergedOf[category]) || 1)) / (totals[category] || 1),
  );
  const anyWord = [rewriting.word(ANY_WORD)];
  for (const id of rules) {
    const rhs = wordOfRule(table, id) === NONE ? childrenOf(table, id).map((own) => mergedOf[own] ?? own) : anyWord;
    const value = Math.max(LEAST_PROBABILITY, shares[lhs[id]] * probability[id]);
    rewriting.add(mergedOf[lhs[id]], rhs, withProbability(value));
  }
  // A grammar that derives nothing has no useful rule, but a table needs one.
  if (rules.length === 0) rewriting.add(mergedOf[table.start], anyWord, withProbability(LEAST_PROBABILITY));
  const { rules: own, idOf } = rewriting.finish();
  const start = idOf(mergedOf[table.start]);
  const conventions: Conventions = { ...NO_CONVENTIONS, hidden: own.conventions.hidden, labels: middle && "substates" };
  const { places } = new RuleList().view();
  return {
    coarse: { ...own, conventions, places, start, startChoice: { start: own.names[start] } },
    targets: Array.from({ length: symbolCount }, (_, symbol) => idOf(mergedOf[symbol] ?? symbol)),
    shares,
  };
}

/** Smoothing makes many rules that hardly any tree uses. They would be most of the work of a coarse pass. */
function withoutRareRules(table: RuleTable): RuleTable {
  const { categoryCount, lhs } = table;
  const totals = categoryTotals(table);
  const probability = table.probability.map((own, id) => own / totals[lhs[id]]);
  const counts = expectedCounts(table);
  const likeliest = new Float64Array(categoryCount);
  for (const [id, parent] of lhs.entries()) likeliest[parent] = Math.max(likeliest[parent], probability[id]);
  const kept = probability.map((own, id) => {
    const isRare = own < RARE_SHARE * likeliest[lhs[id]] && counts[lhs[id]] * own < RARE_USES;
    return isRare && wordOfRule(table, id) === NONE ? 0 : own;
  });
  return withCounts(table, kept);
}

export function project(
  table: RuleTable,
  rules: Int32Array,
): Omit<Unpacked<typeof PROJECTION_LAYOUT>, "grammar"> & { coarse: RuleTable } {
  const { coarse: full, targets, shares } = merged(table, rules);
  const coarse = withoutRareRules(full);
  const keyOf = ({ names, categoryCount }: RuleTable, symbol: number): string =>
    `${symbol < categoryCount} ${names[symbol]}`;
  const ids = new Map(coarse.names.map((_, symbol) => [keyOf(coarse, symbol), symbol]));
  return {
    coarse,
    coarseOf: Int32Array.from(targets, (symbol) => (symbol === NONE ? NONE : (ids.get(keyOf(full, symbol)) ?? NONE))),
    share: shares.map(weightOf),
  };
}
