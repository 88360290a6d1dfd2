// Grammars from files, and compiled grammars into them.

import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { compileGrammar } from "../fsa/compiled";
import { isCompiledFile } from "../grammar/compiled-file";
import type { Grammar } from "../grammar/grammar";
import { BERKELEY_LINE } from "../notation/formats/berkeley";
import { readGrammar } from "../notation/read";
import type { ReadGrammarOptions } from "../notation/read-text";
import { isGzip } from "../support/decode";
import { option, refuse } from "../support/errors";
import { nameOf } from "../support/lines";
import { LINE_BREAK } from "../support/strings";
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

/** This file is bundled into `dist`. A user's own bundle is elsewhere, but may have the package installed beside it. */
function shippedModel(): string {
  const inPackage = join(__dirname ?? "", "..", "models", "english.model");
  if (existsSync(inPackage)) return inPackage;
  try {
    return createRequire(resolve(process.argv[1] ?? "index.js")).resolve("earley-fsa/models/english.model");
  } catch {
    return refuse(
      `the model is not beside this code; copy the package's models/english.model, and name it as ${option("url")}`,
    );
  }
}

/** In one piece, which is much faster than as a stream. */
export async function readEnglish(path: string = shippedModel()): Promise<Uint8Array> {
  const zipped = existsSync(path) ? readFileSync(path) : refuse("no such file", { file: path });
  if (!isGzip(zipped)) return zipped;
  const size = zipped.readUInt32LE(zipped.length - 4);
  return (await import("node:zlib")).gunzipSync(zipped, { chunkSize: size + 1 });
}

/**
 * Reads a grammar, as text or compiled and gzip or not, from a file; or from standard input for `-`. The name `english` is
 * the shipped model, unless a file has it.
 */
export async function openGrammar(path: string, options: OpenGrammarOptions = {}): Promise<Grammar> {
  const isShipped = path === "english" && (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? true);
  const bytes = await (isShipped ? readEnglish() : readBytes(path));
  const lexicon = options.lexicon ?? berkeleyLexicon(path, bytes, options);
  return readGrammar(bytes, {
    ...options,
    file: nameOf(path),
    start: options.start?.normalize("NFC"),
    lexicon: lexicon === undefined ? undefined : await readBytes(lexicon),
    lexiconFile: lexicon && nameOf(lexicon),
  });
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "no permission",
  ENOSPC: "the disk is full",
};

const atomic = (): typeof import("atomically") => require("atomically");

/** Writes the bytes of `compileGrammar` to a file, whole or not at all. */
export function saveCompiled(grammar: Grammar, path: string): void {
  const bytes = compileGrammar(grammar);
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (stats && !stats.isFile()) writeFileSync(path, bytes);
    else {
      // Or the folder would be made.
      statSync(`${dirname(path)}/.`);
      atomic().writeFileSync(path, bytes);
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    refuse(`cannot write this file: ${CAUSES[code] ?? message}`, { file: path });
  }
}
