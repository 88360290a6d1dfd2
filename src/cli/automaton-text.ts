// Automata as a listing, and for Graphviz.
import type { AutomatonView } from "../index";

export function shortWeight(weight: number): string {
  return String(Number(weight.toFixed(3)));
}

function arcLabel({ symbol, isWord, weight }: AutomatonView["states"][number]["arcs"][number]): string {
  return (isWord ? `'${symbol}'` : symbol) + (weight === 0 ? "" : `/${shortWeight(weight)}`);
}

/** One state a line, such as `NP:1  N/0.585 -> 2`. */
export function listAutomaton({ category, states }: AutomatonView): string {
  const lines = states.map(({ final, arcs }, id) => {
    const ways = arcs.map((arc) => `${arcLabel(arc)} -> ${arc.target}`);
    if (final !== undefined) ways.unshift(final === 0 ? "final" : `final/${shortWeight(final)}`);
    return `${category}:${id}\t${ways.join("\t")}\n`;
  });
  return lines.join("");
}

export function graphvizOf({ category, states }: AutomatonView): string {
  // Graphviz reads backslash escapes and HTML entities even between quotes.
  const text = (label: string): string => `"${label.replaceAll("&", "&amp;").replace(/["\\]/g, "\\$&")}"`;
  const lines = states.flatMap(({ final, arcs }, id) => [
    `${id} [shape=${final === undefined ? "circle" : "doublecircle"}, label=${text(final ? `${id}/${shortWeight(final)}` : `${id}`)}]`,
    ...arcs.map((arc) => `${id} -> ${arc.target} [label=${text(arcLabel(arc))}]`),
  ]);
  return `digraph {\n  rankdir=LR\n  label=${text(category)}\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
