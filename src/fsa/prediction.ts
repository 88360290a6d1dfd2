// The grammar's part in forward weights: what it costs to predict a left corner, and to finish a rule.
import { applyClosure, type Closure, closureOf, type WeightedEdge } from "../algebra/closure";
import { totalWeights } from "../algebra/derivations";
import { LIGHTEST, type Semiring, TOTAL } from "../algebra/semiring";
import { type Compiled, refuseDivergence } from "../fsa/compile";
import { NONE } from "../fsa/steps";
import type { NumberedRule, RuleTable } from "../grammar/rules";

export interface Prediction {
  /** Carries the weight of predicting a root down to all the roots that it can begin with. */
  readonly leftCorners: Closure;
  /** By node: the weight of the ways from its root down to its owner, and from itself to its rule's end. */
  readonly context: Float64Array;
  /** The weight of all sentences. */
  readonly total: number;
}

/** `unread` gives the weight of a symbol whose words are still to come. */
function predictionEdges(
  compiled: Compiled,
  semiring: Semiring,
  unread: (symbol: number) => number,
): { edges: WeightedEdge[]; finish: Float64Array } {
  const { left, right, target, weight, owner, empty, coversWords, symbolCount, firstStep } = compiled;
  const finish = new Float64Array(compiled.nodeCount).fill(Infinity, symbolCount);
  const edges: WeightedEdge[] = [];
  const visit = (step: number): void => {
    if (right[step] === NONE) return;
    const source = owner[target[step]];
    const first = left[step];
    const rest = weight[step] + finish[target[step]];
    const skipped = first === NONE ? 0 : empty[first];
    if (skipped < Infinity && coversWords[right[step]])
      edges.push({ source, target: right[step], weight: skipped + rest });
    if (first >= symbolCount) finish[first] = semiring.plus(finish[first], unread(right[step]) + rest);
    else if (first !== NONE && coversWords[first])
      edges.push({ source, target: first, weight: unread(right[step]) + rest });
  };
  // A state's `finish` is whole once the steps into categories and into all later states are seen.
  for (let step = 0; step < firstStep[symbolCount]; step++) visit(step);
  for (let step = target.length - 1; step >= firstStep[symbolCount]; step--) visit(step);
  return { edges, finish };
}

/** Folds the edges that stay under a root into `context`, and closes the rest. */
function predictionOf(
  { roots: { rootOf, symbols }, owner, symbolCount }: Compiled,
  { edges, finish }: { edges: readonly WeightedEdge[]; finish: Float64Array },
  close: (edges: readonly WeightedEdge[], symbolOf: (id: number) => number) => Closure,
  semiring: Semiring,
): Omit<Prediction, "total"> {
  const isRoot = (symbol: number): boolean => symbols[rootOf[symbol]] === symbol;
  const descent = new Float64Array(symbolCount).map((_, symbol) => (isRoot(symbol) ? 0 : Infinity));
  const underRoots = edges.filter(({ target }) => !isRoot(target));
  applyClosure(
    close(underRoots, (symbol) => symbol),
    descent,
    semiring,
  );
  const byPair = new Map<number, number>();
  for (const { source, target, weight } of edges) {
    if (!isRoot(target)) continue;
    const pair = rootOf[source] * symbols.length + rootOf[target];
    byPair.set(pair, semiring.plus(byPair.get(pair) ?? Infinity, descent[source] + weight));
  }
  const betweenRoots = Array.from(byPair, ([pair, weight]) => ({
    source: Math.floor(pair / symbols.length),
    target: pair % symbols.length,
    weight,
  }));
  return {
    leftCorners: close(betweenRoots, (root) => symbols[root]),
    context: finish.map((weight, node) => descent[owner[node]] + weight),
  };
}

/** For prefix probabilities: the words to come are summed over, so only derivations that finish count. */
export function totalPrediction(compiled: Compiled, rules: readonly NumberedRule[], table: RuleTable): Prediction {
  const totals = totalWeights(rules, table.categoryCount);
  if (totals.includes(-Infinity)) refuseDivergence(table, totals.indexOf(-Infinity));
  const close = (edges: readonly WeightedEdge[], symbolOf: (id: number) => number): Closure => {
    const closure = closureOf(edges, TOTAL);
    return "divergesAt" in closure ? refuseDivergence(table, symbolOf(closure.divergesAt)) : closure;
  };
  const found = predictionEdges(compiled, TOTAL, (symbol) => totals[symbol] ?? 0);
  return { ...predictionOf(compiled, found, close, TOTAL), total: totals[table.start] };
}

/** For the beam: the words to come are free, and no prediction is lighter than what makes it. */
export function lightestPrediction(compiled: Compiled): Prediction {
  const close = (edges: readonly WeightedEdge[]): Closure =>
    closureOf(
      edges.map((edge) => (edge.weight < 0 ? { ...edge, weight: 0 } : edge)),
      LIGHTEST,
    ) as Closure;
  return {
    ...predictionOf(
      compiled,
      predictionEdges(compiled, LIGHTEST, () => 0),
      close,
      LIGHTEST,
    ),
    total: 0,
  };
}
