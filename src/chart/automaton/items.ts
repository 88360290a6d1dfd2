// Lists the items of `parse2`'s chart, which keeps only their weights.

import type { ChartItem } from "../../forest/chart";
import { compiledOf } from "../../fsa/compiled";
import { BEGINS } from "../../fsa/layout";
import type { Grammar } from "../../grammar/grammar";
import { entryOf } from "../../support/collections";
import { indicesWhere } from "../../support/groups";
import type { Lattice } from "../../text/lattice";
import type { FilledKernel } from "./search-chart";

/**
 * A state that one child leads to has no row: the child's row stands for it. It is listed all the same, wherever the
 * next word lets it go on.
 */
export function* automatonItems(
  { chart, viable, restore }: FilledKernel,
  grammar: Grammar,
  { words }: Lattice,
): Generator<ChartItem> {
  const { categoryCount, symbolCount, nodeCount, owner, state, empty } = chart.image;
  const { names } = grammar.table;
  const predictions: Int32Array[] = [];
  for (let end = 0; end <= viable; end++) {
    restore();
    const column: ChartItem[] = [];
    const flags = chart.lookAhead.flagsFor(words[end] ?? "end");
    const goesOn = (symbol: number): boolean => (flags[symbol] & BEGINS) !== 0 || empty[symbol] < Infinity;
    for (let start = end - 1; start >= 0; start--) {
      const span = chart.span(start, end);
      if (span === 0) continue;
      const items = new Map<string, { weight: number; step: ChartItem["step"] }>();
      const add = (label: string, weight: number, scanned: boolean): void => {
        if (weight === Infinity) return;
        const item = entryOf(items, label, () => ({ weight, step: scanned ? "scan" : "attach" }));
        item.weight = Math.min(item.weight, weight);
      };
      for (let node = 0; node < categoryCount; node++) {
        add(names[node], chart.weightIn(span, node), start === end - 1 && words[start].symbols.includes(node));
      }
      for (const category of predictions[start]) {
        for (const { symbol, target, weight } of compiledOf(grammar).automaton(category).states[0].arcs) {
          const child = chart.weightIn(span, symbol);
          if (child === Infinity || !target.arcs.some((arc) => goesOn(arc.symbol))) continue;
          add(`${names[category]}:${target.id}`, weight + child, symbol >= categoryCount);
        }
      }
      for (let node = symbolCount; node < nodeCount; node++) {
        const weight = chart.weightIn(span, node);
        if (weight < Infinity) add(`${names[owner[node]]}:${state[node]}`, weight, false);
      }
      for (const [label, item] of items) column.push({ start, end, label, ...item });
    }
    predictions.push(
      indicesWhere(categoryCount, (category) => chart.isPredicted(end, category) && (flags[category] & BEGINS) !== 0),
    );
    for (const category of predictions[end]) {
      column.push({ start: end, end, label: `${names[category]}:0`, weight: 0, step: "predict" });
    }
    yield* column;
  }
}
