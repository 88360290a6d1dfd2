// Spans that have a rule of their own. The host solves their unary steps (../../forest/span-solver.ts): the kernel takes the
// span's items out of their block, hands them over as a list, and puts back the list that it gets.
import { ANY_LANE, Block, flagBits } from "./block";
import { Band, Cell, Column } from "./chart";
import { BYTE_KEYS, FLAGS_PER_WORD, WANTED } from "./layout.generated";
import { uncleared, Vector } from "./memory";
import { isBelow, LANES, times, ZERO } from "./row";
import { lookAhead, selected, tables } from "./tables";

/** The lanes of a band at which the spans up to `to` have a rule; and 8 bits higher, those of them that are closed. */
declare function steeredLanes(first: i32, to: i32): i32;
/** See `Outline` in ../../text/span-weights.ts. */
declare function fillPairs(first: i32, split: i32): void;
/** Both replace the list, and return its new length. */
declare function solveInside(from: i32, to: i32, count: i32): i32;
declare function solveOutside(from: i32, to: i32, count: i32): i32;

let isSteered = false;
export let isOutlined = false;
let keyOf: Vector<u8> = changetype<Vector<u8>>(0);
let pairLanes: Vector<u8> = changetype<Vector<u8>>(0);
/** The position of the column that is being filled, and a number that no other column has had. */
let filling = 0;
let columnSerial = 0;
let listedNodes: Vector<i32> = changetype<Vector<i32>>(0);
let listedValues: Vector<f64> = changetype<Vector<f64>>(0);

export function prepareSteering(): void {
  listedNodes = uncleared<i32>(tables.nodeCapacity);
  listedValues = uncleared<f64>(tables.nodeCapacity);
  keyOf = uncleared<u8>(tables.nodeCapacity);
  pairLanes = uncleared<u8>(BYTE_KEYS * BYTE_KEYS);
}

export function keysAddress(): Vector<u8> {
  return keyOf;
}

export function pairsAddress(): Vector<u8> {
  return pairLanes;
}

export function nodeListAddress(): Vector<i32> {
  return listedNodes;
}

export function valueListAddress(): Vector<f64> {
  return listedValues;
}

export function setSteered(steered: bool, outlined: bool): void {
  isSteered = steered;
  isOutlined = outlined;
}

export function beginColumn(column: Column): void {
  filling = column.position;
  columnSerial++;
}

/** Asks the host about a band, once for the column that is being filled. */
export function lookUpRules(band: Band): void {
  if (!isSteered || band.askedFor === columnSerial) return;
  band.askedFor = columnSerial;
  const lanes = steeredLanes(band.first, filling);
  band.steered = lanes & ANY_LANE;
  band.closed = lanes >> LANES;
}

/** Keeps those of the selected arcs whose target and right side may end at one position, and returns their number. */
export function dropClosedArcs(block: Block, arcCount: i32): i32 {
  memory.fill(changetype<usize>(pairLanes), 0, BYTE_KEYS * BYTE_KEYS);
  fillPairs(block.band.first, filling);
  const arcs = tables.arcs;
  const targets = tables.slots.target;
  const list = selected;
  let kept = 0;
  for (let at = 0; at < arcCount; at++) {
    const arc = list[at];
    const lanes = pairLanes[i32(keyOf[targets[arcs.slot[arc]]]) * BYTE_KEYS + i32(keyOf[arcs.right[arc]])];
    list[kept] = arc;
    kept += i32((lanes & block.starts[arcs.left[arc]]) !== 0);
  }
  return kept;
}

/** As `closeUnderUnarySteps`, for a span with a rule. Says whether anything is left. */
export function steerInside(block: Block, lane: i32, column: Column): bool {
  const predicted = block.band.predicted;
  const bit = 1 << lane;
  let count = 0;
  for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    for (let nodes = flagBits(block.starts, word, bit); nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      const row = block.rows[node];
      listedNodes[count] = node;
      listedValues[count] = row[lane];
      count += i32((predicted[tables.roots.rootOf[node]] & bit) !== 0) & lookAhead[node] & WANTED;
      row[lane] = ZERO;
      block.starts[node] &= u8(~bit);
      if (block.starts[node] === 0) row.clear();
    }
  }
  if (count === 0 || (block.band.closed & bit) !== 0) return false;
  count = solveInside(block.band.first + lane, column.position, count);
  for (let at = 0; at < count; at++) block.addItem(listedNodes[at], lane, listedValues[at]);
  return count > 0;
}

/** As `descendUnarySteps`. The host also reports the span's constituents. */
export function steerOutside(cell: Cell, outside: Block, lane: i32, column: Column, negligible: f64): void {
  let count = 0;
  for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    for (let nodes = flagBits(outside.starts, word, ANY_LANE); nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      const value = outside.rows[node][lane];
      if (value === ZERO) continue;
      outside.rows[node][lane] = ZERO;
      listedNodes[count] = node;
      listedValues[count] = value;
      count += i32(!isBelow(times(value, cell.weightOf(node, lane)), negligible));
    }
  }
  if (count > 0) count = solveOutside(outside.band.first + lane, column.position, count);
  for (let at = 0; at < count; at++) outside.addItem(listedNodes[at], lane, listedValues[at]);
}
