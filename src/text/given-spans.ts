// A caller's spans as rules for the chart.
import type { RuleTable } from "../grammar/rules";
import { addTo, entryOf } from "../support/collections";
import { SteeringError } from "../support/errors";
import { NONE } from "../support/groups";
import type { SpanRule, SpanWeights, Wish } from "./span-weights";
import { ANY_LABEL, CLOSED, labelOfNode } from "./span-weights";

/** What is known of the constituents over exactly the words from `start` up to, but excluding, `end`. */
export interface SpanSteering {
  readonly start: number;
  readonly end: number;
  /** As trees show it. Without it, any constituent counts. */
  readonly label?: string;
  /** Bits that are added for each such constituent. They may be negative. */
  readonly weight?: number;
  /** A tree must have one. */
  readonly require?: boolean;
  /** A tree must have none. */
  readonly forbid?: boolean;
}

const MOST_REQUIRED = 5;

/**
 * A required span closes all that cross it. A derivation by steps is a binary tree, so it then has some node over just
 * that span, and the span's wish sees to its label.
 */
export function spanWeightsOf(
  table: RuleTable,
  spans: readonly SpanSteering[],
  wordCount: number,
): SpanWeights | undefined {
  if (spans.length === 0) return undefined;
  const numbers = new Map(table.labelNames.map((label, number) => [label, number]));
  const rules = new Map<number, SpanRule & { readonly byLabel: Map<number, number>; readonly wishes: Wish[] }>();
  // By position: how far a span may reach that starts, or ends, there.
  const latestEnd = new Int32Array(wordCount + 1).fill(wordCount);
  const earliestStart = new Int32Array(wordCount + 1);
  for (const { start, end, label: name, weight = 0, require: isRequired, forbid } of spans) {
    const { byLabel, wishes } = entryOf(rules, start * (wordCount + 1) + end, () => {
      const weights = new Map<number, number>();
      const weightOfNode = (node: number): number => {
        const own = labelOfNode(table, node);
        return own === NONE ? 0 : (weights.get(own) ?? 0) + (weights.get(ANY_LABEL) ?? 0);
      };
      return { weightOf: weightOfNode, byLabel: weights, wishes: [] };
    });
    const label = name === undefined ? ANY_LABEL : (numbers.get(name) ?? NONE);
    addTo(byLabel, label, forbid ? Infinity : weight);
    if (!isRequired || wishes.some((wish) => wish.label === label)) continue;
    if (wishes.push({ label, isRequired, weight: 0 }) > MOST_REQUIRED)
      throw new SteeringError(`at most ${MOST_REQUIRED} labels can be required over one span`);
    for (let inside = start + 1; inside < end; inside++) {
      latestEnd[inside] = Math.min(latestEnd[inside], end);
      earliestStart[inside] = Math.max(earliestStart[inside], start);
    }
  }
  // A tree has fewer than two spans for each word.
  const largest = Array.from(rules.values(), ({ byLabel }) =>
    [...byLabel.values()].reduce((sum, weight) => sum + (weight < Infinity ? Math.abs(weight) : 0), 0),
  );
  return {
    at: (from, to) =>
      to > latestEnd[from] || from < earliestStart[to] ? CLOSED : rules.get(from * (wordCount + 1) + to),
    magnitude: largest
      .sort((a, b) => b - a)
      .slice(0, 2 * wordCount)
      .reduce((sum, weight) => sum + weight, 0),
  };
}

/** The same, with each negative weight taken as 0. */
export function withoutGains(spans: readonly SpanSteering[]): SpanSteering[] {
  return spans.map((span) => ({ ...span, weight: Math.max(0, span.weight ?? 0) }));
}
