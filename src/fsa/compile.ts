import { type Closure, closureOf, type WeightedEdge } from "../algebra/closure";
import { totalWeights } from "../algebra/derivations";
import { type Graph, graphOf, reachable } from "../algebra/graph";
import { LIGHTEST, onGrid, type Semiring, TOTAL } from "../algebra/semiring";
import { lightestEmpty } from "../grammar/cycles";
import { emptyRules, isLexical, type NumberedRule, type PhrasalRules, type RuleTable } from "../grammar/rules";
import { quote, refuse } from "../support/errors";
import { type Groups, groupByKey, joined } from "../support/groups";
import type { Automaton } from "./automaton";
import { minimize } from "./minimize";
import { type Roots, rootsOf } from "./prediction-roots";
import { flatten, NONE, type Steps } from "./steps";
import { buildTrie } from "./trie";

/**
 * Searches run on weights rounded to a grid, and sums on the weights as they are. Training changes each rule's weight
 * alone, so it takes the tries unmerged.
 */
export type Purpose = "search" | "sums" | "training";

/** Steps, with what the grammar alone decides about spans. Plain data, so that it can be sent to a thread. */
export interface Compiled extends Steps {
  readonly purpose: Purpose;
  /** By node: its weight over an empty span. */
  readonly empty: Float64Array;
  /** By node: 1 if it can cover a word. */
  readonly coversWords: Uint8Array;
  /** By target: the steps with a side that is missing or can be empty. */
  readonly unarySteps: Groups;
  /** Carries the weights of one span along every chain of steps that add no word. */
  readonly unary: Closure;
  /** From each category to the symbols that its rules can begin with. */
  readonly leftCorners: Graph;
  readonly roots: Roots;
}

function semiringOf(purpose: Purpose): Semiring {
  return purpose === "search" ? LIGHTEST : TOTAL;
}

/** One at a time, so that each can be dropped once it is used. */
export function* buildAutomata(byCategory: PhrasalRules, purpose: Purpose): Generator<Automaton> {
  const adjust = purpose === "search" ? onGrid : (weight: number): number => weight;
  for (let category = 0; category < byCategory.length; category++) {
    const trie = buildTrie(category, byCategory[category], adjust);
    yield purpose === "training" ? trie : minimize(trie);
  }
}

export function refuseDivergence(table: RuleTable, category: number): never {
  const message =
    `the probabilities of the trees of ${quote(table.names[category])} add up to infinity; ` +
    "to make each category's rules add up to 1, use --weights count, or --normalize for costs and logarithms";
  return refuse(message, table);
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
export function unaryEdges({ left, right, target, weight }: Steps, empty: Float64Array): WeightedEdge[] {
  const edges: WeightedEdge[] = [];
  for (let step = 0; step < target.length; step++) {
    const first = left[step];
    const second = right[step];
    if (second === NONE) continue;
    const skipped = first === NONE ? 0 : empty[first];
    if (skipped < Infinity) edges.push({ source: second, target: target[step], weight: weight[step] + skipped });
    if (first !== NONE && empty[second] < Infinity) {
      edges.push({ source: first, target: target[step], weight: weight[step] + empty[second] });
    }
  }
  return edges;
}

function unaryStepsOf({ left, right, target, nodeCount }: Steps, empty: Float64Array): Groups {
  const keys = target.slice();
  for (let step = 0; step < keys.length; step++) {
    if (left[step] !== NONE && empty[left[step]] === Infinity && empty[right[step]] === Infinity) keys[step] = NONE;
  }
  return groupByKey(keys, nodeCount);
}

function nodesWithWords(steps: Steps, rules: readonly NumberedRule[], table: RuleTable): Uint8Array {
  const { left, right, target, nodeCount, categoryCount, symbolCount } = steps;
  if (!right.includes(NONE)) return new Uint8Array(nodeCount).fill(1);
  const words = Array.from({ length: symbolCount - categoryCount }, (_, word) => categoryCount + word);
  const tags = rules.filter((rule) => isLexical(rule, table)).map(({ lhs }) => lhs);
  return reachable(graphOf(joined(left, right), joined(target, target), nodeCount), words.concat(tags));
}

function leftCornersOf({ left, right, target, owner, symbolCount }: Steps, empty: Float64Array): Graph {
  const categories = new Int32Array(2 * left.length);
  const corners = new Int32Array(2 * left.length);
  for (let step = 0; step < left.length; step++) {
    const first = left[step];
    categories[2 * step] = categories[2 * step + 1] = owner[target[step]];
    corners[2 * step] = first < symbolCount ? first : NONE;
    corners[2 * step + 1] = first === NONE || empty[first] < Infinity ? right[step] : NONE;
  }
  return graphOf(categories, corners, symbolCount);
}

/** Compiles `rules`, the useful ones of `table`. */
export function compile(
  rules: readonly NumberedRule[],
  phrasal: PhrasalRules,
  table: RuleTable,
  purpose: Purpose,
): Compiled {
  const semiring = semiringOf(purpose);
  const steps = flatten(buildAutomata(phrasal, purpose), table);
  const emptyCategories =
    purpose === "search" ? lightestEmpty(rules, table) : totalWeights(emptyRules(rules, table), table.categoryCount);
  if (emptyCategories.includes(-Infinity)) refuseDivergence(table, emptyCategories.indexOf(-Infinity));
  const empty = emptyWeights(steps, emptyCategories, semiring);
  const coversWords = nodesWithWords(steps, rules, table);
  const edges = unaryEdges(steps, empty).filter(({ source }) => coversWords[source]);
  const unary = closureOf(edges, semiring);
  if ("divergesAt" in unary) refuseDivergence(table, steps.owner[unary.divergesAt]);
  const leftCorners = leftCornersOf(steps, empty);
  return {
    ...steps,
    purpose,
    empty,
    coversWords,
    unarySteps: unaryStepsOf(steps, empty),
    unary,
    leftCorners,
    roots: rootsOf(steps, leftCorners),
  };
}
