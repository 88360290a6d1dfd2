// The grammar's part in forward weights: what it costs to predict a left corner, and to finish a rule.
import { type Closure, closureOf, type WeightedEdge } from "../algebra/closure";
import { totalWeights } from "../algebra/derivations";
import { LIGHTEST, type Semiring, TOTAL } from "../algebra/semiring";
import { type Compiled, refuseDivergence } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import type { NumberedRule, RuleTable } from "../grammar/rules";

export interface Prediction {
  /** Carries the weight of predicting a category down to all that it can begin with. */
  readonly leftCorners: Closure;
  /** By node: the weight of the ways from it to its rule's end; 0 for a symbol. */
  readonly finish: Float64Array;
  /** The weight of all sentences. */
  readonly total: number;
}

/** `unread` gives the weight of a symbol whose words are still to come. */
function predictionEdges(
  compiled: Compiled,
  semiring: Semiring,
  unread: (symbol: number) => number,
): { edges: WeightedEdge[]; finish: Float64Array } {
  const { left, right, target, weight, owner, empty, solid, symbolCount, firstStep } = compiled;
  const finish = new Float64Array(compiled.nodeCount).fill(Infinity, symbolCount);
  const edges: WeightedEdge[] = [];
  const visit = (step: number): void => {
    if (right[step] === NONE) return;
    const [source, first, rest] = [owner[target[step]], left[step], weight[step] + finish[target[step]]];
    const skipped = first === NONE ? 0 : empty[first];
    if (skipped < Infinity && solid[right[step]]) edges.push({ source, target: right[step], weight: skipped + rest });
    if (first >= symbolCount) finish[first] = semiring.plus(finish[first], unread(right[step]) + rest);
    else if (first !== NONE && solid[first]) edges.push({ source, target: first, weight: unread(right[step]) + rest });
  };
  // A state's `finish` is whole once the steps into categories and into all later states are seen.
  for (let step = 0; step < firstStep[symbolCount]; step++) visit(step);
  for (let step = target.length - 1; step >= firstStep[symbolCount]; step--) visit(step);
  return { edges, finish };
}

/** For prefix probabilities: the words to come are summed over, so only derivations that finish count. */
export function totalPrediction(compiled: Compiled, rules: readonly NumberedRule[], table: RuleTable): Prediction {
  const totals = totalWeights(rules, table.categoryCount);
  if (totals.includes(-Infinity)) refuseDivergence(table, totals.indexOf(-Infinity));
  const { edges, finish } = predictionEdges(compiled, TOTAL, (symbol) => totals[symbol] ?? 0);
  const leftCorners = closureOf(edges, TOTAL);
  if ("divergesAt" in leftCorners) refuseDivergence(table, leftCorners.divergesAt);
  return { leftCorners, finish, total: totals[table.start] };
}

/** For the beam: the words to come are free, and no prediction is lighter than what makes it. */
export function lightestPrediction(compiled: Compiled): Prediction {
  const { edges, finish } = predictionEdges(compiled, LIGHTEST, () => 0);
  const clamped = edges.map((edge) => ({ ...edge, weight: Math.max(0, edge.weight) }));
  return { leftCorners: closureOf(clamped, LIGHTEST) as Closure, finish, total: 0 };
}
