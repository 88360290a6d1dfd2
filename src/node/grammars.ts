// Grammars from files, and compiled grammars into them.
import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { compileGrammar } from "../fsa/model";
import { Grammar, tableOf } from "../grammar/grammar";
import type { ReadGrammarOptions } from "../grammar/read";
import { readGrammar } from "../grammar/read";
import type { Problem } from "../support/errors";
import { refuse } from "../support/errors";
import { nameOf } from "../support/lines";
import { readBytes } from "./files";

/** How to open a grammar's file. */
export interface OpenGrammarOptions extends Omit<ReadGrammarOptions, "file" | "lexicon" | "lexiconFile"> {
  /** The path of the second file, for `bitpar` and `cs224n`. */
  readonly lexicon?: string;
}

/** Reads a grammar, as text or compiled and gzip or not, from a file; or from standard input for `-`. */
export async function openGrammar(path: string, options: OpenGrammarOptions = {}): Promise<Grammar> {
  const { lexicon } = options;
  const notes: Problem[] = [];
  const onNote = (note: Problem): void => void notes.push(note);
  const grammar = readGrammar(await readBytes(path, { onNote }), {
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
