// Forward weights (Stolcke 1995): the weight of everything that predicts a symbol at a position, the words before it
// included. Sums give prefix probabilities; lightest weights let a beam compare items with different starts.
import { Cell, Column, Customer } from "./chart";
import { Vector, vector } from "./memory";
import { IS_LIGHTEST, isUnsafe, ONE, plus, times, ZERO, zeroRows } from "./row";
import { BEGINS, selected, tables } from "./tables";

let demand: Vector<f64> = changetype<Vector<f64>>(0);

export function prepareForward(): void {
  demand = vector<f64>(tables.symbolCount);
}

function forwardWeight(customer: Customer, cell: Cell): f64 {
  const context = cell.band.forward[tables.owner[customer.target]];
  return times(customer.row.dot(context), tables.finish[customer.target]);
}

function dropCustomersAbove(threshold: f64, cell: Cell): void {
  const customers = cell.customers;
  let kept = 0;
  let keptPhrasal = 0;
  for (let at = 0; at < cell.customerCount; at++) {
    const keep = i32(forwardWeight(customers[at], cell) <= threshold);
    v128.store(changetype<usize>(customers[kept]), v128.load(changetype<usize>(customers[at])));
    kept += keep;
    keptPhrasal += keep & i32(at < cell.phrasalCount);
  }
  cell.customerCount = kept;
  cell.phrasalCount = keptPhrasal;
}

/** Sums up, for each symbol, the customers that wait for it. Returns the plus of them all. */
function gatherDemand(column: Column): f64 {
  const weights = demand;
  for (let symbol = 0; symbol < tables.symbolCount; symbol++) weights[symbol] = ZERO;
  if (column.position === 0) weights[tables.start] = ONE;
  let all = ZERO;
  for (let at = 0; at < column.cellCount; at++) {
    const cell = column.cells[at];
    for (let index = 0; index < cell.customerCount; index++) {
      const customer = cell.customers[index];
      const weight = forwardWeight(customer, cell);
      weights[customer.awaited] = plus(weights[customer.awaited], weight);
      if (IS_LIGHTEST) all = plus(all, weight);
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
  const weights = demand;
  const list = selected;
  let count = 0;
  for (let update = 0; update < length; update++) {
    list[count] = update;
    count += i32((lookAhead[target[update]] & BEGINS) !== 0);
  }
  for (let at = 0; at < count; at++) {
    const update = list[at];
    weights[target[update]] = plus(weights[target[update]], times(weights[source[update]], weight[update]));
  }
}

/** Drops the customers that are more than `beam` heavier than the column's best, and keeps the forward weights. */
export function weighPredictions(column: Column, beam: f64): void {
  if (column.lane === 0) column.band.forward = zeroRows(tables.symbolCount);
  const best = gatherDemand(column);
  if (IS_LIGHTEST) for (let at = 0; at < column.cellCount; at++) dropCustomersAbove(best + beam, column.cells[at]);
  spreadToLeftCorners();
  const forward = column.band.forward;
  const lane = column.lane;
  for (let symbol = 0; symbol < tables.symbolCount; symbol++) {
    forward[symbol][lane] = demand[symbol];
    if (isUnsafe(demand[symbol])) column.unsafe = true;
  }
}
