// What the Penn Treebank marks beyond phrase structure: traces, function tags and indices.
import { foldTree, isLeaf, isTag, type Leaf, type Tree } from "../tree/tree";

export const TRACE_TAG = "-NONE-";

/** `NP-SBJ=2` becomes `NP`. A label that begins with a hyphen, such as `-LRB-`, stays whole. */
function categoryOf(label: string): string {
  return label.replace(/^([^-=]+)[-=].*/, "$1");
}

/**
 * Removes traces, the phrases that are left without a word, and the function tags and indices of phrase labels. The
 * root stays, if need be without children.
 */
export function stripTree(tree: Tree): Tree {
  let position = 0;
  const stripped = foldTree<Tree | Leaf | undefined>(tree, {
    leaf: (leaf) => ({ ...leaf, start: position, end: ++position }),
    node(node, all) {
      const children = all.filter((child) => child !== undefined);
      if (node.label === TRACE_TAG) position = children[0]?.start ?? position;
      if (node.label === TRACE_TAG || children.length === 0) return undefined;
      const label = isTag(node) ? node.label : categoryOf(node.label);
      return { label, children, start: children[0].start, end: position };
    },
  });
  return stripped && !isLeaf(stripped) ? stripped : { label: tree.label, children: [], start: 0, end: 0 };
}
