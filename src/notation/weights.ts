// What the numbers of a grammar file mean.

import type { DraftRules } from "../grammar/rule-list";
import { placeOfAlternative } from "../grammar/rule-list";
import type { Problem } from "../support/errors";
import { option } from "../support/errors";
import type { WeightReading } from "./source";

export function addsUpToOne(total: number): boolean {
  return Math.abs(total - 1) <= 0.01 + 1e-12;
}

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

/** The three editions of `.gr` files differ only in their numbers. A guess that is not plain comes with a note. */
export function guessReading(rules: DraftRules): { reading: WeightReading; note?: string } {
  const { parents, values, places, alternativeOf } = rules;
  const lineOf = (rule: number): number => places.line[alternativeOf[rule]];
  if (totalsOf(rules, (value) => value).every(addsUpToOne)) return { reading: "probability" };
  const noted = (reading: WeightReading, meaning: string): { reading: WeightReading; note: string } => ({
    reading,
    note: `the numbers are read as ${meaning}; ${option("weights", "probability|cost|count")} overrides this`,
  });
  // One slip can change the reading of a whole file, so the note names a line that decides it alone.
  const [costs, counts] = ["costs (-log2 of a probability)", "counts, and divided by their category's total"];
  if (addUpAsCosts(rules)) return noted("cost", costs);
  const hasNumber = new Set(parents.filter((_, rule) => values[rule] !== 0));
  const zero = parents.findIndex((parent) => !hasNumber.has(parent));
  if (zero >= 0) return noted("cost", `${costs}, as the category of line ${lineOf(zero)} has only 0`);
  if (values.every(Number.isInteger)) return noted("count", counts);
  const large = values.findIndex((value) => value > 1);
  if (large >= 0) return noted("count", `${counts}, as that of line ${lineOf(large)} is above 1`);
  return noted("probability", "probabilities, as they are, although they do not add up to 1");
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
