// How the chart is stored. It holds weights only: no item objects and no backpointers.
//
// Start positions are cut into bands of LANES. A cell holds the items of one column that start in one band, and exists
// only if there are any, so a chart that is nearly unambiguous takes linear space.
import { FLAGS_PER_WORD } from "./layout.generated";
import { create, Records, uncleared, Vector, vector } from "./memory";
import { LANES, Row, Rows, ZERO } from "./row";
import { isPhrasal, tables } from "./tables";

@unmanaged
export class Band {
  /** The position of lane 0. */
  first: i32;
  columns: Vector<Column>;
  /** By root: the lanes at which it is predicted. An item counts only at a lane where its root is. */
  predicted: Vector<u8>;
  /** By root, if forward weights are kept: the weight of all that predicts it. */
  forward: Rows;
  /** No later column has a customer that starts in this band. */
  lastCustomerColumn: i32;
  /** For the column that is being filled: the lanes whose spans have a rule, and those that nothing may cover. */
  steered: i32;
  closed: i32;
  askedFor: i32;
  /** During the outside pass: the address of the block that holds this band's weights for the column at hand, or 0. */
  outside: usize;
}

/** All the items of a cell that wait for one symbol and would reach one node, merged, with the step's weight added. */
@unmanaged
export class Customer {
  target: i32;
  /** The lanes that hold an item. */
  starts: i32;
}

/** The customers of a cell that wait for one symbol: those after the queue before, up to, but excluding, `end`. */
@unmanaged
export class Queue {
  awaited: i32;
  end: i32;
  /** The lanes at which any of them starts. */
  starts: i32;
  link: Link | null;
}

/** A queue's only customer, which has only one start. See ./links.ts. */
@unmanaged
export class Link {
  start: Column;
  target: i32;
  weight: f64;
  /** The only use of the target at `start`, if it has just one. */
  next: Link | null;
  /** Of the chain that begins here: its last link, its number of links, and its weight. */
  last: Link;
  length: i32;
  total: f64;
  /** Whether the scaled arithmetic could lose an item of that chain. */
  unsafe: bool;
}

/** Notes that a symbol of this weight was attached at the end of a link's chain, and the items between were left out. */
@unmanaged
export class Jump {
  link: Link;
  weight: f64;
  next: Jump | null;
}

@unmanaged
export class Cell {
  band: Band;
  /** The lanes at which anything starts. */
  lanes: i32;
  /** The lanes whose spans have a rule. */
  steered: i32;
  /** The cell of the same column that was made before this one. */
  previous: Cell | null;
  /** The next cell of the column that has customers. */
  nextWaiting: Cell | null;
  /** Two entries for each FLAGS_PER_WORD nodes: a bit for each that has a row, and the number of rows before them. */
  index: Vector<u32>;
  rows: Rows;
  customers: Records<Customer>;
  customerRows: Rows;
  /** For the outside pass only. */
  customerOutside: Rows;
  customerCount: i32;
  queues: Records<Queue>;
  queueCount: i32;
  /** The queues that come first, whose symbol can cover several words. */
  phrasalCount: i32;

  @inline
  has(node: i32): bool {
    return (this.index[2 * (u32(node) / FLAGS_PER_WORD)] & (u32(1) << node)) !== 0;
  }

  /** Of a node that the cell has. */
  @inline
  rowOf(node: i32): Row {
    assert(this.has(node));
    const word = u32(node) / FLAGS_PER_WORD;
    return this.rows[this.index[2 * word + 1] + popcnt(this.index[2 * word] & ((u32(1) << node) - 1))];
  }

  @inline
  weightOf(node: i32, lane: i32): f64 {
    if (!this.has(node) || ((this.band.predicted[tables.roots.rootOf[node]] >> u8(lane)) & 1) === 0) return ZERO;
    return this.rowOf(node)[lane];
  }

  /** Queues are sorted by symbol within each kind, and their customers by target. */
  customerWeight(awaited: i32, target: i32, lane: i32): f64 {
    const queue = isPhrasal(awaited)
      ? this.queues.search(awaited, 0, this.phrasalCount)
      : this.queues.search(awaited, this.phrasalCount, this.queueCount);
    if (queue < 0) return ZERO;
    const customer = this.customers.search(target, queue > 0 ? this.queues[queue - 1].end : 0, this.queues[queue].end);
    return customer < 0 ? ZERO : this.customerRows[customer][lane];
  }
}

@unmanaged
export class Column {
  position: i32;
  band: Band;
  /** Latest band first. */
  cells: Vector<Cell>;
  cellCount: i32;
  /** The first cell that has customers. After a long right-recursive list, few of them do. */
  firstWaiting: Cell | null;
  /** Those that have not been unfolded. */
  jumps: Jump | null;
  /** The top of memory once the column was finished. */
  end: usize;
  /** Items and steps looked at, from the sentence's start. */
  work: f64;
  /** How this column and the earlier ones have left the safe range of the scaled arithmetic: TOO_SMALL, TOO_LARGE. */
  unsafe: i32;

  @inline
  get lane(): i32 {
    return this.position & (LANES - 1);
  }

  /** The index of the first cell that has a start at or before `position`. */
  firstCellUpTo(position: i32): i32 {
    let low = 0;
    let high = this.cellCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.cells[middle].band.first > position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** `last` is the cell of the earliest band, and leads back to the others. */
  setCells(last: Cell | null): void {
    let count = 0;
    for (let cell = last; cell; cell = cell!.previous) count++;
    this.cells = uncleared<Cell>(count);
    this.cellCount = count;
    this.firstWaiting = null;
    for (let cell = last; cell; cell = cell!.previous) {
      this.cells[--count] = cell;
      if (cell.customerCount === 0) continue;
      cell.nextWaiting = this.firstWaiting;
      this.firstWaiting = cell;
    }
  }

  cellOf(band: Band): Cell | null {
    const at = this.firstCellUpTo(band.first);
    return at < this.cellCount && this.cells[at].band === band ? this.cells[at] : null;
  }
}

export function newColumn(previous: Column | null): Column {
  const column = create<Column>();
  if (previous) {
    column.position = previous.position + 1;
    column.band = previous.band;
    column.work = previous.work;
    column.unsafe = previous.unsafe;
  }
  if (column.lane === 0) {
    column.band = create<Band>();
    column.band.first = column.position;
    column.band.columns = vector<Column>(LANES);
    column.band.predicted = vector<u8>(tables.roots.symbols.length + 16);
  }
  column.band.columns[column.lane] = column;
  return column;
}
