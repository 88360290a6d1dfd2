// What every LR automaton is made of (Knuth 1965). An *item* is a production with a dot, and has the set of terminals that may
// follow the production there. Under `S -> A 'x'` and `A -> 'a'`, the items before and after an 'a' are
//
//     S -> . A 'x'  {end}     A -> . 'a'  {x}          and          A -> 'a' .  {x}

import type { Productions } from "../algebra/productions";
import { childrenOf } from "../algebra/productions";
import { entryOf } from "../support/collections";
import { NONE, pick } from "../support/groups";
import { emptyRules } from "./rules";

/** Equal sets are one object, so a grammar with a large vocabulary holds few. */
export interface TerminalSet {
  readonly id: number;
  readonly members: ReadonlySet<number>;
}

export interface LrItem {
  readonly id: number;
  /** The production's id and category; NONE for one that is added above a start symbol. */
  readonly production: number;
  readonly lhs: number;
  /** The number of children before the dot. */
  readonly dot: number;
  /** The child after the dot, and the item with the dot moved over it; NONE and undefined at the end. */
  readonly symbol: number;
  readonly next?: LrItem;
  /** The terminals that the children after the dot can begin with, once that is known, and whether all can be empty. */
  first?: TerminalSet;
  readonly isNullable: boolean;
}

export type ItemSet = Map<LrItem, TerminalSet>;

export class LrItems {
  readonly nullable: ReadonlySet<number>;
  /** By category: its productions, with the dot in front. */
  readonly starts: LrItem[][];
  private readonly firsts: TerminalSet[] = [];
  private readonly sets = new Map<string, TerminalSet>();
  private readonly unions = new Map<string, TerminalSet>();
  private readonly pairs = new Map<number, TerminalSet>();
  private itemCount = 0;

  /** Each of the productions `ids` must be able to finish. */
  constructor(
    readonly productions: Productions,
    ids: Int32Array,
  ) {
    const { categoryCount, lhs } = productions;
    this.nullable = new Set(pick(lhs, emptyRules(productions, ids)));
    this.starts = Array.from({ length: categoryCount }, () => []);
    for (const id of ids) this.starts[lhs[id]].push(this.itemsOf(id, lhs[id], childrenOf(productions, id)));
  }

  /** The item that awaits a whole text of this category. */
  above(start: number): LrItem {
    return this.itemsOf(NONE, NONE, [start]);
  }

  setOf(terminals: Iterable<number>): TerminalSet {
    const sorted = Int32Array.from(new Set(terminals)).sort();
    return entryOf(this.sets, sorted.join(), () => ({ id: this.sets.size, members: new Set(sorted) }));
  }

  union(sets: Iterable<TerminalSet>): TerminalSet {
    const parts = [...new Set(sets)];
    if (parts.length === 1) return parts[0];
    const key = Int32Array.from(parts, ({ id }) => id).sort();
    return entryOf(this.unions, key.join(), () => this.setOf(parts.flatMap(({ members }) => [...members])));
  }

  /** The same, quickly enough for each token of a text. */
  unionOfTwo(first: TerminalSet, second: TerminalSet): TerminalSet {
    return entryOf(this.pairs, first.id * 2 ** 24 + second.id, () => this.union([first, second]));
  }

  /** The terminals that the symbol can begin with. */
  firstOfSymbol(symbol: number): TerminalSet {
    if (this.firsts[symbol]) return this.firsts[symbol];
    const corners = new Set([symbol]);
    for (const corner of corners)
      for (const item of this.starts[corner] ?? []) for (const own of this.cornersOf(item)) corners.add(own);
    this.firsts[symbol] = this.setOf([...corners].filter((corner) => corner >= this.starts.length));
    return this.firsts[symbol];
  }

  firstOf(item: LrItem): TerminalSet {
    item.first ??= this.union(this.cornersOf(item).map((symbol) => this.firstOfSymbol(symbol)));
    return item.first;
  }

  /** The terminals that can come after the dot of any of the items. */
  expectedBy(items: ItemSet): TerminalSet {
    return this.union(
      [...items].flatMap(([item, follow]) => [this.firstOf(item), ...(item.isNullable ? [follow] : [])]),
    );
  }

  // PREDICT: [A -> α . B β, L] gives [B -> . γ, the terminals that begin β L].
  closureOf(kernel: ItemSet): ItemSet {
    const partsOf = new Map<number, Set<TerminalSet>>();
    const changed = new Set<number>();
    const predict = ({ symbol, next }: LrItem, follow: Iterable<TerminalSet>): void => {
      if (!next || symbol >= this.starts.length) return;
      const parts = entryOf(partsOf, symbol, () => new Set());
      const before = parts.size;
      parts.add(this.firstOf(next));
      if (next.isNullable) for (const part of follow) parts.add(part);
      if (parts.size > before) changed.add(symbol);
    };
    for (const [item, follow] of kernel) predict(item, [follow]);
    // What is added to a set while it is read is read too.
    for (const category of changed) {
      changed.delete(category);
      for (const item of this.starts[category]) predict(item, partsOf.get(category) ?? []);
    }
    const items = new Map(kernel);
    for (const [category, parts] of partsOf) {
      const follow = this.union(parts);
      for (const item of this.starts[category]) items.set(item, follow);
    }
    return items;
  }

  /** The children after the dot that can have the first word. */
  private cornersOf(item: LrItem): number[] {
    const corners: number[] = [];
    for (let rest = item; rest.next; rest = rest.next) {
      corners.push(rest.symbol);
      if (!this.nullable.has(rest.symbol)) break;
    }
    return corners;
  }

  private itemsOf(production: number, lhs: number, children: ArrayLike<number>): LrItem {
    let next: LrItem | undefined;
    for (let dot = children.length; dot >= 0; dot--) {
      const symbol = next ? children[dot] : NONE;
      const isNullable = !next || (next.isNullable && this.nullable.has(symbol));
      next = { id: this.itemCount++, production, lhs, dot, symbol, next, first: undefined, isNullable };
    }
    return next as LrItem;
  }
}

/** By symbol: the items that moving the dot over it gives. */
export function movesOf(items: ItemSet): Map<number, ItemSet> {
  const moves = new Map<number, ItemSet>();
  for (const [item, follow] of items)
    if (item.next) entryOf(moves, item.symbol, () => new Map()).set(item.next, follow);
  return moves;
}
