// What treebanks mark beyond phrase structure: traces, function tags, indices, features and comments.

import type { Leaf, Tree } from "../tree/tree";
import { categoryOf, foldTree, isLeaf, isTag, requireNode } from "../tree/tree";
import { isEmptyElement, isPsdMetadata, TRACE_TAG } from "./dialects";

export function withoutIndices(label: string): string {
  return label.replace(/(?<=.)[-=]\d+(?=[-=]|$)/g, "");
}

/** What a notation adds to any label, a tag's too: SPMRL's `##lem=cat##`; CorpusSearch's `;{PERSON}` and indices. */
const MARKS = { spmrl: /(?<=.)##.*##$/, psd: /(?<=.);.*|(?<=[^-=])(?:[-=]\d+)+$/ };

/**
 * Removes traces, the phrases that are left without a word, and the function tags and indices of phrase labels; and by
 * the tree's `notation`, features, comments and identifiers. Dependencies go too. The root stays, if need be without children.
 */
export function stripTree(tree: Tree): Tree {
  return strip(tree, false);
}

/** The same; but with `keepsFunctionTags`, `NP-SBJ-1` becomes `NP-SBJ` and not `NP`. */
export function strip(tree: Tree, keepsFunctionTags: boolean): Tree {
  requireNode(tree);
  const cut = keepsFunctionTags ? withoutIndices : categoryOf;
  const { notation } = tree;
  let position = 0;
  const stripped = foldTree<Tree | Leaf | undefined>(tree, {
    leaf: ({ governor: _, relation: _relation, upos: _upos, ...leaf }) => ({
      ...leaf,
      start: position,
      end: ++position,
    }),
    node(node, all) {
      const children = all.filter((child) => child !== undefined);
      const [first] = children;
      const isEmpty = (): boolean => isTag(node) && isEmptyElement((first as Leaf).word, node.label);
      if (!first || node.label === TRACE_TAG || (notation === "psd" && (isPsdMetadata(node) || isEmpty()))) {
        position = first?.start ?? position;
        return undefined;
      }
      const label = notation ? node.label.replace(MARKS[notation], "") : node.label;
      return { label: isTag(node) ? label : cut(label), children, start: first.start, end: position };
    },
  });
  return stripped && !isLeaf(stripped) ? stripped : { label: tree.label, children: [], start: 0, end: 0 };
}
