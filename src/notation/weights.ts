// What the numbers of a grammar file mean.

import { addsUpToOne } from "../grammar/expected-counts";
import type { DraftRules } from "../grammar/rule-list";
import { placeOfAlternative } from "../grammar/rule-list";
import type { WeightReading } from "../grammar/rules";
import type { Problem } from "../support/errors";

/** The total of each category that has rules. */
function totalsOf({ names, parents, values }: DraftRules, share: (value: number) => number): Float64Array {
  const totals = new Float64Array(names.length);
  for (let rule = 0; rule < parents.length; rule++) totals[parents[rule]] += share(values[rule]);
  return new Float64Array([...new Set(parents)].map((category) => totals[category]));
}

function addUpAsCosts(rules: DraftRules): boolean {
  const totals = totalsOf(rules, (cost) => 2 ** -cost);
  const allWholeAboveZero = rules.values.every((value) => Number.isInteger(value) && value > 0);
  return totals.filter(addsUpToOne).length > totals.length / 2 && !allWholeAboveZero;
}

/** The three editions of `.gr` files differ only in their numbers. Undefined if those could be costs as well as counts. */
export function readingOfNumbers(rules: DraftRules): WeightReading | undefined {
  const { parents, values } = rules;
  const totals = totalsOf(rules, (value) => value);
  if (totals.every(addsUpToOne)) return "probability";
  if (addUpAsCosts(rules)) return "cost";
  const areProbabilities = 2 * totals.filter(addsUpToOne).length > totals.length;
  const hasNumber = new Set(parents.filter((_, rule) => values[rule] !== 0));
  if (hasNumber.size < totals.length && !(areProbabilities && hasNumber.has(parents[0]))) return "cost";
  if (values.every(Number.isInteger)) return "count";
  if (values.every((value) => value <= 1)) return "probability";
  // People count in halves and tenths, and a logarithm has more digits.
  const isRound = (value: number): boolean => Math.abs(100 * value - Math.round(100 * value)) < 1e-9;
  return areProbabilities || 2 * values.filter(isRound).length >= values.length ? "count" : undefined;
}

/** Beyond this, sums of costs could not be told apart. */
const LARGEST_COST = 1e9;

function faultOf(value: number, reading: WeightReading): string | undefined {
  if (reading === "cost") {
    const fits = value === Infinity || (value > -1000 && value < LARGEST_COST);
    return fits ? undefined : `a cost must lie between -1000 and ${LARGEST_COST}, not ${value}`;
  }
  if (value < 0) return `a ${reading} cannot be negative (${value})`;
  return value < 1e300 ? undefined : `a ${reading} cannot be infinite, or above 1e300`;
}

export function badNumbers({ values, places, alternativeOf }: DraftRules, reading: WeightReading): Problem[] {
  const problems: Problem[] = [];
  for (let rule = 0; rule < values.length; rule++) {
    const message = faultOf(values[rule], reading);
    if (message) problems.push({ ...placeOfAlternative(places, alternativeOf[rule]), message });
  }
  return problems;
}
