// The one way to make a grammar's rules of another's. It works on ids, so new symbols need no names that say what they are.

import { childrenOf } from "../algebra/productions";
import { weightOf } from "../algebra/semiring";
import { distinctRules, numberSymbols } from "../grammar/build";
import { categoryTotals } from "../grammar/expected-counts";
import type { DraftRules } from "../grammar/rule-list";
import type { Rules, RuleTable } from "../grammar/rules";
import { alternativeOf } from "../grammar/rules";
import { symbolColumns } from "../grammar/symbols";
import { entryOf } from "../support/collections";
import { groupItems, NONE } from "../support/groups";
import { NumberList } from "../support/number-list";

/** Both forms of a rule's number, of which neither may be rounded. */
export interface RuleValue {
  readonly probability: number;
  readonly weight: number;
}

export const withProbability = (probability: number): RuleValue => ({ probability, weight: weightOf(probability) });
export const withWeight = (weight: number): RuleValue => ({ probability: 2 ** -weight, weight });

/** The new rules so far. They may use the old symbols, by their old ids. */
export class Rewriting {
  private readonly names: string[];
  private readonly isWord: boolean[];
  private readonly labels: (string | undefined)[];
  private readonly kinds: number[];
  private readonly parents = new NumberList<Int32Array>(Int32Array);
  private readonly firstChild = new NumberList<Int32Array>(Int32Array);
  private readonly children = new NumberList<Int32Array>(Int32Array);
  private readonly alternatives = new NumberList<Int32Array>(Int32Array);
  private readonly probabilities = new NumberList<Float64Array>(Float64Array);
  private readonly weights = new NumberList<Float64Array>(Float64Array);

  constructor(private readonly old: Rules) {
    this.names = [...old.names];
    this.isWord = old.names.map((_, symbol) => symbol >= old.categoryCount);
    this.labels = old.names.map((_, symbol) => old.labels[symbol]);
    this.kinds = [...old.kindOf];
    this.firstChild.push(0);
  }

  /** A new category, which is hidden unless it has a label. */
  category(name: string, label?: string): number {
    return this.symbol(name, false, label, 0);
  }

  word(name: string, kind = 0): number {
    return this.symbol(name, true, undefined, kind);
  }

  /** `origin` is the old rule whose place and marks it has. */
  add(lhs: number, rhs: Iterable<number>, { probability, weight }: RuleValue, origin = NONE): void {
    this.parents.push(lhs);
    for (const child of rhs) this.children.push(child);
    this.firstChild.push(this.children.length);
    this.probabilities.push(probability);
    this.weights.push(weight);
    this.alternatives.push(alternativeOf(this.old, origin) ?? NONE);
  }

  /** An old rule with its own weight, and perhaps other symbols. */
  keep(rule: number, lhs = this.old.lhs[rule], rhs: Iterable<number> = childrenOf(this.old, rule)): void {
    this.add(lhs, rhs, { probability: this.old.probability[rule], weight: this.old.weight[rule] }, rule);
  }

  /** Rules that have become equal are added up, and symbols that no rule has are dropped. `idOf` gives the others' new ids. */
  finish(): { rules: Rules; idOf: (symbol: number) => number } {
    const used = new Map<number, number>();
    const compact = (symbols: Int32Array): Int32Array =>
      symbols.map((symbol) => entryOf(used, symbol, () => used.size));
    const parents = compact(this.parents.view());
    const children = compact(this.children.view());
    const symbols = [...used.keys()];
    const draft: DraftRules = {
      names: symbols.map((symbol) => this.names[symbol]),
      isWord: symbols.map((symbol) => this.isWord[symbol]),
      parents,
      children,
      firstChild: this.firstChild.view(),
      values: this.probabilities.view(),
      alternativeOf: this.alternatives.view(),
      places: this.old.places,
    };
    const { numbers, ...numbering } = numberSymbols(draft);
    const { ruleOf, ...columns } = distinctRules(draft, { numbers, ...numbering }, this.weights.view());
    const inOrder = new Array<number>(symbols.length);
    for (const [at, symbol] of symbols.entries()) inOrder[numbers[at]] = symbol;
    const categories = inOrder.slice(0, numbering.categoryCount);
    const wasHidden = new Set(this.old.conventions.hidden);
    const hidden = categories
      .filter((own) => (own < this.old.names.length ? wasHidden.has(this.names[own]) : !this.labels[own]))
      .map((own) => this.names[own]);
    const conventions = { ...this.old.conventions, hidden };
    const labels = categories.map((category) => this.labels[category]);
    const kinds = Uint8Array.from(inOrder, (symbol) => this.kinds[symbol]);
    const written = ruleOf.map((rule, at) => (draft.alternativeOf[at] === NONE ? NONE : rule));
    const rules: Rules = {
      ...this.old,
      ...numbering,
      ...columns,
      ...symbolColumns(numbering, conventions, labels, kinds),
      alternatives: groupItems(draft.alternativeOf, written, columns.lhs.length),
      conventions,
    };
    return { rules, idOf: (symbol) => numbers[used.get(symbol) ?? NONE] ?? NONE };
  }

  private symbol(name: string, isWord: boolean, label: string | undefined, kind: number): number {
    this.isWord.push(isWord);
    this.labels.push(label);
    this.kinds.push(kind);
    return this.names.push(name) - 1;
  }
}

/** The table whose rules `fill` adds. It has the same start symbol. */
export function rewrite(table: RuleTable, fill: (rewriting: Rewriting) => void): RuleTable {
  const rewriting = new Rewriting(table);
  fill(rewriting);
  // The start symbol must be there even if it has no rule. One of probability 0 is dropped again.
  rewriting.add(table.start, [], withProbability(0));
  const { rules, idOf } = rewriting.finish();
  return { ...rules, start: idOf(table.start), startChoice: table.startChoice };
}

/** The same grammar with other numbers, which are taken as counts. A rule whose count is 0 is dropped. */
export function withCounts(table: RuleTable, counts: Float64Array): RuleTable {
  const totals = categoryTotals({ ...table, probability: counts });
  const counted = rewrite(table, (rewriting) => {
    counts.forEach((count, rule) => {
      const lhs = table.lhs[rule];
      if (count > 0) rewriting.add(lhs, childrenOf(table, rule), withProbability(count / totals[lhs]), rule);
    });
  });
  return { ...counted, reading: "count", notes: [], conventions: { ...counted.conventions, unweighted: undefined } };
}
