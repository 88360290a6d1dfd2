import { entryOf, type Mutable } from "../algebra/groups";
import type { Forest } from "../forest/forest";
import { type Descent, walkOutside } from "../forest/outside";

/** A labelled span, and how likely the sentence's tree is to have it. */
export interface Posterior {
  readonly label: string;
  readonly start: number;
  readonly end: number;
  /** The expected number of such constituents. That is their probability, unless one can stand inside another. */
  readonly probability: number;
}

/** The labelled spans that cover a word, by start and then longest first. */
export function posteriorsOf(forest: Forest, descent: Descent, labels: readonly (string | undefined)[]): Posterior[] {
  if (forest.root.weight === Infinity) return [];
  const spans = new Map<string, Mutable<Posterior>>();
  walkOutside(forest, descent, ({ node, from: start, to: end }, expected) => {
    const label = labels[node];
    if (label === undefined) return;
    entryOf(spans, `${start} ${end} ${label}`, () => ({ label, start, end, probability: 0 })).probability += expected;
  });
  return [...spans.values()].sort((a, b) => a.start - b.start || b.end - a.end || b.probability - a.probability);
}
