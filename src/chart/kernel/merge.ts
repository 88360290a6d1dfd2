// Turns a finished block's items into customers: the form in which later columns attach to them.
import { Block } from "./block";
import { Cell, Column, Customer, Customers } from "./chart";
import { allocate, freeFrom, Vector, vector } from "./memory";
import { allocateRows, IS_SCALED, Row, Rows } from "./row";
import { BEGINS, selected, tables, zeroRow } from "./tables";

/** The groups of steps whose right symbol can begin with the next word. */
let openGroups: Vector<i32> = changetype<Vector<i32>>(0);
let openGroupCount = 0;
let openPhrasalGroups = 0;
let drafts: Customers = changetype<Customers>(0);

export function prepareMerging(): void {
  openGroups = vector<i32>(tables.groupCount + 1);
  drafts = changetype<Customers>(allocate(tables.firstStep[tables.groupCount] * offsetof<Customer>()));
}

export function filterGroups(): void {
  let count = 0;
  openPhrasalGroups = 0;
  for (let group = 0; group < tables.groupCount; group++) {
    openGroups[count] = group;
    count += i32((tables.lookAhead[tables.stepRight[tables.firstStep[group]]] & BEGINS) !== 0);
    if (group < tables.phrasalGroups) openPhrasalGroups = count;
  }
  openGroupCount = count;
}

/** Adds to `selected` the steps of these open groups whose left node starts where their category is predicted. */
function selectSteps(block: Block, firstGroup: i32, endGroup: i32, selectedCount: i32, column: Column): i32 {
  const left = tables.stepLeft;
  const owner = tables.stepOwner;
  const starts = block.starts;
  const predicted = block.band.predicted;
  const list = selected;
  let count = selectedCount;
  let work = 0;
  for (let at = firstGroup; at < endGroup; at++) {
    const first = tables.firstStep[openGroups[at]];
    const end = tables.firstStep[openGroups[at] + 1];
    for (let step = first; step < end; step++) {
      list[count] = step;
      count += i32((starts[left[step]] & predicted[owner[step]]) !== 0);
    }
    work += end - first;
  }
  column.work += work;
  return count;
}

/**
 * [i, q, k] and a step (q, B -> r) give the customer [i, B -> r, k]. Steps with the same B and r are neighbours, and
 * add into one row. Lanes at which the category is not predicted are left out of `starts`, though not of the row:
 * what they hold flows only into other items that are not predicted, which nothing reads.
 */
function mergeSteps(block: Block, cell: Cell, stepCount: i32, phrasalSteps: i32): void {
  const left = tables.stepLeft;
  const right = tables.stepRight;
  const target = tables.stepTarget;
  const owner = tables.stepOwner;
  const weight = tables.stepWeight;
  const items = block.rows;
  const starts = block.starts;
  const predicted = block.band.predicted;
  const list = selected;
  const customers = drafts;
  const zeros = zeroRow;
  const rows = allocateRows(stepCount);
  let last = -1;
  let lastPhrasal = -1;
  let awaited = -1;
  let reached = -1;
  let lanes = 0;
  for (let at = 0; at < stepCount; at++) {
    const step = list[at];
    const isNew = i32(((right[step] ^ awaited) | (target[step] ^ reached)) !== 0);
    awaited = right[step];
    reached = target[step];
    last += isNew;
    lanes = (lanes & (isNew - 1)) | (starts[left[step]] & predicted[owner[step]]);
    const row = rows[last];
    row.combine(select<Row>(zeros, row, isNew), items[left[step]], weight[step]);
    const customer = customers[last];
    customer.awaited = awaited;
    customer.target = reached;
    customer.row = row;
    customer.starts = lanes;
    lastPhrasal = select<i32>(last, lastPhrasal, at < phrasalSteps);
  }
  cell.customerCount = last + 1;
  cell.phrasalCount = lastPhrasal + 1;
  freeFrom(changetype<usize>(rows[cell.customerCount]));
  const bytes = cell.customerCount * offsetof<Customer>();
  cell.customers = changetype<Customers>(allocate(bytes));
  memory.copy(changetype<usize>(cell.customers), changetype<usize>(customers), bytes);
}

export function mergeCustomers(block: Block, cell: Cell, column: Column): void {
  const phrasalSteps = selectSteps(block, 0, openPhrasalGroups, 0, column);
  const stepCount = selectSteps(block, openPhrasalGroups, openGroupCount, phrasalSteps, column);
  if (stepCount === 0) return;
  mergeSteps(block, cell, stepCount, phrasalSteps);
  cell.band.lastCustomerColumn = max(cell.band.lastCustomerColumn, column.position);
  if (IS_SCALED && changetype<Rows>(cell.customers[0].row).anyUnsafe(cell.customerCount)) column.unsafe = true;
}
