// The word that a column ends with.
import { Block, openBlock } from "./block";
import { Column } from "./chart";
import { WANTED } from "./layout.generated";
import { Vector, vector } from "./memory";
import { lookAhead, tables } from "./tables";

/** The symbols that the word is read as, with their values. */
export let scanSymbol: Vector<i32> = changetype<Vector<i32>>(0);
export let scanWeight: Vector<f64> = changetype<Vector<f64>>(0);
export let scanCount = 0;

/** The host calls this for each symbol of the word, in order, before it asks for the column that the word ends in. */
export function setScan(index: i32, symbol: i32, value: f64): void {
  scanSymbol[index] = symbol;
  scanWeight[index] = value;
  scanCount = index + 1;
}

export function prepareScanning(): void {
  scanSymbol = vector<i32>(tables.symbolCount);
  scanWeight = vector<f64>(tables.symbolCount);
}

// SCAN: a symbol A that is predicted at j - 1, and that the word can be read as, gives [j - 1, A, j].
export function scan(previous: Column): Block {
  const block = openBlock(previous.band, null);
  const lane = previous.lane;
  const bit = u8(1) << u8(lane);
  for (let at = 0; at < scanCount; at++) {
    const symbol = scanSymbol[at];
    const isPredicted = (previous.band.predicted[tables.roots.rootOf[symbol]] & bit) !== 0;
    if (!isPredicted || (lookAhead[symbol] & WANTED) === 0) continue;
    block.rows[symbol][lane] = scanWeight[at];
    block.starts[symbol] = bit;
    block.lanes = bit;
  }
  return block;
}
