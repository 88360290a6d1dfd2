// The first half of compiling: the automata's steps, and what can be empty. It is all that a forest needs.
import type { Edges } from "../algebra/edges";
import { EdgeList } from "../algebra/edges";
import { onGrid, type Semiring } from "../algebra/semiring";
import type { RuleTable } from "../grammar/rules";
import { type Groups, groupByKey, NONE } from "../support/groups";
import type { Automaton } from "./automaton";
import { minimize } from "./minimize";
import { flatten, type Steps } from "./steps";
import { buildTrie } from "./trie";

/**
 * Searches run on weights rounded to a grid, and sums on the weights as they are. Training changes each rule's weight
 * alone, so it takes the tries unmerged.
 */
export type Purpose = "search" | "sums" | "training";

/** ./layout.ts describes these. */
export interface StepGrammar extends Steps {
  readonly empty: Float64Array;
  readonly unarySteps: Groups;
}

export function buildAutomaton(table: RuleTable, phrasal: Groups, category: number, purpose: Purpose): Automaton {
  const trie = buildTrie(table, phrasal, category, purpose === "search" ? onGrid : (weight) => weight);
  return purpose === "training" ? trie : minimize(trie);
}

/** Extends the weights of empty categories to all nodes. */
function emptyWeights(steps: Steps, byCategory: Float64Array, semiring: Semiring): Float64Array {
  const { symbolCount, firstStep, left, right, target, weight } = steps;
  const weights = new Float64Array(steps.nodeCount).fill(Infinity);
  weights.set(byCategory);
  if (!right.includes(NONE)) return weights;
  for (let step = firstStep[symbolCount]; step < target.length; step++) {
    const sum = weights[left[step]] + weights[right[step]] + weight[step];
    if (sum < Infinity) weights[target[step]] = semiring.plus(weights[target[step]], sum);
  }
  return weights;
}

/** An edge from each side of a step to its target, wherever the other side can be missing or empty. */
export function unaryEdges({ left, right, target, weight }: Steps, empty: Float64Array): Edges {
  const edges = new EdgeList();
  for (let step = 0; step < target.length; step++) {
    const first = left[step];
    const second = right[step];
    if (second === NONE) continue;
    const skipped = first === NONE ? 0 : empty[first];
    if (skipped < Infinity) edges.add(second, target[step], weight[step] + skipped);
    if (first !== NONE && empty[second] < Infinity) {
      edges.add(first, target[step], weight[step] + empty[second]);
    }
  }
  return edges.view();
}

function unaryStepsOf({ left, right, target, nodeCount }: Steps, empty: Float64Array): Groups {
  const keys = target.slice();
  for (let step = 0; step < keys.length; step++) {
    if (left[step] !== NONE && empty[left[step]] === Infinity && empty[right[step]] === Infinity) keys[step] = NONE;
  }
  return groupByKey(keys, nodeCount);
}

export function stepGrammarOf(
  table: RuleTable,
  phrasal: Groups,
  purpose: Purpose,
  emptyCategories: Float64Array,
  semiring: Semiring,
): StepGrammar {
  const steps = flatten(table, phrasal, (category) => buildAutomaton(table, phrasal, category, purpose));
  const empty = emptyWeights(steps, emptyCategories, semiring);
  return { ...steps, empty, unarySteps: unaryStepsOf(steps, empty) };
}
