// From rules as they are written to their table: symbols get numbers, numbers become weights, repeats are merged.

import type { Productions } from "../algebra/productions";
import { TOTAL, weightOf } from "../algebra/semiring";
import { type Problem, quote } from "../support/errors";
import { groupItems, NONE } from "../support/groups";
import type { Conventions } from "./conventions";
import { categoryTotals } from "./expected-counts";
import type { DraftRules } from "./rule-list";
import { placeOfAlternative } from "./rule-list";
import type { Rules, WeightReading } from "./rules";
import { formatRule, placeOfRule, ruleAt } from "./rules";
import { symbolColumns } from "./symbols";

export interface BuildSettings {
  readonly reading: WeightReading;
  readonly conventions: Conventions;
  readonly bareWords?: boolean;
  readonly repeats?: boolean;
  /** The names that a writer had to change. */
  readonly realNames?: Record<"categories" | "words", ReadonlyMap<string, string>>;
  readonly file?: string;
  readonly notes?: readonly Problem[];
}

export interface Numbering extends Pick<Rules, "names" | "definedCount" | "categoryCount" | "symbolCount"> {
  /** By the draft's symbol. */
  readonly numbers: Int32Array;
}

/** Puts the symbols in the order of `Rules.names`. */
export function numberSymbols(
  draft: DraftRules,
  { bareWords, realNames }: Pick<BuildSettings, "bareWords" | "realNames"> = {},
): Numbering {
  const { parents, children, firstChild, isWord } = draft;
  const names: string[] = [];
  const numbers = new Int32Array(draft.names.length).fill(NONE);
  let renamed = realNames?.categories;
  const add = (symbol: number): void => {
    numbers[symbol] =
      names.push((renamed?.size ? renamed.get(draft.names[symbol]) : undefined) ?? draft.names[symbol]) - 1;
  };
  for (let rule = 0; rule < parents.length; rule++) if (numbers[parents[rule]] < 0) add(parents[rule]);
  const definedCount = names.length;
  if (!bareWords) for (const symbol of numbers.keys()) if (numbers[symbol] < 0 && !isWord[symbol]) add(symbol);
  const categoryCount = names.length;
  renamed = realNames?.words;
  for (let rule = 0; rule < parents.length; rule++) {
    const end = firstChild[rule + 1];
    if (end - firstChild[rule] < 2) continue;
    for (let at = firstChild[rule]; at < end; at++) if (numbers[children[at]] < 0) add(children[at]);
  }
  const symbolCount = names.length;
  for (let symbol = 0; symbol < numbers.length; symbol++) if (numbers[symbol] < 0) add(symbol);
  return { names, definedCount, categoryCount, symbolCount, numbers };
}

function haveSameChildren({ firstChild, children }: Productions, first: number, second: number): boolean {
  const length = firstChild[first + 1] - firstChild[first];
  if (length !== firstChild[second + 1] - firstChild[second]) return false;
  for (let at = 0; at < length; at++)
    if (children[firstChild[first] + at] !== children[firstChild[second] + at]) return false;
  return true;
}

type Columns = Productions & Pick<Rules, "probability">;

/**
 * Leaves out the rules of probability 0, and adds each repeat to its rule's first occurrence. `ruleOf` gives each
 * drafted rule's id, or NONE. The draft's values are probabilities, unless it comes with `costs`.
 * An open hash table of the rules so far spares making a text key for each.
 */
export function distinctRules(
  draft: DraftRules,
  { numbers, categoryCount }: Numbering,
  costs?: Float64Array,
): Columns & { ruleOf: Int32Array } {
  const { parents, values } = draft;
  const size = parents.length;
  const lhs = new Int32Array(size);
  const firstChild = new Int32Array(size + 1);
  const ruleOf = new Int32Array(size).fill(NONE);
  const probability = new Float64Array(size);
  const weight = new Float64Array(size);
  const children = new Int32Array(draft.children.length);
  const columns = { categoryCount, lhs, firstChild, children, weight };
  // Each category has its own part of the table, at most half full, which stays in the cache while its rules are read.
  const firstSlot = new Int32Array(categoryCount + 1);
  for (let drafted = 0; drafted < size; drafted++) firstSlot[numbers[parents[drafted]] + 1] += 2;
  for (let category = 0; category < categoryCount; category++) firstSlot[category + 1] += firstSlot[category];
  const slots = new Int32Array(2 * size).fill(NONE);
  let count = 0;
  for (let drafted = 0; drafted < size; drafted++) {
    weight[count] = costs ? costs[drafted] : weightOf(values[drafted]);
    if (weight[count] === Infinity) continue;
    probability[count] = values[drafted];
    lhs[count] = numbers[parents[drafted]];
    let hash = 1;
    let end = firstChild[count];
    for (let at = draft.firstChild[drafted]; at < draft.firstChild[drafted + 1]; at++) {
      children[end] = numbers[draft.children[at]];
      hash = Math.imul((hash ^ (hash >>> 15)) + children[end++], 0x85ebca6b);
    }
    firstChild[count + 1] = end;
    const low = firstSlot[lhs[count]];
    const high = firstSlot[lhs[count] + 1];
    let slot = low + ((hash >>> 2) % (high - low));
    while (slots[slot] !== NONE && !haveSameChildren(columns, slots[slot], count))
      slot = slot + 1 < high ? slot + 1 : low;
    const first = slots[slot];
    if (first === NONE) slots[slot] = count++;
    else {
      probability[first] += probability[count];
      weight[first] = costs ? TOTAL.plus(weight[first], costs[drafted]) : weightOf(probability[first]);
    }
    ruleOf[drafted] = slots[slot];
  }
  return {
    categoryCount,
    lhs: lhs.subarray(0, count),
    firstChild: firstChild.subarray(0, count + 1),
    children: children.subarray(0, firstChild[count]),
    probability: probability.subarray(0, count),
    weight: weight.subarray(0, count),
    ruleOf,
  };
}

function repeatNotes(rules: Rules, { alternativeOf }: DraftRules, ruleOf: Int32Array): Problem[] {
  const notes: Problem[] = [];
  // Ids are given in order, so a rule that is not the next new one was there before.
  for (let drafted = 0, next = 0; drafted < ruleOf.length; drafted++) {
    const rule = ruleOf[drafted];
    if (rule === next) next++;
    else if (rule !== NONE) {
      const message = `${quote(formatRule(ruleAt(rules, rule), rules.names))} repeats line ${placeOfRule(rules, rule).line}; the two are added`;
      notes.push({ ...placeOfAlternative(rules.places, alternativeOf[drafted]), message });
    }
  }
  return notes;
}

function normalizeCounts(columns: Columns): void {
  const { lhs, probability, weight } = columns;
  const totals = categoryTotals(columns);
  for (let rule = 0; rule < lhs.length; rule++) {
    probability[rule] /= totals[lhs[rule]] || 1;
    weight[rule] = weightOf(probability[rule]);
  }
}

/** Works on the weights, as costs can be too large to have a probability that a double holds. */
export function normalized(rules: Rules): Rules {
  if (rules.reading === "count") return rules;
  const { lhs } = rules;
  const totals = new Float64Array(rules.categoryCount).fill(Infinity);
  for (let rule = 0; rule < lhs.length; rule++) totals[lhs[rule]] = TOTAL.plus(totals[lhs[rule]], rules.weight[rule]);
  const weight = rules.weight.map((own, rule) => own - totals[lhs[rule]]);
  return { ...rules, weight, probability: weight.map((own) => 2 ** -own) };
}

export function buildRules(draft: DraftRules, settings: BuildSettings): Rules {
  const { reading, conventions, file, bareWords: hasBareWords, notes = [] } = settings;
  const numbering = numberSymbols(draft, settings);
  const { ruleOf, ...columns } =
    reading === "cost"
      ? distinctRules({ ...draft, values: draft.values.map((cost) => 2 ** -cost) }, numbering, draft.values)
      : distinctRules(draft, numbering);
  if (reading === "count") normalizeCounts(columns);
  const { names, definedCount, symbolCount } = numbering;
  const rules: Rules = {
    ...columns,
    ...symbolColumns(numbering, conventions),
    names,
    definedCount,
    symbolCount,
    alternatives: groupItems(draft.alternativeOf, ruleOf, columns.lhs.length),
    places: draft.places,
    conventions,
    reading,
    hasBareWords,
    file,
    notes,
  };
  const hasRepeats = !settings.repeats && columns.lhs.length < ruleOf.length;
  return hasRepeats ? { ...rules, notes: notes.concat(repeatNotes(rules, draft, ruleOf)) } : rules;
}
