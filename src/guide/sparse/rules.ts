// A binary grammar's rules, indexed so that a mask rules whole groups of them out at once.

import { wordOfRule } from "../../algebra/productions";
import type { RuleTable } from "../../grammar/rules";
import { groupByKey, groupItems, NONE, pick, pickDoubles } from "../../support/groups";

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

/** By rule: its first child, plus the number of symbols if it has two, or NONE for a word; and its last child. */
function childrenOfRules(table: RuleTable): Int32Array[] | undefined {
  const { lhs, firstChild, children, symbolCount } = table;
  const first = new Int32Array(lhs.length);
  const last = new Int32Array(lhs.length);
  for (let rule = 0; rule < lhs.length; rule++) {
    const at = firstChild[rule];
    const more = firstChild[rule + 1] - at - 1;
    if (more < 0 || more > 1) return undefined;
    const isLexical = wordOfRule(table, rule) !== NONE;
    first[rule] = isLexical ? NONE : children[at] + more * symbolCount;
    last[rule] = isLexical ? 0 : children[at + more];
  }
  return [first, last];
}

/** By symbol: the union of the bits that stand beside it. */
function unionsOf(symbols: Int32Array, bits: Int32Array, symbolCount: number): Int32Array {
  const unions = new Int32Array(symbolCount);
  for (let at = 0; at < symbols.length; at++) unions[symbols[at] % symbolCount] |= bits[at];
  return unions;
}

/** Where any of the columns changes, and their end. */
function changesOf(one: Int32Array, two: Int32Array, three: Int32Array): Int32Array {
  const changes = new Int32Array(one.length + 1);
  let count = 1;
  for (let at = 1; at < one.length; at++)
    if (one[at] !== one[at - 1] || two[at] !== two[at - 1] || three[at] !== three[at - 1]) changes[count++] = at;
  if (one.length > 0) changes[count++] = one.length;
  return changes.subarray(0, count);
}

/** Undefined if a rule has no child, or more than two. `coarseOf` is by category; NONE for one that is never pruned. */
export function keyedRules(table: RuleTable, coarseOf: ArrayLike<number>, coarseCount: number): KeyedRules | undefined {
  const { lhs, categoryCount, symbolCount } = table;
  const kindCount = coarseCount - NONE;
  const kindOf = new Int32Array(symbolCount).map((_, symbol) => (symbol < categoryCount ? coarseOf[symbol] - NONE : 0));
  const [first, last] = childrenOfRules(table) ?? [];
  if (!first) return undefined;
  const byRight = groupByKey(pick(kindOf, last), kindCount).members;
  const byParent = groupItems(byRight, pick(kindOf, pick(lhs, byRight)), kindCount).members;
  const rule = groupItems(byParent, pick(first, byParent), 2 * symbolCount).members;
  const [parent, left, right] = [lhs, first, last].map((column) => pick(column, rule));
  const [parentKinds, rightKinds] = [parent, right].map((column) => pick(kindOf, column));
  const firstEntry = changesOf(left, parentKinds, rightKinds);
  const [lefts, parentKind, rightKind] = [left, parentKinds, rightKinds].map((column) =>
    pick(column, firstEntry.subarray(0, -1)),
  );
  const firstGroup = groupByKey(lefts, 2 * symbolCount).first;
  const bitOf = new Int32Array(kindCount);
  for (const [at, kind] of [...new Set(parentKind)].entries()) bitOf[kind] = 1 << at;
  const asFirst = unionsOf(lefts, pick(bitOf, parentKind), symbolCount);
  const asLast = unionsOf(right, pick(bitOf, parentKinds), symbolCount);
  asFirst[table.start] = -1;
  const probability = pickDoubles(table.probability, rule);
  const unary = { firstGroup, parentKind, rightKind, firstEntry, rule, parent, right, probability };
  return { kindOf, bitOf, asFirst, asLast, unary, binary: { ...unary, firstGroup: firstGroup.subarray(symbolCount) } };
}
