// The steps as the chart meets them: from their left side, and merged into slots.

import { groupByKey, groupItems, NONE, pick, pickDoubles } from "../support/groups";
import { NumberList } from "../support/number-list";
import type { GrammarImage } from "./layout";
import { padded } from "./layout";
import type { PredictionRoots } from "./prediction-roots";
import type { Steps } from "./steps";
import { isPhrasal } from "./steps";

type ArcTables = Pick<GrammarImage, "runEnd" | "arcs" | "slots">;

function runEnds({ right, target }: Steps): Int32Array {
  const ends = new Int32Array(right.length).fill(right.length);
  for (let step = right.length - 2; step >= 0; step--) {
    ends[step] = right[step + 1] === right[step] && target[step + 1] === target[step] ? ends[step + 1] : step + 1;
  }
  return ends;
}

/** Each run of steps is a slot, unless it is a unary rule alone. */
function slotsOf(steps: Steps, runEnd: Int32Array): { slotOf: Int32Array; slots: ArcTables["slots"] } {
  const { left, right, target, symbolCount } = steps;
  const list = new NumberList<Int32Array>(Int32Array);
  for (let step = 0; step < left.length; step = runEnd[step]) {
    if (left[step] !== NONE || runEnd[step] > step + 1) list.push(step);
  }
  const keys = list.view().map((step) => right[step] + (isPhrasal(steps, right[step]) ? 0 : symbolCount));
  const { first, members: runs } = groupItems(list.view(), keys, 2 * symbolCount);
  const slotOf = new Int32Array(left.length);
  for (let slot = 0; slot < runs.length; slot++) slotOf.fill(slot, runs[slot], runEnd[runs[slot]]);
  return {
    slotOf,
    slots: {
      capacity: padded(runs.length),
      phrasalCount: first[symbolCount],
      right: pick(right, runs),
      target: pick(target, runs),
    },
  };
}

export function arcTables(steps: Steps, { rootOf }: PredictionRoots): ArcTables {
  const runEnd = runEnds(steps);
  const { slotOf, slots } = slotsOf(steps, runEnd);
  const { first, members } = groupByKey(steps.left, padded(steps.nodeCount));
  const slot = pick(slotOf, members);
  const arcs = {
    first,
    left: pick(steps.left, members),
    right: pick(slots.right, slot),
    slot,
    root: pick(pick(rootOf, slots.target), slot),
    weight: pickDoubles(steps.weight, members),
  };
  return { runEnd, arcs, slots };
}
