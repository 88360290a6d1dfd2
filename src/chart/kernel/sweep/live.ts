// Finds the nodes and slots that this sentence can use, so that the sweep may leave the rest out. A *mask* is a set of positions
// between words, modulo 64. One pass in the order of places finds where each node may end, and one pass back where it is needed.
//
// In `the dog saw`, a state that DT NN leads to may end only at 2. If all its arcs want a CC, which nothing at 2 can be, it is not
// needed, and gets no row.
import { ENDS_ANYWHERE, NEEDED_ANYWHERE, NONE } from "../layout.generated";
import { uncleared, Vector, vector } from "../memory";
import { firstReading, readings, tables, wordCount } from "./sentence";

/** The row of every node that is left out. It stays FULL. */
export const DEAD = 0;
/** It takes what padding writes. */
export const SPARE = 1;

/** By place. */
export let ends: Vector<u64> = changetype<Vector<u64>>(0);
export let rowOf: Vector<u16> = changetype<Vector<u16>>(0);
/** By slot: where its left side may end. */
export let splits: Vector<u64> = changetype<Vector<u64>>(0);
/** Long nodes have the first rows. */
export let longRows = 0;
export let allRows = 0;

/** All positions if they wrap around, as then none is before or after another; else none. */
function wrapped(): u64 {
  return wordCount < 64 ? 0 : u64(-1);
}

function markEnds(everywhere: u64): void {
  const own = ends;
  const wraps = wrapped();
  const unary = tables.unary;
  const arcs = tables.arcs;
  const firstArc = tables.firstArc;
  for (let position = 0; position < wordCount; position++) {
    for (let at = firstReading[position]; at < firstReading[position + 1]; at++) {
      const place = tables.places[readings[at].node];
      if (place !== NONE) own[place] |= rotl<u64>(2, position);
    }
  }
  for (let at = 0, count = unary.source.length; at < count; at++) own[unary.target[at]] |= own[unary.source[at]];
  for (let place = 0; place < tables.longCount; place++)
    if (tables.anywhere[place] & ENDS_ANYWHERE) own[place] = everywhere;
  for (let slot = 0, count = tables.right.length; slot < count; slot++) {
    const right = tables.right[slot];
    const isShort = right >= tables.longCount;
    const starts = isShort ? rotr<u64>(own[right], 1) : everywhere;
    let mask: u64 = 0;
    if (starts)
      for (let arc = firstArc[slot], end = firstArc[slot + 1]; arc < end; arc++) mask |= own[arcs[arc] & 0xffff];
    mask &= starts;
    splits[slot] = mask;
    // The second mask has all the bits above the lowest of `mask`.
    if (mask) own[tables.target[slot]] |= isShort ? rotl<u64>(mask, 1) : ((mask ^ -mask) | wraps) & everywhere;
  }
}

/** By long place: where it may end and is needed. Narrows `splits` to match. */
function markNeeds(): Vector<u64> {
  const needs = vector<u64>(tables.longCount);
  const arcs = tables.arcs;
  for (let place = tables.longCount - 1; place >= 0; place--) {
    const need = tables.anywhere[place] & NEEDED_ANYWHERE ? ends[place] : ends[place] & needs[place];
    const beforeLast = need ? ((u64(-1) >> clz(need)) >> 1) | wrapped() : 0;
    needs[place] = need;
    for (let slot = tables.firstSlot[place], last = tables.firstSlot[place + 1]; slot < last; slot++) {
      const mask = splits[slot] & (tables.right[slot] >= tables.longCount ? rotr<u64>(need, 1) : beforeLast);
      splits[slot] = mask;
      if (!mask) continue;
      for (let arc = tables.firstArc[slot], end = tables.firstShortArc[slot]; arc < end; arc++)
        needs[arcs[arc] & 0xffff] |= mask;
    }
  }
  return needs;
}

export function markLive(): void {
  const placeCount = tables.nodes.length;
  ends = vector<u64>(placeCount);
  splits = uncleared<u64>(tables.right.length);
  rowOf = uncleared<u16>(placeCount);
  markEnds(((u64(2) << wordCount) - 2) | wrapped());
  const needs = markNeeds();
  let row = SPARE + 1;
  for (let place = 0; place < tables.longCount; place++) {
    const isLive = (needs[place] & ends[place]) !== 0;
    rowOf[place] = u16(select<i32>(row, DEAD, isLive));
    row += i32(isLive);
  }
  longRows = row;
  for (let place = tables.longCount; place < placeCount; place++) rowOf[place] = u16(ends[place] ? row++ : DEAD);
  allRows = row;
}
