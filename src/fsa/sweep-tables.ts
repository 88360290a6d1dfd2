// The steps as the sweep (../chart/kernel/sweep/) reads them: in 16 bits, and parted by whether their sides are long or short.

import type { Edges } from "../algebra/edges";
import { edgesWhere } from "../algebra/edges";
import { graphOf, reachable } from "../algebra/graph";
import { groupByKey, indicesWhere, joined, NONE, pick, pickDoubles } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { pack } from "../support/packing";
import type { GrammarImage } from "./layout";
import { ENDS_ANYWHERE, FULL, NEEDED_ANYWHERE, SWEEP_LAYOUT, UNITS_PER_BIT } from "./layout";
import { unaryEdges } from "./step-grammar";

type SweepTables = Unpacked<typeof SWEEP_LAYOUT>;

/** The Earley chart of a smaller grammar is cheap anyway, and stays linear in long input. */
export const FEWEST_SWEPT_STEPS = 2000;

const unitsOf = (weight: number): number => Math.min(FULL, Math.floor(weight * UNITS_PER_BIT));

function longNodes({ firstStep, left, nodeCount }: GrammarImage, unary: Edges): Uint8Array {
  const hasTwoSides = (node: number): boolean => {
    for (let step = firstStep[node]; step < firstStep[node + 1]; step++) if (left[step] !== NONE) return true;
    return false;
  };
  return reachable(graphOf(unary.source, unary.target, nodeCount), indicesWhere(nodeCount, hasTwoSides));
}

/** The long nodes, each after its left sides, but for those that close a cycle. */
function leftSidesFirst({ firstStep, left, nodeCount }: GrammarImage, isLong: Uint8Array): Int32Array {
  const order: number[] = [];
  const isWaiting = isLong.slice();
  const nextStep = firstStep.slice();
  for (let root = 0; root < nodeCount; root++) {
    if (!isWaiting[root]) continue;
    isWaiting[root] = 0;
    for (const path = [root]; path.length > 0; ) {
      const node = path[path.length - 1];
      let step = nextStep[node];
      while (step < firstStep[node + 1] && (left[step] === NONE || !isWaiting[left[step]])) step++;
      nextStep[node] = step;
      if (step === firstStep[node + 1]) order.push(path.pop() as number);
      else isWaiting[path[path.push(left[step]) - 1]] = 0;
    }
  }
  return new Int32Array(order);
}

function shortNodes({ left, right, target, start, nodeCount }: GrammarImage, isLong: Uint8Array): Int32Array {
  const isUsed = new Uint8Array(nodeCount - NONE);
  for (let step = 0; step < left.length; step++)
    isUsed[left[step] - NONE] = isUsed[right[step] - NONE] = isUsed[target[step] - NONE] = 1;
  isUsed[start - NONE] = 1;
  return indicesWhere(nodeCount, (node) => isUsed[node - NONE] > isLong[node]);
}

type SlotTables = Pick<SweepTables, "firstSlot" | "right" | "target" | "firstArc" | "firstShortArc" | "run" | "arcs">;

/** Notes in `anywhere` the right sides, and the left sides that do not come before their targets. */
function slotTables(image: GrammarImage, longs: Int32Array, places: Int32Array, anywhere: Uint8Array): SlotTables {
  const { firstStep, left, runEnd, weight } = image;
  const slotCount = image.slots.right.length;
  const firstSlot = new Int32Array(longs.length + 1);
  const right = new Int32Array(slotCount);
  const target = new Int32Array(slotCount);
  const firstArc = new Int32Array(slotCount + 1);
  const firstShortArc = new Int32Array(slotCount);
  const runs = new Int32Array(slotCount);
  const arcs = new Int32Array(image.arcs.left.length);
  let slot = 0;
  let arc = 0;
  for (let place = 0; place < longs.length; place++) {
    for (let run = firstStep[longs[place]]; run < firstStep[longs[place] + 1]; run = runEnd[run]) {
      if (left[run] === NONE && runEnd[run] === run + 1) continue;
      let end = arc;
      for (let step = run; step < runEnd[run]; step++) if (left[step] !== NONE) end++;
      firstArc[slot + 1] = end;
      for (let step = run; step < runEnd[run]; step++) {
        if (left[step] === NONE) continue;
        const side = places[left[step]];
        if (side >= place && side < longs.length) anywhere[side] = ENDS_ANYWHERE | NEEDED_ANYWHERE;
        arcs[side < longs.length ? arc++ : --end] = side | (unitsOf(weight[step]) << 16);
      }
      right[slot] = places[image.right[run]];
      if (right[slot] < longs.length) anywhere[right[slot]] |= NEEDED_ANYWHERE;
      target[slot] = place;
      firstShortArc[slot] = arc;
      runs[slot] = run;
      arc = firstArc[++slot];
    }
    firstSlot[place + 1] = slot;
  }
  return { firstSlot, right, target, firstArc, firstShortArc, run: runs, arcs };
}

/** No bytes at all if the sweep cannot take the grammar: it has a negative weight, or more nodes than 16 bits can tell apart. */
export function compileSweep(image: GrammarImage): Uint8Array {
  const { nodeCount, weight } = image;
  for (let step = 0; step < weight.length; step++) if (weight[step] < 0) return new Uint8Array();
  const edges = unaryEdges(image, image.empty);
  const isLong = longNodes(image, edges);
  const longs = leftSidesFirst(image, isLong);
  const nodes = joined(longs, shortNodes(image, isLong));
  if (nodes.length > FULL - 2) return new Uint8Array();
  const places = new Int32Array(nodeCount).fill(NONE);
  for (let place = 0; place < nodes.length; place++) places[nodes[place]] = place;

  const anywhere = new Uint8Array(longs.length);
  if (isLong[image.start]) anywhere[places[image.start]] = NEEDED_ANYWHERE;
  for (let edge = 0; edge < edges.source.length; edge++) {
    if (!isLong[edges.source[edge]]) continue;
    anywhere[places[edges.source[edge]]] |= NEEDED_ANYWHERE;
    anywhere[places[edges.target[edge]]] |= ENDS_ANYWHERE;
  }
  const slots = slotTables(image, longs, places, anywhere);
  const inUnits = (updates: Edges): SweepTables["unary"] => ({
    source: pick(places, updates.source),
    target: pick(places, updates.target),
    units: new Int32Array(updates.weight.map(unitsOf)),
  });
  const below = groupByKey(edges.target, nodeCount);
  return pack(SWEEP_LAYOUT, {
    longCount: longs.length,
    nodes,
    places,
    anywhere,
    ...slots,
    slotsByRight: groupByKey(slots.right, nodes.length),
    unary: inUnits(image.unary),
    longUnary: inUnits(edgesWhere(image.unary, (source) => isLong[source] === 1)),
    below: { first: below.first, members: pick(edges.source, below.members) },
    belowWeight: pickDoubles(edges.weight, below.members),
  });
}
