// Text as editors and spreadsheets save it: in any encoding, with any line ending.

import type { Problem } from "./errors";
import { option, quote, refuse } from "./errors";

export const LINE_BREAK: RegExp = /\r\n|\r|\n/;

/** Tells UTF-16 by its byte-order mark, or by the zero half of a first character from ASCII. */
function utf16Encoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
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

/** Bytes 0x80 to 0x9f. Some versions of Node decode them as Latin-1 does, as control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const text = new TextDecoder(encoding).decode(bytes);
  if (encoding !== "windows-1252") return text;
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

/** How to turn a file's bytes into text. */
export interface DecodeOptions {
  /**
   * The encoding of text that is not UTF-8, by one of the web's names, such as `gb18030` or `shift_jis`. Without it,
   * such lines are taken as Windows-1252, with a note.
   */
  readonly encoding?: string;
  /** Is told what was guessed. */
  readonly onNote?: (note: Problem) => void;
}

function canonicalEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return refuse(
      `${option("encoding")} must name an encoding such as latin1, gb18030 or shift_jis, not ${quote(String(name))}`,
    );
  }
}

/** In an encoding of several bytes, a few characters can be valid UTF-8 by chance. */
const PLAINLY_UTF8 = /(?:[^\0-\x7f][\0-\x7f]*){4}/;

/** Decodes one file, in runs of whole lines. */
export class LineDecoder {
  /** Undefined if none was named, and each line decides for itself. */
  private encoding?: string;
  private isDecided = false;
  private hasNoted = false;

  constructor(
    private readonly file: string | undefined,
    private readonly options: DecodeOptions,
  ) {
    this.encoding = options.encoding === undefined ? undefined : canonicalEncoding(options.encoding);
  }

  /** The kind of UTF-16 that a file with these first bytes is in, if any. The caller must then hand on UTF-8. */
  wideEncoding(start: Uint8Array): string | undefined {
    const isNamed = this.encoding?.startsWith("utf-16");
    const wide =
      utf16Encoding(start) ?? (isNamed && start[0] !== 0xef && start.includes(0) ? this.encoding : undefined);
    if (wide || isNamed) [this.encoding, this.isDecided] = ["utf-8", true];
    return wide;
  }

  /** `firstLine` is the number of the line that the bytes begin with. */
  decode(bytes: Uint8Array, firstLine: number): string {
    const utf8 = decodeUtf8(bytes);
    if (this.encoding === undefined) return utf8 ?? this.decodeEachLine(bytes, firstLine);
    // A command's files need not all be in the named encoding: what we write ourselves is UTF-8.
    if (!this.isDecided && utf8?.length !== bytes.length) {
      const isSingleByte = decodeAs(this.encoding, Uint8Array.of(0xc3, 0xa9)).length === 2;
      if (
        utf8 !== undefined &&
        (isSingleByte ||
          bytes[0] === 0xef ||
          PLAINLY_UTF8.test(utf8) ||
          decodeAs(this.encoding, bytes).includes("\ufffd"))
      ) {
        this.encoding = "utf-8";
      }
      this.isDecided = true;
    }
    const text = decodeAs(this.encoding, bytes);
    const bad = this.encoding === "utf-8" && utf8 !== undefined ? -1 : text.indexOf("\ufffd");
    if (bad >= 0) {
      const line = firstLine + text.slice(0, bad).split(LINE_BREAK).length - 1;
      this.note(line, `some bytes are not ${this.encoding}, and are read as "\ufffd"`);
    }
    return text;
  }

  /** Files that were joined from UTF-8 and Windows-1252 stay whole. */
  private decodeEachLine(bytes: Uint8Array, firstLine: number): string {
    let text = "";
    for (let start = 0, line = firstLine; start < bytes.length; line++) {
      const end = bytes.indexOf(10, start) + 1 || bytes.length;
      const own = bytes.subarray(start, end);
      const utf8 = decodeUtf8(own);
      if (utf8 === undefined)
        this.note(line, `this is not UTF-8, and is read as Windows-1252; ${option("encoding")} names another`);
      text += utf8 ?? decodeAs("windows-1252", own);
      start = end;
    }
    return text;
  }

  private note(line: number, message: string): void {
    if (!this.hasNoted) this.options.onNote?.({ file: this.file, line, message });
    this.hasNoted = true;
  }
}

/** Composes accents, so that a word matches however it was typed. */
export function composed(text: string): string {
  return /[^\0-\u02ff]/.test(text) ? text.normalize("NFC") : text;
}

export const BINARY_FILE = "this is a binary file, not text";

/** Judges a stream by its start, so that one stray byte later costs one sentence and not the run. */
export function looksBinary(start: Uint8Array): boolean {
  const sample = start.subarray(0, 4096);
  const text = String.fromCharCode(...sample);
  const controls = sample.filter((byte) => byte < 8 || (byte > 13 && byte < 26) || (byte > 27 && byte < 32)).length;
  return /^(?:[^\n]{0,199}\0|%PDF-\d|\x89PNG)/.test(text) || (controls >= 8 && controls > sample.length / 50);
}

/** The text of a file that is given as a string or as bytes. */
export function decodeText(source: string | Uint8Array, file?: string, options: DecodeOptions = {}): string {
  return composed(decodeAsWritten(source, file, options));
}

/** The same, with its accents as they are. */
export function decodeAsWritten(source: string | Uint8Array, file: string | undefined, options: DecodeOptions): string {
  const decoder = new LineDecoder(file, options);
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) refuse("expected a string or a Uint8Array", { file });
  let text: string;
  if (typeof source === "string") text = source.replace(/^\ufeff/, "");
  else {
    if (isGzip(source)) refuse("these bytes are gzip; unzip them first", { file });
    const wide = decoder.wideEncoding(source);
    text = wide ? new TextDecoder(wide).decode(source) : decoder.decode(source, 1);
  }
  if (text.includes("\0")) refuse(BINARY_FILE, { file });
  // DOS ends a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

export function fieldsOf(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}
