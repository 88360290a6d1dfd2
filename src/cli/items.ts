// The texts of a table that has a word in each row.

import { entryOf } from "../support/collections";
import { option, quote, refuse } from "../support/errors";
import type { Spreadsheet } from "./spreadsheet";
import { cellAt, columnOf } from "./spreadsheet";

/** One running text: for each of its words, the rows that have it. */
export type TableText = number[][];

const POSITION_NAME = /zone|pos(ition)?$|order|index|(word|token|ia|region).?(n|nr|no|num|number|id|idx)$/i;

/** The rows of each item, in the table's order. */
function itemsOf(sheet: Spreadsheet, names: readonly string[]): number[][] {
  const columns = names.map((name) => columnOf(sheet, name));
  const items = new Map<string, number[]>();
  for (const [at, row] of sheet.rows.entries()) {
    if (row.cells.every((cell) => cell.trim() === "")) continue;
    entryOf(items, JSON.stringify(columns.map((column) => cellAt(row, column))), () => []).push(at);
  }
  return [...items.values()];
}

/** An item's rows by their number in a column, in the order in which the numbers first come; or else a row that spoils that. */
function byPosition(
  { rows }: Spreadsheet,
  item: readonly number[],
  column: number,
  words: readonly string[],
): Map<number, number[]> | number {
  const groups = new Map<number, number[]>();
  for (const row of item) {
    const position = numberIn(cellAt(rows[row], column));
    const peers = entryOf(groups, position, () => []);
    if (Number.isNaN(position) || (words[row] && words[peers[0]] && words[row] !== words[peers[0]])) return row;
    // A row without a word must not speak for the others.
    if (words[row] && !words[peers[0]]) peers.unshift(row);
    else peers.push(row);
  }
  return groups;
}

const numberIn = (cell: string): number => (cell === "" ? NaN : Number(cell.replace(",", ".")));

/** A column says so if it gives each word of an item a number of its own, counts from 0 or 1 or is named so, and is not in order. */
function refuseDisorder(sheet: Spreadsheet, items: readonly number[][], words: readonly string[]): void {
  for (const [column, name] of sheet.header.cells.entries()) {
    const all = items.map((item) => byPosition(sheet, item, column, words));
    if (!all.every((groups) => typeof groups !== "number")) continue;
    const isCounting = (numbers: readonly number[]): boolean =>
      numbers
        .toSorted((a, b) => a - b)
        .every((number, at, sorted) => sorted[0] <= 1 && number === Math.round(sorted[0]) + at);
    const numbers = all.map((groups) => [...groups.keys()]);
    if (!POSITION_NAME.test(name.trim()) && !(numbers.every(isCounting) && numbers.some(({ length }) => length > 2)))
      continue;
    for (const [at, groups] of all.entries()) {
      const late = numbers[at].find((number, place) => number < numbers[at][place - 1]);
      const repeats = [...groups.values()].filter(({ length }) => length > 1);
      if (late === undefined && (groups.size < 2 || 2 * repeats.length < groups.size)) continue;
      const [row, cause] =
        late === undefined
          ? [Math.max(...repeats[0].slice(0, 2)), "repeat"]
          : [groups.get(late)?.[0] ?? 0, "are out of order"];
      const message = `by the column ${quote(name)}, the words ${cause}; name the column of their places with ${option("position")}`;
      refuse(message, { file: sheet.file, line: sheet.rows[row].line });
    }
  }
}

/** A column such as the participant's says that rows repeat if it parts an item into texts of which most are the same. */
function refuseRepeats({ header, rows, file }: Spreadsheet, item: readonly number[], words: readonly string[]): void {
  for (const [column, name] of header.cells.entries()) {
    const byCell = new Map<string, number[]>();
    for (const row of item) entryOf(byCell, cellAt(rows[row], column), () => []).push(row);
    const parts = [...byCell.values()];
    if (parts.some(({ length }) => length < 2)) continue;
    const texts = new Set(parts.map((part) => part.map((row) => words[row]).join(" ")));
    if (2 * texts.size > parts.length) continue;
    const message = `the same words come again for another ${quote(name)}; name that column with ${option("item")} too`;
    refuse(message, { file, line: rows[parts[1][0]].line });
  }
}

/** Positions that mostly go up by 1 count words, so a jump stands for lost ones, on which all later figures depend. */
function refuseGaps({ rows, file }: Spreadsheet, sorted: readonly [position: number, rows: number[]][]): void {
  const steps = sorted.slice(1).map(([position], at) => position - sorted[at][0]);
  const gap = steps.findIndex((step) => step > 1);
  if (gap < 0 || 2 * steps.filter((step) => step === 1).length < steps.length) return;
  const message = `no row of this item has position ${sorted[gap][0] + 1}; add one with its word, or with a blank word if the text had none`;
  refuse(message, { file, line: rows[sorted[gap + 1][1][0]].line });
}

/** `words` are by row. */
export function textsOf(
  sheet: Spreadsheet,
  words: readonly string[],
  itemNames: readonly string[],
  positionName?: string,
): TableText[] {
  const items = itemsOf(sheet, itemNames);
  if (positionName === undefined) {
    refuseDisorder(sheet, items, words);
    for (const item of items) refuseRepeats(sheet, item, words);
    return items.map((item) => item.map((row) => [row]));
  }
  const column = columnOf(sheet, positionName);
  return items.map((item) => {
    const groups = byPosition(sheet, item, column, words);
    if (typeof groups !== "number") {
      const sorted = [...groups].sort((a, b) => a[0] - b[0]);
      refuseGaps(sheet, sorted);
      return sorted.map(([, rows]) => rows);
    }
    const cell = cellAt(sheet.rows[groups], column);
    const message = Number.isNaN(numberIn(cell))
      ? `the position ${quote(cell)} is not a number`
      : `an earlier row of this item has another word at position ${cell}; name all that tells texts apart with ${option("item")}`;
    return refuse(message, { file: sheet.file, line: sheet.rows[groups].line });
  });
}
