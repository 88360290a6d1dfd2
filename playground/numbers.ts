// Numbers for people. Probabilities arrive as weights, as many are too small for a double.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function scientific(log10: number): string {
  const whole = Math.floor(log10);
  // Rounding may carry: 9.996 is 1.00e+1.
  const [digits, carry] = (10 ** (log10 - whole)).toExponential(2).split("e");
  const raised = String(whole + Number(carry)).replace(/./g, (digit) => SUPERSCRIPTS[Number(digit)] ?? "⁻");
  return `${digits} × 10${raised}`;
}

/** What is less than certain by more than this is not shown as certain. */
const ROUNDING = 1e-9;

export function formatProbability(weight: number): string {
  if (weight === Infinity) return "0";
  if (Math.abs(weight) >= 10) return scientific(-weight * Math.log10(2));
  const rounded = Number((2 ** -weight).toPrecision(3));
  return rounded === 1 && weight > ROUNDING ? ">0.999" : String(rounded);
}

export function formatPercent(probability: number): string {
  if (probability < 0.001) return "<0.1%";
  if (probability > 0.9995) return probability < 1 - ROUNDING ? ">99.9%" : "100%";
  return `${Number((100 * probability).toPrecision(probability > 0.99 ? 3 : 2))}%`;
}

export function formatCount(count: bigint | number | "infinite"): string {
  if (count === "infinite") return "∞";
  const digits = String(count);
  return digits.length <= 12
    ? count.toLocaleString("en")
    : scientific(Math.log10(Number(digits.slice(0, 12))) + digits.length - 12);
}

export function formatBits(bits: number): string {
  return bits === Infinity ? "∞" : bits.toFixed(2);
}
