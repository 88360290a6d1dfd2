// Forward weights (Stolcke 1995): the weight of everything that predicts a symbol at a position, the words before it
// included. Sums give prefix probabilities; lightest weights let a beam compare items with different starts.
import { Cell, Column } from "./chart";
import { Vector, vector } from "./memory";
import { IS_LIGHTEST, isUnsafe, ONE, plus, times, ZERO, zeroRows } from "./row";
import { BEGINS, selected, tables } from "./tables";

let demand: Vector<f64> = changetype<Vector<f64>>(0);

export function prepareForward(): void {
  demand = vector<f64>(tables.headCount);
}

function forwardWeight(cell: Cell, customer: i32): f64 {
  const target = cell.customers[customer].target;
  return times(cell.customerRows[customer].dot(cell.band.forward[tables.head[target]]), tables.context[target]);
}

function dropCustomersAbove(threshold: f64, cell: Cell): void {
  const customers = cell.customers;
  const rows = cell.customerRows;
  let customer = 0;
  let kept = 0;
  let keptQueues = 0;
  let keptPhrasal = 0;
  for (let at = 0; at < cell.queueCount; at++) {
    const queue = cell.queues[at];
    const keptBefore = kept;
    for (; customer < queue.end; customer++) {
      if (forwardWeight(cell, customer) > threshold) continue;
      customers[kept].target = customers[customer].target;
      customers[kept].starts = customers[customer].starts;
      rows[kept++].copy(rows[customer]);
    }
    if (kept === keptBefore) continue;
    const moved = cell.queues[keptQueues++];
    moved.awaited = queue.awaited;
    moved.starts = queue.starts;
    moved.end = kept;
    if (at < cell.phrasalCount) keptPhrasal = keptQueues;
  }
  cell.customerCount = kept;
  cell.queueCount = keptQueues;
  cell.phrasalCount = keptPhrasal;
}

/** Sums up, for each head, the customers that wait for it. Returns the plus of them all. */
function gatherDemand(column: Column): f64 {
  const weights = demand;
  for (let head = 0; head < tables.headCount; head++) weights[head] = ZERO;
  if (column.position === 0) weights[tables.head[tables.start]] = ONE;
  let all = ZERO;
  for (let at = 0; at < column.cellCount; at++) {
    const cell = column.cells[at];
    let customer = 0;
    for (let index = 0; index < cell.queueCount; index++) {
      const queue = cell.queues[index];
      let sum = ZERO;
      for (; customer < queue.end; customer++) sum = plus(sum, forwardWeight(cell, customer));
      const head = tables.head[queue.awaited];
      weights[head] = plus(weights[head], sum);
      if (IS_LIGHTEST) all = plus(all, sum);
    }
  }
  return all;
}

function spreadToLeftCorners(): void {
  const source = tables.leftCorners.source;
  const target = tables.leftCorners.target;
  const weight = tables.leftCorners.weight;
  const length = tables.leftCorners.length;
  const lookAhead = tables.lookAhead;
  const headSymbol = tables.headSymbol;
  const weights = demand;
  const list = selected;
  let count = 0;
  for (let update = 0; update < length; update++) {
    list[count] = update;
    count += i32((lookAhead[headSymbol[target[update]]] & BEGINS) !== 0);
  }
  for (let at = 0; at < count; at++) {
    const update = list[at];
    weights[target[update]] = plus(weights[target[update]], times(weights[source[update]], weight[update]));
  }
}

/** Drops the customers that are more than `beam` heavier than the column's best, and keeps the forward weights. */
export function weighPredictions(column: Column, beam: f64): void {
  if (column.lane === 0) column.band.forward = zeroRows(tables.headCount);
  const best = gatherDemand(column);
  if (IS_LIGHTEST) for (let at = 0; at < column.cellCount; at++) dropCustomersAbove(best + beam, column.cells[at]);
  spreadToLeftCorners();
  const forward = column.band.forward;
  const lane = column.lane;
  for (let head = 0; head < tables.headCount; head++) {
    forward[head][lane] = demand[head];
    if (isUnsafe(demand[head])) column.unsafe = true;
  }
}
