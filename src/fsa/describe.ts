// What the compiler made, for people: figures, and the automata as plain data.

import { childrenOf } from "../algebra/productions";
import { onGrid } from "../algebra/semiring";
import { type Grammar, tableOf } from "../grammar/grammar";
import { type RuleTable, usefulRules } from "../grammar/rules";
import { quote, refuse } from "../support/errors";
import { membersOf } from "../support/groups";
import { checkOptions, TEXT } from "../support/options";
import { didYouMean, nearestName } from "../support/suggest";
import type { Automaton } from "./automaton";
import { compile } from "./compile";
import { compiledOf } from "./compiled";
import { minimize } from "./minimize";
import { buildAutomaton } from "./step-grammar";
import { buildTrie, phrasalRules } from "./trie";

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
  const phrasal = phrasalRules(table, rules);
  const bytes = compile(table, rules, phrasal, "search").length;
  const compileMilliseconds = Math.round(10 * (performance.now() - began)) / 10;

  const sizes = grammar.categories.map((name, category) => {
    const trie = buildTrie(table, phrasal, category, onGrid);
    const trieStates = stateCount(trie);
    const automaton = minimize(trie);
    return {
      category: name,
      rules: 0,
      dottedRules: membersOf(phrasal, category).reduce((sum, rule) => sum + childrenOf(table, rule).length + 1, 0),
      trieStates,
      states: stateCount(automaton),
      arcs: automaton.states.reduce((sum, { arcs }) => sum + arcs.length, 0),
    };
  });
  for (const lhs of table.lhs) sizes[lhs].rules++;
  const total = (key: keyof AutomatonSize): number => sizes.reduce((sum, size) => sum + size[key], 0);
  return {
    rules: grammar.ruleCount,
    categories: table.categoryCount,
    words: table.names.length - table.categoryCount,
    dottedRules: total("dottedRules"),
    trieStates: total("trieStates"),
    states: total("states"),
    arcs: total("arcs"),
    bytes,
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

/** Which automata to give. */
export interface AutomataOptions {
  /** Only this category's. It is an error if it has none. */
  readonly category?: string;
}

/** The minimal automata of the categories that have one. Rules `X -> word`, and rules that no tree uses, are in none. */
export function automataOf(grammar: Grammar, options: AutomataOptions = {}): AutomatonView[] {
  checkOptions(options, { category: TEXT });
  const table = tableOf(grammar);
  const { phrasalRules: phrasal } = compiledOf(grammar);
  const { category: name } = options;
  const { categories } = grammar;
  const views = categories.flatMap((own, category) => {
    const isWanted = (name ?? own) === own && membersOf(phrasal(), category).length > 0;
    return isWanted ? [viewOf(buildAutomaton(table, phrasal(), category, "search"), table)] : [];
  });
  if (name === undefined || views.length > 0) return views;
  if (categories.includes(name)) refuse(`${quote(name)} has no automaton: it has only words, or no tree uses it`);
  const near = nearestName(name, categories) ?? categories.find((other) => other.startsWith(`${name}^`));
  return refuse(`the grammar has no category ${quote(name)}${didYouMean(near)}`);
}
