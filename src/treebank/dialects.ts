// What treebanks hold beyond the Penn Treebank's brackets, and the files that are not bracketed trees at all.

import { escapeName } from "../tree/format";
import type { Leaf, Tree } from "../tree/tree";
import { foldTree, isLeaf, isTag, leavesOf, nodesOf } from "../tree/tree";

/** The nodes of a CorpusSearch file that are not part of the sentence. */
const PSD_METADATA = /^(ID|CODE|META|METADATA|COMMENT)(?![\p{L}\p{N}])/u;
/** `*`, `*-1`, `*pro*`, `*T*-1`, and with a case, `*pro*-A`. */
const STARRED = /^\*(?:[^*]+\*(?:-[A-Z]+)*)?(?:[-=]\d+)*$/;

export function isPsdMetadata({ label }: Tree): boolean {
  return PSD_METADATA.test(label);
}

/** Whether a word under this label is an empty element, in a file that has no `-NONE-` to say so. */
export function isEmptyElement(word: string, label: string): boolean {
  if (word === "0") return !/^(NUM|CD|SYM|FW)/.test(label);
  return word === "*" ? !/^(SYM|PU|[^A-Z])/.test(label) : STARRED.test(word);
}

/** Whether a tree shows that its file is CorpusSearch's: by an ID or a comment beside the sentence. */
export function showsPsd(tree: Tree): boolean {
  const last = tree.children.at(-1);
  if (!last || isLeaf(last)) return false;
  if (last.label === "ID" && isTag(last) && /\d/.test(leavesOf(last)[0].word)) return true;
  return tree.label === "" && /^(CODE|METADATA)$/.test(last.label);
}

/** A trace as only CorpusSearch's files write it, directly under a label other than `-NONE-`. */
export const UNTAGGED_TRACE: RegExp = /\((?!-NONE-)[A-Z][^\s()]*\s+\*(?:(?:T|ICH)\*-\d+|(?:pro|con|exp|arb)\*)\)/;

/** A word and its lemma have about as many hyphens as each other: `e-mail-e-mail`. */
function withoutLemma(word: string): string {
  const hyphens = Array.from(word.matchAll(/-/g), ({ index }) => index).filter(
    (index) => index > 0 && index < word.length - 1,
  );
  return /^-[LR][RCS]B-$/.test(word) ? word : word.slice(0, hyphens[Math.floor(hyphens.length / 2)]);
}

/** Turns each `word-lemma` into `word`. */
export function dropLemmas(tree: Tree): Tree {
  return foldTree<Tree | Leaf>(tree, {
    leaf: (leaf) => (STARRED.test(leaf.word) ? leaf : { ...leaf, word: withoutLemma(leaf.word) }),
    node: (node, children) => (isPsdMetadata(node) ? node : { ...node, children }),
  }) as Tree;
}

function isBottom(node: Tree | Leaf): node is Tree {
  return !isLeaf(node) && node.children.every(isLeaf);
}

/**
 * Whether the words stand in brackets of their own, as in `(NN (cat))`. That could also be an empty constituent, so most
 * of the tree must look so, with capitals for its tags, and a word that begins without one.
 */
export function hasBracketedWords(tree: Tree): boolean {
  const nodes = nodesOf(tree);
  const alone = nodes.flatMap((node) => {
    const [child, second] = isLeaf(node) || /\p{Ll}/u.test(node.label) ? [] : node.children;
    return child && !second && !isLeaf(child) && child.children.length === 0 ? [child.label] : [];
  });
  const isMixed = (node: Tree | Leaf): boolean =>
    !isLeaf(node) && node.children.some(isLeaf) && !node.children.every(isLeaf);
  return (
    2 * alone.length > nodes.filter(isBottom).length &&
    !nodes.some(isMixed) &&
    alone.some((label) => /^[\p{Ll}\p{Lo}]/u.test(label))
  );
}

/** Reads each innermost bracket as words. */
export function unbracketWords(tree: Tree): Tree {
  let position = 0;
  const leafOf = (word: string): Leaf => ({ word, start: position, end: ++position });
  const [root] = foldTree<(Tree | Leaf)[]>(tree, {
    leaf: () => [],
    node(node, values) {
      if (isBottom(node) && node !== tree) return [node.label, ...leavesOf(node).map(({ word }) => word)].map(leafOf);
      const children = values.flat().map((child): Tree | Leaf => {
        const isTrace = isLeaf(child) && node.label !== TRACE_TAG && isEmptyElement(child.word, node.label);
        return isTrace ? { label: TRACE_TAG, children: [child], start: child.start, end: child.end } : child;
      });
      return [{ label: node.label, children, start: children[0]?.start ?? position, end: position }];
    },
  });
  return root as Tree;
}

export const TRACE_TAG = "-NONE-";

const NAME = String.raw`[^\s()]+`;
/** Places where a round bracket can be a part of a name, and no tree could be meant. */
const RAW_BRACKETS = new RegExp(
  [
    // SPMRL's features: `PONCT##lem=(##`.
    String.raw`##\S*?##(?=\s)`,
    // A bracket as a tag: `(( ()`, `() ))`, and NEGRA's `($( -)`.
    String.raw`(?<=\()\((?=\s+(?:\(|-LRB-|[[{（])\))|(?<=\()\)(?=\s+(?:\)|-RRB-|[\]}）])\))|(?<=\(\$)\((?=\s+(?:${NAME}|[()])\))`,
    // As a word, or at its end: `(-LRB- ()`, `(SYM :()`.
    String.raw`\((?=\))(?<=\((?:${NAME}|\$?\()\s{1,9}[^\s()]{0,3}\()`,
    // Inside a word: `(NN friend(s))`, `(PRP (s)he)`.
    String.raw`(?<=\(${NAME}\s)(?:${NAME}\(${NAME}\)[^\s()]*|\(${NAME}\)${NAME})(?=\))`,
  ].join("|"),
  "g",
);
const MAY_HAVE_RAW_BRACKETS = /\(\)|\(\(\s|\s\)\)|[^\s()]\(|\)[^\s()]|##/;
/** `(X ))` is also how an empty X is printed, so a closing bracket is a word only under such a tag, or after an opening one. */
const BRACKET_TAG = /RRB|^\$|^(PU|PUNCT?|PONCT|SYM|R?PAREN|R?PAR)(##|$)/;

/** Writes the round brackets that belong to a word or a tag as `-LRB-` and `-RRB-`. It remembers the open ones of a tree. */
export class BracketEscaper {
  private openWords = 0;

  startTree(): void {
    this.openWords = 0;
  }

  escape(text: string): string {
    if (!MAY_HAVE_RAW_BRACKETS.test(text)) return text;
    const escaped = text.replace(RAW_BRACKETS, (raw) => {
      if (raw === "(") this.openWords++;
      return escapeName(raw);
    });
    return escaped.replace(/\(([^\s()]+)(\s+)\)\)/g, (whole, tag: string, blanks: string) => {
      if (this.openWords === 0 && !BRACKET_TAG.test(tag)) return whole;
      this.openWords = Math.max(0, this.openWords - 1);
      return `(${tag}${blanks}-RRB-)`;
    });
  }
}
