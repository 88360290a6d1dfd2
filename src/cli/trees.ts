// Treebanks and parses, from files, folders or standard input.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { formatProblem } from "../index";
import { refuse } from "../support/errors";
import { type Entry, problemOf, TreeReader } from "../tree/read";
import { isStandardInput, nameOf, readLines, requireWhole } from "./input";
import { printError } from "./output";

export type TreeEntry = Entry & { readonly kind: "tree" };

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

async function* entriesOfFile(path: string): AsyncGenerator<Entry[]> {
  const reader = new TreeReader(nameOf(path));
  for await (const lines of readLines(path)) yield lines.flatMap((line) => reader.line(requireWhole(line, path)));
  yield reader.finish();
}

/** The entries, in batches as they arrive. A broken tree is reported, and sets the exit status, but ends nothing. */
export async function* readEntries(paths: readonly string[]): AsyncGenerator<Entry[]> {
  for (const path of (paths.length > 0 ? paths : ["-"]).flatMap(filesOf)) {
    let [strays, hasTree] = [0, false];
    for await (const entries of entriesOfFile(path)) {
      for (const entry of entries) {
        hasTree ||= entry.kind === "tree";
        const problem = problemOf(entry);
        if (!problem) continue;
        if (!hasTree && ++strays > MOST_STRAYS) refuse("this is not a file of bracketed trees", { file: entry.file });
        printError(formatProblem(problem));
        process.exitCode = 1;
      }
      yield entries;
    }
  }
}

export async function* readTreeEntries(paths: readonly string[]): AsyncGenerator<TreeEntry[]> {
  for await (const entries of readEntries(paths)) yield entries.filter((entry) => entry.kind === "tree");
}
