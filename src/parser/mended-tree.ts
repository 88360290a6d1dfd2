// Shows in a tree what recovery did: an inserted token as `(MISSING ;)`, and skipped ones as `(SKIPPED 3 4)`.

import type { Model } from "../fsa/model";
import { vocabularyOf } from "../text/vocabulary";
import { placeOf } from "../tree/place";
import type { Token } from "../tree/token";
import type { Leaf, Tree } from "../tree/tree";
import { foldTree } from "../tree/tree";

/** `tokens` have the skipped ones too, and the new tree's positions count them. Those go as high up as they can. */
export function withMendings(tree: Tree, tokens: readonly Token[], model: Model): Tree {
  const kept = [...tokens.keys()].filter((at) => tokens[at].mended !== "skipped");
  const nodeOf = (label: string, children: readonly (Tree | Leaf)[], start: number, end: number): Tree => ({
    label,
    children,
    start,
    end,
    ...(tree.line !== undefined && placeOf(start < end ? tokens[start] : undefined, tokens[end - 1])),
  });
  const skipped = (start: number, end: number): Tree[] => {
    const leaves = tokens.slice(start, end).map((token, at) => ({ ...token, start: start + at, end: start + at + 1 }));
    return start < end ? [nodeOf("SKIPPED", leaves, start, end)] : [];
  };
  return foldTree<Tree | Leaf>(tree, {
    leaf(leaf) {
      const [start, end] = [kept[leaf.start], kept[leaf.start] + 1];
      if (!leaf.mended) return { ...leaf, start, end };
      return nodeOf(
        "MISSING",
        [{ ...leaf, word: leaf.word || vocabularyOf(model).describe(leaf.terminal ?? ""), start, end }],
        start,
        end,
      );
    },
    node(node, own) {
      const afterLast = (kept[node.start - 1] ?? -1) + 1;
      const start = node === tree ? 0 : node.start === node.end ? afterLast : kept[node.start];
      let end = start;
      const children = own.flatMap((child) => {
        if (child.start === child.end) return { ...child, start: end, end };
        const before = skipped(end, child.start);
        end = child.end;
        return [...before, child];
      });
      return node === tree
        ? nodeOf(node.label, children.concat(skipped(end, tokens.length)), 0, tokens.length)
        : nodeOf(node.label, children, start, end);
    },
  }) as Tree;
}
