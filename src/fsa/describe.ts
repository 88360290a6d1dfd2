// What the compiler made, for people: figures, a listing, and a graph.
import { onGrid } from "../algebra/semiring";
import { type Grammar, tableOf } from "../grammar/grammar";
import { isLexical, phrasalRules, type RuleTable, usefulRules } from "../grammar/rules";
import { quote, refuse } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import type { Automaton } from "./automaton";
import { buildAutomata, compile } from "./compile";
import { buildTrie } from "./trie";

/** The size of one category's rules, or of all, at each stage of compiling. Rules `X -> word` need no states. */
export interface AutomatonSize {
  readonly rules: number;
  readonly dottedRules: number;
  readonly trieStates: number;
  /** Of the minimal automata. */
  readonly states: number;
  /** Of the minimal automata. */
  readonly arcs: number;
}

/** What compiling a grammar gains. */
export interface GrammarStats extends AutomatonSize {
  readonly categories: number;
  readonly words: number;
  /** The size of the flat arrays that the parser reads. */
  readonly bytes: number;
  readonly compileMilliseconds: number;
  /** The ten categories with the most dotted rules. */
  readonly largest: readonly (AutomatonSize & { readonly category: string })[];
}

/** A category's minimal automaton. State 0 is the start. */
export interface AutomatonView {
  readonly category: string;
  readonly states: readonly {
    /** The weight of ending a rule here, if one can end. */
    readonly final?: number;
    readonly arcs: readonly {
      readonly symbol: string;
      readonly isWord: boolean;
      readonly target: number;
      readonly weight: number;
    }[];
  }[];
}

function stateCount({ states }: Automaton): number {
  return states.length === 1 && states[0].final === Infinity ? 0 : states.length;
}

/** Compiles a grammar and measures the result. */
export function grammarStats(grammar: Grammar): GrammarStats {
  const table = tableOf(grammar);
  const began = performance.now();
  const rules = usefulRules(table);
  const phrasal = phrasalRules(rules, table);
  const compiled = compile(rules, phrasal, table, "search");
  const compileMilliseconds = Math.round(10 * (performance.now() - began)) / 10;

  const tries = phrasal.map((own, category) => buildTrie(category, own, onGrid));
  const sizes = Array.from(buildAutomata(phrasal, "search"), (automaton, category) => ({
    category: table.names[category],
    rules: 0,
    dottedRules: 0,
    trieStates: stateCount(tries[category]),
    states: stateCount(automaton),
    arcs: automaton.states.reduce((sum, { arcs }) => sum + arcs.length, 0),
  }));
  for (const { lhs } of table.rules) sizes[lhs].rules++;
  for (const rule of rules) if (!isLexical(rule, table)) sizes[rule.lhs].dottedRules += rule.rhs.length + 1;
  const total = (key: keyof AutomatonSize): number => sizes.reduce((sum, size) => sum + size[key], 0);
  return {
    rules: table.rules.length,
    categories: table.categoryCount,
    words: table.names.length - table.categoryCount,
    dottedRules: total("dottedRules"),
    trieStates: total("trieStates"),
    states: total("states"),
    arcs: total("arcs"),
    bytes: Object.values(compiled).reduce((sum, field) => sum + (ArrayBuffer.isView(field) ? field.byteLength : 0), 0),
    compileMilliseconds,
    largest: sizes
      .filter(({ states }) => states > 0)
      .sort((a, b) => b.dottedRules - a.dottedRules)
      .slice(0, 10),
  };
}

function viewOf({ category, states }: Automaton, { names, categoryCount }: RuleTable): AutomatonView {
  return {
    category: names[category],
    states: states.map(({ final, arcs }) => ({
      final: final < Infinity ? final : undefined,
      arcs: arcs.map(({ symbol, target, weight }) => ({
        symbol: names[symbol],
        isWord: symbol >= categoryCount,
        target: target.id,
        weight,
      })),
    })),
  };
}

/** The minimal automata of the categories that have one. Rules `X -> word`, and rules that no tree uses, are in none. */
export function automataOf(grammar: Grammar): AutomatonView[] {
  const table = tableOf(grammar);
  const automata = [...buildAutomata(phrasalRules(usefulRules(table), table), "search")];
  return automata.filter((automaton) => stateCount(automaton) > 0).map((automaton) => viewOf(automaton, table));
}

export function automatonOf(grammar: Grammar, name: string): AutomatonView {
  const found = automataOf(grammar).find(({ category }) => category === name);
  if (found) return found;
  const { categories } = grammar;
  if (categories.includes(name)) refuse(`${quote(name)} has no automaton: it has only words, or no tree uses it`);
  const near = nearestName(name, categories) ?? categories.find((other) => other.startsWith(`${name}^`));
  return refuse(`the grammar has no category ${quote(name)}${didYouMean(near)}`);
}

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
