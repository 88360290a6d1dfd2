// A table in TSV or CSV, to which columns are added while all else stays as it was written.
import type { DecodeOptions } from "../index";
import { decodeAsWritten, LINE_BREAK } from "../support/decode";
import { quote, refuse } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import { plural } from "../support/table";

export interface Row {
  /** As it was written, without its line end. */
  readonly text: string;
  readonly lineEnd: string;
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Spreadsheet {
  readonly file: string;
  /** What stands before the header: a title, blank lines, or Excel's `sep=;`. */
  readonly preamble: string;
  readonly separator: string;
  readonly header: Row;
  readonly rows: readonly Row[];
  /** Whether its numbers have a comma where English has a point. */
  readonly hasDecimalCommas: boolean;
  /** Gives the bytes of text in the table's own encoding. */
  encode(text: string): Uint8Array;
}

const TITLE_LINES = 10;
const SEPARATORS = ["\t", ",", ";", "|"];

/** Without `readsQuotes`, a quotation mark is a character like any other. */
function rowsOf(
  text: string,
  separator: string,
  firstLine: number,
  readsQuotes: boolean,
): { rows: Row[]; strayQuote?: number } {
  const end = `(?=[${separator}\\r\\n]|$)`;
  const cell = new RegExp(`${readsQuotes ? `"([^"]*(?:""[^"]*)*)"${end}` : "(?!)()"}|[^${separator}\\r\\n]*`, "y");
  const rows: Row[] = [];
  let strayQuote: number | undefined;
  for (let at = 0, line = firstLine; at < text.length; ) {
    const [first, cells]: [number, string[]] = [at, []];
    do {
      cell.lastIndex = at;
      const [written, quoted] = cell.exec(text) as RegExpExecArray;
      if (quoted === undefined && written.includes('"')) strayQuote ??= line;
      cells.push(quoted?.replaceAll('""', '"') ?? written);
      at = cell.lastIndex + 1;
    } while (text[at - 1] === separator);
    const own = text.slice(first, at - 1);
    const lineEnd = text.startsWith("\r\n", at - 1) ? "\r\n" : (text[at - 1] ?? "");
    rows.push({ text: own, lineEnd, line, cells });
    line += own.split(LINE_BREAK).length;
    at += Number(lineEnd === "\r\n");
  }
  return { rows, strayQuote };
}

/**
 * Spreadsheets quote a cell that has a quotation mark, and most scripts that write TSV do not. There `"Go` and, some rows on,
 * `home."` would be read as one cell. So quotes are taken as they stand if any is out of place or spans rows, and if every
 * line is then a whole row.
 */
function likelyRows(text: string, separator: string, firstLine: number): Row[] {
  const { rows, strayQuote } = rowsOf(text, separator, firstLine, true);
  if (strayQuote === undefined && !rows.some((row) => /[\r\n]/.test(row.text))) return rows;
  const plain = rowsOf(text, separator, firstLine, false).rows;
  const isWhole = plain.every((row) => row.text.trim() === "" || row.cells.length === plain[0].cells.length);
  return isWhole && !plain[0].text.includes('"') ? plain : rows;
}

function encoderOf(bytes: Uint8Array, text: string): Spreadsheet["encode"] {
  if (bytes[0] === 0xff || bytes[1] === 0) return (own) => Buffer.from(`\ufeff${own}`, "utf16le");
  // Without the mark, Excel would take UTF-8 for the encoding that the table had.
  const mark = bytes.length === Buffer.byteLength(text) && bytes[0] !== 0xef ? "" : "\ufeff";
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
    rowsOf(line, separator, 1, true).rows[0].cells;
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
  const whole = decodeAsWritten(bytes, file, options);
  const [start, declared] = /^(?:sep=([\t,;|])[\r\n]+)?(?:[ \t]*[\r\n])*/i.exec(whole) as RegExpExecArray;
  if (whole.slice(start.length).trim() === "")
    refuse("the table is empty; its first row must name the columns", { file });
  const candidates = declared ? [declared] : /\.csv(\.gz)?$/i.test(file) ? [",", ...SEPARATORS] : SEPARATORS;
  const { skipped, separator } = findHeader(whole.slice(start.length), column, candidates);
  const [preamble, text] = [whole.slice(0, start.length + skipped), whole.slice(start.length + skipped)];
  const [header, ...rows] = likelyRows(text, separator, preamble.split(LINE_BREAK).length);
  if (skipped > 0) options.onNote?.({ file, line: header.line, message: "this line is taken as the header" });
  const long = rows.find(({ cells }) => cells.slice(header.cells.length).some((cell) => cell.trim() !== ""));
  if (long) {
    const counts = `${plural(long.cells.length, "cell")}, but the header has ${header.cells.length}`;
    refuse(`this row has ${counts}; a cell with a ${quote(separator)} in it needs quotes`, { file, line: long.line });
  }
  const hasDecimalCommas =
    separator !== "," && rows.some(({ cells }) => cells.some((cell) => /^-?\d+,(\d\d?|\d{4,})$/.test(cell)));
  return { file, preamble, separator, header, rows, hasDecimalCommas, encode: encoderOf(bytes, whole) };
}

export function columnOf({ file, header }: Spreadsheet, name: string): number {
  const names = header.cells.map(nameIn);
  const [found, place] = [placesOf(name, names), { file, line: header.line }];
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
