// The compiled grammar, as the host lays it out (see ../kernel-host.ts), and scratch space of the same sizes.
import { Records, Vector, vector } from "./memory";

/** Bits of `lookAhead`: the next word can follow this node; this symbol can begin with the next word. */
export const WANTED: u8 = 1;
export const BEGINS: u8 = 2;

/** A missing side of a step. */
export const NONE = -1;

/** Arrays of flags are scanned this many at a time, and are padded to a multiple of it. */
export const FLAGS_PER_WORD = 32;

/** Updates `x[target] = x[target] plus (x[source] times weight)`, to be run in order. */
@unmanaged
export class Closure {
  length: i32;
  source: Vector<i32>;
  target: Vector<i32>;
  weight: Vector<f64>;
}

/** A step with both sides, as it is seen from its left node. */
@unmanaged
export class Arc {
  left: i32;
  right: i32;
  /** Arcs with the same right symbol and target share a slot. */
  slot: i32;
  /** Of the target. */
  root: i32;
  weight: f64;
}

/** Every field is 32 bits wide, and the host writes them in this order. */
@unmanaged
export class Tables {
  start: i32;
  symbolCount: i32;
  /** Padded to a multiple of FLAGS_PER_WORD. */
  nodeCount: i32;

  /** The steps, in the order of ../../fsa/steps.ts. A run of them shares its target and right symbol. */
  stepCount: i32;
  firstStep: Vector<i32>;
  stepRunEnd: Vector<i32>;
  stepLeft: Vector<i32>;
  stepRight: Vector<i32>;
  stepWeight: Vector<f64>;

  /** For the outside pass only: `unarySteps` and `empty` of ../../fsa/compile.ts. */
  firstUnaryStep: Vector<i32>;
  unaryStep: Vector<i32>;
  empty: Vector<f64>;

  /** Node n is the left node of the arcs from firstArc[n] up to, but excluding, firstArc[n + 1]. */
  firstArc: Vector<i32>;
  arcs: Records<Arc>;
  /** Padded too. Slots are sorted by right symbol; the first `phrasalSlots` wait for one that can cover several words. */
  slotCount: i32;
  phrasalSlots: i32;
  slotRight: Vector<i32>;
  slotTarget: Vector<i32>;

  /** The unary closure, and the part of it that concerns spans of several words. */
  unary: Closure;
  phrasalUnary: Closure;

  /** See ../../fsa/roots.ts. */
  rootCount: i32;
  root: Vector<i32>;
  rootSymbol: Vector<i32>;
  /** Root h predicts the roots corner[firstCorner[h]] up to, but excluding, corner[firstCorner[h + 1]]. */
  firstCorner: Vector<i32>;
  corner: Vector<i32>;

  /** For forward weights only: see ../prediction.ts. */
  leftCorners: Closure;
  context: Vector<f64>;

  /** The host writes these before each word: the symbols that it is read as, and by node, WANTED and BEGINS. */
  scanSymbol: Vector<i32>;
  scanWeight: Vector<f64>;
  lookAhead: Vector<u8>;
}

export let tables: Tables = changetype<Tables>(0);
/** Filters fill this list without branching: `selected[count] = x; count += keep`. */
export let selected: Vector<i32> = changetype<Vector<i32>>(0);

export function adoptTables(adopted: Tables): void {
  tables = adopted;
  const longest = max(max(tables.firstArc[tables.nodeCount], tables.unary.length), tables.leftCorners.length);
  selected = vector<i32>(max(longest, tables.rootCount) + 1);
}
