// The grammar's tables and the sentence at hand, which all parts of the sweep read.
import { SweepTables, Tables } from "../layout.generated";
import { Records, records, Vector, vector } from "../memory";

/** One symbol that a word can be. */
@unmanaged
export class Reading {
  node: i32;
  /** Less that of the word's lightest reading, which keeps sums small and none negative. */
  weight: f64;
}

export let image: Tables = changetype<Tables>(0);
export let tables: SweepTables = changetype<SweepTables>(0);
export let wordCount = 0;
/** The word at position p has the readings from firstReading[p] up to, but excluding, firstReading[p + 1]. */
export let firstReading: Vector<i32> = changetype<Vector<i32>>(0);
export let readings: Records<Reading> = changetype<Records<Reading>>(0);

export function adoptTables(search: Tables, sweep: SweepTables): void {
  image = search;
  tables = sweep;
}

export function newSentence(words: i32, readingCount: i32): void {
  wordCount = words;
  firstReading = vector<i32>(words + 1);
  readings = records<Reading>(readingCount);
}

/** They come in order, and each word has one at least. */
export function setReading(index: i32, position: i32, node: i32, weight: f64): void {
  readings[index].node = node;
  readings[index].weight = weight;
  firstReading[position + 1] = index + 1;
}
