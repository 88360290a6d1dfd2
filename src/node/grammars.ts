// Grammars from files, and compiled grammars into them.
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { compileGrammar } from "../fsa/model";
import { isCompiledFile } from "../grammar/compiled-file";
import { Grammar, tableOf } from "../grammar/grammar";
import { BERKELEY_LINE } from "../notation/formats/berkeley";
import { readGrammar } from "../notation/read";
import type { ReadGrammarOptions } from "../notation/read-text";
import { LINE_BREAK } from "../support/decode";
import type { Problem } from "../support/errors";
import { refuse } from "../support/errors";
import { nameOf } from "../support/lines";
import { readBytes } from "./files";

/** How to open a grammar's file. */
export interface OpenGrammarOptions extends Omit<ReadGrammarOptions, "file" | "lexicon" | "lexiconFile"> {
  /** The path of the second file, for `bitpar` and `cs224n`. That of a Berkeley grammar is found beside it. */
  readonly lexicon?: string;
}

/** The NAME.lexicon beside a NAME.grammar that looks like the Berkeley parser's. */
function berkeleyLexicon(path: string, bytes: Uint8Array, { format }: OpenGrammarOptions): string | undefined {
  const [, name] = /^(.*)\.grammar(?:\.gz)?$/.exec(path) ?? [];
  const [firstLine] = new TextDecoder().decode(bytes.subarray(0, 1000)).trimStart().split(LINE_BREAK);
  if (name === undefined || isCompiledFile(bytes) || !(format ? format === "berkeley" : BERKELEY_LINE.test(firstLine)))
    return undefined;
  return [`${name}.lexicon`, `${name}.lexicon.gz`].find((lexicon) => existsSync(lexicon));
}

/** In one piece, which is much faster than as a stream. This file is bundled into `dist`. */
export async function readEnglish(): Promise<Uint8Array> {
  const zipped = readFileSync(join(__dirname, "..", "models", "english.model"));
  const size = zipped.readUInt32LE(zipped.length - 4);
  return (await import("node:zlib")).gunzipSync(zipped, { chunkSize: size + 1 });
}

/**
 * Reads a grammar, as text or compiled and gzip or not, from a file; or from standard input for `-`. The name `english` is
 * the shipped model, unless a file has it.
 */
export async function openGrammar(path: string, options: OpenGrammarOptions = {}): Promise<Grammar> {
  const notes: Problem[] = [];
  const onNote = (note: Problem): void => void notes.push(note);
  const isShipped = path === "english" && (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? true);
  const bytes = await (isShipped ? readEnglish() : readBytes(path, { onNote }));
  const lexicon = options.lexicon ?? berkeleyLexicon(path, bytes, options);
  const grammar = readGrammar(bytes, {
    ...options,
    file: nameOf(path),
    start: options.start?.normalize("NFC"),
    lexicon: lexicon === undefined ? undefined : await readBytes(lexicon, { onNote }),
    lexiconFile: lexicon && nameOf(lexicon),
  });
  if (notes.length === 0) return grammar;
  return Grammar.of({ ...tableOf(grammar), notes: notes.concat(grammar.notes) }, grammar.attachments);
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "no permission",
  ENOSPC: "the disk is full",
};

/** A reader sees the old file or the new one, and never a part. */
function replaceFile(path: string, bytes: Uint8Array): void {
  const draft = `${path}.${process.pid}.partial`;
  const descriptor = openSync(draft, "wx");
  try {
    try {
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes the bytes of `compileGrammar` to a file, whole or not at all. */
export function saveCompiled(grammar: Grammar, path: string): void {
  const bytes = compileGrammar(grammar);
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced, and a link is to stay one.
    if (stats && !stats.isFile()) writeFileSync(path, bytes);
    else replaceFile(stats ? realpathSync(path) : path, bytes);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    refuse(`cannot write this file: ${CAUSES[code] ?? message}`, { file: path });
  }
}
