export const LINE_BREAK: RegExp = /\r\n|\r|\n/;

/** Composes accents, so that a word matches however it was typed. */
export function composed(text: string): string {
  return /[^\0-\u02ff]/.test(text) ? text.normalize("NFC") : text;
}

export function fieldsOf(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
