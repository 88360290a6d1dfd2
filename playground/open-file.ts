// From a file, or the English model's script, to work.

import { isCompiledFile } from "../src/grammar/compiled-file";
import { requireSound } from "../src/support/bad-bytes";
import { decodeText, isGzip } from "../src/support/decode";
import type { Work } from "./protocol";

const LARGEST_FILE = 64 * 2 ** 20;

async function unzipped(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  const isZipped = isGzip(new Uint8Array(await blob.slice(0, 2).arrayBuffer()));
  const reader = (isZipped ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream()).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= LARGEST_FILE; ) {
    const { value } = await reader.read().catch(() => {
      throw new Error(isZipped ? "the gzip data is damaged or cut short" : "the file cannot be read");
    });
    if (!value) return new Uint8Array(await new Blob(parts).arrayBuffer());
    parts.push(value);
    size += value.length;
  }
  throw new Error(`the playground takes at most ${LARGEST_FILE / 2 ** 20} MB`);
}

/** Decodes a file as the programs do. */
export async function workOfFile(file: File): Promise<Work> {
  const bytes = await unzipped(file);
  if (!isCompiledFile(bytes))
    return { grammar: requireSound(decodeText(bytes), file.name), file: file.name, sentence: "" };
  return {
    grammar: "",
    model: `${file.name} of ${new Date(file.lastModified).toLocaleString()}`,
    bytes: new Blob([bytes]),
    sentence: "",
  };
}

let english: Blob | undefined;

/** A page that is opened from a disk may fetch nothing, but it may run a script that stands beside it. */
export async function englishBytes(): Promise<Blob> {
  if (english) return english;
  await new Promise((resolve, reject) => {
    const onerror = (): void => reject(new Error("The English model needs the file english.js beside this page."));
    document.head.append(
      Object.assign(document.createElement("script"), { src: "english.js", onload: resolve, onerror }),
    );
  });
  const text = atob(Reflect.get(window, "ENGLISH_MODEL"));
  english = new Blob([await unzipped(new Blob([new Uint8Array(text.length).map((_, at) => text.charCodeAt(at))]))]);
  return english;
}
