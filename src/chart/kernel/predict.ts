import { Column } from "./chart";
import { BEGINS, selected, tables } from "./tables";

/** A column that is filled anew must not inherit the predictions of the one that it replaces. */
function clearPredictions(column: Column): void {
  const earlierLanes = i8x16.splat((i8(1) << i8(column.lane)) - 1);
  const first = changetype<usize>(column.band.predicted);
  for (let at = first; at < first + tables.symbolCount; at += 16) v128.store(at, v128.and(v128.load(at), earlierLanes));
}

// PREDICT: each symbol that a customer waits for, and each left corner of a predicted category that can begin with
// the next word. Each is visited once a column.
export function predict(column: Column): void {
  clearPredictions(column);
  const predicted = column.band.predicted;
  const lookAhead = tables.lookAhead;
  const firstCorner = tables.firstCorner;
  const corner = tables.corner;
  const bit = u8(1) << u8(column.lane);
  const queue = selected;
  let length = 0;
  if (column.position === 0) {
    predicted[tables.start] = bit;
    queue[length++] = tables.start;
  }
  for (let at = 0; at < column.cellCount; at++) {
    const customers = column.cells[at].customers;
    const customerCount = column.cells[at].customerCount;
    for (let index = 0; index < customerCount; index++) {
      const symbol = customers[index].awaited;
      if (predicted[symbol] & bit) continue;
      predicted[symbol] |= bit;
      queue[length++] = symbol;
    }
  }
  for (let next = 0; next < length; next++) {
    const end = firstCorner[queue[next] + 1];
    for (let edge = firstCorner[queue[next]]; edge < end; edge++) {
      const symbol = corner[edge];
      const isNew = i32((lookAhead[symbol] & BEGINS) !== 0) & i32((predicted[symbol] & bit) === 0);
      predicted[symbol] |= bit * u8(isNew);
      queue[length] = symbol;
      length += isNew;
    }
  }
}
