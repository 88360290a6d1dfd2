// Exact weights, from the top down. An item is the lightest of its edges, and an edge is looked at only if the bounds of its sides
// leave it a chance. As bounds are nearly exact, that is about one edge an item.
//
// Calls nest only over shorter spans, and the host gives the sweep no long sentence.
import { FULL, NONE, UNITS_PER_BIT } from "../layout.generated";
import { Records, records } from "../memory";
import { boundIn, rowCountAt, spanAt } from "./bounds";
import { DEAD, rowOf, splits } from "./live";
import { firstReading, image, readings, tables } from "./sentence";
import { ROW } from "./updates";

/** Whatever is heavier may have a saturated bound, and counts as not there. */
export const HEAVIEST: f64 = f64(FULL - 1) / UNITS_PER_BIT;
/** Rounding seldom loses more units for each word, so the edges within that are tried first. */
const USUAL_LOSS = 2;

/** What is known of an item, in a table with open hashing. */
@unmanaged
class Known {
  /** Its row, start and end; 0 in a free place. */
  key: u32;
  /** The latest split of the lightest edges with two sides. */
  split: i32;
  /** The exact weights of its lightest derivation, and of the lightest that ends in such an edge; NaN if not known. */
  weight: f64;
  splitWeight: f64;
}

/** A node below an item, in a chain of steps that add no word. */
@unmanaged
class Link {
  node: i32;
  isDone: bool;
  /** Of the lightest chain from it up to the item. */
  above: f64;
}

let known: Records<Known> = changetype<Records<Known>>(0);
let hashBits = 0;
let knownCount = 0;
/** A stack, with a part for each call of `weightWithin` that is under way. */
let links: Records<Link> = changetype<Records<Link>>(0);
let linkCount = 0;
let linkCapacity = 0;

export function prepareSearch(): void {
  newTable(9);
  knownCount = linkCount = linkCapacity = 0;
}

function newTable(bits: i32): void {
  known = records<Known>(1 << bits);
  hashBits = bits;
  memory.fill(changetype<usize>(known), 0, offsetof<Known>() << bits);
}

function placeOfKey(key: u32): Known {
  let at = i32((key * 0x9e3779b1) >> (32 - hashBits));
  while (known[at].key !== 0 && known[at].key !== key) at = (at + 1) & ((1 << hashBits) - 1);
  return known[at];
}

/** It is good until the next call. */
function knownOf(node: i32, from: i32, to: i32): Known {
  if (2 * knownCount > 1 << hashBits) {
    const old = known;
    newTable(hashBits + 2);
    for (let at = 0; at < 1 << (hashBits - 2); at++) {
      if (old[at].key !== 0)
        memory.copy(changetype<usize>(placeOfKey(old[at].key)), changetype<usize>(old[at]), offsetof<Known>());
    }
  }
  const key = (rowOfNode(node) << 16) | (from << 8) | to;
  const own = placeOfKey(key);
  if (own.key === 0) {
    own.key = key;
    own.weight = own.splitWeight = NaN;
    knownCount++;
  }
  return own;
}

function rowOfNode(node: i32): u32 {
  const place = tables.places[node];
  return place === NONE ? DEAD : rowOf[place];
}

/** In bits. */
export function boundOf(node: i32, from: i32, to: i32): f64 {
  const units = boundIn(spanAt(from, to), rowCountAt(from, to), rowOfNode(node));
  return units === FULL ? Infinity : f64(units) / UNITS_PER_BIT;
}

/** The first of the target's steps, from `first` on, that the bounds let join the two spans within `heaviest`; or the end of its steps. */
export function nextStep(from: i32, split: i32, to: i32, target: i32, first: i32, heaviest: f64): i32 {
  const place = tables.places[target];
  const leftSpan = spanAt(from, split);
  const leftRows = rowCountAt(from, split);
  const rightSpan = spanAt(split, to);
  const rightRows = rowCountAt(split, to);
  const most = i32(floor(max<f64>(-1, min(heaviest, HEAVIEST)) * UNITS_PER_BIT));
  const arcs = tables.arcs;
  const rows = rowOf;
  const slotsEnd = u32(place) < u32(tables.longCount) ? tables.firstSlot[place + 1] : 0;
  for (let slot = slotsEnd && tables.firstSlot[place]; slot < slotsEnd; slot++) {
    if (!(rotr<u64>(splits[slot], split) & 1)) continue;
    const room = most - boundIn(rightSpan, rightRows, rows[tables.right[slot]]);
    const runEnd = image.runEnd[tables.run[slot]];
    if (room < 0 || runEnd <= first) continue;
    // The arcs tell sooner than the steps whether any fits.
    let arc = tables.firstArc[slot];
    const end = split === from + 1 ? tables.firstArc[slot + 1] : tables.firstShortArc[slot];
    while (arc < end && i32(load<u16>(leftSpan + usize(rows[arcs[arc] & 0xffff]) * ROW)) + (arcs[arc] >>> 16) > room)
      arc++;
    for (let step = max(first, tables.run[slot]); arc < end && step < runEnd; step++) {
      const left = image.left[step];
      if (
        left !== NONE &&
        boundIn(leftSpan, leftRows, rowOfNode(left)) + i32(min<f64>(FULL, image.weight[step] * UNITS_PER_BIT)) <= room
      )
        return step;
    }
  }
  return image.firstStep[target + 1];
}

/** The latest position before `before` at which `nextStep` finds a step; `from` if there is none. */
export function previousSplit(from: i32, to: i32, before: i32, target: i32, heaviest: f64): i32 {
  const own = knownOf(target, from, to);
  if (heaviest < own.splitWeight) return from;
  if (heaviest === own.splitWeight && before > own.split) return own.split;
  const first = image.firstStep[target];
  let split = before - 1;
  while (split > from && nextStep(from, split, to, target, first, heaviest) === image.firstStep[target + 1]) split--;
  return split;
}

/** The weight of some derivation with no unary step at its top, or Infinity. It is the least, if that is within the limit. */
function splitWeightWithin(node: i32, from: i32, to: i32, limit: f64): f64 {
  let best = Infinity;
  if (to === from + 1) {
    for (let at = firstReading[from]; at < firstReading[to]; at++)
      if (readings[at].node === node) best = min(best, readings[at].weight);
    return best;
  }
  const earlier = knownOf(node, from, to).splitWeight;
  if (!Number.isNaN(earlier)) return earlier;
  const first = image.firstStep[node];
  const end = image.firstStep[node + 1];
  let bestSplit = from;
  for (let split = to - 1; split > from; split--) {
    for (let step = first; step < end; step++) {
      step = nextStep(from, split, to, node, step, min(best, limit));
      if (step === end) break;
      const weight =
        weightOf(image.left[step], from, split) + weightOf(image.right[step], split, to) + image.weight[step];
      if (weight < best) bestSplit = split;
      best = min(best, weight);
    }
  }
  if (best > limit) return best;
  const own = knownOf(node, from, to);
  own.split = bestSplit;
  own.splitWeight = best;
  return best;
}

/** Notes a chain down to the node among the links from `first` on, unless a lighter one is there. */
function offerLink(first: i32, node: i32, above: f64): void {
  let at = first;
  while (at < linkCount && links[at].node !== node) at++;
  if (at < linkCount && links[at].above <= above) return;
  if (at === linkCapacity) {
    const old = links;
    links = records<Link>(2 * linkCapacity + 256);
    linkCapacity = 2 * linkCapacity + 256;
    memory.copy(changetype<usize>(links), changetype<usize>(old), linkCount * offsetof<Link>());
  }
  linkCount = max(linkCount, at + 1);
  links[at].node = node;
  links[at].above = above;
  links[at].isDone = false;
}

/** The same as `splitWeightWithin`, for all derivations. Chains are followed down lightest first, as in Dijkstra's algorithm. */
function weightWithin(node: i32, from: i32, to: i32, limit: f64): f64 {
  const below = tables.below;
  const first = linkCount;
  let best = Infinity;
  offerLink(first, node, 0);
  for (;;) {
    let next = NONE;
    for (let at = first; at < linkCount; at++)
      if (!links[at].isDone && (next === NONE || links[at].above < links[next].above)) next = at;
    if (next === NONE) break;
    const own = links[next].node;
    const above = links[next].above;
    links[next].isDone = true;
    best = min(best, above + splitWeightWithin(own, from, to, min(best, limit) - above));
    for (let at = below.first[own]; at < below.first[own + 1]; at++) {
      const chain = above + tables.belowWeight[at];
      if (chain + boundOf(below.members[at], from, to) <= min(best, limit)) offerLink(first, below.members[at], chain);
    }
  }
  linkCount = first;
  return best;
}

/** The item's exact weight; Infinity if it has none up to HEAVIEST. */
export function weightOf(node: i32, from: i32, to: i32): f64 {
  const bound = boundOf(node, from, to);
  if (bound === Infinity) return Infinity;
  let weight = knownOf(node, from, to).weight;
  if (!Number.isNaN(weight)) return weight;
  const likely = min(HEAVIEST, bound + f64(USUAL_LOSS * (to - from + 1)) / UNITS_PER_BIT);
  weight = weightWithin(node, from, to, likely);
  if (weight > likely) weight = weightWithin(node, from, to, min(weight, HEAVIEST));
  if (weight > HEAVIEST) weight = Infinity;
  knownOf(node, from, to).weight = weight;
  return weight;
}
