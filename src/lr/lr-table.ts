// Knuth's (1965) LR(1) automaton, of which a state is built only when a parse first comes to it (Heering, Klint and Rekers 1990).
// So any grammar is ready at once, and a conflict is no error: a state simply has several moves.
//
// An *item* is a production with a dot, and has the set of terminals that may follow the production there. A state holds the
// items that the symbols so far leave possible. Under `S -> A 'x'` and `A -> 'a'`, the first state and its successor on 'a' are
//
//     S -> . A 'x'  {end}     A -> . 'a'  {x}          and          A -> 'a' .  {x}
//
// These sets are exact: if all productions can finish, some sentence goes on with each terminal that a state expects.
// A set is a bigint with a bit for each terminal.

import type { Productions } from "../algebra/productions";
import { childrenOf } from "../algebra/productions";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";

export interface LrItem {
  readonly id: number;
  /** The production's id and category; NONE for the one that is added above the start symbol. */
  readonly production: number;
  readonly lhs: number;
  /** The number of children before the dot. */
  readonly dot: number;
  /** The child after the dot, and the item with the dot moved over it; NONE and undefined at the end. */
  readonly symbol: number;
  readonly next?: LrItem;
}

type Kernel = Map<LrItem, bigint>;

export class LrState {
  /** By symbol: the kernel of the successor. */
  readonly moves = new Map<number, Kernel>();
  /** The terminals that may come next, with the end. */
  expected = 0n;
  private readonly finished: [LrItem, bigint][] = [];
  private readonly successors: (LrState | null | undefined)[] = [];
  private readonly onlyMoves: (LrState | LrItem | null | undefined)[] = [];
  private readonly reductions: (LrItem[] | undefined)[] = [];

  constructor(
    private readonly table: LrTable,
    readonly id: number,
    items: Kernel,
  ) {
    for (const [item, follow] of items) {
      if (item.next) entryOf(this.moves, item.symbol, (): Kernel => new Map()).set(item.next, follow);
      else this.finished.push([item, follow]);
      this.expected |= table.firstOf(item, follow);
    }
  }

  /** Null if the symbol cannot come next. */
  after(symbol: number): LrState | null {
    const known = this.successors[symbol];
    if (known !== undefined) return known;
    const kernel = this.moves.get(symbol);
    this.successors[symbol] = kernel ? this.table.stateOf(kernel) : null;
    return this.successors[symbol];
  }

  /** A state to shift to, or an item to reduce by. Null if there is none, or a choice, or the input is accepted. */
  onlyMove(terminal: number): LrState | LrItem | null {
    const known = this.onlyMoves[terminal];
    if (known !== undefined) return known;
    const moves = [this.after(terminal) ?? [], this.reductionsBefore(terminal)].flat();
    this.onlyMoves[terminal] =
      moves.length === 1 && (moves[0] instanceof LrState || moves[0].lhs !== NONE) ? moves[0] : null;
    return this.onlyMoves[terminal];
  }

  /** The finished items that the terminal may follow. */
  reductionsBefore(terminal: number): readonly LrItem[] {
    this.reductions[terminal] ??= this.finished.flatMap(([item, follow]) =>
      follow & this.table.bitOf(terminal) ? item : [],
    );
    return this.reductions[terminal];
  }
}

export class LrTable {
  readonly initial: LrState;
  /** The items of all states so far. */
  size = 0;
  readonly categoryCount: number;
  private itemCount = 0;
  /** By category: its productions, with the dot in front. */
  private readonly starts: LrItem[][];
  /** By category: the terminals that it can begin with, and whether it can be empty. */
  private readonly first: bigint[];
  private readonly isNullable: boolean[];
  private readonly states = new Map<string, LrState>();

  /** Each of the productions `ids` must be able to finish. `end` is a number after all symbols, for the end of the input. */
  constructor(
    productions: Productions,
    ids: Int32Array,
    start: number,
    readonly end: number,
  ) {
    const { categoryCount, lhs } = productions;
    this.categoryCount = categoryCount;
    this.starts = Array.from({ length: categoryCount }, () => []);
    this.first = this.starts.map(() => 0n);
    this.isNullable = this.starts.map(() => false);
    const users: LrItem[][] = this.starts.map(() => []);
    const waiting = new Set<LrItem>();
    for (const id of ids) {
      const item = this.itemsOf(id, lhs[id], childrenOf(productions, id));
      this.starts[lhs[id]].push(item);
      waiting.add(item);
      for (const child of childrenOf(productions, id)) users[child]?.push(item);
    }
    // What is added to a set while it is read is read too.
    for (const item of waiting) {
      waiting.delete(item);
      const found = this.firstOf(item, this.bitOf(end));
      const [first, isNullable] = [
        this.first[item.lhs] | (found & ~this.bitOf(end)),
        this.isNullable[item.lhs] || found >= this.bitOf(end),
      ];
      if (first === this.first[item.lhs] && isNullable === this.isNullable[item.lhs]) continue;
      [this.first[item.lhs], this.isNullable[item.lhs]] = [first, isNullable];
      for (const user of users[item.lhs]) waiting.add(user);
    }
    this.initial = this.stateOf(new Map([[this.itemsOf(NONE, NONE, [start]), this.bitOf(end)]]));
  }

  bitOf(terminal: number): bigint {
    return 1n << BigInt(terminal - this.categoryCount);
  }

  /** Without the end. */
  terminalsIn(set: bigint): number[] {
    const bits = [...(set & ~this.bitOf(this.end)).toString(2)].reverse();
    return bits.flatMap((bit, at) => (bit === "1" ? this.categoryCount + at : []));
  }

  /** The terminals that can come after the dot, where those of `follow` come after the production. */
  firstOf(item: LrItem, follow: bigint): bigint {
    let first = 0n;
    for (let rest = item; rest.next; rest = rest.next) {
      first |= this.first[rest.symbol] ?? this.bitOf(rest.symbol);
      if (!this.isNullable[rest.symbol]) return first;
    }
    return first | follow;
  }

  stateOf(kernel: Kernel): LrState {
    const key = Array.from(kernel, ([{ id }, follow]) => `${id}:${follow.toString(32)}`)
      .sort()
      .join();
    return entryOf(this.states, key, () => new LrState(this, this.states.size, this.closureOf(kernel)));
  }

  // PREDICT: [A -> α . B β, L] gives [B -> . γ, the terminals that begin β L].
  private closureOf(kernel: Kernel): Kernel {
    const [followOf, changed] = [new Map<number, bigint>(), new Set<number>()];
    const predict = ({ symbol, next }: LrItem, follow: bigint): void => {
      if (!next || symbol >= this.categoryCount) return;
      const before = followOf.get(symbol) ?? 0n;
      const now = before | this.firstOf(next, follow);
      if (now === before) return;
      followOf.set(symbol, now);
      changed.add(symbol);
    };
    for (const [item, follow] of kernel) predict(item, follow);
    for (const category of changed) {
      changed.delete(category);
      for (const item of this.starts[category]) predict(item, followOf.get(category) ?? 0n);
    }
    const items = new Map(kernel);
    for (const [category, follow] of followOf) for (const item of this.starts[category]) items.set(item, follow);
    this.size += items.size;
    return items;
  }

  private itemsOf(production: number, lhs: number, children: ArrayLike<number>): LrItem {
    let item: LrItem = { id: this.itemCount++, production, lhs, dot: children.length, symbol: NONE, next: undefined };
    for (let dot = children.length - 1; dot >= 0; dot--) {
      item = { id: this.itemCount++, production, lhs, dot, symbol: children[dot], next: item };
    }
    return item;
  }
}

/** Some grammars have exponentially many states, so a table that has grown this large is not kept for the next sentence. */
const MOST_KEPT_ITEMS = 1e6;

export function keptTable(make: () => LrTable): () => LrTable {
  let table: LrTable | undefined;
  return () => {
    if (!table || table.size > MOST_KEPT_ITEMS) table = make();
    return table;
  };
}
