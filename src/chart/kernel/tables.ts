// The compiled grammar, as the host lays it out (see ../kernel-host.ts), and scratch space of the same sizes.
import { Vector, vector } from "./memory";
import { Row, zeroRows } from "./row";

/** Bits of `lookAhead`: the next word can follow this node; this symbol can begin with the next word. */
export const WANTED: u8 = 1;
export const BEGINS: u8 = 2;

/** Sets of nodes are scanned this many at a time, so their arrays are padded to a multiple of it. */
export const NODES_PER_WORD = 32;

/** Updates `x[target] = x[target] plus (x[source] times weight)`, to be run in order. */
@unmanaged
export class Closure {
  length: i32;
  source: Vector<i32>;
  target: Vector<i32>;
  weight: Vector<f64>;
}

/** Every field is 32 bits wide, and the host writes them in this order. */
@unmanaged
export class Tables {
  start: i32;
  symbolCount: i32;
  /** Padded to a multiple of NODES_PER_WORD. */
  nodeCount: i32;
  owner: Vector<i32>;

  /** Steps with both sides, sorted by right symbol and then by target. Each run of one right symbol is a group. */
  stepLeft: Vector<i32>;
  stepRight: Vector<i32>;
  stepTarget: Vector<i32>;
  stepOwner: Vector<i32>;
  stepWeight: Vector<f64>;
  /** By group, plus one closing entry. The first `phrasalGroups` wait for symbols that can cover several words. */
  firstStep: Vector<i32>;
  groupCount: i32;
  phrasalGroups: i32;

  /** Symbol s can begin with the symbols corner[firstCorner[s]] up to, but excluding, corner[firstCorner[s + 1]]. */
  firstCorner: Vector<i32>;
  corner: Vector<i32>;
  unary: Closure;

  /** For forward weights only: the closure of the left corners; by node, the weight of finishing its rule. */
  leftCorners: Closure;
  finish: Vector<f64>;

  /** The host writes these before each word: the symbols that it is read as, and by node, WANTED and BEGINS. */
  scanSymbol: Vector<i32>;
  scanWeight: Vector<f64>;
  lookAhead: Vector<u8>;
}

export let tables: Tables = changetype<Tables>(0);
/** Filters fill this list without branching: `selected[count] = x; count += keep`. */
export let selected: Vector<i32> = changetype<Vector<i32>>(0);
export let zeroRow: Row = changetype<Row>(0);

export function adoptTables(adopted: Tables): void {
  tables = adopted;
  const longest = max(max(tables.firstStep[tables.groupCount], tables.unary.length), tables.leftCorners.length);
  selected = vector<i32>(max(longest, tables.symbolCount) + 1);
  zeroRow = zeroRows(1)[0];
}
