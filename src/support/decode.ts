// Text as editors and spreadsheets save it: UTF-8, UTF-16 or Latin-1, with any line ending.
import { refuse } from "./errors";

export const LINE_BREAK: RegExp = /\r\n|\r|\n/;

/** Tells UTF-16 by its byte-order mark, or by the zero half of a first character from ASCII. */
export function utf16Encoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Each line that is not UTF-8 is taken as Latin-1, so that files joined from both kinds stay whole. */
export function decodeLines(bytes: Uint8Array): string {
  const whole = decodeUtf8(bytes);
  if (whole !== undefined) return whole;
  const latin1 = new TextDecoder("windows-1252");
  let text = "";
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    text += decodeUtf8(line) ?? latin1.decode(line);
    start = end;
  }
  return text;
}

/** Composes accents, so that a word matches however it was typed. */
export function composed(text: string): string {
  return /[^\0-\u02ff]/.test(text) ? text.normalize("NFC") : text;
}

export function requireText(text: string, file?: string): void {
  if (text.includes("\0")) refuse("this is a binary file, not text", { file });
}

/** The text of a file that is given as a string or as bytes. */
export function decodeText(source: string | Uint8Array, file?: string): string {
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) refuse("expected a string or a Uint8Array", { file });
  let text: string;
  if (typeof source === "string") text = source.replace(/^\ufeff/, "");
  else {
    if (isGzip(source)) refuse("these bytes are gzip; unzip them first", { file });
    const encoding = utf16Encoding(source);
    text = encoding ? new TextDecoder(encoding).decode(source) : decodeLines(source);
  }
  requireText(text, file);
  // DOS ends a file with Ctrl-Z.
  return composed(text.endsWith("\x1a") ? text.slice(0, -1) : text);
}

export function fieldsOf(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}
