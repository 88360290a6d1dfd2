// What the host and its forests ask of a filled chart.
import { Cell, Column } from "./chart";
import { NONE } from "./layout.generated";
import { IS_LIGHTEST, IS_SCALED, LANES, ZERO } from "./row";
import { tables } from "./tables";

/** A step in logarithms takes at least this many times as long as another. */
const LOGARITHMIC_STEP: f64 = 4;

export function workUpTo(column: Column): f64 {
  return IS_LIGHTEST || IS_SCALED ? column.work : column.work * LOGARITHMIC_STEP;
}

export function unsafety(column: Column): i32 {
  return column.unsafe;
}

export function isPredicted(column: Column, symbol: i32): bool {
  return ((column.band.predicted[tables.roots.rootOf[symbol]] >> u8(column.lane)) & 1) !== 0;
}

/** Of the symbol's root. */
export function forwardWeight(column: Column, symbol: i32): f64 {
  return column.band.forward[tables.roots.rootOf[symbol]][column.lane];
}

/** The greatest value of a customer that starts the sentence: a measure of the column's scale. */
export function largestAtStart(column: Column): f64 {
  if (column.cellCount === 0) return 0;
  const cell = column.cells[column.cellCount - 1];
  let largest: f64 = 0;
  for (let at = 0; cell.band.first === 0 && at < cell.customerCount; at++) {
    if (cell.customers[at].starts & 1) largest = max(largest, cell.customerRows[at][0]);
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

/**
 * The first of the target's steps, from `first` on, whose sides cover the two spans, and weigh at most
 * `heaviest` with it; or the end of its steps. One look at a customer rules out all the steps that were merged into it.
 */
export function nextStep(leftSpan: usize, rightSpan: usize, target: i32, first: i32, heaviest: f64): i32 {
  const end = tables.firstStep[target + 1];
  if (leftSpan === 0) return end;
  const cell = changetype<Cell>(leftSpan & ~usize(LANES - 1));
  const lane = i32(leftSpan) & (LANES - 1);
  for (let step = first; step < end; step = tables.runEnd[step]) {
    const awaited = tables.right[step];
    const rightWeight = awaited === NONE ? ZERO : weightIn(rightSpan, awaited);
    if (rightWeight === ZERO || !isWithin(cell.customerWeight(awaited, target, lane), rightWeight, heaviest)) continue;
    for (let merged = step; merged < tables.runEnd[step]; merged++) {
      const left = tables.left[merged];
      if (left !== NONE && isWithin(cell.weightOf(left, lane), rightWeight + tables.weight[merged], heaviest))
        return merged;
    }
  }
  return end;
}

function isWithin(left: f64, rest: f64, heaviest: f64): bool {
  return left !== ZERO && left + rest <= heaviest;
}

/** The latest position before `before` at which `nextStep` finds a step of the target; `from`'s if there is none. */
export function previousSplit(from: Column, to: Column, before: i32, target: i32, heaviest: f64): i32 {
  const latest = min(before - 1, from.band.lastCustomerColumn);
  for (let at = to.firstCellUpTo(latest); at < to.cellCount; at++) {
    const cell = to.cells[at];
    const band = cell.band;
    for (let split = min(latest, band.first + LANES - 1); split >= band.first; split--) {
      if (split <= from.position) return from.position;
      const lane = split - band.first;
      const leftSpan = span(from, band.columns[lane]);
      if (leftSpan === 0) continue;
      const step = nextStep(leftSpan, changetype<usize>(cell) + lane, target, tables.firstStep[target], heaviest);
      if (step < tables.firstStep[target + 1]) return split;
    }
  }
  return from.position;
}
