import { Column } from "./chart";
import { BEGINS } from "./layout.generated";
import { lookAhead, selected, tables } from "./tables";

/** A column that is filled anew must not inherit the predictions of the one that it replaces. */
function clearPredictions(column: Column): void {
  const earlierLanes = i8x16.splat((i8(1) << i8(column.lane)) - 1);
  const first = changetype<usize>(column.band.predicted);
  for (let at = first; at < first + tables.roots.symbols.length; at += 16)
    v128.store(at, v128.and(v128.load(at), earlierLanes));
}

// PREDICT: each symbol that a customer waits for, and each left corner of a predicted category that can begin with
// the next word. Each is visited once a column.
export function predict(column: Column): void {
  clearPredictions(column);
  const predicted = column.band.predicted;
  const flags = lookAhead;
  const rootSymbol = tables.roots.symbols;
  const firstCorner = tables.roots.corners.first;
  const corner = tables.roots.corners.members;
  const bit = u8(1) << u8(column.lane);
  const agenda = selected;
  let length = 0;
  if (column.position === 0) {
    predicted[tables.roots.rootOf[tables.start]] = bit;
    agenda[length++] = tables.roots.rootOf[tables.start];
  }
  for (let cell = column.firstWaiting; cell; cell = cell!.nextWaiting) {
    for (let index = 0; index < cell.queueCount; index++) {
      const root = tables.roots.rootOf[cell.queues[index].awaited];
      agenda[length] = root;
      length += i32((predicted[root] & bit) === 0);
      predicted[root] |= bit;
    }
  }
  for (let next = 0; next < length; next++) {
    const end = firstCorner[agenda[next] + 1];
    for (let edge = firstCorner[agenda[next]]; edge < end; edge++) {
      const root = corner[edge];
      const isNew = i32((predicted[root] & bit) === 0) & i32((flags[rootSymbol[root]] & BEGINS) !== 0);
      predicted[root] |= bit & u8(-isNew);
      agenda[length] = root;
      length += isNew;
    }
  }
}
