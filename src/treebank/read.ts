// Bracketed trees as treebanks have them, and as `parse2` prints them.

import { badBytesMessage, hasBadBytes } from "../support/bad-bytes";
import type { Mutable } from "../support/collections";
import type { DecodeOptions } from "../support/decode";
import { decodeText } from "../support/decode";
import { InputError, type Problem, quote, refuse } from "../support/errors";
import type { OptionShape } from "../support/options";
import { checkOptions, FLAG, TEXT } from "../support/options";
import { composed, LINE_BREAK } from "../support/strings";
import { foreignTreebank } from "../tree/foreign";
import { TREE_TOKEN } from "../tree/pretty";
import type { Token } from "../tree/token";
import type { Leaf, Tree } from "../tree/tree";
import { foldTree, isLeaf, nodesOf } from "../tree/tree";
import {
  BracketEscaper,
  dropLemmas,
  hasBracketedWords,
  isPsdMetadata,
  showsPsd,
  UNTAGGED_TRACE,
  unbracketWords,
} from "./dialects";

/** What a file holds at one place. `none` is a failed parse, and `blank` an empty line between trees. A tree that `parse2 --json` found in running text has its `text`, and its words have their offsets in the whole. */
export type TreebankEntry = { readonly file?: string; readonly line: number } & (
  | { readonly kind: "tree"; readonly tree: Tree; readonly lastLine: number; readonly text?: string }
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
const COMMENT = /^\s*(#|%%|\*x\*|\/\/|;;)/;
/** CorpusSearch's comments of several lines, such as the one that it writes before each tree that it has found. */
const [OPENS_COMMENT, CLOSES_COMMENT] = [/^\s*\/~?\*/, /\*~?\/\s*$/];
/** SGML, as in `<S ID=1>` and `<DOCID>1</DOCID>`. */
const LEADING_TAGS = /^(?:\s*<[/?!]?[A-Za-z-][^<>]*>)+/;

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

/** What a line of `parse2 --json` says beside its trees. */
interface Answer {
  readonly text?: string;
  readonly tokens?: readonly Token[];
  readonly parses: readonly { readonly nodeFeatures?: readonly Record<string, string>[] }[];
}

function withDetails(entry: TreebankEntry, { text, tokens, parses: [{ nodeFeatures }] }: Answer): TreebankEntry {
  if (entry.kind !== "tree") return entry;
  const places = tokens?.length === entry.tree.end ? tokens : undefined;
  const constituents = nodesOf(entry.tree).filter((node) => !isLeaf(node));
  const features = new Map(constituents.map((node, at) => [node, nodeFeatures?.[at]]));
  const tree = foldTree<Tree | Leaf>(entry.tree, {
    leaf: (leaf) => ({
      ...leaf,
      ...(places && { offset: places[leaf.start]?.offset, endOffset: places[leaf.start]?.endOffset }),
    }),
    node: (node, children) => ({ ...node, children, ...(features.get(node) && { features: features.get(node) }) }),
  }) as Tree;
  return { ...entry, tree, ...(typeof text === "string" && { text }) };
}

/** Reads line by line, so that a treebank need not fit in memory. A broken tree costs only itself. */
export class TreeReader {
  private open: OpenTree[] = [];
  private awaitsLabel = false;
  private position = 0;
  private lineNumber = 0;
  private treeLine = 0;
  /** The last with bytes that do not fit the encoding. */
  private badLine = 0;
  private lastWasOneLine = false;

  private isInComment = false;
  private hasTree = false;
  private hasMarkup = false;
  /** Once a tree has shown these, they hold for the rest of the file. */
  private notation: Tree["notation"];
  private bracketsWords = false;
  /** Whether the open tree has a node without children. */
  private hasChildless = false;
  private readonly escaper = new BracketEscaper();
  private readonly file?: string;

  constructor(private readonly options: ReadTreesOptions) {
    this.file = options.file;
    if (/\.psd(\.gz)?$/i.test(this.file ?? "")) this.notation = "psd";
  }

  /** Takes the next line, and returns the entries that it completes. */
  line(written: string): TreebankEntry[] {
    const whole = composed(written);
    const place = { file: this.file, line: ++this.lineNumber };
    const entries = this.beginsNextTree(whole) ? this.giveUpTree() : [];
    if (hasBadBytes(whole)) this.badLine = this.lineNumber;
    const isBetween = this.open.length === 0;
    if (isBetween && !this.isInComment && whole.trim() === "") return [{ ...place, kind: "blank" }];
    const text = isBetween ? this.withoutSurroundings(whole) : whole;
    if (isBetween) this.escaper.startTree();
    if (!this.notation && UNTAGGED_TRACE.test(text)) this.notation = "psd";
    if (!this.notation && /\([^\s()#]+##\S*##\s/.test(text)) this.notation = "spmrl";
    for (const token of this.escaper.escape(text).match(TREE_TOKEN) ?? []) {
      if (this.open.length > 0 || token === "(") this.take(token, entries);
      else if (token.startsWith("</")) continue;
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
    const isJson = isBetween && whole.startsWith("{") && text.startsWith("(");
    return isJson ? entries.map((entry) => withDetails(entry, JSON.parse(written))) : entries;
  }

  /** Takes the end of the file. */
  finish(): TreebankEntry[] {
    if (this.isInComment)
      return [{ file: this.file, line: this.treeLine, kind: "broken", message: "this comment is not closed" }];
    if (this.hasMarkup && !this.hasTree && this.open.length === 0)
      refuse("this file has markup, but no trees in brackets", { file: this.file });
    return this.giveUpTree();
  }

  /** A line between trees, without what is comment or markup. */
  private withoutSurroundings(text: string): string {
    const foreign = this.hasTree ? undefined : foreignTreebank(text);
    if (foreign) refuse(`this is ${foreign}; only phrase-structure trees in brackets are read`, { file: this.file });
    if (!this.isInComment && OPENS_COMMENT.test(text)) [this.isInComment, this.treeLine] = [true, this.lineNumber];
    if (this.isInComment) {
      this.isInComment = !CLOSES_COMMENT.test(text);
      return "";
    }
    if (COMMENT.test(text)) return "";
    if (!LEADING_TAGS.test(text)) return plainLinesOf(text)[0];
    this.hasMarkup = true;
    const rest = text.replace(LEADING_TAGS, "");
    return /^\s*\(\s*[^\s()]*\s*\(/.test(rest) ? rest : "";
  }

  /** The tree as its file means it. */
  private interpret(written: Tree): Tree {
    this.bracketsWords ||= this.hasChildless && hasBracketedWords(written);
    if (showsPsd(written)) this.notation = "psd";
    this.hasTree = true;
    const worded = this.bracketsWords ? unbracketWords(written) : written;
    const tree = this.options.dropLemmas ? dropLemmas(worded) : worded;
    return this.notation && !this.bracketsWords ? { ...tree, notation: this.notation } : tree;
  }

  /** CorpusSearch's comments are nodes, and bad bytes do no harm there. */
  private hasTextOfBadBytes(tree: Tree): boolean {
    if (this.badLine < this.treeLine) return false;
    return foldTree<boolean>(tree, {
      leaf: ({ word }) => hasBadBytes(word),
      node: (node, below) =>
        !(tree.notation && isPsdMetadata(node)) && (hasBadBytes(node.label) || below.includes(true)),
    });
  }

  private giveUpTree(): TreebankEntry[] {
    if (this.open.length === 0) return [];
    this.open = [];
    return [{ file: this.file, line: this.treeLine, kind: "broken", message: 'this tree lacks a ")"' }];
  }

  /** A line that begins as the open tree did, at the margin, shows that a bracket is missing before it. */
  private beginsNextTree(text: string): boolean {
    if (this.open.length > 0 && this.hasMarkup && /^<\/\w+>\s*$/.test(text)) return true;
    if (this.open.length === 0 || this.awaitsLabel || !text.startsWith("(")) return false;
    const { label } = this.open[0];
    return (isRootLabel(label) || this.lastWasOneLine) && /^\(\s*([^\s()]*)/.exec(text)?.[1] === label;
  }

  private take(token: string, entries: TreebankEntry[]): void {
    const parent = this.open.at(-1);
    if (token === "(") {
      if (!parent) [this.treeLine, this.position, this.hasChildless] = [this.lineNumber, 0, false];
      const tree = { label: "", children: [], start: this.position, end: this.position };
      parent?.children.push(tree);
      this.open.push(tree);
    } else if (parent && token === ")") {
      parent.end = this.position;
      this.hasChildless ||= parent.children.length === 0;
      this.open.pop();
      if (this.open.length === 0) {
        this.lastWasOneLine = this.treeLine === this.lineNumber;
        const tree = this.interpret(parent);
        const line = this.hasTextOfBadBytes(tree) ? this.badLine : undefined;
        entries.push(
          line
            ? { file: this.file, line, kind: "broken", message: badBytesMessage() }
            : { file: this.file, line: this.treeLine, kind: "tree", tree, lastLine: this.lineNumber },
        );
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
export interface ReadTreesOptions extends DecodeOptions {
  /** Reads `word-lemma` as `word`, as the Icelandic treebank and others need. */
  readonly dropLemmas?: boolean;
  /** The file's name, for messages. Nothing is opened. */
  readonly file?: string;
}

export const TREE_OPTIONS: OptionShape<Omit<ReadTreesOptions, "file">> = { encoding: TEXT, dropLemmas: FLAG };

/**
 * Reads bracketed trees, on one line each or on many. Comments, weights and `NONE` between them are skipped. Throws an
 * `InputError` that lists every broken tree.
 */
export function readTrees(content: string | Uint8Array, options: ReadTreesOptions = {}): Tree[] {
  checkOptions(options, { file: TEXT, ...TREE_OPTIONS });
  const { file } = options;
  const reader = new TreeReader(options);
  const lines = decodeText(content, file, options).split(LINE_BREAK);
  return treesIn(lines.flatMap((text) => reader.line(text)).concat(reader.finish()));
}

export function treesIn(entries: readonly TreebankEntry[]): Tree[] {
  const problems = entries.flatMap((entry) => problemOf(entry) ?? []);
  if (problems.length > 0) throw new InputError(problems);
  return entries.flatMap((entry) => (entry.kind === "tree" ? [entry.tree] : []));
}
