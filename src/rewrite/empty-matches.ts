// A token has at least one character. So a regular expression that matches the empty text becomes optional:
//
//     S -> '"' /[^"]*/ '"'      becomes      S -> '"' M '"'      M -> /[^"]*/ | (nothing)

import { childrenOf } from "../algebra/productions";
import { stickyPattern } from "../grammar/patterns";
import type { Rules, RuleTable } from "../grammar/rules";
import { PATTERN } from "../grammar/symbols";
import { indicesWhere } from "../support/groups";
import { rewrite, withProbability } from "./rewrite";

/** Undefined if no regular expression matches the empty text. */
export function withEmptyMatches(table: RuleTable): RuleTable | undefined {
  const { names, kindOf } = table;
  const nullable = indicesWhere(
    names.length,
    (word) => (kindOf[word] & PATTERN) !== 0 && stickyPattern(names[word]).test(""),
  );
  if (nullable.length === 0) return undefined;
  return rewrite(table, (rewriting) => {
    const optional = new Map(Array.from(nullable, (word) => [word, rewriting.category(names[word])]));
    for (const rule of table.lhs.keys()) {
      const rhs = childrenOf(table, rule).map((child) => optional.get(child) ?? child);
      rewriting.keep(rule, undefined, rhs);
    }
    for (const [word, category] of optional)
      for (const rhs of [[word], []]) rewriting.add(category, rhs, withProbability(1));
  });
}

/** Whether the rule stands for a match of the empty text, for which actions get a token like any other. */
export function isEmptyMatch({ names, lhs, labels, firstChild }: Rules, rule: number): boolean {
  return firstChild[rule] === firstChild[rule + 1] && !labels[lhs[rule]] && /^\/.+\/[a-z]*$/s.test(names[lhs[rule]]);
}
