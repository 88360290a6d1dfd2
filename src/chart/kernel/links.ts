// Right recursion in linear time (Leo 1991).
//
// Under `L -> x L | x`, each word of `x x x x` finishes an L from every earlier start, one after the other: [3, L, 4]
// gives [2, L, 4], which gives [1, L, 4], and so on. Each of these items has just one use, which is to make the next.
// So that chain is known before its first item is, and only its last item need be made.
//
// A queue of one customer with one start gets a *link*. If the customer's target has just one use at that start, after
// any unary steps, and that is another link, the two are chained, and the later one knows the end and the weight of
// the whole chain. To serve the queue is then to *jump* there. It is the elimination of a tail call.
//
// Invariants: the customers stay as they are, so predictions and forward weights do not change. An item that is left
// out, or lacks a part of its weight, can be reached only through the item at its chain's end. Whoever reads that one
// from the top down has ./unfold.ts make the others first.
import { Block, blockFor } from "./block";
import { Column, Jump, Link, Queue } from "./chart";
import { TOO_LARGE, TOO_SMALL } from "./layout.generated";
import { create, Vector, vector } from "./memory";
import { isFarFromOne, ONE, plus, times, ZERO } from "./row";
import { selected, tables } from "./tables";

/**
 * Short sentences and short chains gain nothing, so a treebank's grammar pays nothing. The checked build takes every
 * chance, so that small tests meet many.
 */
const FIRST_LINKED_POSITION = CHECKED ? 1 : 64;
const SHORTEST_JUMP = CHECKED ? 2 : 8;

/** By node: the weight of the unary steps to it from the node at hand. All ZERO between uses. */
let reach: Vector<f64> = changetype<Vector<f64>>(0);

export function prepareLinks(): void {
  reach = vector<f64>(tables.nodeCapacity);
  for (let node = 0; node < tables.nodeCapacity; node++) reach[node] = ZERO;
}

/** Whether the node, if it starts at this column, can be followed by more words in a rule that is predicted there. */
function canGoOn(node: i32, start: Column): bool {
  const arcs = tables.arcs;
  for (let arc = arcs.first[node]; arc < arcs.first[node + 1]; arc++) {
    const isPredicted = (start.band.predicted[arcs.root[arc]] >> u8(start.lane)) & 1;
    if (isPredicted && tables.coversWords[arcs.right[arc]]) return true;
  }
  return false;
}

/** Fills `reach`, and lists the nodes that it has in `selected`. Returns their number. */
function followUnarySteps(node: i32): i32 {
  const closure = tables.phrasalUnary;
  let count = 0;
  reach[node] = ONE;
  selected[count++] = node;
  for (let update = 0; update < closure.source.length; update++) {
    const carried = times(reach[closure.source[update]], closure.weight[update]);
    if (carried === ZERO) continue;
    const target = closure.target[update];
    if (reach[target] === ZERO) selected[count++] = target;
    reach[target] = plus(reach[target], carried);
  }
  return count;
}

/** The queue at `start` that waits for a node of `reach`, if just one does. */
function soleQueue(start: Column): Queue | null {
  let sole: Queue | null = null;
  for (let cell = start.firstWaiting; cell; cell = cell!.nextWaiting) {
    for (let at = 0; at < cell.phrasalCount; at++) {
      if (reach[cell.queues[at].awaited] === ZERO) continue;
      if (sole) return null;
      sole = cell.queues[at];
    }
  }
  return sole;
}

function chain(link: Link, column: Column): void {
  if (link.start.position < FIRST_LINKED_POSITION || canGoOn(link.target, link.start)) return;
  const count = followUnarySteps(link.target);
  column.work += tables.phrasalUnary.source.length;
  let isTail = true;
  for (let at = 1; isTail && at < count; at++) isTail = !canGoOn(selected[at], link.start);
  const queue = isTail ? soleQueue(link.start) : null;
  if (queue && queue.link) {
    const next = changetype<Link>(queue.link);
    link.next = next;
    link.last = next.last;
    link.length = next.length + 1;
    link.total = times(times(link.weight, reach[queue.awaited]), next.total);
    link.unsafe = next.unsafe || isFarFromOne(link.total);
  }
  for (let at = 0; at < count; at++) reach[selected[at]] = ZERO;
}

/** Gives a link to each of the finished column's queues that can have one. */
export function linkQueues(column: Column): void {
  if (column.position < FIRST_LINKED_POSITION) return;
  for (let cell = column.firstWaiting; cell; cell = cell!.nextWaiting) {
    for (let at = 0, first = 0; at < cell.phrasalCount; first = cell.queues[at++].end) {
      const queue = cell.queues[at];
      if (queue.end > first + 1 || popcnt(queue.starts) > 1) continue;
      const link = create<Link>();
      link.start = cell.band.columns[ctz(queue.starts)];
      link.target = cell.customers[first].target;
      link.weight = link.total = cell.customerRows[first][ctz(queue.starts)];
      link.last = link;
      link.length = 1;
      link.unsafe = isFarFromOne(link.total);
      chain(link, column);
      queue.link = link;
    }
  }
}

/** Attaches a finished symbol of this weight at the end of the link's chain, if that pays. Says whether it did. */
export function jump(link: Link, weight: f64, from: Block, column: Column): bool {
  if (link.length < SHORTEST_JUMP) return false;
  const start = link.last.start;
  blockFor(start.band, from).addItem(link.last.target, start.lane, times(link.total, weight));
  const taken = create<Jump>();
  taken.link = link;
  taken.weight = weight;
  taken.next = column.jumps;
  column.jumps = taken;
  if (link.unsafe) column.unsafe |= TOO_SMALL | TOO_LARGE;
  return true;
}
