// Treebanks and parses, as the commands read them.

import type { Problem } from "../index";
import { formatProblem } from "../index";
import type { TreebankEntry } from "../node/index";
import { streamTreebank } from "../node/index";
import { printError } from "./output";

export type TreeEntry = TreebankEntry & { readonly kind: "tree" };

/** A broken tree is reported, and sets the exit status, but ends nothing. */
export function reportBroken(problem: Problem): void {
  printError(formatProblem(problem));
  process.exitCode = 1;
}

export function readEntries(paths: readonly string[]): AsyncGenerator<TreebankEntry[]> {
  return streamTreebank(paths, { onProblem: reportBroken });
}

export async function* readTreeEntries(paths: readonly string[]): AsyncGenerator<TreeEntry[]> {
  for await (const entries of readEntries(paths)) yield entries.filter((entry) => entry.kind === "tree");
}
