// Fills in a lower bound for every item. Nothing is chosen on the way: each list of the plan is run through for each band of eight
// starts and each width. Bands go from the last to the first, so that whatever starts further right is ready.
//
// Lanes that reach past the sentence's end hold junk, which never gets into a lane that does not.
import { FULL, NONE, UNITS_PER_BIT } from "../layout.generated";
import { uncleared, Vector } from "../memory";
import { allRows, DEAD, longRows, rowOf } from "./live";
import { FROM_LONG, FROM_SHORT, Plan } from "./plan";
import { firstReading, readings, tables, wordCount } from "./sentence";
import { fillFull, lower, newRows, ROW, rowAt, setRow } from "./updates";

const LANES = 8;

let plan: Plan = changetype<Plan>(0);
/** By band and width: the address of its rows. Only width 1 has those of short nodes. */
let cells: Vector<usize> = changetype<Vector<usize>>(0);
/** A *line* has one node's bounds at one width, by start, so that a row can be read from any start on. */
let line: usize = 0;
/** A line for each short right side; and one for each long right side and width. */
let shortLines: usize = 0;
let longLines: usize = 0;
let linesOfRight: usize = 0;
/** For the band at hand: by width, `stride` apart, and then by quad. */
let customers: usize = 0;
let stride: usize = 0;

/** The address of the span's bound in row 0. */
export function spanAt(from: i32, to: i32): usize {
  return cells[(from >> 3) * wordCount + to - from - 1] + 2 * (from & 7);
}

/** The rows that a span has. */
export function rowCountAt(from: i32, to: i32): u32 {
  return to === from + 1 ? allRows : longRows;
}

export function boundIn(span: usize, rowCount: u32, row: u32): i32 {
  return load<u16>(span + select<u32>(row, DEAD, row < rowCount) * ROW);
}

function relax(least: v128, left: v128, right: v128): v128 {
  return i16x8.min_u(least, i16x8.add_sat_u(left, right));
}

// ATTACH: a customer over (i, k) and its right side over (k, j) bound its target over (i, j), for eight i at once.
/** For `count` splits, `apart` words from each other, of which the first is after one word. `rights` is where that one's begin. */
function attach(rows: usize, rights: usize, count: usize, apart: usize): void {
  const ahead = apart * stride;
  const back = apart * (line - 2);
  for (let at = 0; at < plan.quadCount; at++) {
    const quad = plan.quads[at];
    let a = rowAt(rows + quad.a);
    let b = rowAt(rows + quad.b);
    let c = rowAt(rows + quad.c);
    let d = rowAt(rows + quad.d);
    let right = rights + quad.right * linesOfRight;
    for (let left = customers + 4 * ROW * at, end = left + count * ahead; left < end; left += ahead, right -= back) {
      const own = rowAt(right);
      a = relax(a, v128.load(left, 0), own);
      b = relax(b, v128.load(left, 16), own);
      c = relax(c, v128.load(left, 32), own);
      d = relax(d, v128.load(left, 48), own);
    }
    setRow(rows + quad.a, a);
    setRow(rows + quad.b, b);
    setRow(rows + quad.c, c);
    setRow(rows + quad.d, d);
  }
}

/**
 * Reading the customers is what takes the time, so this serves two widths with one reading. The next width is left with only its
 * first and its last split, which need this one's rows.
 */
function attachTwo(rows: usize, nextRows: usize, rights: usize, count: usize): void {
  const ahead = stride;
  const up = line;
  for (let at = 0; at < plan.quadCount; at++) {
    const quad = plan.quads[at];
    let left = customers + 4 * ROW * at;
    let right = rights + quad.right * linesOfRight;
    const end = left + count * ahead;
    const first = rowAt(right);
    let a = i16x8.add_sat_u(v128.load(left, 0), first);
    let b = i16x8.add_sat_u(v128.load(left, 16), first);
    let c = i16x8.add_sat_u(v128.load(left, 32), first);
    let d = i16x8.add_sat_u(v128.load(left, 48), first);
    let nextA = i16x8.splat(-1);
    let nextB = nextA;
    let nextC = nextA;
    let nextD = nextA;
    for (left += ahead; left < end; left += ahead) {
      right -= up - 2;
      const own = rowAt(right);
      const longer = rowAt(right + up);
      let customer = v128.load(left, 0);
      a = relax(a, customer, own);
      nextA = relax(nextA, customer, longer);
      customer = v128.load(left, 16);
      b = relax(b, customer, own);
      nextB = relax(nextB, customer, longer);
      customer = v128.load(left, 32);
      c = relax(c, customer, own);
      nextC = relax(nextC, customer, longer);
      customer = v128.load(left, 48);
      d = relax(d, customer, own);
      nextD = relax(nextD, customer, longer);
    }
    lower(rows + quad.a, a);
    lower(rows + quad.b, b);
    lower(rows + quad.c, c);
    lower(rows + quad.d, d);
    lower(nextRows + quad.a, nextA);
    lower(nextRows + quad.b, nextB);
    lower(nextRows + quad.c, nextC);
    lower(nextRows + quad.d, nextD);
  }
}

function attachFirsts(rows: usize, rights: usize): void {
  const firsts = plan.firsts;
  const apart = linesOfRight;
  for (let at = 0, count = plan.firstCount, customer = customers - ROW; at < count; at++, customer -= ROW)
    lower(rows + firsts[at].target, i16x8.add_sat_u(rowAt(customer), rowAt(rights + firsts[at].right * apart)));
}

// SCAN: a left side over (i, j - 1) and a short right side over (j - 1, j). `last` is that word's position in the first lane.
function scan(rows: usize, shorter: usize, side: i32, last: i32): void {
  const window = rotl<u64>((u64(1) << min(LANES, wordCount - last)) - 1, last);
  for (let right = 0; right < plan.shortRightCount; right++) {
    const list = plan.scans[2 * right + side];
    if (list.mask & window) list.applyWith(rows, shorter, rowAt(shortLines + right * line + 2 * last));
  }
}

function copyToLines(rows: usize, offsets: Vector<usize>, count: i32, lines: usize, apart: usize): void {
  for (let at = 0; at < count; at++) setRow(lines + at * apart, rowAt(rows + offsets[at]));
}

function wordRows(first: i32): usize {
  const rows = newRows(allRows * ROW);
  fillFull(rows, allRows * ROW);
  for (let position = first; position < min(wordCount, first + LANES); position++) {
    for (let at = firstReading[position]; at < firstReading[position + 1]; at++) {
      const place = tables.places[readings[at].node];
      if (place === NONE || rowOf[place] === DEAD) continue;
      const lane = rows + usize(rowOf[place]) * ROW + 2 * (position - first);
      store<u16>(lane, u32(min<f64>(load<u16>(lane), readings[at].weight * UNITS_PER_BIT)));
    }
  }
  plan.unary.apply(rows, rows);
  copyToLines(rows, plan.shortRights, plan.shortRightCount, shortLines + 2 * first, line);
  return rows;
}

export function sweepBand(first: i32): void {
  const widest = wordCount - first;
  let shorter: usize = 0;
  let rows = wordRows(first);
  for (let width = 1; ; width++) {
    const nextRows = width < widest ? newRows(longRows * ROW) : 0;
    if (nextRows) fillFull(nextRows, longRows * ROW);
    cells[(first >> 3) * wordCount + width - 1] = rows;
    if (width > 1) {
      const rights = longLines + (width - 1) * line + 2 * (first + 1);
      if (width > 4 && width & 1) attach(rows, rights, 2, width - 2);
      else if (width < 4 || width === widest) attach(rows, rights, width - 1, 1);
      else attachTwo(rows, nextRows, rights, width - 1);
      attachFirsts(rows, rights);
      scan(rows, shorter, FROM_LONG, first + width - 1);
      if (width === 2) scan(rows, shorter, FROM_SHORT, first + 1);
      plan.longUnary.apply(rows, rows);
    }
    copyToLines(rows, plan.longRights, plan.longRightCount, longLines + width * line + 2 * first, linesOfRight);
    if (width === widest) return;
    const own = customers + (width - 1) * stride;
    const below = width === 1 ? plan.firstCount * ROW : 0;
    fillFull(own - below, below + stride);
    plan.merges[FROM_LONG].apply(own, rows);
    if (width === 1) plan.merges[FROM_SHORT].apply(own, rows);
    shorter = rows;
    rows = nextRows;
  }
}

export function prepareBounds(own: Plan): void {
  plan = own;
  line = 2 * (wordCount + LANES);
  linesOfRight = line * (wordCount + 1);
  // An odd number of cache lines keeps one quad's customers from all falling into one set of the cache.
  stride = 4 * ROW * (plan.quadCount | 1);
  shortLines = newRows(u64(line) * (plan.shortRightCount + 2));
  longLines = newRows(u64(linesOfRight) * plan.longRightCount + 2 * line);
  const below = (plan.firstCount * ROW + 63) & ~63;
  customers = newRows(below + u64(stride) * wordCount) + below;
  cells = uncleared<usize>(((wordCount + 7) >> 3) * wordCount);
}

/** The share of the long rows that hold something, over the spans of this width that start in a finished band. */
export function density(first: i32, width: i32): f64 {
  const lanes = min(LANES, wordCount - first - width + 1);
  const rows = spanAt(first, first + width);
  let full = 0;
  for (let row = 0; row < longRows; row++)
    full += popcnt(i16x8.bitmask(i16x8.eq(rowAt(rows + row * ROW), i16x8.splat(i16(FULL)))) & ((1 << lanes) - 1));
  return 1 - f64(full) / f64(lanes * longRows);
}
