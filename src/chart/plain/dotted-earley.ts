// Earley's algorithm (1970) over dotted rules, with weights (Stolcke 1995), as a textbook has it: no look-ahead.

import Heap from "mnemonist/heap";
import { childrenOf, wordOfRule } from "../../algebra/productions";
import { onGrid } from "../../algebra/semiring";
import type { ChartItem } from "../../forest/chart";
import type { Grammar } from "../../grammar/grammar";
import { isLexical, type NumberedRule, type RuleTable, ruleAt } from "../../grammar/rules";
import type { Budget } from "../../support/budget";
import { entryOf } from "../../support/collections";
import type { Groups } from "../../support/groups";
import { groupItems, membersOf, NONE, pick } from "../../support/groups";
import type { Lattice } from "../../text/lattice";
import type { LexicalEntry } from "../../text/lexicon";

/** A rule with a dot before child number `dot`. */
export interface DottedRule {
  readonly id: number;
  readonly rule: NumberedRule;
  readonly dot: number;
  /** The same rule with the dot moved on; undefined once it is at the end. */
  readonly next?: DottedRule;
}

/** The rule's children before the dot cover the words from `start` to the item's column. */
export interface Item {
  readonly dotted: DottedRule;
  readonly start: number;
  weight: number;
  step: ChartItem["step"];
}

/** A category that covers the words from `start` to its column. */
interface Constituent {
  readonly category: number;
  readonly start: number;
  readonly weight: number;
}

const ITEM_BYTES = 160;
const COLUMN_BYTES = 2000;

export class Column {
  readonly items: Item[] = [];
  /** By start and dotted rule, so that a duplicate is found at once. */
  readonly byStart = new Map<number, Map<number, Item>>();
  /** The items whose dot stands before each symbol. */
  readonly customers = new Map<number, Item[]>();
  /** By start and category: the weight that was last attached. */
  readonly attached = new Map<number, Map<number, number>>();
  /** Items that are new or have become lighter. */
  readonly agenda: Item[] = [];
  /**
   * Constituents wait here and leave shortest first, then lightest first. So each is attached once, with its final
   * weight, and no lighter duplicate can turn up late. (A rule of negative weight can cause a second turn.)
   */
  readonly finished = new Heap<Constituent>((a, b) => b.start - a.start || a.weight - b.weight);
}

export class DottedGrammar {
  readonly table: RuleTable;
  private readonly byCategory: Groups;
  /** By the rule's id; or by the rule itself, if the table does not have it. Each is made when it is first predicted. */
  private readonly firstDots = new Map<number | NumberedRule, DottedRule>();
  private dottedCount = 0;

  constructor(grammar: Grammar) {
    this.table = grammar.table;
    this.byCategory = groupItems(
      grammar.usefulRules,
      pick(this.table.lhs, grammar.usefulRules),
      this.table.categoryCount,
    );
  }

  /** Gives the rules that a category is predicted with: all, or those whose words the sentence has. */
  rulesFor(words: readonly LexicalEntry[], skipping: boolean): (category: number) => readonly DottedRule[] {
    const { table, firstDots } = this;
    const present = new Set(words.flatMap((entry) => entry.words));
    const fits = (id: number): boolean =>
      wordOfRule(table, id) === NONE &&
      childrenOf(table, id).every((symbol) => symbol < table.categoryCount || present.has(symbol));
    const lexical = new Map<number, DottedRule[]>();
    for (const word of new Set(words))
      for (const rule of word.rules) entryOf(lexical, rule.lhs, () => []).push(this.firstDotOf(rule));
    const known = new Map<number, DottedRule[]>();
    return (category) =>
      entryOf(known, category, () => {
        const ids = membersOf(this.byCategory, category).filter((id) => !skipping || fits(id));
        const own = Array.from(ids, (id) => firstDots.get(id) ?? this.firstDotOf(ruleAt(table, id)));
        return [...new Set(own.concat(lexical.get(category) ?? []))];
      });
  }

  firstDotOf(rule: NumberedRule): DottedRule {
    return entryOf(this.firstDots, rule.id === NONE ? rule : rule.id, () => this.addDots(rule));
  }

  private addDots(rule: NumberedRule): DottedRule {
    let dotted: DottedRule = { id: this.dottedCount++, rule, dot: rule.rhs.length, next: undefined };
    while (dotted.dot > 0) dotted = { id: this.dottedCount++, rule, dot: dotted.dot - 1, next: dotted };
    return dotted;
  }
}

export class DottedEarley {
  readonly columns: Column[] = [];
  private readonly rulesOf: (category: number) => readonly DottedRule[];
  private readonly table: RuleTable;

  constructor(
    private readonly grammar: DottedGrammar,
    { words }: Lattice,
    private readonly budget: Budget,
    tracing: boolean,
  ) {
    this.table = grammar.table;
    this.rulesOf = grammar.rulesFor(words, !tracing);
    for (let position = 0; position <= words.length; position++) {
      const column = new Column();
      this.columns.push(column);
      if (position === 0) this.predict(this.table.start, 0);
      else this.scan(words[position - 1], position);
      this.processColumn(position);
      budget.spend(1, COLUMN_BYTES);
      budget.endColumn(position, words);
    }
  }

  private processColumn(position: number): void {
    const { agenda, finished } = this.columns[position];
    for (;;) {
      // The agenda grows while it is read.
      for (const item of agenda) this.process(item, position);
      agenda.length = 0;
      const constituent = finished.pop();
      if (!constituent) return;
      this.attach(constituent, position);
    }
  }

  private process({ dotted, start, weight }: Item, position: number): void {
    const column = this.columns[position];
    const { rule, dot, next } = dotted;
    if (!next) {
      column.finished.push({ category: rule.lhs, start, weight });
      return;
    }
    const awaited = rule.rhs[dot];
    if (awaited >= this.table.categoryCount) return;
    this.predict(awaited, position);
    // An empty constituent may have been attached before this customer arrived.
    const empty = column.attached.get(position)?.get(awaited);
    if (empty !== undefined) this.add(next, start, position, weight + empty, "attach");
  }

  // PREDICT: [i, X -> α . B β, j] gives [j, B -> . γ, j] for each rule of B, once a column.
  private predict(category: number, position: number): void {
    const rules = this.rulesOf(category);
    if (rules.length === 0 || this.columns[position].byStart.get(position)?.has(rules[0].id)) return;
    for (const dotted of rules) this.add(dotted, position, position, onGrid(dotted.rule.weight), "predict");
  }

  // SCAN: [i, X -> α . w β, j - 1] and the word w give [i, X -> α w . β, j].
  private scan({ words, rules, symbols }: LexicalEntry, position: number): void {
    const lexical = new Set(rules.map((rule) => this.grammar.firstDotOf(rule)));
    for (const word of new Set(words)) {
      for (const { dotted, start, weight } of this.columns[position - 1].customers.get(word) ?? []) {
        // A tag that came with the word rules out its other uses.
        const allowed = isLexical(dotted.rule, this.table) ? lexical.has(dotted) : symbols.includes(word);
        if (allowed) this.add(dotted.next as DottedRule, start, position, weight, "scan");
      }
    }
  }

  // ATTACH: [i, X -> α . B β, k] and [k, B -> γ ., j] give [i, X -> α B . β, j].
  private attach({ category, start, weight }: Constituent, position: number): void {
    const attached = entryOf(this.columns[position].attached, start, () => new Map<number, number>());
    if (weight >= (attached.get(category) ?? Infinity)) return;
    attached.set(category, weight);
    const customers = this.columns[start].customers.get(category) ?? [];
    this.budget.spend(customers.length);
    for (const customer of customers) {
      this.add(customer.dotted.next as DottedRule, customer.start, position, customer.weight + weight, "attach");
    }
  }

  /** Adds an item, or lowers the weight of the one that is there. */
  private add(dotted: DottedRule, start: number, position: number, weight: number, step: Item["step"]): void {
    const column = this.columns[position];
    const peers = entryOf(column.byStart, start, newPeers);
    let item = peers.get(dotted.id);
    if (item && item.weight <= weight) return;
    if (!item) {
      item = { dotted, start, weight, step };
      peers.set(dotted.id, item);
      column.items.push(item);
      if (dotted.next) entryOf(column.customers, dotted.rule.rhs[dotted.dot], newCustomers).push(item);
      this.budget.spend(1, ITEM_BYTES);
    }
    item.weight = weight;
    item.step = step;
    column.agenda.push(item);
  }
}

const newPeers = (): Map<number, Item> => new Map();
const newCustomers = (): Item[] => [];
