// Earley's algorithm over (start, state) items, in AssemblyScript. This file is what the host calls: the column loop,
// and the questions that a forest asks of a chart.
import { Block, closeBlock, dropFreedBlocks } from "./block";
import { Cell, Column, newColumn } from "./chart";
import { filterUnaryClosure, finishSpan, prepareCompletion, scan } from "./complete";
import { prepareForward, weighPredictions } from "./forward";
import { create, freeFrom, limitMemory, memoryTop, vector } from "./memory";
import { filterGroups, mergeCustomers, prepareMerging } from "./merge";
import { predict } from "./predict";
import { IS_SCALED, LANES, ZERO } from "./row";
import { adoptTables, Tables } from "./tables";

export { allocate } from "./memory";

let chartStart: usize = 0;

export function initialize(adopted: Tables, maxBytes: f64): void {
  adoptTables(adopted);
  prepareCompletion();
  prepareMerging();
  prepareForward();
  chartStart = memoryTop();
  limitMemory(maxBytes);
}

function fillCells(previous: Column, scanCount: i32, column: Column): void {
  filterUnaryClosure();
  filterGroups();
  let last: Cell | null = null;
  let block: Block | null = scan(previous, scanCount);
  while (block) {
    for (let lane = LANES - 1; lane >= 0; lane--) if ((block.lanes >> lane) & 1) finishSpan(block, lane, column);
    const next = block.next;
    const cell = create<Cell>();
    cell.band = block.band;
    cell.previous = last;
    mergeCustomers(block, cell, column);
    const rowCount = closeBlock(block, cell);
    if (IS_SCALED && cell.rows.anyUnsafe(rowCount)) column.unsafe = true;
    column.cellCount++;
    last = cell;
    block = next;
  }
  column.cells = vector<Cell>(column.cellCount);
  let at = column.cellCount;
  while (last) {
    column.cells[--at] = last;
    last = last.previous;
  }
}

/**
 * Adds the column after `previous`, or the first one, in place of any that followed it. The host has written the
 * word's symbols and the next word's look-ahead. A `beam` that is NaN keeps no forward weights.
 */
export function advance(previous: Column | null, scanCount: i32, beam: f64): Column {
  const top = memoryTop();
  freeFrom(previous ? previous.end : chartStart);
  if (memoryTop() < top) dropFreedBlocks();
  const column = newColumn(previous);
  if (previous) fillCells(previous, scanCount, column);
  if (!Number.isNaN(beam)) weighPredictions(column, beam);
  predict(column);
  column.end = memoryTop();
  return column;
}

export function bytesUpTo(column: Column): f64 {
  return f64(column.end - chartStart);
}

export function workUpTo(column: Column): f64 {
  return column.work;
}

export function isUnsafe(column: Column): bool {
  return column.unsafe;
}

export function isPredicted(column: Column, symbol: i32): bool {
  return ((column.band.predicted[symbol] >> u8(column.lane)) & 1) !== 0;
}

export function forwardWeight(column: Column, symbol: i32): f64 {
  return column.band.forward[symbol][column.lane];
}

/** The greatest value of a customer that starts the sentence: a measure of the column's scale. */
export function largestAtStart(column: Column): f64 {
  if (column.cellCount === 0) return 0;
  const cell = column.cells[column.cellCount - 1];
  let largest: f64 = 0;
  for (let at = 0; cell.band.first === 0 && at < cell.customerCount; at++) {
    if (cell.customers[at].starts & 1) largest = max(largest, cell.customers[at].row[0]);
  }
  return largest;
}

/** A handle for `weightIn`: the cell's address, with the lane in its low bits. 0 if the span holds nothing. */
export function span(from: Column, to: Column): usize {
  const cell = to.cellOf(from.band);
  return cell ? changetype<usize>(cell) + from.lane : 0;
}

export function weightIn(handle: usize, node: i32): f64 {
  if (handle === 0) return ZERO;
  return changetype<Cell>(handle & ~usize(LANES - 1)).weightOf(node, i32(handle) & (LANES - 1));
}

/** The latest position before `before`, and after `from`, that may split the span in two; `from`'s if there is none. */
export function previousSplit(from: Column, to: Column, before: i32): i32 {
  const latest = min(before - 1, from.band.lastCustomerColumn);
  for (let at = to.firstCellUpTo(latest); at < to.cellCount; at++) {
    const band = to.cells[at].band;
    for (let split = min(latest, band.first + LANES - 1); split >= band.first; split--) {
      if (split <= from.position) return from.position;
      if (band.columns[split - band.first].cellOf(from.band)) return split;
    }
  }
  return from.position;
}
