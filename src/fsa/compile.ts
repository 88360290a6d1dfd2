import { closureOf } from "../algebra/closure";
import { totalWeights } from "../algebra/derivations";
import type { Edges } from "../algebra/edges";
import { EdgeList, edgesWhere } from "../algebra/edges";
import { type Graph, GraphBuilder, graphOf, reachable } from "../algebra/graph";
import { LIGHTEST, onGrid, type Semiring, TOTAL } from "../algebra/semiring";
import { lightestEmpty } from "../grammar/cycles";
import { emptyRules, type RuleTable, wordOfRule } from "../grammar/rules";
import { option, quote, refuse } from "../support/errors";
import { type Groups, groupByKey, joined, NONE, pick } from "../support/groups";
import { pack } from "../support/packing";
import { arcTables } from "./arcs";
import type { Automaton } from "./automaton";
import { IMAGE_LAYOUT, padded } from "./layout";
import { implicationsOf } from "./look-ahead";
import { minimize } from "./minimize";
import { predictionRoots } from "./prediction-roots";
import { flatten, isPhrasal, type Steps } from "./steps";
import { buildTrie } from "./trie";

/**
 * Searches run on weights rounded to a grid, and sums on the weights as they are. Training changes each rule's weight
 * alone, so it takes the tries unmerged.
 */
export type Purpose = "search" | "sums" | "training";

function semiringOf(purpose: Purpose): Semiring {
  return purpose === "search" ? LIGHTEST : TOTAL;
}

export function buildAutomaton(table: RuleTable, phrasal: Groups, category: number, purpose: Purpose): Automaton {
  const trie = buildTrie(table, phrasal, category, purpose === "search" ? onGrid : (weight) => weight);
  return purpose === "training" ? trie : minimize(trie);
}

export function refuseDivergence(table: RuleTable, category: number): never {
  const message =
    `the probabilities of the trees of ${quote(table.names[category])} add up to infinity; ` +
    `to make each category's rules add up to 1, use ${option("weights", "count")}, or ${option("normalize")} for costs and logarithms`;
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

function nodesWithWords(steps: Steps, rules: Int32Array, table: RuleTable): Uint8Array {
  const { left, right, target, nodeCount, categoryCount, symbolCount } = steps;
  if (!right.includes(NONE)) return new Uint8Array(nodeCount).fill(1);
  const words = Array.from({ length: symbolCount - categoryCount }, (_, word) => categoryCount + word);
  const tags = pick(
    table.lhs,
    rules.filter((rule) => wordOfRule(table, rule) !== NONE),
  );
  return reachable(
    graphOf(joined(left, right), joined(target, target), nodeCount),
    joined(new Int32Array(words), tags),
  );
}

/** From each category to the symbols that its rules can begin with. */
function leftCornersOf({ left, right, target, owner, symbolCount }: Steps, empty: Float64Array): Graph {
  const graph = new GraphBuilder(symbolCount);
  for (let step = 0; step < left.length; step++) {
    const first = left[step];
    if (first < symbolCount) graph.add(owner[target[step]], first);
    if (first === NONE || empty[first] < Infinity) graph.add(owner[target[step]], right[step]);
  }
  return graph.build();
}

/** The bytes of an image. `rules` are the useful ones of `table`, and `phrasal` those of them that need automata. */
export function compile(table: RuleTable, rules: Int32Array, phrasal: Groups, purpose: Purpose): Uint8Array {
  const semiring = semiringOf(purpose);
  const steps = flatten(table, phrasal, (category) => buildAutomaton(table, phrasal, category, purpose));
  const emptyCategories =
    purpose === "search" ? lightestEmpty(table, rules) : totalWeights(table, emptyRules(table, rules));
  if (emptyCategories.includes(-Infinity)) refuseDivergence(table, emptyCategories.indexOf(-Infinity));
  const empty = emptyWeights(steps, emptyCategories, semiring);
  const coversWords = nodesWithWords(steps, rules, table);
  const unary = closureOf(
    edgesWhere(unaryEdges(steps, empty), (source) => coversWords[source] === 1),
    semiring,
  );
  if ("divergesAt" in unary) refuseDivergence(table, steps.owner[unary.divergesAt]);
  const leftCorners = leftCornersOf(steps, empty);
  const roots = predictionRoots(steps, leftCorners);
  return pack(IMAGE_LAYOUT, {
    ...steps,
    nodeCapacity: padded(steps.nodeCount),
    empty,
    coversWords,
    unarySteps: unaryStepsOf(steps, empty),
    unary,
    phrasalUnary: edgesWhere(unary, (source) => isPhrasal(steps, source)),
    roots,
    implications: implicationsOf(steps, empty, leftCorners),
    ...arcTables(steps, roots),
  });
}
