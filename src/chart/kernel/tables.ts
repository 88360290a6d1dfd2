// The image, which ../../fsa/layout.ts describes, and scratch space whose size follows from it.
import { Prediction, Tables } from "./layout.generated";
import { uncleared, Vector, vector } from "./memory";

export let tables: Tables = changetype<Tables>(0);
/** Forward weights are kept only if there is one. */
export let prediction: Prediction | null = null;
/** By node: WANTED and BEGINS for the next word. The host writes it before each column. */
export let lookAhead: Vector<u8> = changetype<Vector<u8>>(0);
/** Filters fill this list without branching: `selected[count] = x; count += keep`. */
export let selected: Vector<i32> = changetype<Vector<i32>>(0);

export function adoptTables(image: Tables, forward: Prediction | null): void {
  tables = image;
  prediction = forward;
  lookAhead = vector<u8>(image.nodeCapacity);
  const updates = max(image.unary.source.length, forward ? forward.leftCorners.source.length : 0);
  selected = uncleared<i32>(max(max(image.arcs.left.length, updates), image.roots.symbols.length) + 1);
}

export function lookAheadAddress(): Vector<u8> {
  return lookAhead;
}

/** Whether the symbol can cover several words. */
export function isPhrasal(symbol: i32): bool {
  return tables.firstStep[symbol + 1] > tables.firstStep[symbol];
}
