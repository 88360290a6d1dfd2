// The rule table: the one form in which a grammar's rules are held. A rule's id is its index, in the order of the file,
// and is the same in every engine, thread and compiled file.

import { reachable } from "../algebra/graph";
import type { Productions } from "../algebra/productions";
import { allOf, childGraph, childrenOf, finishing } from "../algebra/productions";
import type { Problem } from "../support/errors";
import type { Groups } from "../support/groups";
import { NONE } from "../support/groups";
import type { Conventions } from "./conventions";
import type { Marks, Places } from "./rule-list";
import { placeOfAlternative } from "./rule-list";
import type { SymbolColumns } from "./symbols";

/** How the numbers of a grammar file are meant: as they are, as -log2 already, or relative to their category's total. */
export type WeightReading = "probability" | "cost" | "count";

export const WEIGHT_READINGS: readonly WeightReading[] = ["probability", "cost", "count"];

/** A grammar with numbers for symbols. No rule stands twice, and none has probability 0. */
export interface Rules extends Productions, SymbolColumns {
  /** Categories, in the order of their first rules; then words that stand beside other symbols; then other words. */
  readonly names: readonly string[];
  /** The categories below this number have rules in the file. */
  readonly definedCount: number;
  /** Symbols below this number can label an automaton's arcs. The rest occur only in the lexicon. */
  readonly symbolCount: number;
  /** `weight` is -log2 of this. Both are kept, since a file may give either and neither must be rounded. */
  readonly probability: Float64Array;
  /** By rule: the written alternatives that it stands for. A repeated rule has several, and EBNF gives many rules one. */
  readonly alternatives: Groups;
  readonly places: Places;
  readonly conventions: Conventions;
  /** How the file's numbers were taken. */
  readonly reading: WeightReading;
  /** Whether its file marks a word only by having no rule for it. */
  readonly hasBareWords?: boolean;
  readonly file?: string;
  /** What the reader found doubtful. */
  readonly notes: readonly Problem[];
}

export interface RuleTable extends Rules {
  readonly start: number;
  /** What was asked for. `start` may be a hidden category that was added for it. */
  readonly startChoice: StartChoice;
}

export interface StartChoice {
  readonly start: string;
  readonly anyStart?: boolean;
}

/** One rule as an object, for code that handles few at a time. */
export interface NumberedRule {
  /** NONE for a rule that the table does not have. */
  readonly id: number;
  readonly lhs: number;
  readonly rhs: readonly number[];
  readonly weight: number;
}

export function ruleAt({ lhs, firstChild, children, weight }: Productions, id: number): NumberedRule {
  const rhs: number[] = [];
  for (let at = firstChild[id]; at < firstChild[id + 1]; at++) rhs.push(children[at]);
  return { id, lhs: lhs[id], rhs, weight: weight[id] };
}

/** Whether the rule is `X -> word`. */
export function isLexical({ rhs }: NumberedRule, { categoryCount }: Productions): boolean {
  return rhs.length === 1 && rhs[0] >= categoryCount;
}

/** The alternative that the rule was first written as; undefined where a program made it. */
export function alternativeOf({ alternatives: { first, members } }: Rules, id: number): number | undefined {
  return first[id] < first[id + 1] ? members[first[id]] : undefined;
}

/** Where the rule was first written. */
export function placeOfRule(rules: Rules, id: number): Omit<Problem, "message"> {
  const alternative = alternativeOf(rules, id);
  return alternative === undefined ? {} : placeOfAlternative(rules.places, alternative);
}

export function marksOf(rules: Rules, id: number): Marks | undefined {
  return rules.places.alternativeNames?.[alternativeOf(rules, id) ?? NONE];
}

/** Marks the categories that the start symbol leads to through these rules. */
function reachedCategories(table: RuleTable, rules: Int32Array): Uint8Array {
  return reachable(childGraph(table, rules), [table.start]);
}

/** The rules that occur in some tree of some sentence. With only these, every item of a chart can be finished. */
export function usefulRules(table: RuleTable): Int32Array {
  const rules = finishing(table, allOf(table));
  const reached = reachedCategories(table, rules);
  return reached.includes(0) ? rules.filter((rule) => reached[table.lhs[rule]]) : rules;
}

/** Those of the rules that can derive the empty string, or take part in that. */
export function emptyRules(table: Productions, rules: Int32Array): Int32Array {
  const { firstChild, categoryCount } = table;
  if (rules.every((rule) => firstChild[rule + 1] > firstChild[rule])) return new Int32Array(0);
  return finishing(
    table,
    rules.filter((rule) => childrenOf(table, rule).every((child) => child < categoryCount)),
  );
}

export function formatRule({ lhs, rhs }: NumberedRule, names: readonly string[]): string {
  return [names[lhs], "->", ...rhs.map((symbol) => names[symbol])].join(" ");
}
