// Writes the TypeScript declarations of a grammar's actions.

import { childrenOf } from "../algebra/productions";
import type { Grammar } from "../grammar/grammar";
import type { RuleTable } from "../grammar/rules";
import { alternativeOf, marksOf } from "../grammar/rules";
import { isEmptyMatch } from "../rewrite/empty-matches";
import { lexicalGrammar } from "../rewrite/lexical";
import { entryOf } from "../support/collections";

/** More shapes than this of one action's children are written as a list of any of them. */
const MOST_TUPLES = 16;

const childList = (table: RuleTable, rule: number): number[] => [...childrenOf(table, rule)];
const keyOf = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name));
const valueTypeOf = (label: string): string => `Value[${JSON.stringify(label)}]`;
const unionOf = (types: Iterable<string>): string => [...new Set(types)].join(" | ") || "never";

function listOf(types: Iterable<string>): string {
  const union = unionOf(types);
  return union.includes(" | ") ? `(${union})[]` : `${union}[]`;
}

class ChildTypes {
  private readonly hiddenRules = new Map<number, number[]>();

  constructor(private readonly table: RuleTable) {
    for (const [rule, lhs] of table.lhs.entries())
      if (table.labels[lhs] === undefined) entryOf(this.hiddenRules, lhs, () => []).push(rule);
  }

  /** The type of an action's first parameter, for one rule. */
  of(rule: number): string {
    const children = childList(this.table, rule);
    const { fields } = marksOf(this.table, rule) ?? {};
    if (!fields) return this.tupleOf(children);
    const entries = Object.entries(fields).map(([name, multiplicity]) => {
      const types = this.namedIn(rule, name).flatMap((child) => this.valuesOf(child));
      if (multiplicity === "many") return `${keyOf(name)}: ${listOf(types)}`;
      return `${keyOf(name)}${multiplicity === "optional" ? "?" : ""}: ${unionOf(types)}`;
    });
    return `{ ${entries.join("; ")} }`;
  }

  /** The types of the values that a child leaves. */
  valuesOf(child: number): string[] {
    const rules = this.rulesUnder(this.hiddenRules.get(child) ?? []);
    const shown = [child, ...rules.flatMap((rule) => childList(this.table, rule))].filter((own) => this.isOne(own));
    const { labels } = this.table;
    return shown.map((own) => (labels[own] === undefined ? "Token" : valueTypeOf(labels[own])));
  }

  /** Whether the child leaves just one value, unlike a repetition. */
  isOne(child: number): boolean {
    return this.hiddenRules.get(child)?.some((rule) => isEmptyMatch(this.table, rule)) ?? true;
  }

  /** A tuple can have only one part of open length, so that reaches from the first repetition to the last. */
  private tupleOf(children: readonly number[]): string {
    const types = children.map((child) => this.valuesOf(child));
    const first = children.findIndex((child) => !this.isOne(child));
    const last = children.findLastIndex((child) => !this.isOne(child));
    const parts = types.map(unionOf);
    if (first >= 0) parts.splice(first, last - first + 1, `...${listOf(types.slice(first, last + 1).flat())}`);
    return `[${parts.join(", ")}]`;
  }

  /** The children that have this name, in any rule of the same alternative. */
  private namedIn(rule: number, name: string): number[] {
    const { table } = this;
    const siblings = [...table.lhs.keys()].filter((own) => alternativeOf(table, own) === alternativeOf(table, rule));
    return this.rulesUnder(siblings).flatMap((own) =>
      childList(table, own).filter((_, at) => marksOf(table, own)?.fieldOf?.[at] === name),
    );
  }

  private rulesUnder(rules: readonly number[]): number[] {
    const reached = new Set(rules);
    for (const rule of reached)
      for (const child of childList(this.table, rule))
        for (const own of this.hiddenRules.get(child) ?? []) reached.add(own);
    return [...reached];
  }
}

/**
 * A TypeScript module that declares `Actions<Value>`, where `Value` says what each category stands for. Every action is
 * required, but for one whose alternatives only hand on a single value of a fitting type.
 */
export function actionTypes(grammar: Grammar): string {
  const { table, usefulRules } = lexicalGrammar(grammar, grammar.split);
  const types = new ChildTypes(table);
  const rulesByAction = new Map<string, number[]>();
  for (const rule of usefulRules) {
    const label = table.labels[table.lhs[rule]];
    if (label !== undefined) entryOf(rulesByAction, marksOf(table, rule)?.name ?? label, () => []).push(rule);
  }
  const actions = Array.from(rulesByAction, ([name, rules]) => {
    const children = rules.map((rule) => childList(table, rule));
    const shapes = new Set(rules.map((rule) => types.of(rule)));
    const passed = children.flat().flatMap((child) => types.valuesOf(child));
    const parameter = shapes.size > MOST_TUPLES && !marksOf(table, rules[0])?.fields ? listOf(passed) : unionOf(shapes);
    const labels = new Set(rules.map((rule) => table.labels[table.lhs[rule]] as string));
    const result = Array.from(labels, valueTypeOf).join(" & ");
    const action = `{ ${keyOf(name)}: (children: ${parameter}, place: Place) => ${result} }`;
    const canPass = labels.has(name) && children.every((own) => own.length === 1 && types.isOne(own[0]));
    return canPass ? `Unless<${unionOf(passed)}, ${result}, ${action}>` : action;
  });
  return `// The actions of a grammar, as \`earley types\` wrote them.
import type { Place, Token } from "earley-fsa";

/** What each category stands for. Narrow it with a type of your own. */
export interface Values {
${table.labelNames.map((label) => `  ${keyOf(label)}: unknown;\n`).join("")}}

/** An action may be left out where the child's value can stand for its parent. */
export type Unless<Child, Parent, Action> = [Child] extends [Parent] ? Partial<Action> : Action;

export type Actions<Value extends Values = Values> =
${actions.map((action) => `  & ${action}`).join("\n")};
`;
}
