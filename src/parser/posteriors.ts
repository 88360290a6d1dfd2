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
export function posteriorsOf(chart: SumChart, wordCount: number, labels: readonly (string | undefined)[]): Posterior[] {
  const posteriors: Posterior[] = [];
  const budget = chart.budget.fork();
  // Categories may share a label. By start, these are the labelled spans of the column at hand.
  const column = new Map<number, Map<string, Mutable<Posterior>>>();
  chart.walkOutside(wordCount, (symbol, start, end, probability) => {
    const label = labels[symbol];
    if (label === undefined) return;
    if (end !== posteriors.at(-1)?.end) column.clear();
    const byLabel = entryOf(column, start, () => new Map());
    const known = byLabel.get(label);
    if (known) known.probability += probability;
    else {
      const posterior = { label, start, end, probability };
      byLabel.set(label, posterior);
      posteriors.push(posterior);
      budget.spend(1, POSTERIOR_BYTES);
    }
  });
  return posteriors.sort((a, b) => a.start - b.start || b.end - a.end || b.probability - a.probability);
}
