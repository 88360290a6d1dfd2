// A table in TSV or CSV, to which columns are added while all else stays as it was written.

import type { DecodeOptions } from "../index";
import { requireSound } from "../support/bad-bytes";
import { decodeText, encodingOf } from "../support/decode";
import { quote, refuse } from "../support/errors";
import { LINE_BREAK, plural } from "../support/strings";
import { didYouMean, nearestName } from "../support/suggest";
import { papa } from "../support/table";

export interface Row {
  /** As it was written, without its line end. */
  readonly text: string;
  readonly lineEnd: string;
  readonly line: number;
  readonly cells: readonly string[];
  readonly isQuoted: readonly boolean[];
}

export interface Spreadsheet {
  readonly file: string;
  /** What stands before the header: a title, blank lines, or Excel's `sep=;`. */
  readonly preamble: string;
  readonly separator: string;
  /** Where R has written each row's name before its cells, this has an empty first cell that its text lacks. */
  readonly header: Row;
  readonly rows: readonly Row[];
  /** Gives the bytes of text in the table's own encoding. */
  encode(text: string): Uint8Array;
}

const TITLE_LINES = 10;
const SEPARATORS = ["\t", ",", ";", "|"];

/** Without `readsQuotes`, a quotation mark is a character like any other. `badLine` has the first that is out of place. */
function rowsOf(
  text: string,
  delimiter: string,
  firstLine: number,
  readsQuotes: boolean,
): { rows: Row[]; badLine?: number } {
  const rows: Row[] = [];
  // One file may have several kinds of line end, and each is to stay.
  const lineEnds = text.match(new RegExp(LINE_BREAK, "g")) ?? [];
  const plain = text.split(LINE_BREAK).join("\n");
  let start = 0;
  let line = 0;
  let badLine: number | undefined;
  papa().parse<string[]>(plain, {
    delimiter,
    newline: "\n",
    fastMode: !readsQuotes,
    step({ data: cells, errors, meta }) {
      const own = plain.slice(start, meta.cursor).replace(/\n$/, "");
      const first = firstLine + line;
      if (start >= plain.length) return;
      if (errors.length > 0) badLine ??= first;
      let at = 0;
      const isQuoted = cells.map((cell) => {
        const hasQuotes = readsQuotes && own[at] === '"';
        at = own.indexOf(delimiter, at + cell.length + (hasQuotes ? cell.split('"').length + 1 : 0)) + 1;
        return hasQuotes;
      });
      const written = own.replaceAll("\n", () => lineEnds[line++]);
      rows.push({ text: written, lineEnd: lineEnds[line++] ?? "", line: first, cells, isQuoted });
      start = meta.cursor;
    },
  });
  return { rows, badLine };
}

/**
 * Spreadsheets quote a cell that has a quotation mark, and most scripts that write TSV do not. There `"Go` and, some rows on,
 * `home."` would be read as one cell. A table shows that its quotes are only characters by one that is out of place, or by a
 * cell that no program would have written: a word of several lines, or a text with tabs.
 */
function rowsAsMeant(text: string, separator: string, column: string, place: { file: string; line: number }): Row[] {
  const { rows, badLine } = rowsOf(text, separator, place.line, true);
  const [words] = placesOf(column, rows[0].cells);
  const someCell = (passes: (cell: string, at: number, row: Row) => boolean): boolean =>
    rows.some((row) => row.cells.some((cell, at) => passes(cell, at, row)));
  const spansRows = someCell(
    (cell, at) => cell.includes("\n") && (at === words || (separator === "\t" && cell.includes("\t"))),
  );
  const hasStray =
    !someCell((cell) => cell.includes("\n")) && someCell((cell, at, row) => !row.isQuoted[at] && cell.includes('"'));
  if (badLine === undefined && !spansRows && !hasStray) return rows;
  const plain = rowsOf(text, separator, place.line, false).rows;
  const isWhole = plain.every((row) => row.text.trim() === "" || row.cells.length === plain[0].cells.length);
  if (isWhole && !plain[0].text.includes('"')) return plain;
  return badLine === undefined
    ? rows
    : refuse("a quotation mark is out of place; in a quoted cell, write it twice", { ...place, line: badLine });
}

function encoderOf(bytes: Uint8Array, text: string, options: DecodeOptions): Spreadsheet["encode"] {
  if (encodingOf(bytes, options).startsWith("utf-16")) return (own) => Buffer.from(`\ufeff${own}`, "utf16le");
  // Without the mark, Excel would take UTF-8 for the encoding that the table had.
  const mark = bytes.length === Buffer.byteLength(text) ? "" : "\ufeff";
  return (own) => Buffer.from(mark + own);
}

const nameIn = (cell: string): string => cell.trim().normalize("NFC");

/** Letter case counts only where it must. */
function placesOf(name: string, cells: readonly string[]): number[] {
  const where = (fold: (text: string) => string): number[] =>
    cells.flatMap((cell, at) => (fold(nameIn(cell)) === fold(nameIn(name)) ? at : []));
  const exact = where((text) => text);
  return exact.length > 0 ? exact : where((text) => text.toLowerCase());
}

/** The header is the first of the top lines that has the column; or else the very first, cut into as many cells as may be. */
function findHeader(
  text: string,
  column: string,
  separators: readonly string[],
): { skipped: number; separator: string } {
  const lines = text.slice(0, 2 ** 20).split(/(?<=\n|\r(?!\n))/, TITLE_LINES);
  const cellsOf = (line: string, separator: string): readonly string[] =>
    rowsOf(line, separator, 1, true).rows[0]?.cells ?? [];
  const widest = (line: string, among: readonly string[]): string =>
    among.reduce((best, own) => (cellsOf(line, own).length > cellsOf(line, best).length ? own : best));
  for (const [at, line] of lines.entries()) {
    const fitting = separators.filter((own) => placesOf(column, cellsOf(line, own)).length > 0);
    if (fitting.length > 0) return { skipped: lines.slice(0, at).join("").length, separator: widest(line, fitting) };
  }
  return { skipped: 0, separator: widest(lines[0], separators) };
}

/** `column` is one that it must have, which tells its header and its separator. */
export function readSpreadsheet(bytes: Uint8Array, file: string, column: string, options: DecodeOptions): Spreadsheet {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    refuse("this is a workbook; save it as CSV or TSV", { file });
  const whole = requireSound(decodeText(bytes, file, options), file);
  const [start, declared] = /^(?:sep=([\t,;|])[\r\n]+)?(?:[ \t]*[\r\n])*/i.exec(whole) as RegExpExecArray;
  if (whole.slice(start.length).trim() === "")
    refuse("the table is empty; its first row must name the columns", { file });
  const candidates = declared ? [declared] : /\.csv(\.gz)?$/i.test(file) ? [",", ...SEPARATORS] : SEPARATORS;
  const { skipped, separator } = findHeader(whole.slice(start.length), column, candidates);
  const preamble = whole.slice(0, start.length + skipped);
  const text = whole.slice(start.length + skipped);
  const [top, ...rows] = rowsAsMeant(text, separator, column, { file, line: preamble.split(LINE_BREAK).length });
  const filled = rows.filter((row) => row.text.trim() !== "");
  const hasRowNames =
    filled.length > 0 &&
    filled.every(({ cells }) => cells.length === top.cells.length + 1) &&
    filled.some(({ cells }) => cells.at(-1)?.trim()) &&
    filled.every(({ cells, isQuoted }) => isQuoted[0] || /^\d+$/.test(cells[0])) &&
    new Set(filled.map(({ cells }) => cells[0])).size === filled.length;
  const header = hasRowNames ? { ...top, cells: ["", ...top.cells] } : top;
  const long = rows.find(({ cells }) => cells.slice(header.cells.length).some((cell) => cell.trim() !== ""));
  if (long) {
    const counts = `${plural(long.cells.length, "cell")}, but the header has ${header.cells.length}`;
    refuse(`this row has ${counts}; a cell with a ${quote(separator)} in it needs quotes`, { file, line: long.line });
  }
  return { file, preamble, separator, header, rows, encode: encoderOf(bytes, whole, options) };
}

/** A cell's text. A bare NA is no value, as R and pandas have it. */
export function cellAt({ cells, isQuoted }: Row, column: number): string {
  const text = cells[column]?.trim() ?? "";
  return text === "NA" && !isQuoted[column] ? "" : text;
}

/** Whether the table's own numbers have a comma where English has a point. Only a column of numbers can say. */
export function hasDecimalCommas({ separator, header, rows }: Spreadsheet): boolean {
  const columns = header.cells
    .map((_, column) => rows.map((row) => cellAt(row, column)).filter(Boolean))
    .filter((cells) => cells.every((cell) => /^[-+]?\d+([.,]\d+)?(e[-+]?\d+)?$/i.test(cell)));
  if (separator === "," || columns.some((cells) => cells.some((cell) => cell.includes(".")))) return false;
  // 1,200 may be a thousand and more, and 1,2 a list.
  const isDecimal = (cell: string): boolean =>
    cell.includes(",") && (separator === ";" || !/^[1-9]\d{0,2},\d{3}$/.test(cell));
  return columns.some(
    (cells) =>
      cells.some((cell) => /^-?0,/.test(cell)) || 2 * cells.filter(isDecimal).length >= Math.max(1, cells.length),
  );
}

export function columnOf({ file, header }: Spreadsheet, name: string): number {
  const names = header.cells.map(nameIn);
  const found = placesOf(name, names);
  const place = { file, line: header.line };
  if (found.length > 1) refuse(`two columns are named ${quote(name)}`, place);
  if (found.length === 1) return found[0];
  return refuse(
    `there is no column ${quote(name)}, only ${names.map(quote).join(", ")}${didYouMean(nearestName(name, names))}`,
    place,
  );
}

/** The table with more cells in each row. A blank line stays one, and a short row is filled up. */
export function withColumns(
  sheet: Spreadsheet,
  names: readonly string[],
  cellsOf: (row: number) => readonly string[],
): Uint8Array {
  const { preamble, separator, header, rows } = sheet;
  const lineOf = ({ text, lineEnd, cells }: Row, added: readonly string[]): string => {
    const missing = header.cells.length - cells.length;
    const own =
      missing < 0 ? text.split(separator).slice(0, missing).join(separator) : text + separator.repeat(missing);
    return (text === "" ? "" : [own, ...added].join(separator)) + (lineEnd || header.lineEnd || "\n");
  };
  return sheet.encode(preamble + lineOf(header, names) + rows.map((row, at) => lineOf(row, cellsOf(at))).join(""));
}
