// Files and standard input, whole or line by line.
import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../index";
import { composed, decodeLines, isGzip, LINE_BREAK, requireText, utf16Encoding } from "../support/decode";
import { refuse } from "../support/errors";

/** A line of input. Numbers count from 1. */
export interface Line {
  readonly text: string;
  readonly number: number;
  /** Whether the line was longer than LONGEST_LINE, and its text is lost. */
  readonly isTooLong?: boolean;
}

export const LONGEST_LINE: number = 8 * 2 ** 20;
const LARGEST_FILE = 256 * 2 ** 20;

export function isStandardInput(path: string | undefined): path is "-" | undefined {
  return path === undefined || path === "-";
}

/** What messages call the input. */
export function nameOf(path: string | undefined): string {
  return isStandardInput(path) ? "<stdin>" : path;
}

/** Undefined where the size says nothing of the text's length. */
export function sizeOf(path: string | undefined): number | undefined {
  if (isStandardInput(path) || path.endsWith(".gz")) return undefined;
  try {
    return statSync(path).size || undefined;
  } catch {
    return undefined;
  }
}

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
async function* fileChunks(path: string, chunkSize: number): AsyncGenerator<Buffer> {
  const descriptor = openSync(path, "r");
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(chunkSize);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

function openChunks(path: string | undefined, chunkSize: number): AsyncIterableIterator<Buffer> {
  if (isStandardInput(path)) return process.stdin[Symbol.asyncIterator]();
  return statSync(path).isFile() ? fileChunks(path, chunkSize) : createReadStream(path)[Symbol.asyncIterator]();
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

export async function readBytes(path: string | undefined): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunksOf(path, 2 ** 22)) {
    size += chunk.length;
    if (size > LARGEST_FILE)
      refuse(`a file that is read whole may have at most ${LARGEST_FILE / 2 ** 20} MB`, { file: nameOf(path) });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** UTF-16 becomes UTF-8, so that lines can be cut before they are decoded. */
async function* narrowChunksOf(path: string | undefined): AsyncGenerator<Buffer> {
  let decoder: TextDecoder | null | undefined;
  for await (const chunk of chunksOf(path, 2 ** 16)) {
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

/** The lines of the input, blank ones too, in batches: each holds all the whole lines that have arrived. */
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

/** For commands that cannot skip a line and go on. */
export function requireWhole(line: Line, path: string | undefined): string {
  if (line.isTooLong)
    refuse(`a line may have at most ${LONGEST_LINE / 2 ** 20} MB`, { file: nameOf(path), line: line.number });
  return line.text;
}

export async function collect<Item>(batches: AsyncIterable<Item[]>): Promise<Item[]> {
  const all: Item[][] = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}
