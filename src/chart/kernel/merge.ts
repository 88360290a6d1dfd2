// Turns a finished block's items into customers: the form in which later columns attach to them.
import { ANY_LANE, Block, flagBits } from "./block";
import { Band, Cell, Column, Customer, Queue } from "./chart";
import { forwardWeight } from "./forward";
import { freeFrom, records, Vector, vector } from "./memory";
import { allocateRows, IS_LIGHTEST, IS_SCALED, Row, Rows, zeroRows } from "./row";
import { Arc, BEGINS, FLAGS_PER_WORD, selected, tables, WANTED } from "./tables";

/** By slot, a customer under construction. Between calls, these hold only ZERO and 0. */
let slotRows: Rows = changetype<Rows>(0);
let slotStarts: Vector<u8> = changetype<Vector<u8>>(0);

export function prepareMerging(): void {
  slotRows = zeroRows(tables.slotCount);
  slotStarts = vector<u8>(tables.slotCount);
}

function isOutsideBeam(row: Row, node: i32, band: Band, threshold: f64): bool {
  return IS_LIGHTEST && threshold < Infinity && forwardWeight(row, node, band) > threshold;
}

/** Lists the arcs from the block's nodes whose category is predicted, and whose symbol can begin with the next word. */
function selectArcs(block: Block, threshold: f64, column: Column): i32 {
  const arcs = tables.arcs;
  const lookAhead = tables.lookAhead;
  const predicted = block.band.predicted;
  const list = selected;
  let count = 0;
  let work = 0;
  for (let word = 0; word < tables.nodeCount / FLAGS_PER_WORD; word++) {
    const wanted = flagBits(block.starts, word, ANY_LANE) & flagBits(lookAhead, word, WANTED);
    for (let nodes = wanted; nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      if (isOutsideBeam(block.rows[node], node, block.band, threshold)) continue;
      const starts = i32(block.starts[node]);
      const end = tables.firstArc[node + 1];
      work += end - tables.firstArc[node];
      for (let at = tables.firstArc[node]; at < end; at++) {
        const arc = arcs[at];
        list[count] = changetype<i32>(arc);
        count += i32((starts & predicted[arc.head]) !== 0) & (i32(lookAhead[arc.right]) / BEGINS);
      }
    }
  }
  column.work += work + tables.nodeCount / 8;
  return count;
}

/**
 * [i, q, k] and a step (q, B -> r) give the customer [i, B -> r, k]. Lanes at which the category is not predicted are
 * left out of `starts`, though not of the row: what they hold flows only into other items that are not predicted,
 * which nothing reads.
 */
function fillSlots(block: Block, arcCount: i32): void {
  const items = block.rows;
  const itemStarts = block.starts;
  const predicted = block.band.predicted;
  const rows = slotRows;
  const starts = slotStarts;
  const list = selected;
  for (let at = 0; at < arcCount; at++) {
    const arc = changetype<Arc>(list[at]);
    const left = arc.left;
    const row = rows[arc.slot];
    starts[arc.slot] |= itemStarts[left] & predicted[arc.head];
    row.combine(row, items[left], arc.weight);
  }
}

/** Moves the slots that hold something into the cell, and lines them up in queues. */
function emptySlots(cell: Cell, threshold: f64): void {
  const rows = cell.customerRows;
  const customers = cell.customers;
  const queues = cell.queues;
  const phrasalSlots = tables.phrasalSlots;
  let count = 0;
  let last = -1;
  let lastPhrasal = -1;
  let awaited = -1;
  let lanes = 0;
  for (let word = 0; word < tables.slotCount / FLAGS_PER_WORD; word++) {
    for (let slots = flagBits(slotStarts, word, ANY_LANE); slots !== 0; slots &= slots - 1) {
      const slot = word * FLAGS_PER_WORD + ctz(slots);
      const starts = i32(slotStarts[slot]);
      slotStarts[slot] = 0;
      rows[count].copy(slotRows[slot]);
      slotRows[slot].clear();
      if (isOutsideBeam(rows[count], tables.slotTarget[slot], cell.band, threshold)) continue;
      customers[count].target = tables.slotTarget[slot];
      customers[count].starts = starts;
      const isNew = i32(tables.slotRight[slot] !== awaited);
      awaited = tables.slotRight[slot];
      last += isNew;
      lanes = (lanes & (isNew - 1)) | starts;
      queues[last].awaited = awaited;
      queues[last].end = ++count;
      queues[last].starts = lanes;
      lastPhrasal = select<i32>(last, lastPhrasal, slot < phrasalSlots);
    }
  }
  cell.customerCount = count;
  cell.queueCount = last + 1;
  cell.phrasalCount = lastPhrasal + 1;
}

/** Forgets the customers under construction, after memory has run out in the middle of a cell. */
export function clearSlots(): void {
  memory.fill(changetype<usize>(slotStarts), 0, tables.slotCount);
  for (let slot = 0; slot < tables.slotCount; slot++) slotRows[slot].clear();
}

/** Items and customers whose forward weight is above `threshold` are dropped. */
export function mergeCustomers(block: Block, cell: Cell, threshold: f64, column: Column): void {
  const arcCount = selectArcs(block, threshold, column);
  if (arcCount === 0) return;
  fillSlots(block, arcCount);
  let count = 0;
  for (let word = 0; word < tables.slotCount / FLAGS_PER_WORD; word++) {
    count += popcnt(flagBits(slotStarts, word, ANY_LANE));
  }
  cell.customerRows = allocateRows(count);
  cell.customers = records<Customer>(count);
  cell.queues = records<Queue>(count);
  emptySlots(cell, threshold);
  freeFrom(changetype<usize>(cell.queues[cell.queueCount]));
  cell.band.lastCustomerColumn = max(cell.band.lastCustomerColumn, column.position);
  if (IS_SCALED && cell.customerRows.anyUnsafe(count)) column.unsafe = true;
}
