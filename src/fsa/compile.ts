import { type Closure, closureOf, type WeightedEdge } from "../algebra/closure";
import { totalWeights } from "../algebra/derivations";
import { graphOf, reachable } from "../algebra/graph";
import { LIGHTEST, onGrid, type Semiring, TOTAL } from "../algebra/semiring";
import { quote, refuse } from "../errors";
import { lightestEmpty } from "../grammar/cycles";
import { emptyRules, isLexical, type NumberedRule, type RuleTable } from "../grammar/rules";
import type { Automaton } from "./automaton";
import { minimize } from "./minimize";
import { flatten, NONE, type Steps } from "./steps";
import { buildTries } from "./trie";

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
  readonly solid: Uint8Array;
  /** Carries the weights of one span along every chain of steps that add no word. */
  readonly unary: Closure;
}

export function semiringOf(purpose: Purpose): Semiring {
  return purpose === "search" ? LIGHTEST : TOTAL;
}

export function buildAutomata(rules: readonly NumberedRule[], table: RuleTable, purpose: Purpose): Automaton[] {
  const tries = buildTries(rules, table, purpose === "search" ? onGrid : (weight) => weight);
  return purpose === "training" ? tries : tries.map(minimize);
}

export function refuseDivergence(table: RuleTable, category: number): never {
  const message =
    `the probabilities of the trees of ${quote(table.names[category])} add up to infinity; ` +
    "to make each category's rules add up to 1, use --weights count";
  return refuse(message, table);
}

/** Extends weights by category to all nodes. `ofWord` is the weight of each word. */
export function weightsByNode(
  steps: Steps,
  byCategory: Float64Array,
  ofWord: number,
  semiring: Semiring,
): Float64Array {
  const { categoryCount, symbolCount, firstStep, left, right, target, weight } = steps;
  const weights = new Float64Array(steps.nodeCount).fill(Infinity).fill(ofWord, categoryCount, symbolCount);
  weights.set(byCategory);
  for (let step = firstStep[symbolCount]; step < target.length; step++) {
    const sum = weights[left[step]] + weights[right[step]] + weight[step];
    if (sum < Infinity) weights[target[step]] = semiring.plus(weights[target[step]], sum);
  }
  return weights;
}

/** An edge from each side of a step to its target, wherever the other side can be missing or empty. */
export function unaryEdges({ left, right, target, weight }: Steps, empty: Float64Array): WeightedEdge[] {
  const edges: WeightedEdge[] = [];
  const add = (source: number, other: number, step: number): void => {
    const skipped = other === NONE ? 0 : empty[other];
    if (source !== NONE && skipped < Infinity)
      edges.push({ source, target: target[step], weight: weight[step] + skipped });
  };
  for (let step = 0; step < target.length; step++) {
    add(right[step], left[step], step);
    add(left[step], right[step], step);
  }
  return edges;
}

function solidNodes(steps: Steps, rules: readonly NumberedRule[], table: RuleTable): Uint8Array {
  const { left, right, target, nodeCount, categoryCount, symbolCount } = steps;
  if (!right.includes(NONE)) return new Uint8Array(nodeCount).fill(1);
  const words = Array.from({ length: symbolCount - categoryCount }, (_, word) => categoryCount + word);
  const tags = rules.filter((rule) => isLexical(rule, table)).map(({ lhs }) => lhs);
  return reachable(graphOf([...left, ...right], [...target, ...target], nodeCount), words.concat(tags));
}

/** Compiles `rules`, the useful ones of `table`. */
export function compile(rules: readonly NumberedRule[], table: RuleTable, purpose: Purpose): Compiled {
  const semiring = semiringOf(purpose);
  const steps = flatten(buildAutomata(rules, table, purpose), table);
  const emptyCategories =
    purpose === "search" ? lightestEmpty(rules, table) : totalWeights(emptyRules(rules, table), table.categoryCount);
  if (emptyCategories.includes(-Infinity)) refuseDivergence(table, emptyCategories.indexOf(-Infinity));
  const empty = weightsByNode(steps, emptyCategories, Infinity, semiring);
  const solid = solidNodes(steps, rules, table);
  const edges = unaryEdges(steps, empty).filter(({ source }) => solid[source]);
  const unary = closureOf(edges, semiring);
  if ("divergesAt" in unary) refuseDivergence(table, steps.owner[unary.divergesAt]);
  return { ...steps, purpose, empty, solid, unary };
}
