import { childrenOf } from "../algebra/productions";
import { quote } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import type { Rules } from "./rules";

/** So many categories are a program's work, and no name is a slip for one of them. */
export const MOST_TYPED = 500;

/** The message for each category that is used, but has no rule, with the first rule that uses it. */
export function undefinedCategories(table: Rules): [rule: number, message: string][] {
  const { names, lhs, categoryCount } = table;
  const defined = new Set(lhs);
  const known = defined.size > MOST_TYPED ? [] : Array.from(defined, (category) => names[category]);
  const found: [number, string][] = [];
  for (let rule = 0; defined.size < categoryCount && rule < lhs.length; rule++) {
    for (const child of childrenOf(table, rule)) {
      if (child >= categoryCount || defined.has(child)) continue;
      defined.add(child);
      found.push([rule, `${quote(names[child])} has no rule${didYouMean(nearestName(names[child], known))}`]);
    }
  }
  return found;
}
