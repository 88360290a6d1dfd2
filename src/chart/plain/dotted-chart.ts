// Shows a chart of dotted rules to the forest, which knows only the automata's nodes. So one reader picks the trees
// of all engines, and they break ties alike.

import { onGrid } from "../../algebra/semiring";
import type { ChartItem } from "../../forest/chart";
import { type Arc, arcOn } from "../../fsa/automaton";
import { compiledOf } from "../../fsa/compiled";
import type { Grammar } from "../../grammar/grammar";
import type { NumberedRule, RuleTable } from "../../grammar/rules";
import { entryOf } from "../../support/collections";
import type { Lattice } from "../../text/lattice";
import type { DottedEarley, DottedRule } from "./dotted-earley";
import { SpanTable } from "./span-table";

/** The node that a dotted rule's children lead to, and what to add to an item's weight to get that node's. */
interface NodePlace {
  readonly node: number;
  readonly correction: number;
}

export class DottedPlaces {
  private readonly nodeOfState: number[][];
  private readonly places = new Map<NumberedRule, NodePlace[]>();

  constructor(private readonly grammar: Grammar) {
    const { owner, state, categoryCount, symbolCount, nodeCount } = compiledOf(grammar).image("search");
    this.nodeOfState = Array.from({ length: categoryCount }, () => []);
    for (let node = symbolCount; node < nodeCount; node++) this.nodeOfState[owner[node]][state[node]] = node;
  }

  /** Undefined before the second child, where no node is needed. */
  placeOf({ rule, dot, next }: DottedRule): NodePlace | undefined {
    if (!next) return { node: rule.lhs, correction: 0 };
    return dot < 2 ? undefined : entryOf(this.places, rule, () => this.placesAlong(rule))[dot - 1];
  }

  /** The place after each child. */
  private placesAlong({ lhs, rhs, weight }: NumberedRule): NodePlace[] {
    let [state] = compiledOf(this.grammar).automaton(lhs).states;
    let correction = -onGrid(weight);
    return rhs.map((child) => {
      const arc = arcOn(state, child) as Arc;
      correction += arc.weight;
      state = arc.target;
      return { node: this.nodeOfState[lhs][state.id], correction };
    });
  }
}

export class DottedChart extends SpanTable {
  constructor(
    private readonly earley: DottedEarley,
    private readonly places: DottedPlaces,
    private readonly table: RuleTable,
    private readonly lattice: Lattice,
  ) {
    super(lattice.words.length);
    earley.columns.forEach(({ byStart }, end) => {
      for (const start of byStart.keys()) if (start < end) this.register(start, end);
      if (end > 0) this.register(end - 1, end);
    });
  }

  *items(): Generator<ChartItem> {
    const { names } = this.table;
    for (const [end, { items }] of this.earley.columns.entries()) {
      for (const { dotted, start, weight, step } of items) {
        const children = dotted.rule.rhs.map((symbol) => names[symbol]).toSpliced(dotted.dot, 0, ".");
        yield { start, end, label: `${names[dotted.rule.lhs]} -> ${children.join(" ")}`, weight, step };
      }
    }
  }

  protected override fill(weights: Map<number, number>, from: number, to: number): void {
    const { symbols, rules } = this.lattice.words[from];
    if (to === from + 1) for (const word of symbols.slice(rules.length)) weights.set(word, 0);
    for (const { dotted, weight } of this.earley.columns[to].byStart.get(from)?.values() ?? []) {
      const place = this.places.placeOf(dotted);
      if (place) weights.set(place.node, Math.min(weight + place.correction, weights.get(place.node) ?? Infinity));
    }
  }
}
