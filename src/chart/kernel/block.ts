// A block is a cell under construction: it has a row for every node, so that attaching needs no look-up.
import { Band, Cell } from "./chart";
import { FLAGS_PER_WORD, WANTED } from "./layout.generated";
import { create, elementAt, freeFrom, memoryTop, Vector, vector } from "./memory";
import { allocateRows, plus, Rows, zeroRows } from "./row";
import { lookAhead, tables } from "./tables";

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

  /** Adds to the weight of one item. */
  addItem(node: i32, lane: i32, weight: f64): void {
    const row = this.rows[node];
    row[lane] = plus(row[lane], weight);
    this.starts[node] |= u8(1) << u8(lane);
    this.lanes |= 1 << lane;
  }
}

let spare: Block | null = null;

export function addSpareBlock(): void {
  const block = create<Block>();
  block.starts = vector<u8>(tables.nodeCapacity);
  block.rows = zeroRows(tables.nodeCapacity);
  block.next = spare;
  spare = block;
}

export function openBlock(band: Band, next: Block | null): Block {
  if (!spare) addSpareBlock();
  const block = changetype<Block>(spare);
  spare = block.next;
  block.band = band;
  block.next = next;
  block.lanes = 0;
  return block;
}

/** The band's block, at or behind `from` in the column's list. It is opened if there is none. */
export function blockFor(band: Band, from: Block): Block {
  assert(from.band.first >= band.first);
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

/** A bit for each of FLAGS_PER_WORD flags that has any bit of `mask`. */
export function flagBits(flags: Vector<u8>, word: i32, mask: i32): u32 {
  const address = elementAt(changetype<usize>(flags), word, FLAGS_PER_WORD);
  const masks = i8x16.splat(i8(mask));
  const none = i8x16.splat(0);
  const low = i8x16.bitmask(i8x16.eq(v128.and(v128.load(address, 0), masks), none));
  const high = i8x16.bitmask(i8x16.eq(v128.and(v128.load(address, 16), masks), none));
  return ~(low | (high << 16));
}

export const ANY_LANE: u8 = 0xff;

/** Moves the rows that the next word can follow into the cell, and returns their number. The block becomes spare. */
export function closeBlock(block: Block, cell: Cell): i32 {
  const wordCount = tables.nodeCapacity / FLAGS_PER_WORD;
  const index = vector<u32>(2 * wordCount);
  let rowCount = 0;
  for (let word = 0; word < wordCount; word++) {
    const kept = flagBits(block.starts, word, ANY_LANE) & flagBits(lookAhead, word, WANTED);
    index[2 * word] = kept;
    index[2 * word + 1] = rowCount;
    rowCount += popcnt(kept);
  }
  // Every row is copied, and one that is not kept is written over.
  const rows = allocateRows(rowCount + 1);
  const blockRows = block.rows;
  let stored = 0;
  for (let word = 0; word < wordCount; word++) {
    const kept = index[2 * word];
    for (let present = flagBits(block.starts, word, ANY_LANE); present !== 0; present &= present - 1) {
      const row = blockRows[word * FLAGS_PER_WORD + ctz(present)];
      rows[stored].copy(row);
      stored += (kept >> ctz(present)) & 1;
      row.clear();
    }
  }
  freeFrom(changetype<usize>(rows[rowCount]));
  cell.index = index;
  cell.rows = rows;
  makeSpare(block);
  return rowCount;
}

/** As `closeBlock`, but nothing is kept. */
export function discardBlock(block: Block): void {
  for (let word = 0; word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    for (let nodes = flagBits(block.starts, word, ANY_LANE); nodes !== 0; nodes &= nodes - 1) {
      block.rows[word * FLAGS_PER_WORD + ctz(nodes)].clear();
    }
  }
  makeSpare(block);
}

/** Its rows must be clear. */
function makeSpare(block: Block): void {
  for (let node = 0; CHECKED && node < tables.nodeCapacity; node++) assert(block.rows[node].isClear());
  memory.fill(changetype<usize>(block.starts), 0, tables.nodeCapacity);
  block.next = spare;
  spare = block;
}
