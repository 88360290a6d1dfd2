// The tree with the best expected labelled brackets (Goodman 1996). Each constituent, a tag too, gains its posterior and
// costs a threshold, so it pays if it is likelier than that. Gains become span weights so large that the rules' own
// weights only break ties. The ordinary search then finds the tree: it is one that the grammar derives, by its lightest
// derivation.
//
// A unary cycle could collect a gain again and again. So a label that pays is a wish, which is granted once.

import type { RuleTable } from "../grammar/rules";
import { NONE } from "../support/groups";
import type { SpanRule, SpanWeights } from "../text/span-weights";
import { labelOfNode } from "../text/span-weights";
import type { SpanRows } from "./span-rows";

/** Chosen on GUM's development trees. */
export const THRESHOLD = 0.4;
/** The bits that one expected bracket is worth. */
const BRACKET = 2 ** 18;
export const MOST_GAINING = 3;

/** `posteriors` are by label. */
export function bracketGains(posteriors: SpanRows, table: RuleTable, threshold: number = THRESHOLD): SpanWeights {
  const ruleOf = (row: Float64Array): SpanRule => {
    const paying: number[] = [];
    for (let label = 0; label < row.length; label++) if (row[label] > threshold) paying.push(label);
    const wished = paying.sort((a, b) => row[b] - row[a]).slice(0, MOST_GAINING);
    return {
      weightOf(node) {
        const label = labelOfNode(table, node);
        if (label === NONE) return 0;
        return BRACKET * (wished.includes(label) ? threshold : Math.max(0, threshold - row[label]));
      },
      wishes: wished.map((label) => ({ label, isRequired: false, weight: -BRACKET * Math.min(1, row[label]) })),
    };
  };
  const ruleAt = posteriors.map(ruleOf);
  const unlikely = ruleOf(new Float64Array(posteriors.width));
  return { at: (from, to) => ruleAt(from, to) ?? unlikely, magnitude: 4 * BRACKET * (posteriors.wordCount + 1) };
}
