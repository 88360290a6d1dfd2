// A table in TSV or CSV, to which columns are added while all else stays as it was written.
import type { DecodeOptions } from "../index";
import { decodeAsWritten } from "../support/decode";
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
  /** What stands before the header: blank lines, or Excel's `sep=;`. */
  readonly preamble: string;
  readonly separator: string;
  readonly header: Row;
  readonly rows: readonly Row[];
  /** Whether its numbers have a comma where English has a point. */
  readonly hasDecimalCommas: boolean;
  /** Gives the bytes of text in the table's own encoding. */
  encode(text: string): Uint8Array;
}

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
    line += own.split(/\r\n|\r|\n/).length;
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

/** `column` is one that it must have, which tells the separator. */
export function readSpreadsheet(bytes: Uint8Array, file: string, column: string, options: DecodeOptions): Spreadsheet {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    refuse("this is a workbook; save it as CSV or TSV", { file });
  const whole = decodeAsWritten(bytes, file, options);
  const [preamble, declared] = /^(?:sep=([\t,;|])[\r\n]+)?(?:[ \t]*[\r\n])*/i.exec(whole) as RegExpExecArray;
  const text = whole.slice(preamble.length);
  if (text.trim() === "") refuse("the table is empty; its first row must name the columns", { file });
  const [firstLine] = text.split(/[\r\n]/, 1);
  const namesUnder = (own: string): string[] => rowsOf(firstLine, own, 1, true).rows[0].cells.map(nameIn);
  const fitOf = (own: string): number => namesUnder(own).length + (namesUnder(own).includes(nameIn(column)) ? 1e6 : 0);
  const candidates = /\.csv(\.gz)?$/i.test(file) ? [",", ...SEPARATORS] : SEPARATORS;
  const separator = declared ?? candidates.reduce((best, own) => (fitOf(own) > fitOf(best) ? own : best));
  const [header, ...rows] = likelyRows(text, separator, preamble.split(/\r\n|\r|\n/).length);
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
  const [at, place] = [names.indexOf(nameIn(name)), { file, line: header.line }];
  if (at !== names.lastIndexOf(nameIn(name))) refuse(`two columns are named ${quote(name)}`, place);
  if (at >= 0) return at;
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
