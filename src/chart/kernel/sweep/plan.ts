// Writes out the live steps of a sentence as the short lists that the sweep runs through. How a slot is done depends on its sides:
//
//     right   left        splits at         is done by
//     short   any         the last word     a scan, straight from the left sides' rows
//     long    all short   the first word    a *first*: one customer, made at width 1
//     long    some long   anywhere          a *quad*: four slots with one right side, and a customer for each of them and each width
import { UnitUpdates } from "../layout.generated";
import { create, Records, records, uncleared, Vector } from "../memory";
import { DEAD, ends, rowOf, SPARE, splits } from "./live";
import { tables } from "./sentence";
import { newRows, ROW, Updates } from "./updates";

@unmanaged
export class Quad {
  /** The place of its right side in `longRights`. */
  right: u32;
  /** The offsets of the targets' rows. */
  a: usize;
  b: usize;
  c: usize;
  d: usize;
}

@unmanaged
export class First {
  right: u32;
  target: usize;
}

/** Lists come in twos: the arcs from long left sides, and then those from short ones. */
export const FROM_LONG = 0;
export const FROM_SHORT = 1;

@unmanaged
export class Plan {
  /** Into customers. Those of quads lie upwards from a width's address, and those of firsts downwards from that of width 1. */
  merges: Records<Updates>;
  quads: Records<Quad>;
  quadCount: i32;
  firsts: Records<First>;
  firstCount: i32;
  /** Two for each short right side. */
  scans: Records<Updates>;
  /** The offsets of the right sides' rows. */
  longRights: Vector<usize>;
  longRightCount: i32;
  shortRights: Vector<usize>;
  shortRightCount: i32;
  unary: Updates;
  longUnary: Updates;
}

let gathered: usize = 0;

/** Lists at `gathered` those of the arcs whose left side may end within the mask, and returns their end. */
function gather(first: i32, end: i32, mask: u64): usize {
  const arcs = tables.arcs;
  let to = gathered;
  for (let at = first; at < end; at++) {
    const left = arcs[at] & 0xffff;
    store<u32>(to, arcs[at] - left + rowOf[left]);
    to += usize((ends[left] & mask) !== 0) << 2;
  }
  return to;
}

function addGathered(list: Updates, target: usize, end: usize, mask: u64): void {
  if (end === gathered) return;
  list.addAll(target, gathered, end);
  list.mask |= mask;
}

function planLongRight(plan: Plan, right: i32): void {
  const slots = tables.slotsByRight;
  const before = plan.quadCount + plan.firstCount;
  let filled: usize = 0;
  for (let at = slots.first[right], last = slots.first[right + 1]; at < last; at++) {
    const slot = slots.members[at];
    const mask = splits[slot];
    if (!mask) continue;
    const target = usize(rowOf[tables.target[slot]]) * ROW;
    const end = gather(tables.firstArc[slot], tables.firstShortArc[slot], mask);
    let customer: usize = 0;
    if (end > gathered) {
      const lane = filled++ & 3;
      if (lane === 0) {
        const quad = plan.quads[plan.quadCount++];
        quad.right = plan.longRightCount;
        quad.b = quad.c = quad.d = SPARE * ROW;
      }
      store<usize>(changetype<usize>(plan.quads[plan.quadCount - 1]) + 4 * lane, target, offsetof<Quad>("a"));
      customer = (4 * usize(plan.quadCount - 1) + lane) * ROW;
    } else {
      const first = plan.firsts[plan.firstCount++];
      first.right = plan.longRightCount;
      first.target = target;
      customer = -usize(plan.firstCount) * ROW;
    }
    addGathered(plan.merges[FROM_LONG], customer, end, mask);
    addGathered(
      plan.merges[FROM_SHORT],
      customer,
      gather(tables.firstShortArc[slot], tables.firstArc[slot + 1], mask),
      mask,
    );
  }
  if (plan.quadCount + plan.firstCount > before) plan.longRights[plan.longRightCount++] = usize(rowOf[right]) * ROW;
}

function planShortRight(plan: Plan, right: i32): void {
  const slots = tables.slotsByRight;
  const own = 2 * plan.shortRightCount;
  const fromLong = plan.scans[own + FROM_LONG];
  const fromShort = plan.scans[own + FROM_SHORT];
  fromLong.follow(own > 0 ? plan.scans[own - 2 + FROM_LONG] : plan.merges[FROM_LONG]);
  fromShort.follow(own > 0 ? plan.scans[own - 2 + FROM_SHORT] : plan.merges[FROM_SHORT]);
  for (let at = slots.first[right], last = slots.first[right + 1]; at < last; at++) {
    const slot = slots.members[at];
    const mask = splits[slot];
    if (!mask) continue;
    const target = usize(rowOf[tables.target[slot]]) * ROW;
    addGathered(fromLong, target, gather(tables.firstArc[slot], tables.firstShortArc[slot], mask), mask);
    addGathered(fromShort, target, gather(tables.firstShortArc[slot], tables.firstArc[slot + 1], mask), mask);
  }
  if (fromLong.mask | fromShort.mask) plan.shortRights[plan.shortRightCount++] = usize(rowOf[right]) * ROW;
}

function planUnary(all: UnitUpdates): Updates {
  const list = create<Updates>();
  const count = all.source.length;
  list.reserve(count);
  for (let at = 0; at < count; at++) {
    const source = u32(rowOf[all.source[at]]);
    const target = usize(rowOf[all.target[at]]);
    list.addSingle(target * ROW, source | (all.units[at] << 16), source !== DEAD && target !== DEAD);
  }
  return list;
}

export function newPlan(): Plan {
  const plan = create<Plan>();
  const placeCount = tables.nodes.length;
  gathered = newRows(4 * (tables.arcs.length + 4));
  plan.merges = records<Updates>(2);
  plan.merges[FROM_LONG].reserve(tables.arcs.length);
  plan.merges[FROM_SHORT].reserve(tables.arcs.length);
  plan.quads = records<Quad>(tables.right.length);
  plan.firsts = records<First>(tables.right.length);
  plan.scans = records<Updates>(2 * (placeCount - tables.longCount));
  plan.longRights = uncleared<usize>(tables.longCount);
  plan.shortRights = uncleared<usize>(placeCount - tables.longCount);
  for (let right = 0; right < tables.longCount; right++) if (rowOf[right] !== DEAD) planLongRight(plan, right);
  for (let right = tables.longCount; right < placeCount; right++)
    if (rowOf[right] !== DEAD) planShortRight(plan, right);
  plan.unary = planUnary(tables.unary);
  plan.longUnary = planUnary(tables.longUnary);
  return plan;
}
