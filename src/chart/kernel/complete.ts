// SCAN and ATTACH: all that a new word lets end in its column.
import { Block, blockFor, openBlock } from "./block";
import { Cell, Column } from "./chart";
import { Vector, vector } from "./memory";
import { plus, times } from "./row";
import { selected, tables, WANTED } from "./tables";

/** The updates of the unary closure whose target the next word can follow. */
let wantedUpdates: Vector<i32> = changetype<Vector<i32>>(0);
let wantedUpdateCount = 0;

export function prepareCompletion(): void {
  wantedUpdates = vector<i32>(tables.unary.length + 1);
}

export function filterUnaryClosure(): void {
  const target = tables.unary.target;
  const length = tables.unary.length;
  const lookAhead = tables.lookAhead;
  const list = wantedUpdates;
  let count = 0;
  for (let update = 0; update < length; update++) {
    list[count] = update;
    count += lookAhead[target[update]] & WANTED;
  }
  wantedUpdateCount = count;
}

// SCAN: a symbol A that is predicted at j - 1, and that the word can be read as, gives [j - 1, A, j].
export function scan(previous: Column, scanCount: i32): Block {
  const block = openBlock(previous.band, null);
  const lane = previous.lane;
  const bit = u8(1) << u8(lane);
  for (let at = 0; at < scanCount; at++) {
    const symbol = tables.scanSymbol[at];
    if ((previous.band.predicted[symbol] & bit) === 0 || (tables.lookAhead[symbol] & WANTED) === 0) continue;
    block.rows[symbol][lane] = tables.scanWeight[at];
    block.starts[symbol] = bit;
    block.lanes = bit;
  }
  return block;
}

// [k, A, j] and a chain of steps from A to B that adds no word give [k, B, j].
function closeUnderUnarySteps(block: Block, lane: i32): void {
  const source = tables.unary.source;
  const target = tables.unary.target;
  const weight = tables.unary.weight;
  const starts = block.starts;
  const rows = block.rows;
  const list = selected;
  const candidates = wantedUpdates;
  const candidateCount = wantedUpdateCount;
  let count = 0;
  for (let at = 0; at < candidateCount; at++) {
    const update = candidates[at];
    const present = i32(starts[source[update]]) & (1 << lane);
    starts[target[update]] |= u8(present);
    list[count] = update;
    count += present >> lane;
  }
  for (let at = 0; at < count; at++) {
    const update = list[at];
    const row = rows[target[update]];
    row[lane] = plus(row[lane], times(rows[source[update]][lane], weight[update]));
  }
}

/** Lists the customers whose symbol the block has at this lane, and whose target the next word can follow. */
function selectCustomers(cell: Cell, customerCount: i32, finished: Block, lane: i32): i32 {
  const customers = cell.customers;
  const starts = finished.starts;
  const lookAhead = tables.lookAhead;
  const list = selected;
  let count = 0;
  for (let at = 0; at < customerCount; at++) {
    const customer = customers[at];
    list[count] = at;
    count += (i32(starts[customer.awaited]) >> lane) & i32(lookAhead[customer.target]) & WANTED;
  }
  return count;
}

// ATTACH: a customer [i, B -> r, k] and a finished [k, B, j] give [i, r, j], for all the starts i of a band at once.
function attach(cell: Cell, count: i32, finished: Block, lane: i32, into: Block): void {
  const customers = cell.customers;
  const constituents = finished.rows;
  const rows = into.rows;
  const starts = into.starts;
  const list = selected;
  let lanes = into.lanes;
  for (let at = 0; at < count; at++) {
    const customer = customers[list[at]];
    const target = customer.target;
    const row = rows[target];
    row.combine(row, customer.row, constituents[customer.awaited][lane]);
    starts[target] |= u8(customer.starts);
    lanes |= customer.starts;
  }
  into.lanes = lanes;
}

/**
 * Finishes the span that starts at this lane of the block, and attaches what covers it. Spans are taken from short to
 * long, so nothing can improve it later. The blocks of earlier bands hang behind this one, in order.
 */
export function finishSpan(block: Block, lane: i32, column: Column): void {
  closeUnderUnarySteps(block, lane);
  const origin = block.band.columns[lane];
  const isOneWord = origin.position === column.position - 1;
  let into = block;
  let work = wantedUpdateCount;
  for (let at = 0; at < origin.cellCount; at++) {
    const cell = origin.cells[at];
    const customerCount = isOneWord ? cell.customerCount : cell.phrasalCount;
    const count = selectCustomers(cell, customerCount, block, lane);
    work += customerCount + 8;
    if (count === 0) continue;
    into = blockFor(cell.band, into);
    attach(cell, count, block, lane, into);
  }
  column.work += work;
}
