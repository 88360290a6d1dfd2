import { expect, test } from "vitest";
import { formatPercent, formatProbability } from "../../playground/numbers";

test("rounding changes no order, and makes nothing certain", () => {
  const shown = [0.0000998, 0.00009996, 0.25, 0.9999, 1].map((probability) =>
    formatProbability(-Math.log2(probability)),
  );
  expect(shown).toEqual(["9.98 × 10⁻⁵", "1.00 × 10⁻⁴", "0.25", ">0.999", "1"]);
  expect([0.996, 0.9999, 1, 0.456].map(formatPercent)).toEqual(["99.6%", ">99.9%", "100%", "46%"]);
});
