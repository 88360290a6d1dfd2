import { escapeName } from "./format";
import type { Tree } from "./tree";
import { isLeaf, isTag, nodesOf } from "./tree";

/** A word as trees are written with it. */
export interface TaggedWord {
  readonly word: string;
  /** "" for a word that stands beside other children. */
  readonly tag: string;
}

/** Each word of a tree, and the tag that it stands under alone. */
export function taggedWords(tree: Tree | undefined): TaggedWord[] {
  const nodes = tree ? nodesOf(tree) : [];
  return nodes.flatMap((node, at) => {
    if (!isLeaf(node)) return [];
    const before = nodes[at - 1];
    return { word: escapeName(node.word), tag: !isLeaf(before) && isTag(before) ? escapeName(before.label) : "" };
  });
}
