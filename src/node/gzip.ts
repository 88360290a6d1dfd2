// Unzips as gzip does (RFC 1952): member after member, with all that came before a fault, and whatever follows the last
// member left aside. Node's own stream drops its last output when it meets such bytes.
import { isGzip } from "../support/decode";

const [HAS_CHECKSUM, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];
/** It may grow a thousandfold before it is handed on. */
const SLICE_BYTES = 2 ** 14;

const CUT_SHORT = "the gzip data is cut short";
const DAMAGED = "the gzip data is damaged";

/** Bytes as they arrive, some of which can be looked at before they are taken. */
export class ByteQueue {
  held: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Waits until it holds this many bytes. Says whether there were so many. */
  async hold(count: number): Promise<boolean> {
    while (this.held.length < count) {
      const { value, done } = await this.chunks.next();
      if (done) return false;
      this.held = this.held.length > 0 ? Buffer.concat([this.held, value]) : value;
    }
    return true;
  }

  take(count: number = this.held.length): Buffer {
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return taken;
  }
}

async function takeExactly(input: ByteQueue, count: number): Promise<Buffer> {
  if (!(await input.hold(count))) throw new Error(CUT_SHORT);
  return input.take(count);
}

async function skipHeader(input: ByteQueue): Promise<void> {
  const [, , method, flags] = await takeExactly(input, 10);
  if (method !== 8) throw new Error(DAMAGED);
  if (flags & HAS_EXTRA) await takeExactly(input, (await takeExactly(input, 2)).readUInt16LE());
  for (const text of [HAS_NAME, HAS_COMMENT]) while (flags & text && (await takeExactly(input, 1))[0] !== 0);
  if (flags & HAS_CHECKSUM) await takeExactly(input, 2);
}

async function* inflateMember(input: ByteQueue): AsyncGenerator<Buffer> {
  const { crc32, createInflateRaw } = await import("node:zlib");
  const inflater = createInflateRaw({ chunkSize: 2 ** 16 });
  const output: Buffer[] = [];
  let settle: (isSound: boolean) => void = () => {};
  inflater.on("data", (chunk) => output.push(chunk)).on("error", () => settle(false));
  let checksum = 0;
  try {
    // The member has ended once the inflater leaves some of its input.
    for (let hasEnded = false; !hasEnded; ) {
      if (!(await input.hold(1))) throw new Error(CUT_SHORT);
      const [slice, before] = [input.held.subarray(0, SLICE_BYTES), inflater.bytesWritten];
      const isSound = await new Promise<boolean>((resolve) => {
        settle = resolve;
        inflater.write(slice, (error) => resolve(!error));
      });
      hasEnded = input.take(inflater.bytesWritten - before).length < slice.length;
      for (const chunk of output.splice(0)) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (!isSound) throw new Error(DAMAGED);
    }
  } finally {
    inflater.destroy();
  }
  if ((await takeExactly(input, 8)).readUInt32LE() !== checksum) throw new Error(DAMAGED);
}

export async function* unzipped(input: ByteQueue, onTrailingBytes: () => void): AsyncGenerator<Buffer> {
  do {
    await skipHeader(input);
    yield* inflateMember(input);
  } while ((await input.hold(2)) && isGzip(input.held));
  // Tapes and some archivers pad with zeros.
  if (input.held.some((byte) => byte !== 0)) onTrailingBytes();
}
