// Expected counts (Baker 1979; Lari and Young 1990). The chart counts the steps over words; this adds those inside
// empty constituents, which are the same at every position and so are counted once a sentence.
import { applyClosure, type Closure, closureOf, transpose } from "../algebra/closure";
import { TOTAL, weightOf } from "../algebra/semiring";
import type { ConstituentVisitor, FsaChart } from "../chart/automaton/chart";
import { type Compiled, unaryEdges } from "../fsa/compile";
import { NONE } from "../fsa/steps";

/**
 * Carries outside weights from parent to child within an empty constituent. Returns a category instead, if its empty
 * trees are expected to be endlessly large.
 */
export function emptyDescent(compiled: Compiled): Closure | number {
  const edges = unaryEdges(compiled, compiled.empty).filter(({ source }) => compiled.empty[source] < Infinity);
  const closure = closureOf(edges, TOTAL);
  return "divergesAt" in closure ? compiled.owner[closure.divergesAt] : transpose(closure);
}

/** By step, the expected number of its uses in the chart's sentence, which has a parse. `onWord` gets one-word spans. */
export function expectedSteps(chart: FsaChart, descent: Closure, onWord: ConstituentVisitor): Float64Array {
  const { empty, target, left, right, weight, unarySteps } = chart.compiled;
  const { byStep, asEmpty } = chart.walkOutside(1, onWord);
  const outside = asEmpty.map((count, node) => (count > 0 ? weightOf(count) - empty[node] : Infinity));
  applyClosure(descent, outside, TOTAL);
  const sideWeight = (node: number): number => (node === NONE ? 0 : empty[node]);
  for (const step of unarySteps.members) {
    byStep[step] += 2 ** -(outside[target[step]] + weight[step] + sideWeight(left[step]) + sideWeight(right[step]));
  }
  return byStep;
}
