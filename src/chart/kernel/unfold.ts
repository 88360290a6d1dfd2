// Makes the items that a column's jumps left out (see ./links.ts), for those chains that a tree or an outside weight
// comes to. The missing weights are worked out in blocks of their own, as the column loop would have, and are then
// added to the column's cells. The new cells lie past the last column, so the chart cannot be extended afterwards.
import { ANY_LANE, Block, blockFor, closeBlock, openBlock } from "./block";
import { Cell, Column, Jump, Link } from "./chart";
import { closeUnderUnarySteps, filterUnaryClosure } from "./complete";
import { FLAGS_PER_WORD, WANTED } from "./layout.generated";
import { create } from "./memory";
import { LANES, ONE, times, ZERO } from "./row";
import { lookAhead, tables } from "./tables";

/** Attaches a finished symbol to the link's customer, unless that ends its chain: the jump has made that item. */
function follow(link: Link, weight: f64, from: Block): void {
  if (link.next) blockFor(link.start.band, from).addItem(link.target, link.start.lane, times(link.weight, weight));
}

function finishSpan(block: Block, lane: i32): void {
  closeUnderUnarySteps(tables.phrasalUnary, block, lane);
  for (let cell = block.band.columns[lane].firstWaiting; cell; cell = cell!.nextWaiting) {
    for (let at = 0; at < cell.phrasalCount; at++) {
      const queue = cell.queues[at];
      if (((i32(block.starts[queue.awaited]) >> lane) & 1) === 0 || block.rows[queue.awaited][lane] === ZERO) continue;
      assert(queue.link !== null);
      follow(changetype<Link>(queue.link), block.rows[queue.awaited][lane], block);
    }
  }
}

/** Adds the cell's own items to the block, and closes the block into it. */
function mergeInto(cell: Cell, block: Block): void {
  for (let word = 0; cell.lanes !== 0 && word < tables.nodeCapacity / FLAGS_PER_WORD; word++) {
    for (let nodes = cell.index[2 * word]; nodes !== 0; nodes &= nodes - 1) {
      const node = word * FLAGS_PER_WORD + ctz(nodes);
      block.rows[node].add(cell.rowOf(node), ONE);
      block.starts[node] = ANY_LANE;
    }
  }
  cell.lanes |= block.lanes;
  closeBlock(block, cell);
}

/** Takes the jumps to this item off the column's list, and opens the blocks of their first items. */
function takeJumps(start: Column, column: Column, node: i32): Block | null {
  let head: Block | null = null;
  let jump: Jump | null = column.jumps;
  column.jumps = null;
  while (jump) {
    const next = jump.next;
    if (jump.link.last.start === start && jump.link.last.target === node) {
      if (!head) head = openBlock(column.band, null);
      follow(jump.link, jump.weight, changetype<Block>(head));
    } else {
      jump.next = column.jumps;
      column.jumps = jump;
    }
    jump = next;
  }
  return head;
}

/** Makes all that was left out under the node, from `start` to `column`. Says whether anything was. */
export function unfold(start: Column, column: Column, node: i32): bool {
  let block = takeJumps(start, column, node);
  if (!block) return false;
  memory.fill(changetype<usize>(lookAhead), u8(WANTED), tables.nodeCapacity);
  filterUnaryClosure(tables.phrasalUnary);
  // The old cells and the blocks both come latest band first.
  let last: Cell | null = null;
  let old = 0;
  while (block || old < column.cellCount) {
    const isOld =
      old < column.cellCount && (!block || column.cells[old].band.first >= changetype<Block>(block).band.first);
    const cell = isOld ? column.cells[old++] : create<Cell>();
    if (!isOld) cell.band = changetype<Block>(block).band;
    if (block && block.band === cell.band) {
      for (let lane = LANES - 1; lane >= 0; lane--) if ((block.lanes >> lane) & 1) finishSpan(block, lane);
      const next: Block | null = block.next;
      mergeInto(cell, block);
      block = next;
    }
    cell.previous = last;
    last = cell;
  }
  column.setCells(last);
  return true;
}
