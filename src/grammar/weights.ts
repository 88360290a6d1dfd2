// What the numbers of a grammar file mean.
import { addTo } from "../algebra/groups";
import type { Problem } from "../errors";
import type { DraftRule, WeightReading } from "./draft";

export function addsUpToOne(total: number): boolean {
  return Math.abs(total - 1) <= 0.01 + 1e-12;
}

export function totalsOf(rules: readonly DraftRule[], share: (value: number) => number): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { lhs, value = 1 } of rules) addTo(totals, lhs, share(value));
  return totals;
}

function looksLikeCosts(rules: readonly DraftRule[]): boolean {
  if ([...totalsOf(rules, Math.abs).values()].includes(0)) return true;
  const totals = [...totalsOf(rules, (cost) => 2 ** -cost).values()];
  const allWholeAboveZero = rules.every(({ value = 1 }) => Number.isInteger(value) && value > 0);
  return totals.filter(addsUpToOne).length > totals.length / 2 && !allWholeAboveZero;
}

/** The three editions of `.gr` files differ only in their numbers. A guess that is not plain comes with a note. */
export function guessReading(rules: readonly DraftRule[]): { reading: WeightReading; note?: string } {
  if ([...totalsOf(rules, (value) => value).values()].every(addsUpToOne)) return { reading: "probability" };
  const noted = (reading: WeightReading, meaning: string): { reading: WeightReading; note: string } => ({
    reading,
    note: `the numbers are read as ${meaning}; --weights probability|cost|count overrides this`,
  });
  if (looksLikeCosts(rules)) return noted("cost", "costs (-log2 of a probability)");
  if (rules.every(({ value }) => Number.isInteger(value)) || rules.some(({ value = 1 }) => value > 1)) {
    return noted("count", "counts, and divided by their category's total");
  }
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

export function badNumbers(rules: readonly DraftRule[], reading: WeightReading): Problem[] {
  const problems: Problem[] = [];
  for (const { value = 1, file, line } of rules) {
    const message = faultOf(value, reading);
    if (message) problems.push({ file, line, message });
  }
  return problems;
}
