// All that a new word lets end in its column.
import { Block, blockFor } from "./block";
import { Cell, Column } from "./chart";
import { Closure, WANTED } from "./layout.generated";
import { jump } from "./links";
import { Vector, vector } from "./memory";
import { plus, times } from "./row";
import { lookUpRules, steerInside } from "./steer";
import { lookAhead, selected, tables } from "./tables";

/** The updates of the unary closure whose target the next word can follow. */
let wantedUpdates: Vector<i32> = changetype<Vector<i32>>(0);
let wantedUpdateCount = 0;
/** The closure that they are of, until the look-ahead changes. */
let filtered: Closure | null = null;

export function forgetFilter(): void {
  filtered = null;
  wantedUpdateCount = 0;
}

export function prepareCompletion(): void {
  wantedUpdates = vector<i32>(tables.unary.source.length + 1);
}

export function filterUnaryClosure(closure: Closure): void {
  const target = closure.target;
  const length = closure.source.length;
  const flags = lookAhead;
  const list = wantedUpdates;
  let count = 0;
  for (let update = 0; update < length; update++) {
    list[count] = update;
    count += flags[target[update]] & WANTED;
  }
  wantedUpdateCount = count;
  filtered = closure;
}

// [k, A, j] and a chain of steps from A to B that adds no word give [k, B, j].
export function closeUnderUnarySteps(closure: Closure, block: Block, lane: i32): void {
  const source = closure.source;
  const target = closure.target;
  const weight = closure.weight;
  const starts = block.starts;
  const rows = block.rows;
  const list = selected;
  const candidates = wantedUpdates;
  const candidateCount = wantedUpdateCount;
  let count = 0;
  for (let at = 0; at < candidateCount; at++) {
    const update = candidates[at];
    const present = i32(starts[source[update]]) & (1 << lane);
    starts[target[update]] |= u8(present);
    list[count] = update;
    count += present >> lane;
  }
  for (let at = 0; at < count; at++) {
    const update = list[at];
    const row = rows[target[update]];
    row[lane] = plus(row[lane], times(rows[source[update]][lane], weight[update]));
  }
}

// ATTACH: a customer [i, B -> r, k] and a finished [k, B, j] give [i, r, j], for all the starts i of a band at once.
// To ask of each customer whether the next word can follow r costs more than it saves.
function attach(cell: Cell, first: i32, end: i32, weight: f64, into: Block): void {
  const customers = cell.customers;
  const customerRows = cell.customerRows;
  const rows = into.rows;
  const starts = into.starts;
  for (let at = first; at < end; at++) {
    const target = customers[at].target;
    starts[target] |= u8(customers[at].starts);
    rows[target].add(customerRows[at], weight);
  }
}

/** Serves each queue whose symbol `finished` has at this lane. Returns the latest block that it used, or `from`. */
function serveQueues(cell: Cell, queueCount: i32, finished: Block, lane: i32, from: Block, column: Column): Block {
  let into = from;
  let first = 0;
  for (let at = 0; at < queueCount; at++) {
    const queue = cell.queues[at];
    const awaited = queue.awaited;
    if ((i32(finished.starts[awaited]) >> lane) & i32(lookAhead[awaited]) & WANTED) {
      const weight = finished.rows[awaited][lane];
      const link = queue.link;
      if ((queue.starts & ~cell.band.closed) !== 0 && (!link || !jump(link, weight, into, column))) {
        if (into.band !== cell.band) into = blockFor(cell.band, into);
        into.lanes |= queue.starts;
        attach(cell, first, queue.end, weight, into);
      }
    }
    first = queue.end;
  }
  return into;
}

/**
 * Finishes the span that starts at this lane of the block, and attaches what covers it. Spans are taken from short to
 * long, so nothing can improve it later. The blocks of earlier bands hang behind this one, in order.
 */
export function finishSpan(block: Block, lane: i32, column: Column): void {
  const origin = block.band.columns[lane];
  const isOneWord = origin.position === column.position - 1;
  if ((block.band.steered >> lane) & 1) {
    column.work += tables.nodeCapacity / 8;
    if (!steerInside(block, lane, column)) {
      block.lanes &= ~(1 << lane);
      return;
    }
  } else if (isOneWord) {
    filterUnaryClosure(tables.unary);
    closeUnderUnarySteps(tables.unary, block, lane);
  } else {
    if (filtered !== tables.phrasalUnary) filterUnaryClosure(tables.phrasalUnary);
    closeUnderUnarySteps(tables.phrasalUnary, block, lane);
  }
  let into = block;
  let work = wantedUpdateCount;
  for (let cell = origin.firstWaiting; cell; cell = cell!.nextWaiting) {
    lookUpRules(cell.band);
    into = serveQueues(cell, isOneWord ? cell.queueCount : cell.phrasalCount, block, lane, into, column);
    work += cell.customerCount + 8;
  }
  column.work += work;
}
