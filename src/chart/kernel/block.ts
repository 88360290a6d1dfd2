// A block is a cell under construction: it has a row for every node, so that attaching needs no look-up.
import { Band, Cell } from "./chart";
import { create, memoryTop, Vector, vector } from "./memory";
import { allocateRows, Rows, zeroRows } from "./row";
import { NODES_PER_WORD, tables } from "./tables";

@unmanaged
export class Block {
  band: Band;
  /** The next block of the column, whose band is earlier; or the next spare one. */
  next: Block | null;
  /** The lanes at which anything starts. */
  lanes: i32;
  /** By node: the lanes at which it starts. Where this is 0, the row holds only ZERO. */
  starts: Vector<u8>;
  rows: Rows;
}

let spare: Block | null = null;

export function openBlock(band: Band, next: Block | null): Block {
  let block = spare;
  if (block) spare = block.next;
  else {
    block = create<Block>();
    block.starts = vector<u8>(tables.nodeCount);
    block.rows = zeroRows(tables.nodeCount);
  }
  block.band = band;
  block.next = next;
  block.lanes = 0;
  return block;
}

/** The band's block, at or behind `from` in the column's list. It is opened if there is none. */
export function blockFor(band: Band, from: Block): Block {
  let block = from;
  let next = block.next;
  while (next && next.band.first >= band.first) {
    block = next;
    next = next.next;
  }
  if (block.band === band) return block;
  const opened = openBlock(band, next);
  block.next = opened;
  return opened;
}

/** Forgets the spare blocks whose memory was freed. */
export function dropFreedBlocks(): void {
  let block = spare;
  spare = null;
  while (block) {
    const next = block.next;
    if (changetype<usize>(block) < memoryTop()) {
      block.next = spare;
      spare = block;
    }
    block = next;
  }
}

/** A bit for each of NODES_PER_WORD nodes that starts anywhere. Clears their lanes. */
function takePresent(starts: usize): u32 {
  const none = i8x16.splat(0);
  const low = i8x16.bitmask(i8x16.ne(v128.load(starts, 0), none));
  const high = i8x16.bitmask(i8x16.ne(v128.load(starts, 16), none));
  v128.store(starts, none, 0);
  v128.store(starts, none, 16);
  return low | (high << 16);
}

/** Moves the rows that hold something into the cell, and returns their number. The block becomes spare. */
export function closeBlock(block: Block, cell: Cell): i32 {
  const wordCount = tables.nodeCount / NODES_PER_WORD;
  const index = vector<u32>(2 * wordCount);
  let rowCount = 0;
  for (let word = 0; word < wordCount; word++) {
    const present = takePresent(changetype<usize>(block.starts) + word * NODES_PER_WORD);
    index[2 * word] = present;
    index[2 * word + 1] = rowCount;
    rowCount += popcnt(present);
  }
  const rows = allocateRows(rowCount);
  const blockRows = block.rows;
  let stored = 0;
  for (let word = 0; word < wordCount; word++) {
    for (let present = index[2 * word]; present !== 0; present &= present - 1) {
      const row = blockRows[word * NODES_PER_WORD + ctz(present)];
      rows[stored++].copy(row);
      row.clear();
    }
  }
  cell.index = index;
  cell.rows = rows;
  block.next = spare;
  spare = block;
  return rowCount;
}
