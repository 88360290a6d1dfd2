// The sweep: a safe pruning of the chart, for grammars under which nearly every node can cover nearly every span. It gives each
// item a lower bound on its weight, in 16 bits and without a branch. A search from the top then works out the exact weights of just
// those items that the bounds cannot rule out of a lightest tree. docs/how-it-works.md says why that is exact.
//
//     ./live.ts      which nodes and slots the sentence can use          ./bounds.ts    the bounds
//     ./plan.ts      those, as lists of ./updates.ts                     ./search.ts    the exact weights
import { SweepTables, Tables } from "../layout.generated";
import { freeFrom, limitMemory, memoryTop } from "../memory";
import { density, prepareBounds, sweepBand } from "./bounds";
import { longRows, markLive } from "./live";
import { FROM_LONG, newPlan, Plan } from "./plan";
import { prepareSearch } from "./search";
import { adoptTables, newSentence, wordCount } from "./sentence";

export { allocate } from "../memory";
export { boundOf, nextStep, previousSplit, weightOf } from "./search";
export { setReading } from "./sentence";

/** The density of a chart is judged by its spans of this width, in the first band that has eight of them. */
const PROBED_WIDTH = 4;

let sentenceStart: usize = 0;
let plan: Plan = changetype<Plan>(0);

export function initialize(image: Tables, tables: SweepTables, maxBytes: f64): void {
  adoptTables(image, tables);
  sentenceStart = memoryTop();
  limitMemory(maxBytes);
}

/** Forgets the last sentence. The host then writes this one's readings. */
export function begin(words: i32, readingCount: i32): void {
  freeFrom(sentenceStart);
  newSentence(words, readingCount);
}

/** Returns about the number of operations on rows that the sweep will take. */
export function prepare(): f64 {
  markLive();
  plan = newPlan();
  const n = f64(wordCount);
  const perCell = f64(plan.merges[FROM_LONG].arcCount + plan.longUnary.arcCount + longRows);
  return ((n * n) / 16) * (perCell + (4 * f64(plan.quadCount) * n) / 3);
}

/** Gives up, and returns false, if under this share of the chart holds anything. */
export function sweep(leastDensity: f64): bool {
  prepareBounds(plan);
  const probed = max(0, wordCount - 7 - PROBED_WIDTH) & ~7;
  for (let first = (wordCount - 1) & ~7; first >= 0; first -= 8) {
    sweepBand(first);
    if (first === probed && first > 0 && density(first, PROBED_WIDTH) < leastDensity) return false;
  }
  prepareSearch();
  return true;
}

export function bytesUsed(): f64 {
  return f64(memoryTop() - sentenceStart);
}
