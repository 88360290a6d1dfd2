// Choosing the start symbol. Where several categories may cover a sentence, a hidden one is added that leads to each.

import { childrenOf } from "../algebra/productions";
import { requireLightestTrees } from "../grammar/cycles";
import type { Rules, RuleTable, StartChoice } from "../grammar/rules";
import { option, quote, refuse } from "../support/errors";
import { indicesWhere } from "../support/groups";
import { nearestName } from "../support/suggest";
import { Rewriting, withProbability } from "./rewrite";

/** No file can give a category this name. */
const ANY_START = "any start";

/** All the categories that trees show, or those that they show as `start`. */
function fittingCategories(rules: Rules, { start, anyStart }: StartChoice): Int32Array {
  const categories = rules.names.slice(0, rules.categoryCount);
  const { labels } = rules;
  // The variants that precedence makes have no tree that their category lacks.
  const isWritten = (at: number): boolean =>
    rules.conventions.labels === "ranked" ? labels[at] === categories[at] : labels[at] !== undefined;
  const fitting = indicesWhere(labels.length, (at) =>
    anyStart ? isWritten(at) : categories[at] !== start && labels[at] === start,
  );
  if (fitting.length > 0) return fitting;
  const used = new Set(rules.children);
  if (categories.length > 1 && categories.every((_, category) => !used.has(category))) {
    const doubt = "no rule has a category among its children, so this may be a lexicon, or not a grammar at all";
    if (!nearestName(start, categories))
      refuse(`no rule rewrites the start symbol ${quote(start)}, and ${doubt}`, rules);
  }
  // A category that has children of its own, and is no one's child, is the likeliest to be meant.
  const top = rules.lhs.find(
    (lhs, rule) => !used.has(lhs) && childrenOf(rules, rule).some((child) => child < rules.categoryCount),
  );
  const guess = quote(nearestName(start, categories) ?? categories[top ?? 0]);
  return refuse(
    `no rule rewrites the start symbol ${quote(start)}; name another with ${option("start")}, such as ${guess}`,
    rules,
  );
}

/** Undoes `withStart`, so that another can be chosen. */
export function withoutStart(table: RuleTable): Rules {
  if (table.names[table.start] !== ANY_START) return table;
  const rewriting = new Rewriting(table);
  for (const [rule, lhs] of table.lhs.entries()) if (lhs !== table.start) rewriting.keep(rule);
  return rewriting.finish().rules;
}

function tableWith(rules: Rules, startChoice: StartChoice): RuleTable {
  const named = rules.names.indexOf(startChoice.start);
  if (!startChoice.anyStart && named >= 0 && named < rules.definedCount) return { ...rules, start: named, startChoice };
  const targets = fittingCategories(rules, startChoice);
  const rewriting = new Rewriting(rules);
  const start = rewriting.category(ANY_START);
  for (const rule of rules.lhs.keys()) rewriting.keep(rule);
  for (const target of targets)
    rewriting.add(start, [target], withProbability(startChoice.anyStart ? 1 : 1 / targets.length));
  const { rules: extended, idOf } = rewriting.finish();
  return { ...extended, start: idOf(start), startChoice };
}

export function withStart(rules: Rules, startChoice: StartChoice): RuleTable {
  const table = tableWith(rules, startChoice);
  requireLightestTrees(table);
  return table;
}
