// The outside pass (Baker 1979): the column loop run backwards, each step from its result to its parts, as one takes
// a derivative (Eisner 2016). Outside weights are divided by the sentence's, so outside times inside is an expectation.
import { ANY_LANE, Block, discardBlock, flagBits, openBlock } from "./block";
import { Cell, Column, Jump } from "./chart";
import { Closure, FLAGS_PER_WORD, NONE } from "./layout.generated";
import { Vector, vector } from "./memory";
import { IS_SCALED, inverse, isBelow, LANES, ONE, plus, times, ZERO, zeroRows } from "./row";
import { steerOutside } from "./steer";
import { tables } from "./tables";
import { unfold } from "./unfold";

/** Tells the host how often a node is expected to cover a span. */
declare function onConstituent(node: i32, from: i32, to: i32, expected: f64): void;

/** By step: its expected uses over words. Then by node: how often those uses leave it empty. */
let uses: Vector<f64> = changetype<Vector<f64>>(0);
let isCounting = false;
/** What is expected less often than this passes nothing on to its parts. ZERO keeps the pass exact. */
let negligible: f64 = ZERO;

/** Takes all the memory for the column's customers, before any column is visited. */
export function prepareOutside(column: Column): void {
  for (let at = 0; at < column.cellCount; at++) {
    const cell = column.cells[at];
    cell.customerOutside = zeroRows(cell.customerCount);
  }
}

/** Without `countsSteps`, only constituents are reported. */
export function beginOutside(countsSteps: bool, least: f64): Vector<f64> {
  isCounting = countsSteps;
  negligible = IS_SCALED ? least : -Math.log2(least);
  const length = countsSteps ? tables.left.length + tables.nodeCapacity : 0;
  uses = vector<f64>(length);
  for (let at = 0; at < length; at++) uses[at] = ZERO;
  return uses;
}

function isNegligible(expected: f64): bool {
  return isBelow(expected, negligible);
}

function count(index: i32, expected: f64): void {
  uses[index] = plus(uses[index], expected);
}

/** The first of the target's steps whose right side is not before this symbol. */
function firstStepWith(target: i32, right: i32): i32 {
  let low = tables.firstStep[target];
  let high = tables.firstStep[target + 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tables.right[middle] < right) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The customer [i, B -> r, k] and a step (q, B -> r) give outside weight to [i, q, k].
function unmergeCustomers(cell: Cell, outside: Block): void {
  let customer = 0;
  for (let at = 0; at < cell.queueCount; at++) {
    const queue = cell.queues[at];
    for (; customer < queue.end; customer++) {
      const row = cell.customerOutside[customer];
      if (row.isClear() || isNegligible(row.dot(cell.customerRows[customer]))) continue;
      const first = firstStepWith(cell.customers[customer].target, queue.awaited);
      for (let step = first; step < tables.runEnd[first]; step++) {
        const left = tables.left[step];
        if (left === NONE || !cell.has(left)) continue;
        outside.rows[left].add(row, tables.weight[step]);
        outside.starts[left] = ANY_LANE;
        if (isCounting) count(step, times(row.dot(cell.rowOf(left)), tables.weight[step]));
      }
    }
  }
  // Nothing bounds the outside weight of an item that does not exist, and an overflow would spread.
  for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    for (let nodes = flagBits(outside.starts, word, ANY_LANE); nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      outside.rows[node].keepWhere(cell.rowOf(node));
    }
  }
}

// [i, r, j] gives outside weight to the customer [i, B -> r, k] through [k, B, j], and to [k, B, j] through the customer.
function detach(origin: Cell, parents: Block, queueCount: i32, cell: Cell, outside: Block, lane: i32): void {
  let first = 0;
  for (let at = 0; at < queueCount; at++) {
    const queue = origin.queues[at];
    const inside = (queue.starts & parents.lanes) !== 0 ? cell.weightOf(queue.awaited, lane) : ZERO;
    let sum = ZERO;
    for (let customer = first; inside !== ZERO && customer < queue.end; customer++) {
      const target = origin.customers[customer].target;
      if ((parents.starts[target] & origin.customers[customer].starts) === 0) continue;
      sum = plus(sum, parents.rows[target].dot(origin.customerRows[customer]));
      origin.customerOutside[customer].add(parents.rows[target], inside);
    }
    if (sum !== ZERO) addAt(outside, queue.awaited, lane, sum);
    first = queue.end;
  }
}

function addAt(outside: Block, node: i32, lane: i32, weight: f64): void {
  const row = outside.rows[node];
  row[lane] = plus(row[lane], weight);
  outside.starts[node] = ANY_LANE;
}

// [k, B, j] and a chain of steps from A to B that adds no word give outside weight to [k, A, j].
function descendUnarySteps(closure: Closure, cell: Cell, outside: Block, lane: i32): void {
  for (let update = closure.source.length - 1; update >= 0; update--) {
    const source = closure.source[update];
    const target = closure.target[update];
    if (outside.starts[target] === 0 || cell.weightOf(source, lane) === ZERO) continue;
    addAt(outside, source, lane, times(outside.rows[target][lane], closure.weight[update]));
  }
}

/** Spans are taken from long to short, so all that can hold this one is finished. */
function finishSpan(cell: Cell, outside: Block, lane: i32, column: Column): void {
  const origin = cell.band.columns[lane];
  const isOneWord = origin.position === column.position - 1;
  for (let customers = origin.firstWaiting; customers; customers = customers!.nextWaiting) {
    const parents = changetype<Block | null>(customers.band.outside);
    if (parents && parents.lanes !== 0)
      detach(customers, parents, isOneWord ? customers.queueCount : customers.phrasalCount, cell, outside, lane);
  }
  if ((cell.steered >> lane) & 1) steerOutside(cell, outside, lane, column, negligible);
  else descendUnarySteps(isOneWord ? tables.unary : tables.phrasalUnary, cell, outside, lane);
  // Unfolding adds items only at later starts, which are still to be visited.
  for (let jump: Jump | null = column.jumps; jump; ) {
    const end = jump.link.last;
    const isUsed = end.start === origin && outside.rows[end.target][lane] !== ZERO;
    jump = isUsed && unfold(origin, column, end.target) ? column.jumps : jump.next;
  }
}

/** Counts the uses of a step in which `whole` has all the words, and its other side is `skipped`: empty, or NONE. */
function countUnaryStep(step: i32, target: i32, whole: i32, skipped: i32, cell: Cell, outside: Block): void {
  const rest = skipped === NONE ? ONE : tables.empty[skipped];
  if (whole === NONE || rest === ZERO || !cell.has(whole)) return;
  const expected = times(outside.rows[target].dot(cell.rowOf(whole)), times(tables.weight[step], rest));
  count(step, expected);
  if (skipped !== NONE) count(tables.left.length + skipped, expected);
}

function countItems(node: i32, cell: Cell, outside: Block, column: Column, longest: i32): void {
  for (let at = tables.unarySteps.first[node]; isCounting && at < tables.unarySteps.first[node + 1]; at++) {
    const step = tables.unarySteps.members[at];
    countUnaryStep(step, node, tables.left[step], tables.right[step], cell, outside);
    countUnaryStep(step, node, tables.right[step], tables.left[step], cell, outside);
  }
  for (let lane = max(0, column.position - longest - cell.band.first); lane < LANES; lane++) {
    if ((cell.steered >> lane) & 1) continue;
    const expected = times(outside.rows[node][lane], cell.weightOf(node, lane));
    if (expected !== ZERO && !isNegligible(expected))
      onConstituent(node, cell.band.first + lane, column.position, expected);
  }
}

/** Leaves the block's lanes as those at which anything is left. */
function dropNegligible(cell: Cell, outside: Block): void {
  outside.lanes = 0;
  for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    for (let nodes = flagBits(outside.starts, word, ANY_LANE); nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      const row = outside.rows[node];
      const lanes = cell.has(node) ? row.lanesAbove(cell.rowOf(node), negligible) : 0;
      outside.lanes |= lanes;
      outside.starts[node] = u8(lanes);
      if (lanes === 0) row.clear();
    }
  }
}

/** Undoes `advance`, once the later columns are undone. Constituents of up to `longest` words are reported. */
export function retreat(column: Column, isLast: bool, longest: i32): void {
  for (let done = 0; done < column.cellCount; done++) {
    const cell = column.cells[column.cellCount - 1 - done];
    const outside = openBlock(cell.band, null);
    outside.lanes = ANY_LANE;
    cell.band.outside = changetype<usize>(outside);
    if (isLast && cell.band.first === 0) addAt(outside, tables.start, 0, inverse(cell.weightOf(tables.start, 0)));
    unmergeCustomers(cell, outside);
    for (let lane = 0; lane < LANES; lane++) if ((cell.lanes >> lane) & 1) finishSpan(cell, outside, lane, column);
    if (negligible !== ZERO) dropNegligible(cell, outside);
  }
  for (let at = 0; at < column.cellCount; at++) {
    const cell = column.cells[at];
    const outside = changetype<Block>(cell.band.outside);
    for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
      for (let nodes = flagBits(outside.starts, word, ANY_LANE); nodes !== 0; nodes &= nodes - 1) {
        countItems(word * FLAGS_PER_WORD + ctz(nodes), cell, outside, column, longest);
      }
    }
    cell.band.outside = 0;
    discardBlock(outside);
  }
}
