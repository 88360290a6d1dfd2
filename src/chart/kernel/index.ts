// Earley's algorithm over (start, state) items, in AssemblyScript. This file is the column loop.
import { addSpareBlock, Block, closeBlock, dropFreedBlocks } from "./block";
import { Cell, Column, newColumn } from "./chart";
import { finishSpan, forgetFilter, prepareCompletion } from "./complete";
import { bestReading, prepareForward, weighPredictions } from "./forward";
import { Prediction, Tables } from "./layout.generated";
import { linkQueues, prepareLinks } from "./links";
import { create, freeFrom, limitMemory, memoryTop } from "./memory";
import { mergeCustomers, prepareMerging } from "./merge";
import { predict } from "./predict";
import { IS_SCALED, LANES } from "./row";
import { prepareScanning, scan } from "./scan";
import { beginColumn, lookUpRules, prepareSteering } from "./steer";
import { adoptTables, prediction } from "./tables";

export { allocate } from "./memory";
export * from "./outside";
export * from "./questions";
export { setScan } from "./scan";
export { keysAddress, nodeListAddress, pairsAddress, setSteered, valueListAddress } from "./steer";
export { lookAheadAddress } from "./tables";
export { unfold } from "./unfold";

/** Blocks that outlive every sentence: clearing new ones would cost a short sentence as much as parsing it. */
const LASTING_BLOCKS = 4;

let chartStart: usize = 0;

export function initialize(image: Tables, forward: Prediction | null, maxBytes: f64): void {
  adoptTables(image, forward);
  prepareScanning();
  prepareCompletion();
  prepareMerging();
  prepareLinks();
  prepareSteering();
  prepareForward();
  for (let count = 0; count < LASTING_BLOCKS; count++) addSpareBlock();
  chartStart = memoryTop();
  limitMemory(maxBytes);
}

function fillCells(previous: Column, beam: f64, column: Column): void {
  const threshold = beam < Infinity ? bestReading(previous) + beam : Infinity;
  forgetFilter();
  beginColumn(column);
  lookUpRules(previous.band);
  let last: Cell | null = null;
  let block: Block | null = scan(previous);
  while (block) {
    for (let lane = LANES - 1; lane >= 0; lane--) if ((block.lanes >> lane) & 1) finishSpan(block, lane, column);
    const next = block.next;
    const cell = create<Cell>();
    cell.band = block.band;
    cell.lanes = block.lanes;
    cell.steered = block.band.steered;
    cell.previous = last;
    mergeCustomers(block, cell, threshold, column);
    const rowCount = closeBlock(block, cell);
    if (IS_SCALED) column.unsafe |= cell.rows.unsafety(rowCount);
    last = cell;
    block = next;
  }
  column.setCells(last);
}

/**
 * Adds the column after `previous`, or the first one, in place of any that followed it. The host has written the
 * word's symbols and the next word's look-ahead. A `beam` below Infinity needs forward weights.
 */
export function advance(previous: Column | null, beam: f64, allowsJumps: bool): Column {
  const top = memoryTop();
  freeFrom(previous ? previous.end : chartStart);
  if (memoryTop() < top) dropFreedBlocks();
  const column = newColumn(previous);
  if (previous) fillCells(previous, beam, column);
  if (prediction) weighPredictions(column);
  predict(column);
  if (allowsJumps) linkQueues(column);
  column.end = memoryTop();
  return column;
}

export function bytesUpTo(column: Column): f64 {
  return f64(column.end - chartStart);
}
