// Numbers for people. Probabilities arrive as weights, as many are too small for a double.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function scientific(log10: number): string {
  const exponent = Math.floor(log10 + 1e-3);
  const raised = String(exponent).replace(/./g, (digit) => SUPERSCRIPTS[Number(digit)] ?? "⁻");
  return `${(10 ** (log10 - exponent)).toFixed(2)} × 10${raised}`;
}

export function formatProbability(weight: number): string {
  if (weight === Infinity) return "0";
  return Math.abs(weight) < 10 ? String(Number((2 ** -weight).toPrecision(3))) : scientific(-weight * Math.log10(2));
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
