// The grammar's part in forward weights (Stolcke 1995): what it costs to predict a left corner, and to finish a rule.
//
// A *prediction edge* leads from a category to a symbol that one of its rules can begin with. It weighs as the rule,
// with all the children that are still to come after that symbol. Under `NP -> NP PP [0.2] | Det N [0.8]`:
//
//     NP -> NP    0.2 x total(PP)          NP -> Det   0.8 x total(N)
//
// So whatever waits for an NP waits for a Det at 0.8 / (1 - 0.2), if both totals are 1: that is the closure of the
// edges. The chart predicts only roots (./prediction-roots.ts), so it is given the closure between roots. The edges
// that stay under one root are the same at every position, and are folded into each node's `context`.

import type { Closure } from "../algebra/closure";
import { applyClosure } from "../algebra/closure";
import type { Edges } from "../algebra/edges";
import { EdgeList, edgesWhere } from "../algebra/edges";
import { closureOf } from "../algebra/markowitz";
import type { Semiring } from "../algebra/semiring";
import { LIGHTEST, TOTAL } from "../algebra/semiring";
import { totalWeights } from "../algebra/totals";
import type { RuleTable } from "../grammar/rules";
import { NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { refuseDivergence } from "./compile";
import type { GrammarImage, PREDICTION_LAYOUT } from "./layout";

export interface Prediction extends Unpacked<typeof PREDICTION_LAYOUT> {
  /** The weight of all sentences. */
  readonly total: number;
}

/** How predictions are added up. */
interface Weighing {
  readonly semiring: Semiring;
  /** The weight of a symbol whose words are still to come. */
  unread(symbol: number): number;
  /** `symbolOf` gives the symbol of a vertex, for a message. */
  close(edges: Edges, symbolOf: (vertex: number) => number): Closure;
}

/** `finish` is by node: the weight from a state to the end of its rule, and 0 for a symbol. */
function predictionEdges(image: GrammarImage, { semiring, unread }: Weighing): { edges: Edges; finish: Float64Array } {
  const { left, right, target, weight, owner, empty, coversWords, symbolCount, firstStep } = image;
  const finish = new Float64Array(image.nodeCount).fill(Infinity, symbolCount);
  const edges = new EdgeList();
  const visit = (step: number): void => {
    if (right[step] === NONE) return;
    const source = owner[target[step]];
    const first = left[step];
    const rest = weight[step] + finish[target[step]];
    const skipped = first === NONE ? 0 : empty[first];
    if (skipped < Infinity && coversWords[right[step]]) edges.add(source, right[step], skipped + rest);
    if (first >= symbolCount) finish[first] = semiring.plus(finish[first], unread(right[step]) + rest);
    else if (first !== NONE && coversWords[first]) edges.add(source, first, unread(right[step]) + rest);
  };
  // A state's `finish` is whole once the steps into categories and into all later states are seen.
  for (let step = 0; step < firstStep[symbolCount]; step++) visit(step);
  for (let step = target.length - 1; step >= firstStep[symbolCount]; step--) visit(step);
  return { edges: edges.view(), finish };
}

function predictionOf(image: GrammarImage, weighing: Weighing): Omit<Prediction, "total"> {
  const { semiring, close } = weighing;
  const { rootOf, symbols } = image.roots;
  const { edges, finish } = predictionEdges(image, weighing);
  const isRoot = (symbol: number): boolean => symbols[rootOf[symbol]] === symbol;

  // By symbol: the weight of all the ways down to it from its root.
  const descent = new Float64Array(image.symbolCount).map((_, symbol) => (isRoot(symbol) ? 0 : Infinity));
  const underRoots = edgesWhere(edges, (_, target) => !isRoot(target));
  applyClosure(
    close(underRoots, (symbol) => symbol),
    descent,
    semiring,
  );

  const byPair = new Map<number, number>();
  edges.target.forEach((target, edge) => {
    if (!isRoot(target)) return;
    const source = edges.source[edge];
    const pair = rootOf[source] * symbols.length + rootOf[target];
    byPair.set(pair, semiring.plus(byPair.get(pair) ?? Infinity, descent[source] + edges.weight[edge]));
  });
  const betweenRoots = new EdgeList();
  for (const [pair, weight] of byPair)
    betweenRoots.add(Math.floor(pair / symbols.length), pair % symbols.length, weight);
  return {
    leftCorners: close(betweenRoots.view(), (root) => symbols[root]),
    context: finish.map((weight, node) => descent[image.owner[node]] + weight),
  };
}

/** For prefix probabilities: the words to come are summed over, so only derivations that finish count. */
export function totalPrediction(image: GrammarImage, table: RuleTable, rules: Int32Array): Prediction {
  const totals = totalWeights(table, rules);
  if (totals.includes(-Infinity)) refuseDivergence(table, totals.indexOf(-Infinity));
  const prediction = predictionOf(image, {
    semiring: TOTAL,
    unread: (symbol) => totals[symbol] ?? 0,
    close(edges, symbolOf) {
      const closure = closureOf(edges, TOTAL);
      return "divergesAt" in closure ? refuseDivergence(table, symbolOf(closure.divergesAt)) : closure;
    },
  });
  return { ...prediction, total: totals[table.start] };
}

/** For the beam: the words to come are free, and no prediction is lighter than what makes it. */
export function lightestPrediction(image: GrammarImage): Prediction {
  const prediction = predictionOf(image, {
    semiring: LIGHTEST,
    unread: () => 0,
    close: (edges) =>
      closureOf({ ...edges, weight: edges.weight.map((weight) => Math.max(0, weight)) }, LIGHTEST) as Closure,
  });
  return { ...prediction, total: 0 };
}
