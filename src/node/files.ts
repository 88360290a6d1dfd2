// Files and standard input, whole or line by line.
import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { isCompiledFile } from "../grammar/compiled-file";
import { InputError } from "../index";
import { composed, decodeLines, isGzip, LINE_BREAK, requireText, utf16Encoding } from "../support/decode";
import { refuse } from "../support/errors";
import type { Line } from "../support/lines";
import { isStandardInput, LONGEST_LINE, nameOf } from "../support/lines";

const SMALL_CHUNK = 2 ** 16;
const LARGEST_TEXT = 256 * 2 ** 20;
const LARGEST_COMPILED = 2047 * 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read this file",
  Z_BUF_ERROR: "the gzip data is cut short",
  Z_DATA_ERROR: "the gzip data is damaged",
};

async function* unzipped(first: Buffer, rest: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  async function* all(): AsyncGenerator<Buffer> {
    yield first;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  // A failure also ends the returned stream, with the same error.
  yield* pipeline(all, createGunzip(), () => {});
}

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

function openChunks(path: string | undefined, chunkSize: number): AsyncIterableIterator<Buffer> {
  if (isStandardInput(path)) return process.stdin[Symbol.asyncIterator]();
  const stats = statSync(path);
  return stats.isFile() ? fileChunks(path, stats.size, chunkSize) : createReadStream(path)[Symbol.asyncIterator]();
}

/** The input's bytes as they come, unzipped if they are gzip. */
async function* chunksOf(path: string | undefined, chunkSize: number): AsyncGenerator<Buffer> {
  try {
    const chunks = openChunks(path, chunkSize);
    const { value: first, done } = await chunks.next();
    if (done) return;
    if (isGzip(first)) yield* unzipped(first, chunks);
    else {
      yield first;
      yield* chunks;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    refuse(CAUSES[code] ?? message, { file: nameOf(path) });
  }
}

/** A regular file comes in one piece, so that a large compiled grammar is held only once. */
export async function readBytes(path: string | undefined): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunksOf(path, LARGEST_COMPILED)) {
    chunks.push(chunk);
    size += chunk.length;
    const largest = isCompiledFile(chunks[0]) ? LARGEST_COMPILED : LARGEST_TEXT;
    if (size > largest)
      refuse(`a file that is read whole may have at most ${largest / 2 ** 20} MB`, { file: nameOf(path) });
  }
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** UTF-16 becomes UTF-8, so that lines can be cut before they are decoded. */
async function* narrowChunksOf(path: string | undefined): AsyncGenerator<Buffer> {
  let decoder: TextDecoder | null | undefined;
  for await (const chunk of chunksOf(path, SMALL_CHUNK)) {
    const isFirst = decoder === undefined;
    if (isFirst) {
      const encoding = utf16Encoding(chunk);
      decoder = encoding ? new TextDecoder(encoding) : null;
    }
    const bytes = decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
    // Only the start decides, so that one stray byte later costs one sentence and not the run.
    if (isFirst) requireText(bytes.toString("latin1", 0, 200).split("\n", 1)[0], nameOf(path));
    yield bytes;
  }
}

const [CR, LF] = [13, 10];

/**
 * The lines of a file, or of standard input for `-`, blank ones too. They come in batches, each of all the whole lines
 * that have arrived. The text may be gzip or UTF-16.
 */
export async function* readLines(path: string | undefined): AsyncGenerator<Line[]> {
  let held: Buffer[] = [];
  let heldSize = 0;
  let number = 0;
  let afterCr = false;
  const linesOf = (bytes: Buffer): Line[] => {
    const isTooLong = heldSize > LONGEST_LINE;
    const texts = composed(decodeLines(Buffer.concat([...held, bytes]))).split(LINE_BREAK);
    texts.pop();
    return texts.map((text, at) =>
      at === 0 && isTooLong ? { text: "", number: ++number, isTooLong } : { text, number: ++number },
    );
  };
  for await (const whole of narrowChunksOf(path)) {
    const chunk: Buffer = afterCr && whole[0] === LF ? whole.subarray(1) : whole;
    afterCr = chunk.at(-1) === CR;
    const end = Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR)) + 1;
    if (end > 0) {
      yield linesOf(chunk.subarray(0, end));
      [held, heldSize] = [[], 0];
    }
    heldSize += chunk.length - end;
    held = heldSize > LONGEST_LINE ? [] : [...held, chunk.subarray(end)];
  }
  if (heldSize > 0) yield linesOf(Buffer.from("\n"));
}
