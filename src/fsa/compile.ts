import { edgesWhere } from "../algebra/edges";
import { type Graph, GraphBuilder, graphOf, reachable } from "../algebra/graph";
import { closureOf } from "../algebra/markowitz";
import { wordOfRule } from "../algebra/productions";
import { LIGHTEST, type Semiring, TOTAL } from "../algebra/semiring";
import { totalWeights } from "../algebra/totals";
import { lightestEmpty } from "../grammar/cycles";
import { emptyRules, type RuleTable } from "../grammar/rules";
import { option, quote, refuse } from "../support/errors";
import { type Groups, joined, NONE, pick } from "../support/groups";
import { pack } from "../support/packing";
import { arcTables } from "./arcs";
import { IMAGE_LAYOUT, padded } from "./layout";
import { implicationsOf } from "./look-ahead";
import { predictionRoots } from "./prediction-roots";
import { type Purpose, stepGrammarOf, unaryEdges } from "./step-grammar";
import { isPhrasal, type Steps } from "./steps";

function semiringOf(purpose: Purpose): Semiring {
  return purpose === "search" ? LIGHTEST : TOTAL;
}

export function refuseDivergence(table: RuleTable, category: number): never {
  const message =
    `the probabilities of the trees of ${quote(table.names[category])} add up to infinity; ` +
    `to make each category's rules add up to 1, use ${option("weights", "count")}, or ${option("normalize")} for costs and logarithms`;
  return refuse(message, table);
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
  const emptyCategories =
    purpose === "search" ? lightestEmpty(table, rules) : totalWeights(table, emptyRules(table, rules));
  if (emptyCategories.includes(-Infinity)) refuseDivergence(table, emptyCategories.indexOf(-Infinity));
  const steps = stepGrammarOf(table, phrasal, purpose, emptyCategories, semiring);
  const { empty } = steps;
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
    coversWords,
    unary,
    phrasalUnary: edgesWhere(unary, (source) => isPhrasal(steps, source)),
    roots,
    implications: implicationsOf(steps, empty, leftCorners),
    ...arcTables(steps, roots),
  });
}
