// `%tight` as a rewriting, so that every engine obeys it. A word gets a *tight* twin, which only matches a token that touches
// the one before it. A category gets variants whose first word is tight, and those are the later children of a tight rule:
//
//     %tight Text      Text -> '"' Part '"'      Part -> '{' Name '}'
//     becomes          Text -> '"' Part! '"'!    Part! -> '{'! Name '}'
//
// Which child has a constituent's first word depends on which are empty, so there are variants for that too.

import { allOf, childrenOf } from "../algebra/productions";
import type { RuleTable } from "../grammar/rules";
import { emptyRules } from "../grammar/rules";
import { LAYOUT, TIGHT } from "../grammar/symbols";
import { entryOf } from "../support/collections";
import { groupByKey, membersOf, pick } from "../support/groups";
import { rewrite, withProbability } from "./rewrite";

/** What a variant covers: anything; no word; at least one word; at least one, of which the first is tight. */
type Start = "any" | "empty" | "loose" | "tight";

interface Variant {
  readonly id: number;
  readonly category: number;
  readonly start: Start;
  /** Whether its own rules are tight. A hidden category is a part of the one that uses it. */
  readonly isTight: boolean;
}

export function withTightWords(table: RuleTable): RuleTable | undefined {
  const { names, labels, categoryCount, kindOf, conventions } = table;
  if (!conventions.tight) return undefined;
  const rulesOf = groupByKey(table.lhs, categoryCount);
  const nullable = new Set(pick(table.lhs, emptyRules(table, allOf(table))));
  return rewrite(table, (rewriting) => {
    const variants = new Map<string, Variant>();
    const twins = new Map<number, number>();
    const symbolFor = (symbol: number, wanted: Start, isInTight: boolean): number => {
      if (symbol >= categoryCount) {
        const hasTwin = wanted === "tight" && !(kindOf[symbol] & LAYOUT);
        return hasTwin ? entryOf(twins, symbol, () => rewriting.word(names[symbol], kindOf[symbol] | TIGHT)) : symbol;
      }
      const label = labels[symbol];
      const isTight = label === undefined ? isInTight : conventions.tight?.includes(label) === true;
      const start = wanted === "loose" && !nullable.has(symbol) ? "any" : wanted;
      const isPlain = start === "any" && (label !== undefined || !isTight);
      return entryOf(variants, `${symbol} ${start} ${isTight}`, () => {
        const id = isPlain ? symbol : rewriting.category(names[symbol], label);
        return { id, category: symbol, start, isTight };
      }).id;
    };
    /** The ways to give each of the children a start. */
    const rowsOf = (children: readonly number[], start: Start, isTight: boolean): Start[][] => {
      if (start === "any" && !isTight) return [children.map(() => "any")];
      const rows: Start[][] = [];
      for (const first of children.keys()) {
        const startAt = (at: number): Start =>
          at < first ? "empty" : at > first ? (isTight ? "tight" : "any") : start === "tight" ? start : "loose";
        if (start !== "empty") rows.push(children.map((_, at) => startAt(at)));
        if (!nullable.has(children[first])) return rows;
      }
      return start === "any" || start === "empty" ? [...rows, children.map(() => "empty")] : rows;
    };
    const orEmpty = new Map<string, number>();
    /** A later child may be empty as well. */
    const laterChild = (symbol: number): number => {
      if (!nullable.has(symbol)) return symbolFor(symbol, "tight", true);
      return entryOf(orEmpty, `${symbol}`, () => {
        const category = rewriting.category(`${names[symbol]}?`);
        for (const start of ["tight", "empty"] as const)
          rewriting.add(category, [symbolFor(symbol, start, true)], withProbability(1));
        return category;
      });
    };
    for (let category = 0; category < categoryCount; category++) symbolFor(category, "any", false);
    // The variants grow in number while they are read.
    for (const { id, category, start, isTight } of variants.values()) {
      for (const rule of membersOf(rulesOf, category)) {
        const children = [...childrenOf(table, rule)];
        for (const row of rowsOf(children, start, isTight)) {
          const first = row.findIndex((own) => own !== "empty");
          const rhs = children.map((child, at) =>
            at > first && row[at] === "tight" ? laterChild(child) : symbolFor(child, row[at], isTight),
          );
          rewriting.keep(rule, id, rhs);
        }
      }
    }
  });
}
