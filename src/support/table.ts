// It takes as long to load as a short run takes in all.
const widths = (): typeof import("string-width") => require("string-width");

/** The number of terminal columns that a text fills. */
export function displayWidth(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : widths().default(text);
}

/** Lays rows out in columns. `alignment` has an `l` or an `r` for each column. */
export function formatTable(rows: readonly (readonly (string | number)[])[], alignment: string): string {
  const widths = Array.from(alignment, (_, column) =>
    rows.reduce((widest, row) => Math.max(widest, displayWidth(String(row[column] ?? ""))), 0),
  );
  const pad = (cell: string | number, column: number): string => {
    const blanks = " ".repeat(widths[column] - displayWidth(String(cell)));
    return alignment[column] === "r" ? blanks + cell : cell + blanks;
  };
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

export const papa = (): typeof import("papaparse") => require("papaparse");

export type Cell = string | number | undefined;

/**
 * A line of a table for R, pandas or a spreadsheet. With commas all text is quoted, and an apostrophe keeps a spreadsheet from
 * running it as a formula.
 */
export function delimitedRow(cells: readonly Cell[], delimiter: "," | "\t"): string {
  const isCsv = delimiter === ",";
  const row = cells.map((cell) => (cell === Infinity ? "inf" : (cell ?? "NA")));
  const quotes = cells.map((cell) => isCsv && typeof cell === "string");
  return `${papa().unparse([row], { delimiter, quotes, escapeFormulae: isCsv && /^\s*[-=+@\uff1d\uff0b\uff0d\uff20]/ })}\n`;
}
