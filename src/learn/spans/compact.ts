import { Grammar } from "../../grammar/grammar";
import { RuleList } from "../../grammar/rule-list";
import { withCounts } from "../../rewrite/rewrite";
import { groupByKey } from "../../support/groups";

/** To a bit of weight. No estimate from a treebank is nearly as exact. */
const STEPS = 4;

/** Much the same grammar, with so few different numbers that its compiled file compresses to half. */
export function compact({ table }: Grammar): Grammar {
  const counts = table.weight.map((weight) => 2 ** (-Math.round(weight * STEPS) / STEPS));
  const rounded = withCounts({ ...table, conventions: { ...table.conventions, unknownWords: "learned" } }, counts);
  // No file wrote these rules, so they need no places.
  return Grammar.of({ ...rounded, alternatives: groupByKey([], counts.length), places: new RuleList().view().places });
}
