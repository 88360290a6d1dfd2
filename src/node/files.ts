// Files and standard input, whole or line by line.
import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { isCompiledFile } from "../grammar/compiled-file";
import { InputError } from "../index";
import { requireOptions } from "../support/check-options";
import type { DecodeOptions } from "../support/decode";
import { BINARY_FILE, composed, isGzip, LINE_BREAK, LineDecoder, looksBinary } from "../support/decode";
import { refuse } from "../support/errors";
import type { Line } from "../support/lines";
import { isStandardInput, LONGEST_LINE, nameOf } from "../support/lines";
import type { TextSentence } from "../text/sentences";
import { SentenceFinder } from "../text/sentences";
import { ByteQueue, unzipped } from "./gzip";

const [CR, LF] = [13, 10];
const SMALL_CHUNK = 2 ** 16;
const LARGEST_TEXT = 256 * 2 ** 20;
const LARGEST_COMPILED = 2047 * 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read this file",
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

function openChunks(path: string | undefined, chunkSize: number): AsyncIterableIterator<Buffer> {
  if (isStandardInput(path)) return process.stdin[Symbol.asyncIterator]();
  const stats = statSync(path);
  return stats.isFile() ? fileChunks(path, stats.size, chunkSize) : createReadStream(path)[Symbol.asyncIterator]();
}

/** Waits for the two bytes that tell gzip and UTF-16, unless the first is a whole line that wants its answer. */
async function holdStart(input: ByteQueue): Promise<void> {
  if ((await input.hold(1)) && input.held[0] !== LF) await input.hold(2);
}

/** The input's bytes as they come, unzipped if they are gzip. */
async function* chunksOf(
  path: string | undefined,
  chunkSize: number,
  { onNote }: DecodeOptions,
): AsyncGenerator<Buffer> {
  let chunks: AsyncIterator<Buffer> | undefined;
  try {
    chunks = openChunks(path, chunkSize);
    const input = new ByteQueue(chunks);
    await holdStart(input);
    if (!isGzip(input.held)) while (await input.hold(1)) yield input.take();
    else
      yield* unzipped(input, () =>
        onNote?.({ file: nameOf(path), message: "the bytes after the gzip data are ignored" }),
      );
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    refuse(CAUSES[code] ?? message, { file: nameOf(path) });
  } finally {
    await chunks?.return?.();
  }
}

/** The bytes of a file, or of standard input for `-`, unzipped if they are gzip. A regular file comes in one piece, so that a large compiled grammar is held only once. */
export async function readBytes(path: string | undefined, options: DecodeOptions = {}): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunksOf(path, LARGEST_COMPILED, options)) {
    chunks.push(chunk);
    size += chunk.length;
    const largest = isCompiledFile(chunks[0]) ? LARGEST_COMPILED : LARGEST_TEXT;
    if (size > largest)
      refuse(`a file that is read whole may have at most ${largest / 2 ** 20} MB`, { file: nameOf(path) });
  }
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** UTF-16 becomes UTF-8, so that lines can be cut before they are decoded. */
async function* narrowChunksOf(
  path: string | undefined,
  decoder: LineDecoder,
  options: DecodeOptions,
): AsyncGenerator<Buffer> {
  let [isFirst, wide]: [boolean, TextDecoder?] = [true];
  for await (const chunk of chunksOf(path, SMALL_CHUNK, options)) {
    const encoding = isFirst && decoder.wideEncoding(chunk);
    if (encoding) wide = new TextDecoder(encoding);
    const bytes = wide ? Buffer.from(wide.decode(chunk, { stream: true })) : chunk;
    if (isFirst && isCompiledFile(chunk) && chunk.length > 1)
      refuse("this is a compiled grammar, where text is expected", { file: nameOf(path) });
    if (isFirst && looksBinary(bytes)) refuse(BINARY_FILE, { file: nameOf(path) });
    isFirst = false;
    yield bytes;
  }
}

/**
 * The lines of a file, or of standard input for `-`, blank ones too. They come in batches, each of all the whole lines
 * that have arrived. The text may be gzip or UTF-16.
 */
export async function* readLines(path: string | undefined, options: DecodeOptions = {}): AsyncGenerator<Line[]> {
  requireOptions(options, ["encoding", "onNote"]);
  const decoder = new LineDecoder(nameOf(path), options);
  let held: Buffer[] = [];
  let heldSize = 0;
  let number = 0;
  let afterCr = false;
  const linesOf = (bytes: Buffer): Line[] => {
    const isTooLong = heldSize > LONGEST_LINE;
    const texts = composed(decoder.decode(Buffer.concat([...held, bytes]), number + 1)).split(LINE_BREAK);
    texts.pop();
    return texts.map((text, at) =>
      at === 0 && isTooLong ? { text: "", number: ++number, isTooLong } : { text, number: ++number },
    );
  };
  for await (const whole of narrowChunksOf(path, decoder, options)) {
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

/** The text of a file as it comes, in pieces that end at white space. Line ends and accents stay as they are. */
async function* readText(path: string | undefined, options: DecodeOptions = {}): AsyncGenerator<string> {
  const decoder = new LineDecoder(nameOf(path), options);
  let [held, line]: [Buffer, number] = [Buffer.alloc(0), 1];
  for await (const chunk of narrowChunksOf(path, decoder, options)) {
    held = Buffer.concat([held, chunk]);
    const lineEnd = Math.max(held.lastIndexOf(LF), held.lastIndexOf(CR));
    let end = (lineEnd < 0 ? held.lastIndexOf(" ") : lineEnd) + 1;
    // Text without any white space is cut before the first byte of a character.
    if (end === 0 && held.length > SMALL_CHUNK) end = held.findLastIndex((byte) => byte >> 6 !== 2);
    if (end <= 0) continue;
    const text = decoder.decode(held.subarray(0, end), line);
    held = held.subarray(end);
    line += text.split("\n").length - 1;
    yield text;
  }
  yield decoder.decode(held, line);
}

/** The sentences of running text, in batches as they come. See `splitSentences`. */
export async function* readSentences(
  path: string | undefined,
  options: DecodeOptions = {},
): AsyncGenerator<TextSentence[]> {
  requireOptions(options, ["encoding", "onNote"]);
  const finder = new SentenceFinder();
  for await (const piece of readText(path, options)) yield finder.push(piece, false);
  yield finder.push("", true);
}
