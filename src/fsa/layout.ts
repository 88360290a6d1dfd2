// The layout of a compiled image, declared once. The compiler packs it (../support/packing.ts), and the kernel, threads
// and compiled files all take those bytes as they are. The build writes the kernel's view of it from this file.
// docs/how-it-works.md has a glossary.

import { NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { GROUPS_LAYOUT, unpack } from "../support/packing";

/** Raise it with any change to a layout below, or to what the compiler puts there. */
export const IMAGE_VERSION = 1;

/** Bits of a node's look-ahead flags: the next word can follow it; it can begin with the next word. */
export const WANTED = 1;
export const BEGINS = 2;

/** Bits that say how a scaled chart has left the range in which its products are safe. */
export const TOO_SMALL = 1;
export const TOO_LARGE = 2;

/** Arrays of flags are scanned this many at a time, and are padded to a multiple of it. */
export const FLAGS_PER_WORD = 32;

const CLOSURE_LAYOUT = { source: "integers", target: "integers", weight: "doubles" } as const;

/** What the kernel reads. Every double is a weight, which it may turn into a probability. */
const KERNEL_TABLES = {
  start: "number",
  symbolCount: "number",
  /** The number of nodes, padded. */
  nodeCapacity: "number",

  /** See `Steps`. */
  firstStep: "integers",
  left: "integers",
  right: "integers",
  weight: "doubles",
  /** By step: the end of the run of steps that share its target and right symbol. */
  runEnd: "integers",

  /** By node: its weight over an empty span. */
  empty: "doubles",
  /** By node: 1 if it can cover a word. */
  coversWords: "bytes",
  /** By target: the steps with a side that is missing or can be empty. */
  unarySteps: GROUPS_LAYOUT,
  /** Carries the weights of one span along every chain of steps that add no word. */
  unary: CLOSURE_LAYOUT,
  /** The part of `unary` that concerns spans of several words. */
  phrasalUnary: CLOSURE_LAYOUT,

  /** The steps with both sides, as they are seen from the left one. */
  arcs: {
    /** Node n is the left side of the arcs from first[n] up to, but excluding, first[n + 1]. */
    first: "integers",
    left: "integers",
    right: "integers",
    slot: "integers",
    /** The prediction root of the target. */
    root: "integers",
    weight: "doubles",
  },
  /** A slot is a pair of a right symbol and a target. They are sorted by symbol, phrasal symbols first. */
  slots: { capacity: "number", phrasalCount: "number", right: "integers", target: "integers" },
  /** See `PredictionRoots`. */
  roots: { symbols: "integers", rootOf: "integers", corners: GROUPS_LAYOUT },
} as const;

/** What only JavaScript reads. It comes last, so that the kernel's copy of the bytes can end before it. */
const HOST_TABLES = {
  /** See `Steps`. */
  owner: "integers",
  state: "integers",
  target: "integers",
  rank: "integers",
  rules: "integers",
  categoryCount: "number",
  nodeCount: "number",
  /** See ./look-ahead.ts. */
  implications: GROUPS_LAYOUT,
} as const;

export const IMAGE_LAYOUT = { ...KERNEL_TABLES, ...HOST_TABLES } as const;

/** What forward weights need beyond the image: see ./prediction.ts. */
export const PREDICTION_LAYOUT = {
  /** Carries the weight of predicting a root down to all the roots that it can begin with. */
  leftCorners: CLOSURE_LAYOUT,
  /** By node: the weight of the ways from its root down to its owner, and from itself to its rule's end. */
  context: "doubles",
} as const;

/** The sweep counts weights in whole *units* of 16 bits, rounded down. FULL stands for that many or more. */
export const UNITS_PER_BIT = 64;
export const FULL = 0xffff;

/** Bits that say of a node that the sweep is not to work out where it may end, or where it is needed. */
export const ENDS_ANYWHERE = 1;
export const NEEDED_ANYWHERE = 2;

const UNIT_UPDATES = { source: "integers", target: "integers", units: "integers" } as const;

/**
 * What the sweep needs beyond the image for searches: see ./sweep-tables.ts. It knows a node by its *place*. A node is *long* if
 * it can cover several words, and *short* otherwise. Long ones come first, and left sides before their targets where cycles allow.
 */
export const SWEEP_LAYOUT = {
  longCount: "number",
  /** By place: its node. By node: its place, or NONE if no step has it. */
  nodes: "integers",
  places: "integers",
  /** By long place. */
  anywhere: "bytes",
  /** Long place p is the target of the slots from firstSlot[p] up to, but excluding, firstSlot[p + 1]. */
  firstSlot: "integers",
  /** By slot. Its arcs end where those of the next begin, and the ones with long left sides come first. */
  right: "integers",
  target: "integers",
  firstArc: "integers",
  firstShortArc: "integers",
  /** The first of the image's steps that it stands for. */
  run: "integers",
  /** The left side's place in the low 16 bits, and the step's units in the high ones. */
  arcs: "integers",
  slotsByRight: GROUPS_LAYOUT,
  /** The image's `unary`, and its part with long sources. */
  unary: UNIT_UPDATES,
  longUnary: UNIT_UPDATES,
  /** By node, not place: the nodes from which one step that adds no word leads to it, and those steps' weights. */
  below: GROUPS_LAYOUT,
  belowWeight: "doubles",
} as const;

/** The kernel's names for the layouts. */
export const KERNEL_RECORDS = {
  Tables: KERNEL_TABLES,
  Prediction: PREDICTION_LAYOUT,
  Closure: CLOSURE_LAYOUT,
  Groups: GROUPS_LAYOUT,
  Arcs: KERNEL_TABLES.arcs,
  Slots: KERNEL_TABLES.slots,
  Roots: KERNEL_TABLES.roots,
  SweepTables: SWEEP_LAYOUT,
  UnitUpdates: UNIT_UPDATES,
} as const;

/** See `Outline`. */
export const BYTE_KEYS = 256;

export const KERNEL_CONSTANTS = {
  NONE,
  BYTE_KEYS,
  WANTED,
  BEGINS,
  TOO_SMALL,
  TOO_LARGE,
  FLAGS_PER_WORD,
  UNITS_PER_BIT,
  FULL,
  ENDS_ANYWHERE,
  NEEDED_ANYWHERE,
} as const;

/** A compiled grammar. Its arrays are views of `bytes`. */
export interface GrammarImage extends Unpacked<typeof IMAGE_LAYOUT> {
  readonly bytes: Uint8Array;
}

export function imageOf(bytes: Uint8Array): GrammarImage {
  return { ...unpack(IMAGE_LAYOUT, bytes), bytes };
}

/** The part of an image's bytes that the kernel needs. */
export function kernelBytes({ bytes, owner }: GrammarImage): Uint8Array {
  return bytes.subarray(0, owner.byteOffset - bytes.byteOffset);
}

/** The length of an array of flags for this many things. */
export function padded(count: number): number {
  return Math.ceil(count / FLAGS_PER_WORD) * FLAGS_PER_WORD;
}
