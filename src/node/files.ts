// Files and standard input, whole or as they come.

import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { isCompiledFile } from "../grammar/compiled-file";
import { badBytesMessage, hasBadBytes } from "../support/bad-bytes";
import type { DecodeOptions } from "../support/decode";
import { decoderFor, encodingOf, isGzip, requireText } from "../support/decode";
import { refuse } from "../support/errors";
import type { Line } from "../support/lines";
import { isStandardInput, LONGEST_LINE, nameOf } from "../support/lines";
import { checkOptions, FLAG, TEXT } from "../support/options";
import { LINE_BREAK } from "../support/strings";
import type { TextSentence } from "../text/sentences";
import { SentenceFinder } from "../text/sentences";

const SMALL_CHUNK = 2 ** 16;
const LARGEST_TEXT = 256 * 2 ** 20;
const LARGEST_COMPILED = 2047 * 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read this file",
  Z_BUF_ERROR: "the gzip data is cut short",
  Z_DATA_ERROR: "the gzip data is damaged, or other bytes follow it",
};

/** A stream would take longer to load than a small grammar takes to read. */
async function* fileChunks(path: string, size: number, chunkSize: number): AsyncGenerator<Buffer> {
  const descriptor = openSync(path, "r");
  try {
    for (let left = size; ; ) {
      // Some files of the system claim to be empty, and a file may grow.
      const chunk = Buffer.allocUnsafeSlow(Math.min(chunkSize, Math.max(left, SMALL_CHUNK)));
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      left -= length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

function openChunks(path: string | undefined, chunkSize: number): AsyncIterable<Buffer> {
  if (isStandardInput(path)) return process.stdin;
  const stats = statSync(path);
  return stats.isFile() ? fileChunks(path, stats.size, chunkSize) : createReadStream(path);
}

/** The first chunk is long enough to show gzip or a byte-order mark, unless it is a whole line that wants its answer. */
async function* withWholeStart(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let start: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const held: Buffer = start?.length ? Buffer.concat([start, chunk]) : chunk;
    start = start && held.length < 3 && !held.includes("\n") ? held : undefined;
    if (!start) yield held;
  }
  if (start?.length) yield start;
}

/** The input's bytes as they come, unzipped if they are gzip. */
async function* chunksOf(path: string | undefined, chunkSize: number): AsyncGenerator<Buffer> {
  try {
    const chunks = withWholeStart(openChunks(path, chunkSize));
    const { value: first } = await chunks.next();
    if (!first) return;
    const all = (async function* (): AsyncGenerator<Buffer> {
      yield first;
      yield* chunks;
    })();
    if (!isGzip(first)) return yield* all;
    const [{ pipeline }, { createGunzip }] = await Promise.all([import("node:stream"), import("node:zlib")]);
    // A fault surfaces where the stream is read.
    yield* pipeline(all, createGunzip({ chunkSize: SMALL_CHUNK }), () => {});
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    refuse(CAUSES[code] ?? message, { file: nameOf(path) });
  }
}

/** The bytes of a file, or of standard input for `-`, unzipped if they are gzip. */
export async function readBytes(path: string | undefined): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  // A regular file comes in one piece, so that a large compiled grammar is held only once.
  for await (const chunk of chunksOf(path, LARGEST_COMPILED)) {
    chunks.push(chunk);
    size += chunk.length;
    const largest = isCompiledFile(chunks[0]) ? LARGEST_COMPILED : LARGEST_TEXT;
    if (size > largest)
      refuse(`a file that is read whole may have at most ${largest / 2 ** 20} MB`, { file: nameOf(path) });
  }
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** The text of a file as it comes, with any bad bytes marked. */
async function* piecesOf(path: string | undefined, options: DecodeOptions): AsyncGenerator<string> {
  const file = nameOf(path);
  let decode: ReturnType<typeof decoderFor> | undefined;
  for await (const chunk of chunksOf(path, SMALL_CHUNK)) {
    const isFirst = !decode;
    decode ??= decoderFor(encodingOf(chunk, options));
    const text = decode(chunk);
    if (isFirst && isCompiledFile(chunk)) refuse("this is a compiled grammar, where text is expected", { file });
    if (isFirst) requireText(text, file);
    yield text;
  }
  if (decode) yield decode();
}

async function* linesOf(path: string | undefined, options: DecodeOptions): AsyncGenerator<Line[]> {
  let held = "";
  let isTooLong = false;
  let number = 0;
  let isAfterCr = false;
  for await (const piece of piecesOf(path, options)) {
    const texts = (isAfterCr ? piece.replace(/^\n/, "") : piece).split(LINE_BREAK);
    isAfterCr = piece.endsWith("\r");
    const rest = texts.pop() as string;
    if (texts.length > 0) {
      texts[0] = held + texts[0];
      yield texts.map((text, at) => lineOf(text, ++number, at === 0 && isTooLong));
      held = "";
      isTooLong = false;
    }
    isTooLong ||= held.length + rest.length > LONGEST_LINE;
    held = isTooLong ? "" : held + rest;
  }
  if (held !== "" || isTooLong) yield [lineOf(held, ++number, isTooLong)];
}

function lineOf(text: string, number: number, isTooLong: boolean): Line {
  return isTooLong ? { text: "", number, isTooLong } : { text, number };
}

async function* sentencesIn(path: string | undefined, options: DecodeOptions): AsyncGenerator<TextSentence[]> {
  const finder = new SentenceFinder();
  for await (const piece of piecesOf(path, options)) yield finder.push(piece, false);
  yield finder.push("", true);
}

/** How to read a text as it comes. */
export interface ReadTextOptions extends DecodeOptions {
  /** Gives bytes that do not fit the encoding as the lone surrogate U+DC80. By default they are an `InputError`. */
  readonly marksBadBytes?: boolean;
}

async function* untilBadBytes<Part extends Line | TextSentence>(
  batches: AsyncIterable<Part[]>,
  path: string | undefined,
  options: ReadTextOptions,
): AsyncGenerator<Part[]> {
  checkOptions(options, { encoding: TEXT, marksBadBytes: FLAG });
  for await (const batch of batches) {
    const bad = !options.marksBadBytes && batch.find(({ text }) => hasBadBytes(text));
    yield bad ? batch.slice(0, batch.indexOf(bad)) : batch;
    if (bad) refuse(badBytesMessage(), { file: nameOf(path), line: "line" in bad ? bad.line : bad.number });
  }
}

/** The lines of a file, or of standard input for `-`, blank ones too. Each batch has all that have arrived. */
export function readLines(path: string | undefined, options: ReadTextOptions = {}): AsyncGenerator<Line[]> {
  return untilBadBytes(linesOf(path, options), path, options);
}

/** The sentences of running text, in batches as they come. See `splitSentences`. */
export function readSentences(path: string | undefined, options: ReadTextOptions = {}): AsyncGenerator<TextSentence[]> {
  return untilBadBytes(sentencesIn(path, options), path, options);
}
