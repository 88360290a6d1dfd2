import type { SumChart } from "../chart/automaton/sum-chart";
import { entryOf, type Mutable } from "../support/collections";

/** A labelled span, and how likely the sentence's tree is to have it. */
export interface Posterior {
  readonly label: string;
  readonly start: number;
  readonly end: number;
  /** The expected number of such constituents. That is their probability, unless one can stand inside another. */
  readonly probability: number;
}

/** A posterior, with the text that a program makes of it. */
const POSTERIOR_BYTES = 400;

/** The labelled spans that cover a word, by start and then longest first. The chart's sentence has a parse. */
export function posteriorsOf(
  chart: SumChart,
  wordCount: number,
  labels: readonly (string | undefined)[],
  least: number,
): Posterior[] {
  const posteriors: Posterior[] = [];
  const budget = chart.budget.fork();
  // Categories may share a label. By start, these are the labelled spans of the column at hand.
  const column = new Map<number, Map<string, Mutable<Posterior>>>();
  const endColumn = (): void => {
    for (const byLabel of column.values()) {
      for (const posterior of byLabel.values()) {
        if (posterior.probability < least) continue;
        posteriors.push(posterior);
        budget.spend(1, POSTERIOR_BYTES);
      }
    }
    column.clear();
  };
  let current = wordCount;
  chart.walkOutside((node, start, end, probability) => {
    const label = labels[node];
    if (label === undefined) return;
    if (end !== current) endColumn();
    current = end;
    const byLabel = entryOf(column, start, () => new Map());
    const known = byLabel.get(label);
    if (known) known.probability += probability;
    else byLabel.set(label, { label, start, end, probability });
  });
  endColumn();
  return posteriors.sort((a, b) => a.start - b.start || b.end - a.end || b.probability - a.probability);
}
