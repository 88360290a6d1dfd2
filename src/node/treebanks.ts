// Treebanks and parses, from files, folders or standard input.

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { badBytesMessage } from "../support/bad-bytes";
import { collect } from "../support/collections";
import type { DecodeOptions } from "../support/decode";
import type { Problem } from "../support/errors";
import { InputError, refuse } from "../support/errors";
import type { Line } from "../support/lines";
import { isStandardInput, nameOf, requireWhole } from "../support/lines";
import type { OptionShape } from "../support/options";
import { CALLBACK, checkOptions, FLAG } from "../support/options";
import { CONLLU_LINE } from "../tree/foreign";
import { PrettyPrinter } from "../tree/pretty";
import { hasDependencies, type Tree } from "../tree/tree";
import { ConlluReader } from "../treebank/conllu";
import { BracketEscaper } from "../treebank/dialects";
import type { ReadTreesOptions } from "../treebank/read";
import { plainLinesOf, problemOf, TREE_OPTIONS, type TreebankEntry, TreeReader } from "../treebank/read";
import { readLines } from "./files";

/** What a treebank's folder holds beside its trees. */
const NO_TREES = /(^|[\\/])(\.|(readme|licen[sc]e|credit|copying)[^\\/]*$)|\.(md|html?|pdf|xml|log|bak|orig)$|~$/i;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it will name the cause.
    return false;
  }
}

/** A folder stands for its files at any depth, in the order of their names. */
function filesOf(path: string): string[] {
  if (isStandardInput(path) || !isFolder(path)) return [path];
  const names = readdirSync(path, { recursive: true, encoding: "utf8" }).filter((name) => !NO_TREES.test(name));
  const files = names.sort().map((name) => join(path, name));
  const found = files.filter((file) => !isFolder(file));
  return found.length > 0 ? found : refuse("this folder has no files of trees", { file: path });
}

/** After this many lines that are not trees, and no tree, a file is of another kind. */
const MOST_STRAYS = 10;

async function* entriesOfFile(
  path: string,
  { encoding, dropLemmas, conllu }: StreamOptions,
): AsyncGenerator<TreebankEntry[]> {
  const file = nameOf(path);
  let reader: TreeReader | ConlluReader = new TreeReader({ file, dropLemmas });
  // It follows along until a line decides which of the two is right.
  let other = conllu ? new ConlluReader(file) : undefined;
  const read = (text: string): TreebankEntry[] => {
    if (other && CONLLU_LINE.test(text)) reader = other;
    if (other === reader || !/^\s*(#|$)/.test(text)) other = undefined;
    other?.line(text);
    return reader.line(text);
  };
  for await (const lines of readLines(path, { encoding, marksBadBytes: true }))
    yield lines.flatMap((line) => read(requireWhole(line, path)));
  yield reader.finish();
}

/** How to stream a treebank. */
export interface StreamOptions extends Omit<ReadTreesOptions, "file"> {
  /** Is told of each broken tree, which then ends nothing. Without it, the first is thrown as an `InputError`. */
  readonly onProblem?: (problem: Problem) => void;
  /** Takes files in CoNLL-U too, as `readConllu` does. */
  readonly conllu?: boolean;
}

export const STREAM_OPTIONS: OptionShape<StreamOptions> = { onProblem: CALLBACK, conllu: FLAG, ...TREE_OPTIONS };

function throwProblem(problem: Problem): never {
  throw new InputError([problem]);
}

/**
 * All that files of trees or parses hold, in batches as it arrives. A folder stands for its files, and `-`, or no path,
 * for standard input.
 */
export async function* streamTreebank(
  paths: readonly string[],
  options: StreamOptions = {},
): AsyncGenerator<TreebankEntry[]> {
  checkOptions(options, STREAM_OPTIONS);
  if (!Array.isArray(paths)) refuse("expected a list of paths");
  const { onProblem = throwProblem } = options;
  for (const path of (paths.length > 0 ? paths : ["-"]).flatMap(filesOf)) {
    let strays = 0;
    let hasTree = false;
    for await (const entries of entriesOfFile(path, options)) {
      for (const entry of entries) {
        hasTree ||= entry.kind === "tree";
        const problem = problemOf(entry);
        if (!problem) continue;
        if (!hasTree && problem.message !== badBytesMessage() && ++strays > MOST_STRAYS)
          refuse("this is not a file of bracketed trees", { file: entry.file });
        onProblem(problem);
      }
      yield entries;
    }
  }
}

function* indentedPieces(
  printer: PrettyPrinter,
  escaper: BracketEscaper,
  lines: readonly Line[],
  path: string,
): Generator<string> {
  for (const line of lines) {
    if (printer.isBetweenTrees) escaper.startTree();
    const text = plainLinesOf(requireWhole(line, path)).join(" ");
    yield* printer.line(text.startsWith("#") ? text : escaper.escape(text));
  }
}

/** A file's text with its bracketed trees indented, in pieces. Use each batch up before you ask for the next. */
export async function* streamIndented(path: string, options: DecodeOptions = {}): AsyncGenerator<Iterable<string>> {
  const escaper = new BracketEscaper();
  const printer = new PrettyPrinter(nameOf(path));
  for await (const lines of readLines(path, options)) yield indentedPieces(printer, escaper, lines, path);
  yield [printer.finish()];
}

/** The sentences of files in CoNLL-U. */
export async function readDependencies(paths: readonly string[], options: StreamOptions): Promise<Tree[]> {
  const entries = await collect(streamTreebank(paths, { ...options, conllu: true }));
  return entries.flatMap((entry) => {
    if (entry.kind !== "tree") return [];
    if (!hasDependencies(entry.tree)) refuse("expected dependencies in CoNLL-U, found a tree in brackets", entry);
    return entry.tree;
  });
}
