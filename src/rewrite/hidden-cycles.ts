// A cycle of unary rules among hidden categories gives one tree endlessly many derivations, so a list of the different
// trees would never end. Only the lightest way through the cycle matters for that list. Under
//
//     @X -> @Y | a       @Y -> @X | b
//
// each category gets an *exit* that has its other rules, and goes straight to every exit at the lightest weight:
//
//     @X -> @X.exit | @Y.exit       @X.exit -> a       @Y.exit -> b       and so for @Y

import { applyClosure, closureOf } from "../algebra/closure";
import { pickEdges } from "../algebra/edges";
import { cyclicEdges } from "../algebra/graph";
import { LIGHTEST } from "../algebra/semiring";
import { buildTable } from "../grammar/build";
import { RuleList } from "../grammar/rule-list";
import type { RuleTable } from "../grammar/rules";
import { ruleAt } from "../grammar/rules";
import { indicesWhere, NONE, pick, pickDoubles } from "../support/groups";

/** The same trees at the same lightest weights, without such cycles; undefined if the grammar has none. */
export function withoutHiddenCycles(table: RuleTable): RuleTable | undefined {
  const { names, categoryCount, lhs, firstChild, children, weight, labelOf, conventions, file } = table;
  const isHidden = (symbol: number): boolean => labelOf[symbol] === NONE;
  const unary = indicesWhere(
    lhs.length,
    (rule) =>
      firstChild[rule + 1] === firstChild[rule] + 1 && isHidden(lhs[rule]) && isHidden(children[firstChild[rule]]),
  );
  const edges = {
    source: pick(lhs, unary),
    target: pick(children, pick(firstChild, unary)),
    weight: pickDoubles(weight, unary),
  };
  const cycles = cyclicEdges(edges.source, edges.target, categoryCount);
  if (cycles.length === 0) return undefined;

  // No name in a file has a blank.
  const exitOf = new Map(
    cycles.flatMap((cycle) =>
      Array.from(pick(edges.source, cycle), (category) => [category, `${names[category]} exit`] as const),
    ),
  );
  const inCycle = new Set(cycles.flatMap((cycle) => [...pick(unary, cycle)]));
  const list = new RuleList();
  for (const id of lhs.keys()) {
    if (inCycle.has(id)) continue;
    const rhs = ruleAt(table, id).rhs.map((child) => (child < categoryCount ? names[child] : { word: names[child] }));
    list.push({ lhs: exitOf.get(lhs[id]) ?? names[lhs[id]], rhs, value: weight[id] });
  }
  for (const cycle of cycles) {
    const members = new Set(pick(edges.source, cycle));
    const closure = closureOf(pickEdges(edges, cycle), LIGHTEST);
    // A cycle that gets ever lighter is one that no tree uses, or the grammar would have been refused.
    if ("divergesAt" in closure) continue;
    const ways = new Float64Array(categoryCount);
    for (const entry of members) {
      for (const member of members) ways[member] = member === entry ? 0 : Infinity;
      applyClosure(closure, ways, LIGHTEST);
      for (const exit of members)
        list.push({ lhs: names[entry], rhs: [exitOf.get(exit) as string], value: ways[exit] });
    }
  }
  const hidden = [...conventions.hidden, ...exitOf.values()];
  return buildTable(list.view(), {
    start: names[table.start],
    reading: "cost",
    conventions: { ...conventions, hidden },
    file,
  });
}
