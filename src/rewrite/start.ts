// Choosing the start symbol. Where several categories may cover a sentence, a hidden one is added that leads to each.

import { childrenOf } from "../algebra/productions";
import { weightOf } from "../algebra/semiring";
import { treeLabels } from "../grammar/conventions";
import { requireLightestTrees } from "../grammar/cycles";
import type { Rules, RuleTable, StartChoice } from "../grammar/rules";
import { entryOf } from "../support/collections";
import { option, quote, refuse } from "../support/errors";
import { indicesWhere, joined, NONE } from "../support/groups";
import { nearestName } from "../support/suggest";

/** No file can give a category this name. */
const ANY_START = "any start";

function labelTable({ names, categoryCount, conventions }: Rules): Pick<RuleTable, "labelOf" | "labelNames"> {
  const numbers = new Map<string, number>();
  const labelOf = Int32Array.from(treeLabels(names.slice(0, categoryCount), conventions), (label) =>
    label === undefined ? NONE : entryOf(numbers, label, () => numbers.size),
  );
  return { labelOf, labelNames: [...numbers.keys()] };
}

/** All the categories that trees show, or those that they show as `start`. */
function fittingCategories(rules: Rules, { start, anyStart }: StartChoice): Int32Array {
  const categories = rules.names.slice(0, rules.categoryCount);
  const labels = treeLabels(categories, rules.conventions);
  const fitting = indicesWhere(labels.length, (at) =>
    anyStart ? labels[at] !== undefined : categories[at] !== start && labels[at] === start,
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

/** The new category is the last, and its rules are the last. Every word's number rises by one. */
function addStart(rules: Rules, targets: Int32Array, probability: number): Rules {
  const { categoryCount: start, conventions, firstChild, alternatives } = rules;
  const extended = (values: Float64Array, value: number): Float64Array => {
    const longer = new Float64Array(values.length + targets.length).fill(value);
    longer.set(values);
    return longer;
  };
  return {
    ...rules,
    names: rules.names.toSpliced(start, 0, ANY_START),
    categoryCount: start + 1,
    symbolCount: rules.symbolCount + 1,
    lhs: joined(
      rules.lhs,
      targets.map(() => start),
    ),
    firstChild: joined(
      firstChild,
      targets.map((_, at) => rules.children.length + at + 1),
    ),
    children: joined(
      rules.children.map((child) => (child < start ? child : child + 1)),
      targets,
    ),
    probability: extended(rules.probability, probability),
    weight: extended(rules.weight, weightOf(probability)),
    alternatives: {
      ...alternatives,
      first: joined(
        alternatives.first,
        targets.map(() => alternatives.members.length),
      ),
    },
    conventions: { ...conventions, hidden: [...conventions.hidden, ANY_START] },
  };
}

/** Undoes `withStart`, so that another can be chosen. */
export function withoutStart(table: RuleTable): Rules {
  const { start, conventions, alternatives } = table;
  if (start < table.definedCount) return table;
  const count = table.lhs.indexOf(start);
  return {
    ...table,
    names: table.names.toSpliced(start, 1),
    categoryCount: start,
    symbolCount: table.symbolCount - 1,
    lhs: table.lhs.subarray(0, count),
    firstChild: table.firstChild.subarray(0, count + 1),
    children: table.children.subarray(0, table.firstChild[count]).map((child) => (child < start ? child : child - 1)),
    probability: table.probability.subarray(0, count),
    weight: table.weight.subarray(0, count),
    alternatives: { ...alternatives, first: alternatives.first.subarray(0, count + 1) },
    conventions: { ...conventions, hidden: conventions.hidden.slice(0, -1) },
  };
}

export function withStart(given: Rules, startChoice: StartChoice): RuleTable {
  let [rules, start] = [given, given.names.indexOf(startChoice.start)];
  if (startChoice.anyStart || start < 0 || start >= given.definedCount) {
    const targets = fittingCategories(given, startChoice);
    [rules, start] = [addStart(given, targets, startChoice.anyStart ? 1 : 1 / targets.length), given.categoryCount];
  }
  const table = { ...rules, ...labelTable(rules), start, startChoice };
  requireLightestTrees(table);
  return table;
}
