// Knuth's (1965) LR(1) automaton, of which a state is built only when a parse first comes to it (Heering, Klint and Rekers 1990).
// So any grammar is ready at once, and a conflict is no error: a state simply has several moves.
//
// Its sets are exact: if all productions can finish, some sentence goes on with each terminal that a state expects.

import type { Productions } from "../algebra/productions";
import { allOf, finishing } from "../algebra/productions";
import type { ItemSet, LrItem, TerminalSet } from "../grammar/lr-items";
import { LrItems, movesOf } from "../grammar/lr-items";
import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";

/** What a state does before a terminal. It has neither field if there is no move, or a choice, or the text is accepted. */
interface OnlyMove {
  readonly reduce?: LrItem;
  readonly shift?: LrState;
}

export class LrState {
  /** By symbol: the kernel of the successor. */
  readonly moves: ReadonlyMap<number, ItemSet>;
  /** The terminals that may come next, with the end. */
  readonly expected: TerminalSet;
  /** How many symbols of the stack its longest item has passed. */
  readonly depth: number;
  readonly finished: readonly [LrItem, TerminalSet][];
  private readonly successors: (LrState | false | undefined)[] = [];
  private readonly onlyMoves: (OnlyMove | undefined)[] = [];
  private readonly reductions: (LrItem[] | undefined)[] = [];

  constructor(
    private readonly table: LrTable,
    readonly id: number,
    kernel: ItemSet,
  ) {
    const items = table.items.closureOf(kernel);
    table.size += items.size;
    this.depth = [...kernel.keys()].reduce((most, { dot }) => Math.max(most, dot), 0);
    this.moves = movesOf(items);
    this.finished = [...items].filter(([{ next }]) => !next);
    this.expected = table.items.expectedBy(kernel);
  }

  /** False if the symbol cannot come next. This and `onlyMove` are short, so that they are always inlined. */
  after(symbol: number): LrState | false {
    return this.successors[symbol] ?? this.findSuccessor(symbol);
  }

  onlyMove(terminal: number): OnlyMove {
    return this.onlyMoves[terminal] ?? this.findOnlyMove(terminal);
  }

  /** The finished items that the terminal may follow. */
  reductionsBefore(terminal: number): readonly LrItem[] {
    this.reductions[terminal] ??= this.finished.flatMap(([item, follow]) => (follow.members.has(terminal) ? item : []));
    return this.reductions[terminal];
  }

  private findSuccessor(symbol: number): LrState | false {
    const kernel = this.moves.get(symbol);
    this.successors[symbol] = kernel !== undefined && this.table.stateOf(kernel);
    return this.successors[symbol];
  }

  private findOnlyMove(terminal: number): OnlyMove {
    const [item, other] = this.reductionsBefore(terminal);
    const isOnly = item && !other && item.lhs !== NONE && !this.moves.has(terminal);
    this.onlyMoves[terminal] = {
      reduce: isOnly ? item : undefined,
      shift: (!item && this.after(terminal)) || undefined,
    };
    return this.onlyMoves[terminal];
  }
}

export class LrTable {
  readonly items: LrItems;
  /** The items of all states so far. */
  size = 0;
  private readonly states = new Map<string, LrState>();
  private readonly initials = new Map<number, LrState>();

  /** `end` is a number after all symbols, for the end of the text. */
  constructor(
    productions: Productions,
    readonly end: number,
  ) {
    this.items = new LrItems(productions, finishing(productions, allOf(productions)));
  }

  /** The state in which a text of this category begins. */
  initial(category: number): LrState {
    const { items } = this;
    return entryOf(this.initials, category, () =>
      this.stateOf(new Map([[items.above(category), items.setOf([this.end])]])),
    );
  }

  stateOf(kernel: ItemSet): LrState {
    const key = Array.from(kernel, ([{ id }, follow]) => `${id}:${follow.id}`)
      .sort()
      .join();
    return entryOf(this.states, key, () => new LrState(this, this.states.size, kernel));
  }
}

/** Some grammars have exponentially many states, so a table that has grown this large is not kept for the next sentence. */
const MOST_KEPT_ITEMS = 3e6;

export function keptTable(make: () => LrTable): () => LrTable {
  let table: LrTable | undefined;
  return () => {
    if (!table || table.size > MOST_KEPT_ITEMS) table = make();
    return table;
  };
}
