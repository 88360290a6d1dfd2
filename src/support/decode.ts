// From bytes to text. A byte-order mark decides the encoding, else the caller, else it is UTF-8.

import { BAD_BYTES } from "./bad-bytes";
import { option, quote, refuse } from "./errors";

const standard = (): typeof import("@exodus/bytes/encoding.js") => require("@exodus/bytes/encoding.js");

/** How to turn a file's bytes into text. */
export interface DecodeOptions {
  /** Of a file without a byte-order mark, by one of the web's names, such as `gb18030` or `latin2`. UTF-8 by default. */
  readonly encoding?: string;
}

/** The standard's name for the encoding of a file that begins with these bytes. */
export function encodingOf(start: Uint8Array, { encoding = "utf-8" }: DecodeOptions): string {
  const named = standard().normalizeEncoding(encoding);
  if (!named || named === "replacement")
    refuse(`the encoding must have a name such as latin1, gb18030 or shift_jis, not ${quote(encoding)}`);
  return standard().getBOMEncoding(start) ?? named;
}

/** Decodes a file piece by piece. Call it without bytes at the end. */
export function decoderFor(encoding: string): (bytes?: Uint8Array) => string {
  const { TextDecoder } = standard();
  const lenient = new TextDecoder(encoding);
  const strict = new TextDecoder(encoding, { fatal: true });
  let isSound = true;
  return (bytes) => {
    const stream = bytes !== undefined;
    const text = lenient.decode(bytes, { stream });
    // A sound file may hold U+FFFD itself, so only the strict decoder can tell what that character means.
    try {
      if (isSound) strict.decode(bytes, { stream });
    } catch {
      isSound = false;
    }
    return isSound ? text : text.replaceAll("\ufffd", BAD_BYTES);
  };
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Judges a text by its start, so that one stray byte later costs one sentence and not the run. */
export function requireText(text: string, file: string | undefined): void {
  const sample = text.slice(0, 4096);
  const controls = sample.match(/(?![\t-\r\cZ-\x9f])\p{Cc}/gu)?.length ?? 0;
  if (/^(?:[^\n]{0,199}\0|%PDF-\d|.PNG\r)/.test(sample) || controls >= Math.max(8, sample.length / 50))
    refuse(`this is a binary file, not text; if it is UTF-16, say so with ${option("encoding")}`, { file });
}

/** The text of a file that is given as a string or as bytes. The caller must look for bad bytes in it. */
export function decodeText(content: string | Uint8Array, file?: string, options: DecodeOptions = {}): string {
  if (typeof content !== "string" && !ArrayBuffer.isView(content))
    refuse("expected a string or a Uint8Array", { file });
  let text: string;
  if (typeof content === "string") text = content.replace(/^\ufeff/, "");
  else {
    if (isGzip(content)) refuse("these bytes are gzip; unzip them first", { file });
    const decode = decoderFor(encodingOf(content, options));
    text = decode(content) + decode();
  }
  requireText(text, file);
  // DOS ends a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}
