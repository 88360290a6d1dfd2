// From rules as they are written to a RuleTable: symbols get numbers, numbers become weights, repeats are merged.

import { TOTAL, weightOf } from "../algebra/semiring";
import type { Mutable } from "../support/collections";
import { type Problem, quote, refuse } from "../support/errors";
import { nearestName } from "../support/suggest";
import { type Conventions, treeLabels } from "./conventions";
import { requireLightestTrees } from "./cycles";
import type { WeightReading } from "./draft";
import type { Header } from "./header";
import type { RuleList } from "./rule-list";
import { formatRule, type NumberedRule, type RuleTable } from "./rules";

export interface BuildSettings {
  readonly start: string;
  readonly anyStart?: boolean;
  readonly reading: WeightReading;
  readonly normalize?: boolean;
  readonly conventions: Conventions;
  readonly bareWords?: boolean;
  readonly repeats?: boolean;
  /** The names that a writer had to change. */
  readonly realNames?: Pick<Header, "categories" | "words">;
  readonly file?: string;
  readonly notes?: readonly Problem[];
}

/** The hidden start symbol that leads to several categories. No file can give a category this name. */
const ANY_START = "any start";

interface Numbering {
  readonly names: string[];
  readonly categoryCount: number;
  readonly symbolCount: number;
  /** By the list's symbol. */
  readonly numbers: Int32Array;
}

/** Puts the symbols in the order of `RuleTable.names`. */
function numberSymbols(list: RuleList, { bareWords, realNames }: BuildSettings, addsStart: boolean): Numbering {
  const { parents, children, firstChild, isWord } = list;
  const names: string[] = [];
  const numbers = new Int32Array(list.names.length).fill(-1);
  let renamed = realNames?.categories;
  const add = (symbol: number): void => {
    numbers[symbol] =
      names.push((renamed?.size ? renamed.get(list.names[symbol]) : undefined) ?? list.names[symbol]) - 1;
  };
  for (let rule = 0; rule < parents.length; rule++) if (numbers[parents[rule]] < 0) add(parents[rule]);
  if (!bareWords) for (const symbol of numbers.keys()) if (numbers[symbol] < 0 && !isWord[symbol]) add(symbol);
  if (addsStart) names.push(ANY_START);
  const categoryCount = names.length;
  renamed = realNames?.words;
  for (let rule = 0; rule < parents.length; rule++) {
    const end = firstChild[rule + 1];
    if (end - firstChild[rule] < 2) continue;
    for (let at = firstChild[rule]; at < end; at++) if (numbers[children[at]] < 0) add(children[at]);
  }
  const symbolCount = names.length;
  for (let symbol = 0; symbol < numbers.length; symbol++) if (numbers[symbol] < 0) add(symbol);
  return { names, categoryCount, symbolCount, numbers };
}

/** A rule whose number may still grow, as its repeats are found. */
type GrowingRule = Mutable<NumberedRule>;

function sameSymbols(first: NumberedRule, second: NumberedRule): boolean {
  if (first.lhs !== second.lhs || first.rhs.length !== second.rhs.length) return false;
  return first.rhs.every((symbol, at) => symbol === second.rhs[at]);
}

/** Keeps each rule's first occurrence. An open hash table spares making a text key for every rule. */
function mergeRepeats(
  rules: GrowingRule[],
  onRepeat: (repeat: NumberedRule, first: GrowingRule) => void,
): GrowingRule[] {
  const shift = Math.clz32(rules.length + 1) - 1;
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  return rules.filter((rule, index) => {
    const { lhs, rhs } = rule;
    let hash = Math.imul(lhs + 1, 0x9e3779b1);
    for (let at = 0; at < rhs.length; at++) hash = Math.imul((hash ^ (hash >>> 15)) + rhs[at], 0x85ebca6b);
    let slot = hash >>> shift;
    while (slots[slot] >= 0 && !sameSymbols(rules[slots[slot]], rule)) slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) {
      slots[slot] = index;
      return true;
    }
    onRepeat(rule, rules[slots[slot]]);
    return false;
  });
}

function normalize(rules: GrowingRule[], categoryCount: number): void {
  const totals = new Float64Array(categoryCount);
  for (const { lhs, probability } of rules) totals[lhs] += probability;
  for (const rule of rules) {
    rule.probability /= totals[rule.lhs] || 1;
    rule.weight = weightOf(rule.probability);
  }
}

/** Costs can be too large to have a probability that a double holds. */
function normalizeWeights(rules: GrowingRule[], categoryCount: number): void {
  const totals = new Float64Array(categoryCount).fill(Infinity);
  for (const { lhs, weight } of rules) totals[lhs] = TOTAL.plus(totals[lhs], weight);
  for (const rule of rules) {
    rule.weight -= totals[rule.lhs];
    rule.probability = 2 ** -rule.weight;
  }
}

/** The start symbol; or else the categories that a hidden one is to lead to: all, or those that trees show as `start`. */
function startOf(
  { names, categoryCount, numbers }: Numbering,
  list: RuleList,
  settings: BuildSettings,
): number | number[] {
  const { start, anyStart, conventions, file } = settings;
  const found = names.indexOf(start);
  if (!anyStart && list.parents.some((parent) => numbers[parent] === found)) return found;
  const categories = names.slice(0, categoryCount);
  const labels = treeLabels(categories, conventions);
  const fitting = [...labels.keys()].filter((at) =>
    anyStart ? labels[at] !== undefined : at !== found && labels[at] === start,
  );
  if (fitting.length > 0) return fitting;
  const guess = nearestName(start, categories) ?? names[0];
  const message = `no rule rewrites the start symbol ${quote(start)}; name another with --start, such as ${quote(guess)}`;
  return refuse(message, { file });
}

/** Leaves out the rules of probability 0. */
function numberRules(list: RuleList, numbers: Int32Array, areCosts: boolean): GrowingRule[] {
  const { parents, firstChild, values, files, lines } = list;
  const children = list.children.map((symbol) => numbers[symbol]);
  const rules: GrowingRule[] = [];
  for (let rule = 0; rule < parents.length; rule++) {
    const weight = areCosts ? values[rule] : weightOf(values[rule]);
    if (weight === Infinity) continue;
    rules.push({
      lhs: numbers[parents[rule]],
      rhs: children.slice(firstChild[rule], firstChild[rule + 1]),
      probability: areCosts ? 2 ** -weight : values[rule],
      weight,
      file: files[rule],
      line: lines[rule],
    });
  }
  return rules;
}

export function buildTable(list: RuleList, settings: BuildSettings): RuleTable {
  const { reading, anyStart, file, bareWords: hasBareWords } = settings;
  const numbering = numberSymbols(list, settings, false);
  const starts = startOf(numbering, list, settings);
  const isOneStart = typeof starts === "number";
  const { names, categoryCount, symbolCount, numbers } = isOneStart ? numbering : numberSymbols(list, settings, true);
  const start = isOneStart ? starts : categoryCount - 1;
  const hidden = isOneStart ? settings.conventions.hidden : [...settings.conventions.hidden, ANY_START];
  const conventions = { ...settings.conventions, hidden };
  const notes = [...(settings.notes ?? [])];
  const rules = mergeRepeats(numberRules(list, numbers, reading === "cost"), (repeat, first) => {
    first.probability += repeat.probability;
    first.weight = reading === "cost" ? TOTAL.plus(first.weight, repeat.weight) : weightOf(first.probability);
    if (settings.repeats) return;
    const message = `${quote(formatRule(first, names))} repeats line ${first.line}; the two are added`;
    notes.push({ file: repeat.file, line: repeat.line, message });
  });
  if (reading === "count") normalize(rules, categoryCount);
  else if (settings.normalize) normalizeWeights(rules, categoryCount);
  if (!isOneStart) {
    const probability = anyStart ? 1 : 1 / starts.length;
    for (const category of starts)
      rules.push({ lhs: start, rhs: [category], probability, weight: weightOf(probability) });
  }
  const table = { names, categoryCount, symbolCount, start, conventions, hasBareWords, file, notes, rules };
  requireLightestTrees(table);
  return table;
}
