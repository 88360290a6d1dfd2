// Forward weights (Stolcke 1995): the weight of everything that predicts a symbol at a position, the words before it
// included. Sums give prefix probabilities; lightest weights let a beam compare items with different starts.
import { Band, Column } from "./chart";
import { BEGINS, Prediction, WANTED } from "./layout.generated";
import { Vector, vector } from "./memory";
import { ONE, plus, Row, times, unsafetyOf, ZERO, zeroRows } from "./row";
import { scanCount, scanSymbol, scanWeight } from "./scan";
import { lookAhead, prediction, selected, tables } from "./tables";

let demand: Vector<f64> = changetype<Vector<f64>>(0);

export function prepareForward(): void {
  demand = vector<f64>(tables.roots.symbols.length);
}

/** The lightest or total forward weight of the items of a row. */
export function forwardWeight(row: Row, node: i32, band: Band): f64 {
  return times(row.dot(band.forward[tables.roots.rootOf[node]]), changetype<Prediction>(prediction).context[node]);
}

/** The forward weight of the word's best reading, which no item that ends with the word can beat. */
export function bestReading(previous: Column): f64 {
  let best = ZERO;
  for (let at = 0; at < scanCount; at++) {
    const symbol = scanSymbol[at];
    if ((lookAhead[symbol] & WANTED) === 0) continue;
    const predicted = times(
      previous.band.forward[tables.roots.rootOf[symbol]][previous.lane],
      changetype<Prediction>(prediction).context[symbol],
    );
    best = plus(best, times(predicted, scanWeight[at]));
  }
  return best;
}

/** Sums up, for each root, the customers that wait for it. */
function gatherDemand(column: Column): void {
  const weights = demand;
  for (let root = 0; root < tables.roots.symbols.length; root++) weights[root] = ZERO;
  if (column.position === 0) weights[tables.roots.rootOf[tables.start]] = ONE;
  for (let cell = column.firstWaiting; cell; cell = cell!.nextWaiting) {
    let customer = 0;
    for (let index = 0; index < cell.queueCount; index++) {
      const queue = cell.queues[index];
      let sum = ZERO;
      for (; customer < queue.end; customer++) {
        sum = plus(sum, forwardWeight(cell.customerRows[customer], cell.customers[customer].target, cell.band));
      }
      const root = tables.roots.rootOf[queue.awaited];
      weights[root] = plus(weights[root], sum);
    }
  }
}

function spreadToLeftCorners(): void {
  const source = changetype<Prediction>(prediction).leftCorners.source;
  const target = changetype<Prediction>(prediction).leftCorners.target;
  const weight = changetype<Prediction>(prediction).leftCorners.weight;
  const length = changetype<Prediction>(prediction).leftCorners.source.length;
  const flags = lookAhead;
  const rootSymbol = tables.roots.symbols;
  const weights = demand;
  const list = selected;
  let count = 0;
  for (let update = 0; update < length; update++) {
    list[count] = update;
    count += i32((flags[rootSymbol[target[update]]] & BEGINS) !== 0);
  }
  for (let at = 0; at < count; at++) {
    const update = list[at];
    weights[target[update]] = plus(weights[target[update]], times(weights[source[update]], weight[update]));
  }
}

export function weighPredictions(column: Column): void {
  if (column.lane === 0) column.band.forward = zeroRows(tables.roots.symbols.length);
  gatherDemand(column);
  spreadToLeftCorners();
  const forward = column.band.forward;
  const lane = column.lane;
  for (let root = 0; root < tables.roots.symbols.length; root++) {
    forward[root][lane] = demand[root];
    column.unsafe |= unsafetyOf(demand[root]);
  }
}
