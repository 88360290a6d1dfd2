// From rules as they are written to a RuleTable: symbols get numbers, numbers become weights, repeats are merged.
import type { Mutable } from "../algebra/groups";
import { TOTAL, weightOf } from "../algebra/semiring";
import { type Problem, quote, refuse } from "../errors";
import { nearestName } from "../text/suggest";
import { type Conventions, treeLabels } from "./conventions";
import { requireLightestTrees } from "./cycles";
import type { DraftRule, RuleSymbol, WeightReading } from "./draft";
import { formatRule, type NumberedRule, type RuleTable } from "./rules";

export interface BuildSettings {
  readonly start: string;
  readonly anyStart?: boolean;
  readonly reading: WeightReading;
  readonly conventions: Conventions;
  readonly bareWords?: boolean;
  readonly repeats?: boolean;
  readonly file?: string;
  readonly notes?: readonly Problem[];
}

/** The hidden start symbol of `anyStart`. No file can give a category this name. */
const ANY_START = "any start";

class Symbols {
  readonly names: string[] = [];
  readonly categories = new Map<string, number>();
  private readonly words = new Map<string, number>();

  constructor(private readonly bareWords: boolean) {}

  category(name: string): number {
    return this.categories.get(name) ?? this.add(this.categories, name);
  }

  child(symbol: RuleSymbol): number {
    if (typeof symbol !== "string") return this.word(symbol.word);
    return this.bareWords ? (this.categories.get(symbol) ?? this.word(symbol)) : this.category(symbol);
  }

  private word(name: string): number {
    return this.words.get(name) ?? this.add(this.words, name);
  }

  private add(ids: Map<string, number>, name: string): number {
    ids.set(name, this.names.length);
    return this.names.push(name) - 1;
  }
}

/** A rule whose number may still grow, as its repeats are found. */
type GrowingRule = Mutable<NumberedRule>;

function sameSymbols(first: NumberedRule, second: NumberedRule): boolean {
  if (first.lhs !== second.lhs || first.rhs.length !== second.rhs.length) return false;
  return first.rhs.every((symbol, at) => symbol === second.rhs[at]);
}

/** Folds each repeat into the rule's first occurrence. An open hash table spares making a text key for every rule. */
function mergeRepeats(
  rules: GrowingRule[],
  onRepeat: (repeat: NumberedRule, first: NumberedRule) => void,
): GrowingRule[] {
  const shift = Math.clz32(rules.length + 1) - 1;
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  return rules.filter((rule, index) => {
    let hash = Math.imul(rule.lhs + 1, 0x9e3779b1);
    for (const symbol of rule.rhs) hash = Math.imul((hash ^ (hash >>> 15)) + symbol, 0x85ebca6b);
    let slot = hash >>> shift;
    while (slots[slot] >= 0 && !sameSymbols(rules[slots[slot]], rule)) slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) {
      slots[slot] = index;
      return true;
    }
    const first = rules[slots[slot]];
    first.probability += rule.probability;
    first.weight = TOTAL.plus(first.weight, rule.weight);
    onRepeat(rule, first);
    return false;
  });
}

function normalize(rules: GrowingRule[], categoryCount: number): void {
  const totals = new Float64Array(categoryCount);
  for (const { lhs, probability } of rules) totals[lhs] += probability;
  for (const rule of rules) rule.probability /= totals[rule.lhs] || 1;
}

function startOf(symbols: Symbols, rules: readonly DraftRule[], { start, file }: BuildSettings): number {
  if (rules.some(({ lhs }) => lhs === start)) return symbols.category(start);
  const guess = nearestName(start, [...symbols.categories.keys()]) ?? rules[0].lhs;
  const message = `no rule rewrites the start symbol ${quote(start)}; name another with --start, such as ${quote(guess)}`;
  return refuse(message, { file });
}

export function buildTable(drafts: readonly DraftRule[], settings: BuildSettings): RuleTable {
  const { reading, anyStart, file } = settings;
  const symbols = new Symbols(settings.bareWords ?? false);
  const parents = drafts.map(({ lhs }) => symbols.category(lhs));
  if (!settings.bareWords) {
    for (const { rhs } of drafts) for (const symbol of rhs) if (typeof symbol === "string") symbols.category(symbol);
  }
  const start = anyStart ? symbols.category(ANY_START) : startOf(symbols, drafts, settings);
  const categoryCount = symbols.names.length;
  const childrenOf = ({ rhs }: DraftRule): number[] => rhs.map((symbol) => symbols.child(symbol));
  const longRules = drafts.map((draft) => (draft.rhs.length > 1 ? childrenOf(draft) : undefined));
  const symbolCount = symbols.names.length;

  const written = drafts.map((draft, index): GrowingRule => {
    const { value = 1 } = draft;
    return {
      lhs: parents[index],
      rhs: longRules[index] ?? childrenOf(draft),
      probability: reading === "cost" ? 2 ** -value : value,
      weight: reading === "cost" ? value : weightOf(value),
      file: draft.file,
      line: draft.line,
    };
  });
  const hidden = anyStart ? [...settings.conventions.hidden, ANY_START] : settings.conventions.hidden;
  const conventions = { ...settings.conventions, hidden };
  const notes = [...(settings.notes ?? [])];
  const table = {
    names: symbols.names,
    categoryCount,
    symbolCount,
    start,
    conventions,
    hasBareWords: settings.bareWords,
    file,
    notes,
    rules: written,
  };

  const present = written.filter(({ weight }) => weight < Infinity);
  const rules = mergeRepeats(present, (repeat, first) => {
    if (settings.repeats) return;
    const message = `${quote(formatRule(first, table))} repeats line ${first.line}; the two are added`;
    notes.push({ file: repeat.file, line: repeat.line, message });
  });
  if (reading === "count") normalize(rules, categoryCount);
  if (reading !== "cost") for (const rule of rules) rule.weight = weightOf(rule.probability);
  if (anyStart) {
    treeLabels(symbols.names.slice(0, categoryCount), conventions).forEach((label, category) => {
      if (label !== undefined) rules.push({ lhs: start, rhs: [category], probability: 1, weight: 0 });
    });
  }
  table.rules = rules;
  requireLightestTrees(table);
  return table;
}
