// Which level each word and each rule has. As in yacc, a rule has that of its last operator, unless `%prec` names another.

import { childrenOf } from "../../algebra/productions";
import type { RuleSymbol } from "../../grammar/rule-list";
import type { Rules } from "../../grammar/rules";
import { marksOf } from "../../grammar/rules";
import { entryOf } from "../../support/collections";
import type { Groups } from "../../support/groups";
import { groupByKey, membersOf, NONE } from "../../support/groups";
import { Rewriting } from "../rewrite";
import type { Associativity, Ranking } from "./lalr";

/** One line of `%left`, `%right` or `%nonassoc`. */
export interface Level {
  readonly associativity: Associativity;
  /** Operators, and names for `%prec`. */
  readonly symbols: readonly RuleSymbol[];
  readonly line: number;
}

export const keyOfSymbol = (symbol: RuleSymbol): string => JSON.stringify(symbol);

/** Operators are looked for this many categories deep. */
const DEEPEST = 20;

export class Levels implements Ranking {
  readonly associativities: readonly Associativity[];
  private readonly declared = new Map<string, number>();
  private readonly rulesOf: Groups;
  private readonly endings = new Map<number, ReadonlySet<number> | undefined>();
  private readonly ofRule = new Map<number, number>();

  constructor(
    private readonly rules: Rules,
    levels: readonly Level[],
  ) {
    this.associativities = levels.map(({ associativity }) => associativity);
    for (const [at, { symbols }] of levels.entries())
      for (const symbol of symbols) this.declared.set(keyOfSymbol(symbol), at + 1);
    this.rulesOf = groupByKey(rules.lhs, rules.categoryCount);
  }

  levelOfWord(symbol: number): number {
    const name = this.rules.names[symbol];
    return this.declared.get(keyOfSymbol(symbol < this.rules.categoryCount ? name : { word: name })) ?? 0;
  }

  levelOfRule(rule: number, depth = 0): number {
    if (rule === NONE || depth > DEEPEST) return 0;
    return entryOf(this.ofRule, rule, () => {
      const named = marksOf(this.rules, rule)?.precedence;
      if (named) return this.declared.get(keyOfSymbol(named)) ?? 0;
      const children = childrenOf(this.rules, rule);
      const at = this.operatorOf(rule);
      if (at !== NONE) return this.levelOfWord(children[at]) || [...(this.endingsOf(children[at]) ?? [])][0];
      // A hidden first child holds the earlier children of the same alternative.
      if (this.rules.labelOf[children[0]] !== NONE) return 0;
      const earlier = membersOf(this.rulesOf, children[0]).filter((own) => own !== rule);
      return earlier.length > 0 ? this.levelOfRule(earlier[earlier.length - 1], depth + 1) : 0;
    });
  }

  /** The place of the child that gives the rule its level: a word, or failing that a category of operators; or NONE. */
  operatorOf(rule: number): number {
    const children = childrenOf(this.rules, rule);
    const word = children.findLastIndex((child) => this.levelOfWord(child) > 0);
    const isOperator = (child: number, at: number): boolean =>
      at < children.length - 1 && [...(this.endingsOf(child) ?? [])].some(Boolean);
    return word === NONE ? children.findLastIndex(isOperator) : word;
  }

  /** The levels of the words that a symbol can end in; undefined if it can be empty, or end in itself. */
  endingsOf(symbol: number, depth = 0): ReadonlySet<number> | undefined {
    if (symbol >= this.rules.categoryCount) return new Set([this.levelOfWord(symbol)]);
    if (this.endings.has(symbol) || depth > DEEPEST) return this.endings.get(symbol);
    this.endings.set(symbol, undefined);
    const levels = new Set<number>();
    for (const rule of membersOf(this.rulesOf, symbol)) {
      const last = childrenOf(this.rules, rule).at(-1);
      const own = last === undefined ? undefined : this.endingsOf(last, depth + 1);
      if (!own) return undefined;
      for (const level of own) levels.add(level);
    }
    this.endings.set(symbol, levels);
    return levels;
  }
}

/** Under `E -> E Op E`, gives `Op` a variant for each level of its operators, so that every rule has one level. */
export function withOperatorsApart(rules: Rules, declared: readonly Level[]): Rules {
  const levels = new Levels(rules, declared);
  const rulesOf = groupByKey(rules.lhs, rules.categoryCount);
  const rewriting = new Rewriting(rules);
  const variants = new Map<string, { id: number; category: number; level: number }>();
  /** The symbol, as far as it ends in a word of this level. */
  const ofLevel = (symbol: number, level: number): number => {
    if (levels.endingsOf(symbol)?.size === 1) return symbol;
    return entryOf(variants, `${symbol} ${level}`, () => {
      const id = rewriting.category(`${rules.names[symbol]}^${level}`, rules.labels[symbol]);
      return { id, category: symbol, level };
    }).id;
  };
  const addRule = (rule: number, lhs: number, children: Int32Array): void => {
    const at = levels.operatorOf(rule);
    const isCategory = at !== NONE && levels.levelOfWord(children[at]) === 0;
    if (!isCategory) rewriting.keep(rule, lhs, children);
    else {
      for (const level of levels.endingsOf(children[at]) ?? [])
        rewriting.keep(rule, lhs, children.with(at, ofLevel(children[at], level)));
    }
  };
  for (const [rule, lhs] of rules.lhs.entries()) addRule(rule, lhs, childrenOf(rules, rule));
  for (const { id, category, level } of variants.values()) {
    for (const rule of membersOf(rulesOf, category)) {
      const children = childrenOf(rules, rule);
      const last = children[children.length - 1];
      if (levels.endingsOf(last)?.has(level)) addRule(rule, id, children.with(-1, ofLevel(last, level)));
    }
  }
  return rewriting.finish().rules;
}
