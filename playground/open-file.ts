import { decodeText } from "../src/support/decode";

const LARGEST_FILE = 32 * 2 ** 20;

/** Decodes a file as the programs do. */
export async function textOfFile(file: File): Promise<string> {
  const stream = file.name.endsWith(".gz") ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  const bytes = file.size > LARGEST_FILE ? undefined : await new Response(stream).arrayBuffer();
  if (!bytes || bytes.byteLength > LARGEST_FILE)
    throw new Error(`the editor takes at most ${LARGEST_FILE / 2 ** 20} MB`);
  return decodeText(new Uint8Array(bytes));
}
