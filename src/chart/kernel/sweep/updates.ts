// The sweep's arithmetic. A *row* is one vector: the bounds of one node over eight spans of one width, which start side by side.
// Sums saturate at FULL. Rows are known by their addresses, and by offsets in bytes from the first of a table.
import { allocateArray, memoryTop } from "../memory";
import { DEAD } from "./live";

export const ROW: usize = 16;

export function rowAt(address: usize): v128 {
  if (CHECKED) assert(address + ROW <= memoryTop());
  return v128.load(address);
}

export function setRow(address: usize, bounds: v128): void {
  if (CHECKED) assert(address + ROW <= memoryTop());
  v128.store(address, bounds);
}

export function lower(address: usize, bounds: v128): void {
  setRow(address, i16x8.min_u(rowAt(address), bounds));
}

/** The memory is not cleared. */
export function newRows(bytes: u64): usize {
  return allocateArray(bytes, 64);
}

export function fillFull(address: usize, bytes: usize): void {
  memory.fill(address, 0xff, bytes);
}

/** An update is a target's offset and one arc, or four: a source's row in the low 16 bits, and units in the high ones. */
const SINGLE: usize = 8;
const FOURFOLD: usize = 20;

/** The row that the arc at this address comes from, with its units added. */
function along(sources: usize, arc: usize): v128 {
  return i16x8.add_sat_u(rowAt(sources + usize(load<u16>(arc)) * ROW), v128.load16_splat(arc, 2));
}

/** A list of updates `target = min(target, source + units)`. Four arcs into one target cost it only one load and store. */
@unmanaged
export class Updates {
  singles: usize;
  singlesEnd: usize;
  fourfolds: usize;
  fourfoldsEnd: usize;
  /** For the caller: where some source may end. */
  mask: u64;

  get arcCount(): usize {
    return (this.singlesEnd - this.singles) / SINGLE + (4 * (this.fourfoldsEnd - this.fourfolds)) / FOURFOLD;
  }

  /** Makes it an empty list with room for so many arcs. */
  reserve(arcCount: i32): void {
    this.singles = this.singlesEnd = newRows(SINGLE * (arcCount + 1));
    this.fourfolds = this.fourfoldsEnd = newRows(FOURFOLD * (arcCount / 2 + 1));
    this.mask = 0;
  }

  /** Makes it an empty list in the room that a finished one has left. */
  follow(other: Updates): void {
    this.singles = this.singlesEnd = other.singlesEnd;
    this.fourfolds = this.fourfoldsEnd = other.fourfoldsEnd;
    this.mask = 0;
  }

  /** Singles are applied in the order in which they were added. */
  @inline
  addSingle(target: usize, arc: u32, isKept: bool): void {
    store<usize>(this.singlesEnd, target);
    store<u32>(this.singlesEnd, arc, 4);
    this.singlesEnd += SINGLE * usize(isKept);
  }

  /** The arcs lie from `first` up to `end`, after which there is room for two more. */
  @inline
  addAll(target: usize, first: usize, end: usize): void {
    store<u64>(end, DEAD);
    let arc = first;
    for (; arc + 4 < end; arc += 16) {
      store<usize>(this.fourfoldsEnd, target);
      v128.store(this.fourfoldsEnd, v128.load(arc), 4);
      this.fourfoldsEnd += FOURFOLD;
    }
    this.addSingle(target, load<u32>(arc), arc < end);
  }

  /** `extra` is added to every source. */
  @inline
  applyWith(targets: usize, sources: usize, extra: v128): void {
    for (let at = this.singles, end = this.singlesEnd; at < end; at += SINGLE)
      lower(targets + load<usize>(at), i16x8.add_sat_u(along(sources, at + 4), extra));
    for (let at = this.fourfolds, end = this.fourfoldsEnd; at < end; at += FOURFOLD) {
      const first = i16x8.min_u(along(sources, at + 4), along(sources, at + 8));
      const second = i16x8.min_u(along(sources, at + 12), along(sources, at + 16));
      lower(targets + load<usize>(at), i16x8.add_sat_u(i16x8.min_u(first, second), extra));
    }
  }

  apply(targets: usize, sources: usize): void {
    this.applyWith(targets, sources, i16x8.splat(0));
  }
}
