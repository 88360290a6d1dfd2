// CoNLL-U, the format of Universal Dependencies. A sentence is read as a flat tree, whose words have their dependencies.

import { badBytesMessage, hasBadBytes } from "../support/bad-bytes";
import { entryOf } from "../support/collections";
import { decodeText } from "../support/decode";
import { quote } from "../support/errors";
import { checkOptions, TEXT } from "../support/options";
import { composed, LINE_BREAK } from "../support/strings";
import { taggedWords } from "../tree/tagged-words";
import type { Leaf, Tree } from "../tree/tree";
import { dependentsOf } from "../tree/tree";
import type { ReadTreesOptions, TreebankEntry } from "./read";
import { treesIn } from "./read";

const COLUMNS = 10;

/** The first word that hangs on no root. */
function unrooted(leaves: readonly Leaf[]): Leaf | undefined {
  const dependents = new Map<number | undefined, Leaf[]>();
  for (const leaf of leaves) entryOf(dependents, leaf.governor, () => []).push(leaf);
  const reached = new Set(dependents.get(undefined));
  for (const { start } of reached) for (const leaf of dependents.get(start) ?? []) reached.add(leaf);
  return leaves.find((leaf) => !reached.has(leaf));
}

/** Reads line by line, as `TreeReader` does. A faulty line costs only its sentence. */
export class ConlluReader {
  private tags: Tree[] = [];
  private lineNumber = 0;
  private firstLine = 0;
  private fault?: { readonly line: number; readonly message: string };

  constructor(private readonly file: string | undefined) {}

  line(text: string): TreebankEntry[] {
    const cells = composed(text).trim().split("\t");
    // The next sentence ends this one, even if the blank line between them is missing.
    const entries = cells[0] === "" || (cells[0] === "1" && this.tags.length > 0) ? this.finish() : [];
    this.lineNumber++;
    // A range stands for words that follow it, and a decimal number for one that is not in the text.
    if (!/^(#.*|\d+[-.]\d+|)$/.test(cells[0])) this.addWord(cells);
    return entries;
  }

  finish(): TreebankEntry[] {
    const { tags: children, file, firstLine: line, fault } = this;
    this.tags = [];
    this.fault = undefined;
    if (fault) return [{ file, kind: "broken", ...fault }];
    if (children.length === 0) return [];
    const tree = { label: "ROOT", children, start: 0, end: children.length };
    const astray = unrooted(dependentsOf(tree));
    if (!astray) return [{ file, line, kind: "tree", tree, lastLine: this.lineNumber }];
    const cause =
      (astray.governor ?? 0) < children.length ? "does not lead to a root" : "is past the end of its sentence";
    return [{ file, line, kind: "broken", message: `the head of ${quote(astray.word)} ${cause}` }];
  }

  private addWord(cells: readonly string[]): void {
    const [id, word, , upos, tag, , head, relation] = cells;
    const start = this.tags.length;
    const message =
      (hasBadBytes(cells.join()) && badBytesMessage()) ||
      (cells.length !== COLUMNS && `expected ${COLUMNS} columns with tabs between them, found ${cells.length}`) ||
      (Number(id) !== start + 1 && `expected word ${start + 1}, found ${quote(id)}`) ||
      (!/^\d+$/.test(head) && `expected the number of the word's head, found ${quote(head)}`);
    if (message) this.fault ??= { line: this.lineNumber, message };
    if (start === 0) this.firstLine = this.lineNumber;
    const place = { start, end: start + 1 };
    const leaf: Leaf = { word, ...place, ...(Number(head) > 0 && { governor: Number(head) - 1 }), relation, upos };
    this.tags.push({ label: tag === "_" ? upos : tag, children: [leaf], ...place });
  }
}

/** Reads each sentence as a flat tree, whose words have their dependencies. Throws an `InputError` that lists every broken one. */
export function readConllu(content: string | Uint8Array, options: Omit<ReadTreesOptions, "dropLemmas"> = {}): Tree[] {
  checkOptions(options, { file: TEXT, encoding: TEXT });
  const reader = new ConlluReader(options.file);
  const lines = decodeText(content, options.file, options).split(LINE_BREAK);
  return treesIn(lines.flatMap((text) => reader.line(text)).concat(reader.finish()));
}

/** How to write a sentence in CoNLL-U. */
export interface FormatConlluOptions {
  /** Its `sent_id`. */
  readonly id?: string;
}

/** Writes a tree's dependencies as a sentence of CoNLL-U, with the blank line that ends it. */
export function formatConllu(tree: Tree, options: FormatConlluOptions = {}): string {
  checkOptions(options, { id: TEXT });
  const cellOf = (text = ""): string => composed(text).replace(/\s+/g, " ").trim() || "_";
  const leaves = dependentsOf(tree);
  const tagged = taggedWords(tree);
  const touchesNext = leaves.map(
    ({ endOffset }, at) => endOffset !== undefined && endOffset === leaves[at + 1]?.offset,
  );
  // `U.S.` shares its full stop with the sentence's end. The text has it once, as a token of two words.
  const overlapsNext = leaves.map(({ endOffset = 0 }, at) => endOffset > (leaves[at + 1]?.offset ?? Infinity));
  const spacing = (at: number): string => (touchesNext[at] ? "SpaceAfter=No" : "");
  const lineOf = (cells: readonly (string | undefined)[]): string => `${cells.map(cellOf).join("\t")}\n`;
  const rows = leaves.map(({ word, upos, governor = -1, relation: own }, at) => {
    // The head word of a part of a sentence is the root of that.
    const [head, relation] =
      governor >= tree.start && governor < tree.end ? [governor - tree.start + 1, own] : [0, "root"];
    const cells = [`${at + 1}`, word, "", upos, tagged[at].tag, "", `${head}`, relation, ""];
    const range = overlapsNext[at]
      ? lineOf([`${at + 1}-${at + 2}`, word, ...cells.slice(2).fill(""), spacing(at + 1)])
      : "";
    return range + lineOf([...cells, overlapsNext[at - 1] ? "" : spacing(at)]);
  });
  const text = leaves
    .map(
      ({ word }, at) => (overlapsNext[at - 1] ? "" : cellOf(word)) + (touchesNext[at] || overlapsNext[at] ? "" : " "),
    )
    .join("");
  const id = options.id === undefined ? "" : `# sent_id = ${cellOf(options.id)}\n`;
  return `${id}# text = ${text.trimEnd()}\n${rows.join("")}\n`;
}
