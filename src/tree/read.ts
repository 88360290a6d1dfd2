// Bracketed trees as treebanks have them, and as `parse2` prints them.

import { requireOptions } from "../support/check-options";
import type { Mutable } from "../support/collections";
import { decodeText, LINE_BREAK } from "../support/decode";
import { InputError, type Problem, quote } from "../support/errors";
import { TREE_TOKEN } from "./pretty";
import type { Leaf, Tree } from "./tree";

/** What a file holds at one place. `none` is a failed parse, and `blank` an empty line between trees. */
export type TreebankEntry = { readonly file?: string; readonly line: number } & (
  | { readonly kind: "tree"; readonly tree: Tree; readonly lastLine: number }
  | { readonly kind: "weight"; readonly weight: string }
  | { readonly kind: "none" | "blank" }
  | { readonly kind: "broken" | "stray"; readonly message: string }
);

/** The labels that treebanks give the bracket around a whole sentence. */
export function isRootLabel(label: string): boolean {
  return /^(|ROOT|TOP|VROOT|S1)$/.test(label);
}

type OpenTree = Mutable<Tree> & { readonly children: (Tree | Leaf)[] };

/** The Penn Treebank's files may begin with a notice in lines of `*x*`. */
const COMMENT = /^\s*(#|%%|\*x\*)/;

/** A line of `parse2 --json` as the plain lines that it stands for: trees and weights, or NONE. Others stay as they are. */
export function plainLinesOf(text: string): string[] {
  if (!text.startsWith("{")) return [text];
  try {
    const parses: readonly { tree: string; weight: number }[] = JSON.parse(text).parses;
    const lines = parses.flatMap(({ tree, weight }) => [tree.replaceAll("\n", " "), String(weight)]);
    return lines.length > 0 ? lines : ["NONE"];
  } catch {
    return [text];
  }
}

/** Reads line by line, so that a treebank need not fit in memory. A broken tree costs only itself. */
export class TreeReader {
  private open: OpenTree[] = [];
  private awaitsLabel = false;
  private position = 0;
  private lineNumber = 0;
  private treeLine = 0;
  private lastWasOneLine = false;

  constructor(private readonly file?: string) {}

  /** Takes the next line, and returns the entries that it completes. */
  line(text: string): TreebankEntry[] {
    const place = { file: this.file, line: ++this.lineNumber };
    const entries = this.beginsNextTree(text) ? this.finish() : [];
    const isBetween = this.open.length === 0;
    if (isBetween && text.trim() === "") return [{ ...place, kind: "blank" }];
    if (isBetween && COMMENT.test(text)) return [];
    for (const token of (isBetween ? plainLinesOf(text)[0] : text).match(TREE_TOKEN) ?? []) {
      if (this.open.length > 0 || token === "(") this.take(token, entries);
      else if (token === "NONE") entries.push({ ...place, kind: "none" });
      else if (Number.isFinite(Number(token))) entries.push({ ...place, kind: "weight", weight: token });
      else if (token === ")" && entries.at(-1)?.kind === "tree") {
        return entries.with(-1, { ...place, kind: "broken", message: 'this tree has a ")" too many' });
      } else {
        const message =
          token === ")" ? 'this ")" closes nothing' : `expected a tree in brackets, found ${quote(token)}`;
        return [...entries, { ...place, kind: "stray", message }];
      }
    }
    return entries;
  }

  /** Gives up the tree that is still open, if there is one. */
  finish(): TreebankEntry[] {
    if (this.open.length === 0) return [];
    this.open = [];
    return [{ file: this.file, line: this.treeLine, kind: "broken", message: 'this tree lacks a ")"' }];
  }

  /** A line that begins as the open tree did, at the margin, shows that a bracket is missing before it. */
  private beginsNextTree(text: string): boolean {
    if (this.open.length === 0 || this.awaitsLabel || !text.startsWith("(")) return false;
    const { label } = this.open[0];
    return (isRootLabel(label) || this.lastWasOneLine) && /^\(\s*([^\s()]*)/.exec(text)?.[1] === label;
  }

  private take(token: string, entries: TreebankEntry[]): void {
    const parent = this.open.at(-1);
    if (token === "(") {
      if (!parent) [this.treeLine, this.position] = [this.lineNumber, 0];
      const tree = { label: "", children: [], start: this.position, end: this.position };
      parent?.children.push(tree);
      this.open.push(tree);
    } else if (parent && token === ")") {
      parent.end = this.position;
      this.open.pop();
      if (this.open.length === 0) {
        this.lastWasOneLine = this.treeLine === this.lineNumber;
        entries.push({ file: this.file, line: this.treeLine, kind: "tree", tree: parent, lastLine: this.lineNumber });
      }
    } else if (parent && this.awaitsLabel) parent.label = token;
    else parent?.children.push({ word: token, start: this.position, end: ++this.position });
    this.awaitsLabel = token === "(";
  }
}

export function problemOf(entry: TreebankEntry): Problem | undefined {
  return "message" in entry ? { file: entry.file, line: entry.line, message: entry.message } : undefined;
}

/** How to read trees. */
export interface ReadTreesOptions {
  /** The file's name, for messages. Nothing is opened. */
  readonly file?: string;
}

/**
 * Reads bracketed trees, on one line each or on many. Comments, weights and `NONE` between them are skipped. Throws an
 * `InputError` that lists every broken tree.
 */
export function readTrees(content: string | Uint8Array, options: ReadTreesOptions = {}): Tree[] {
  requireOptions(options, ["file"]);
  const { file } = options;
  const reader = new TreeReader(file);
  const lines = decodeText(content, file).split(LINE_BREAK);
  const entries = lines.flatMap((text) => reader.line(text)).concat(reader.finish());
  const problems = entries.flatMap((entry) => problemOf(entry) ?? []);
  if (problems.length > 0) throw new InputError(problems);
  return entries.flatMap((entry) => (entry.kind === "tree" ? [entry.tree] : []));
}
