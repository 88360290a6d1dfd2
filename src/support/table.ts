const isWide = (character: string): boolean =>
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u.test(character);

/** The number of terminal columns that a text fills. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) width += isWide(segment) ? 2 : 1;
  return width;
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

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Text is always quoted. A spreadsheet would run some as a formula even so, unless an apostrophe comes first. */
export function csvText(text: string): string {
  return `"${text.replace(/^(?=\s*[-=+@＝＋－＠])/, "'").replaceAll('"', '""')}"`;
}
