import { finishing } from "../algebra/derivations";
import { graphOf, reachable } from "../algebra/graph";
import type { Problem } from "../support/errors";
import { firstIndexWhere } from "../support/groups";
import type { Conventions } from "./conventions";

export interface NumberedRule {
  readonly lhs: number;
  readonly rhs: readonly number[];
  readonly probability: number;
  /** -log2 of the probability. Both are kept, since a file may give either and neither must be rounded. */
  readonly weight: number;
  readonly file?: string;
  readonly line?: number;
}

/** A grammar with numbers for symbols. No rule stands twice, and none has probability 0. */
export interface RuleTable {
  /** Categories, in the order of their first rules; then words that stand beside other symbols; then other words. */
  readonly names: readonly string[];
  readonly categoryCount: number;
  /** Symbols below this number can label an automaton's arcs. The rest occur only in the lexicon. */
  readonly symbolCount: number;
  readonly rules: readonly NumberedRule[];
  readonly start: number;
  readonly conventions: Conventions;
  /** Whether its file marks a word only by having no rule for it. */
  readonly hasBareWords?: boolean;
  readonly file?: string;
  /** What the reader guessed or found doubtful. */
  readonly notes: readonly Problem[];
}

/** Whether the rule is `X -> word`. */
export function isLexical({ rhs }: NumberedRule, { categoryCount }: RuleTable): boolean {
  return rhs.length === 1 && rhs[0] >= categoryCount;
}

/** By category and sorted by their children, all rules but `X -> word`, which are left to the lexicon. */
export type PhrasalRules = readonly (readonly NumberedRule[])[];

function compareChildren(first: readonly number[], second: readonly number[]): number {
  const shared = Math.min(first.length, second.length);
  for (let at = 0; at < shared; at++) if (first[at] !== second[at]) return first[at] - second[at];
  return first.length - second.length;
}

export function phrasalRules(rules: readonly NumberedRule[], table: RuleTable): PhrasalRules {
  const byCategory = Array.from({ length: table.categoryCount }, (): NumberedRule[] => []);
  for (let at = 0; at < rules.length; at++) if (!isLexical(rules[at], table)) byCategory[rules[at].lhs].push(rules[at]);
  const order = (a: NumberedRule, b: NumberedRule): number => compareChildren(a.rhs, b.rhs);
  return byCategory.map((own) => (own.length > 1 ? own.sort(order) : own));
}

/** The rule with these children, which must be among the `sorted` ones. */
export function findRule(sorted: readonly NumberedRule[], rhs: readonly number[]): NumberedRule {
  return sorted[firstIndexWhere(sorted.length, (at) => compareChildren(sorted[at].rhs, rhs) >= 0)];
}

/** Marks the categories that the start symbol leads to through these rules. */
export function reachedCategories(rules: readonly NumberedRule[], { start, categoryCount }: RuleTable): Uint8Array {
  const parents: number[] = [];
  const children: number[] = [];
  for (let index = 0; index < rules.length; index++) {
    const { lhs, rhs } = rules[index];
    for (let at = 0; at < rhs.length; at++) {
      if (rhs[at] >= categoryCount) continue;
      parents.push(lhs);
      children.push(rhs[at]);
    }
  }
  return reachable(graphOf(parents, children, categoryCount), [start]);
}

/** The rules that occur in some tree of some sentence. With only these, every item of a chart can be finished. */
export function usefulRules(table: RuleTable): readonly NumberedRule[] {
  const rules = finishing(table.rules, table.categoryCount);
  const reached = reachedCategories(rules, table);
  return reached.includes(0) ? rules.filter(({ lhs }) => reached[lhs]) : rules;
}

/** The rules that can derive the empty string, or take part in that. */
export function emptyRules(rules: readonly NumberedRule[], { categoryCount }: RuleTable): readonly NumberedRule[] {
  if (rules.every(({ rhs }) => rhs.length > 0)) return [];
  const wordless = rules.filter(({ rhs }) => rhs.every((child) => child < categoryCount));
  return finishing(wordless, categoryCount);
}

export function formatRule({ lhs, rhs }: NumberedRule, names: readonly string[]): string {
  return [names[lhs], "->", ...rhs.map((symbol) => names[symbol])].join(" ");
}
