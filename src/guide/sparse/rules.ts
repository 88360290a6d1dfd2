// A binary grammar's rules, indexed so that a mask rules whole groups of them out at once.

import type { RuleTable } from "../../grammar/rules";

import { wordOfRule } from "../../grammar/rules";
import { groupByKey, groupItems, indicesWhere, NONE, pick, pickDoubles } from "../../support/groups";

/** The rules of one first child that agree in the kinds of their parent and of their second child are a *group*. */
export interface RuleGroups {
  /** By first child: its groups are those from firstGroup[c] up to, but excluding, firstGroup[c + 1]. */
  readonly firstGroup: Int32Array;
  /** By group. Its entries end where those of the next begin. */
  readonly parentKind: Int32Array;
  readonly rightKind: Int32Array;
  readonly firstEntry: Int32Array;
  /** By entry. */
  readonly rule: Int32Array;
  readonly parent: Int32Array;
  readonly right: Int32Array;
  readonly probability: Float64Array;
}

export interface KeyedRules {
  /** By symbol: its coarse category plus 1, so that one which is never pruned is of kind 0. */
  readonly kindOf: Int32Array;
  /** By kind: a bit for one that rules have as their parent. A set of kinds is a number, in which some may share a bit. */
  readonly bitOf: Int32Array;
  /** By symbol: the kinds of its parents, where it is their first child, and where it is their last. */
  readonly asFirst: Int32Array;
  readonly asLast: Int32Array;
  readonly unary: RuleGroups;
  readonly binary: RuleGroups;
}

function groupsOf(
  table: RuleTable,
  rules: Int32Array,
  length: number,
  kindOf: Int32Array,
  kindCount: number,
): RuleGroups {
  const { lhs, firstChild, children, symbolCount } = table;
  const childrenAt = (at: number, items: Int32Array): Int32Array =>
    pick(children.subarray(at), pick(firstChild, items));
  const byRight = groupItems(rules, pick(kindOf, childrenAt(length - 1, rules)), kindCount).members;
  const byParent = groupItems(byRight, pick(kindOf, pick(lhs, byRight)), kindCount).members;
  const rule = groupItems(byParent, childrenAt(0, byParent), symbolCount).members;
  const [parent, left, right] = [pick(lhs, rule), childrenAt(0, rule), childrenAt(length - 1, rule)];
  const [parentKind, rightKind] = [pick(kindOf, parent), pick(kindOf, right)];
  const firstEntry = indicesWhere(
    rule.length + 1,
    (at) =>
      at === 0 ||
      at === rule.length ||
      left[at] !== left[at - 1] ||
      parentKind[at] !== parentKind[at - 1] ||
      rightKind[at] !== rightKind[at - 1],
  );
  const firsts = firstEntry.subarray(0, -1);
  return {
    firstGroup: groupByKey(pick(left, firsts), symbolCount).first,
    parentKind: pick(parentKind, firsts),
    rightKind: pick(rightKind, firsts),
    firstEntry,
    rule,
    parent,
    right,
    probability: pickDoubles(table.probability, rule),
  };
}

/** Undefined if a rule has no child, or more than two. `coarseOf` is by category; NONE for one that is never pruned. */
export function keyedRules(table: RuleTable, coarseOf: ArrayLike<number>, coarseCount: number): KeyedRules | undefined {
  const { lhs, firstChild, children, categoryCount, symbolCount } = table;
  const byLength: number[][] = [[], [], []];
  for (let rule = 0; rule < table.lhs.length; rule++) {
    const length = firstChild[rule + 1] - firstChild[rule];
    if (length === 0 || length > 2) return undefined;
    if (wordOfRule(table, rule) === NONE) byLength[length].push(rule);
  }
  const kindOf = new Int32Array(symbolCount).map((_, symbol) => (symbol < categoryCount ? coarseOf[symbol] - NONE : 0));
  const [unary, binary] = [1, 2].map((length) =>
    groupsOf(table, new Int32Array(byLength[length]), length, kindOf, coarseCount - NONE),
  );
  const bitOf = new Int32Array(coarseCount - NONE);
  for (const [at, kind] of [...new Set([...binary.parentKind, ...unary.parentKind])].entries()) bitOf[kind] = 1 << at;
  const asFirst = new Int32Array(symbolCount);
  const asLast = new Int32Array(symbolCount);
  asFirst[table.start] = -1;
  for (const rules of [unary.rule, binary.rule]) {
    for (let at = 0; at < rules.length; at++) {
      const bit = bitOf[kindOf[lhs[rules[at]]]];
      asFirst[children[firstChild[rules[at]]]] |= bit;
      asLast[children[firstChild[rules[at] + 1] - 1]] |= bit;
    }
  }
  return { kindOf, bitOf, asFirst, asLast, unary, binary };
}
