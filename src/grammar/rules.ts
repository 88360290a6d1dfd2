// The rule table: the one form in which a grammar's rules are held. A rule's id is its index, in the order of the file,
// and is the same in every engine, thread and compiled file.

import { reachable } from "../algebra/graph";
import type { Productions } from "../algebra/productions";
import { allOf, childGraph, childrenOf, finishing } from "../algebra/productions";
import type { WeightReading } from "../notation/source";
import type { Problem } from "../support/errors";
import type { Groups } from "../support/groups";
import { membersOf, NONE } from "../support/groups";
import type { Conventions } from "./conventions";
import type { Places } from "./rule-list";
import { placeOfAlternative } from "./rule-list";

/** A grammar with numbers for symbols. No rule stands twice, and none has probability 0. */
export interface Rules extends Productions {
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
  /** What the reader guessed or found doubtful. */
  readonly notes: readonly Problem[];
}

export interface RuleTable extends Rules {
  readonly start: number;
  /** What was asked for. `start` may be a hidden category that was added for it. */
  readonly startChoice: StartChoice;
  /** What trees show: by category, an index into `labelNames`, or NONE for a hidden one. */
  readonly labelOf: Int32Array;
  readonly labelNames: readonly string[];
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

/** The word of a rule `X -> word`; NONE for any other rule. */
export function wordOfRule({ firstChild, children, categoryCount }: Productions, id: number): number {
  const at = firstChild[id];
  return firstChild[id + 1] === at + 1 && children[at] >= categoryCount ? children[at] : NONE;
}

/** Whether the rule is `X -> word`. */
export function isLexical({ rhs }: NumberedRule, { categoryCount }: Productions): boolean {
  return rhs.length === 1 && rhs[0] >= categoryCount;
}

/** Where the rule was first written. */
export function placeOf({ alternatives, places }: Rules, id: number): Omit<Problem, "message"> {
  const [first] = membersOf(alternatives, id);
  return first === undefined ? {} : placeOfAlternative(places, first);
}

/** The name of the alternative that the rule was first written as, if that has one. The rules of its operators have none. */
export function alternativeNameOf({ alternatives, places, names, lhs }: Rules, id: number): string | undefined {
  const named = places.alternativeNames?.[membersOf(alternatives, id)[0]];
  return named?.lhs === names[lhs[id]] ? named.name : undefined;
}

/** By category: what trees show; undefined for a hidden one. */
export function labelsOf({ labelOf, labelNames }: RuleTable): (string | undefined)[] {
  return Array.from(labelOf, (label) => (label === NONE ? undefined : labelNames[label]));
}

/** Marks the categories that the start symbol leads to through these rules. */
export function reachedCategories(table: RuleTable, rules: Int32Array): Uint8Array {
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
