// A cycle of unary rules among hidden categories gives one tree endlessly many derivations, so a list of the different
// trees would never end. Only the lightest way through the cycle matters for that list. Under
//
//     @X -> @Y | a       @Y -> @X | b
//
// each category gets an *exit* that has its other rules, and goes straight to every exit at the lightest weight:
//
//     @X -> @X.exit | @Y.exit       @X.exit -> a       @Y.exit -> b       and so for @Y

import { applyClosure } from "../algebra/closure";
import { pickEdges } from "../algebra/edges";
import { cyclicEdges } from "../algebra/graph";
import { closureOf } from "../algebra/markowitz";
import { LIGHTEST } from "../algebra/semiring";
import type { RuleTable } from "../grammar/rules";
import { entryOf } from "../support/collections";
import { indicesWhere, NONE, pick, pickDoubles } from "../support/groups";
import { rewrite, withWeight } from "./rewrite";

/** The same trees at the same lightest weights, without such cycles; undefined if the grammar has none. */
export function withoutHiddenCycles(table: RuleTable): RuleTable | undefined {
  const { names, categoryCount, lhs, firstChild, children, weight, labelOf } = table;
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

  const inCycle = new Set(cycles.flatMap((cycle) => [...pick(unary, cycle)]));
  return rewrite(table, (rewriting) => {
    const exitOf = new Map<number, number>();
    for (const rule of inCycle) entryOf(exitOf, lhs[rule], () => rewriting.category(`${names[lhs[rule]]} exit`));
    for (const rule of lhs.keys()) if (!inCycle.has(rule)) rewriting.keep(rule, exitOf.get(lhs[rule]));
    for (const cycle of cycles) {
      const members = new Set(pick(edges.source, cycle));
      const closure = closureOf(pickEdges(edges, cycle), LIGHTEST);
      // A cycle that gets ever lighter is one that no tree uses, or the grammar would have been refused.
      if ("divergesAt" in closure) continue;
      const ways = new Float64Array(categoryCount);
      for (const entry of members) {
        for (const member of members) ways[member] = member === entry ? 0 : Infinity;
        applyClosure(closure, ways, LIGHTEST);
        for (const exit of members) rewriting.add(entry, [exitOf.get(exit) as number], withWeight(ways[exit]));
      }
    }
  });
}
