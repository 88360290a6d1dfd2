// Turns a finished block's items into customers: the form in which later columns attach to them.
import { ANY_LANE, Block, flagBits } from "./block";
import { Cell, Column, Customer, Queue } from "./chart";
import { forwardWeight } from "./forward";
import { BEGINS, FLAGS_PER_WORD, NONE, WANTED } from "./layout.generated";
import { freeFrom, records, Vector, vector } from "./memory";
import { allocateRows, IS_LIGHTEST, IS_SCALED, Row } from "./row";
import { dropClosedArcs, isOutlined } from "./steer";
import { lookAhead, selected, tables } from "./tables";

/** By slot: the lanes at which its customer starts, and its customer's row. */
let slotStarts: Vector<u8> = changetype<Vector<u8>>(0);
let slotRow: Vector<Row> = changetype<Vector<Row>>(0);

export function prepareMerging(): void {
  slotStarts = vector<u8>(tables.slots.capacity);
  slotRow = vector<Row>(tables.slots.capacity);
}

/** Lists the arcs from the block's nodes whose category is predicted, and whose symbol can begin with the next word. */
function selectArcs(block: Block, threshold: f64, column: Column): i32 {
  const firstArc = tables.arcs.first;
  const right = tables.arcs.right;
  const root = tables.arcs.root;
  const flags = lookAhead;
  const predicted = block.band.predicted;
  const list = selected;
  const isBeam = IS_LIGHTEST && threshold < Infinity;
  let count = 0;
  let work = 0;
  for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    const wanted = flagBits(block.starts, word, ANY_LANE) & flagBits(flags, word, WANTED);
    for (let nodes = wanted; nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      if (isBeam && forwardWeight(block.rows[node], node, block.band) > threshold) continue;
      const starts = i32(block.starts[node]);
      const end = firstArc[node + 1];
      work += end - firstArc[node];
      for (let arc = firstArc[node]; arc < end; arc++) {
        list[count] = arc;
        count += i32((starts & predicted[root[arc]]) !== 0) & i32((flags[right[arc]] & BEGINS) !== 0);
      }
    }
  }
  column.work += work + tables.nodeCapacity / 8;
  if (isOutlined && count > 0) count = dropClosedArcs(block, count);
  return isBeam ? dropArcsAbove(threshold, block, count) : count;
}

function dropArcsAbove(threshold: f64, block: Block, arcCount: i32): i32 {
  const arcs = tables.arcs;
  const list = selected;
  let kept = 0;
  for (let at = 0; at < arcCount; at++) {
    const arc = list[at];
    const forward = forwardWeight(block.rows[arcs.left[arc]], tables.slots.target[arcs.slot[arc]], block.band);
    list[kept] = arc;
    kept += i32(forward + arcs.weight[arc] <= threshold);
  }
  return kept;
}

/**
 * Returns the number of slots that the arcs lead to. Lanes at which the category is not predicted are left out of
 * `starts`, though not of the row: what they hold flows only into other items that are not predicted, which nothing reads.
 */
function markSlots(block: Block, arcCount: i32): i32 {
  const left = tables.arcs.left;
  const slotOf = tables.arcs.slot;
  const root = tables.arcs.root;
  const itemStarts = block.starts;
  const predicted = block.band.predicted;
  const starts = slotStarts;
  const list = selected;
  let count = 0;
  for (let at = 0; at < arcCount; at++) {
    const arc = list[at];
    const slot = slotOf[arc];
    const before = starts[slot];
    starts[slot] = before | (itemStarts[left[arc]] & predicted[root[arc]]);
    count += i32(before === 0);
  }
  return count;
}

/** Makes an empty customer of each marked slot, and lines them up in queues. */
function lineUp(cell: Cell): void {
  const rows = cell.customerRows;
  const customers = cell.customers;
  const queues = cell.queues;
  const slotRight = tables.slots.right;
  const slotTarget = tables.slots.target;
  let count = 0;
  let awaited = NONE;
  let queue = queues[0];
  for (let word = 0; word < tables.slots.capacity / FLAGS_PER_WORD; word++) {
    for (let slots = flagBits(slotStarts, word, ANY_LANE); slots !== 0; slots &= slots - 1) {
      const slot = word * FLAGS_PER_WORD + ctz(slots);
      const starts = i32(slotStarts[slot]);
      if (slotRight[slot] !== awaited) {
        awaited = slotRight[slot];
        queue = queues[cell.queueCount++];
        queue.awaited = awaited;
        queue.starts = 0;
        queue.link = null;
        if (slot < tables.slots.phrasalCount) cell.phrasalCount++;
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
  const left = tables.arcs.left;
  const slot = tables.arcs.slot;
  const weight = tables.arcs.weight;
  const items = block.rows;
  const rowOf = slotRow;
  const list = selected;
  for (let at = 0; at < arcCount; at++) {
    const arc = list[at];
    rowOf[slot[arc]].add(items[left[arc]], weight[arc]);
  }
}

/** Items and arcs whose forward weight is above `threshold` are dropped. */
export function mergeCustomers(block: Block, cell: Cell, threshold: f64, column: Column): void {
  const arcCount = selectArcs(block, threshold, column);
  if (arcCount === 0) return;
  memory.fill(changetype<usize>(slotStarts), 0, tables.slots.capacity);
  const count = markSlots(block, arcCount);
  cell.customerCount = count;
  cell.customerRows = allocateRows(count);
  cell.customers = records<Customer>(count);
  cell.queues = records<Queue>(count);
  lineUp(cell);
  freeFrom(changetype<usize>(cell.queues) + cell.queueCount * offsetof<Queue>());
  fillCustomers(block, arcCount);
  // Under an outline a predicted category may have a left corner that is not, so those lanes must be clear after all.
  for (let at = 0; isOutlined && at < count; at++) cell.customerRows[at].keepLanes(cell.customers[at].starts);
  cell.band.lastCustomerColumn = max(cell.band.lastCustomerColumn, column.position);
  if (IS_SCALED) column.unsafe |= cell.customerRows.unsafety(count);
}
