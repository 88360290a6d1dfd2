// Turns a finished block's items into customers: the form in which later columns attach to them.
import { ANY_LANE, Block, flagBits } from "./block";
import { Cell, Column, Customer, Queue } from "./chart";
import { forwardWeight } from "./forward";
import { freeFrom, records, Vector, vector } from "./memory";
import { allocateRows, IS_LIGHTEST, IS_SCALED, Row } from "./row";
import { Arc, BEGINS, FLAGS_PER_WORD, selected, tables, WANTED } from "./tables";

/** By slot: the lanes at which its customer starts, and its customer's row. */
let slotStarts: Vector<u8> = changetype<Vector<u8>>(0);
let slotRow: Vector<Row> = changetype<Vector<Row>>(0);

export function prepareMerging(): void {
  slotStarts = vector<u8>(tables.slotCount);
  slotRow = vector<Row>(tables.slotCount);
}

/** Lists the arcs from the block's nodes whose category is predicted, and whose symbol can begin with the next word. */
function selectArcs(block: Block, threshold: f64, column: Column): i32 {
  const arcs = tables.arcs;
  const lookAhead = tables.lookAhead;
  const predicted = block.band.predicted;
  const list = selected;
  const isBeam = IS_LIGHTEST && threshold < Infinity;
  let count = 0;
  let work = 0;
  for (let word = 0; word < tables.nodeCount / FLAGS_PER_WORD; word++) {
    const wanted = flagBits(block.starts, word, ANY_LANE) & flagBits(lookAhead, word, WANTED);
    for (let nodes = wanted; nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      if (isBeam && forwardWeight(block.rows[node], node, block.band) > threshold) continue;
      const starts = i32(block.starts[node]);
      const end = tables.firstArc[node + 1];
      work += end - tables.firstArc[node];
      for (let at = tables.firstArc[node]; at < end; at++) {
        const arc = arcs[at];
        list[count] = changetype<i32>(arc);
        count += i32((starts & predicted[arc.root]) !== 0) & (i32(lookAhead[arc.right]) / BEGINS);
      }
    }
  }
  column.work += work + tables.nodeCount / 8;
  return isBeam ? dropArcsAbove(threshold, block, count) : count;
}

function dropArcsAbove(threshold: f64, block: Block, arcCount: i32): i32 {
  const list = selected;
  let kept = 0;
  for (let at = 0; at < arcCount; at++) {
    const arc = changetype<Arc>(list[at]);
    list[kept] = list[at];
    kept += i32(forwardWeight(block.rows[arc.left], tables.slotTarget[arc.slot], block.band) + arc.weight <= threshold);
  }
  return kept;
}

/**
 * Returns the number of slots that the arcs lead to. Lanes at which the category is not predicted are left out of
 * `starts`, though not of the row: what they hold flows only into other items that are not predicted, which nothing reads.
 */
function markSlots(block: Block, arcCount: i32): i32 {
  const itemStarts = block.starts;
  const predicted = block.band.predicted;
  const starts = slotStarts;
  const list = selected;
  let count = 0;
  for (let at = 0; at < arcCount; at++) {
    const arc = changetype<Arc>(list[at]);
    const before = starts[arc.slot];
    starts[arc.slot] = before | (itemStarts[arc.left] & predicted[arc.root]);
    count += i32(before === 0);
  }
  return count;
}

/** Makes an empty customer of each marked slot, and lines them up in queues. */
function lineUp(cell: Cell): void {
  const rows = cell.customerRows;
  const customers = cell.customers;
  const queues = cell.queues;
  const slotRight = tables.slotRight;
  const slotTarget = tables.slotTarget;
  let count = 0;
  let awaited = -1;
  let queue = queues[-1];
  for (let word = 0; word < tables.slotCount / FLAGS_PER_WORD; word++) {
    for (let slots = flagBits(slotStarts, word, ANY_LANE); slots !== 0; slots &= slots - 1) {
      const slot = word * FLAGS_PER_WORD + ctz(slots);
      const starts = i32(slotStarts[slot]);
      if (slotRight[slot] !== awaited) {
        awaited = slotRight[slot];
        queue = queues[cell.queueCount++];
        queue.awaited = awaited;
        queue.starts = 0;
        if (slot < tables.phrasalSlots) cell.phrasalCount++;
      }
      const row = rows[count];
      row.clear();
      slotRow[slot] = row;
      customers[count].target = slotTarget[slot];
      customers[count].starts = starts;
      queue.starts |= starts;
      queue.end = ++count;
    }
  }
}

// [i, q, k] and a step (q, B -> r) give the customer [i, B -> r, k].
function fillCustomers(block: Block, arcCount: i32): void {
  const items = block.rows;
  const rowOf = slotRow;
  const list = selected;
  for (let at = 0; at < arcCount; at++) {
    const arc = changetype<Arc>(list[at]);
    rowOf[arc.slot].add(items[arc.left], arc.weight);
  }
}

/** Items and arcs whose forward weight is above `threshold` are dropped. */
export function mergeCustomers(block: Block, cell: Cell, threshold: f64, column: Column): void {
  const arcCount = selectArcs(block, threshold, column);
  if (arcCount === 0) return;
  memory.fill(changetype<usize>(slotStarts), 0, tables.slotCount);
  const count = markSlots(block, arcCount);
  cell.customerCount = count;
  cell.customerRows = allocateRows(count);
  cell.customers = records<Customer>(count);
  cell.queues = records<Queue>(count);
  lineUp(cell);
  freeFrom(changetype<usize>(cell.queues[cell.queueCount]));
  fillCustomers(block, arcCount);
  cell.band.lastCustomerColumn = max(cell.band.lastCustomerColumn, column.position);
  if (IS_SCALED && cell.customerRows.anyUnsafe(count)) column.unsafe = true;
}
