import { refuse } from "../support/errors";
import type { Features } from "./features";
import type { Place } from "./place";
import type { Token } from "./token";

/** A constituent. Trees are plain data. */
export interface Tree extends Partial<Place> {
  readonly label: string;
  readonly children: readonly (Tree | Leaf)[];
  /** The position of its first word, counted from 0. */
  readonly start: number;
  /** The position after its last word. */
  readonly end: number;
  /** Under a grammar that has features. */
  readonly features?: Features;
  /** With dependencies: the index of its head among its children. */
  readonly head?: number;
  /** On the root of a tree from a CorpusSearch or an SPMRL file, whose marks `stripTree` and `score` then know. */
  readonly notation?: "psd" | "spmrl";
}

/** A word of a tree: its token, and its position. */
export interface Leaf extends Token {
  readonly start: number;
  readonly end: number;
  /** With dependencies: the position of the word that it depends on, which the sentence's root lacks. */
  readonly governor?: number;
  /** How it depends on that word, such as `nsubj`; or `root`. */
  readonly relation?: string;
  /** Its universal part of speech, such as `NOUN`. */
  readonly upos?: string;
}

/** Tells a word from a constituent. */
export function isLeaf(node: Tree | Leaf): node is Leaf {
  return "word" in node;
}

/** For callers that have no type checker, and hand over a failed parse's `tree`, or its whole result. */
export function requireNode(node: Tree | Leaf): void {
  if (typeof node !== "object" || !node || !(isLeaf(node) || Array.isArray(node.children))) {
    refuse("expected a tree, such as the `tree` of a parse or one that readTrees returns");
  }
}

/** How to turn each word and each constituent into a value. */
export interface Fold<Value> {
  leaf(leaf: Leaf): Value;
  /** Is given the values of the constituent's children. */
  node(tree: Tree, children: Value[]): Value;
}

/** Computes a value from the words up, from left to right. The tree may be of any depth. */
export function foldTree<Value>(tree: Tree | Leaf, fold: Fold<Value>): Value {
  requireNode(tree);
  if (isLeaf(tree)) return fold.leaf(tree);
  const open = [{ tree, values: [] as Value[] }];
  for (;;) {
    const top = open[open.length - 1];
    const child: Tree | Leaf | undefined = top.tree.children[top.values.length];
    if (child && isLeaf(child)) top.values.push(fold.leaf(child));
    else if (child) open.push({ tree: child, values: [] });
    else {
      const value = fold.node(top.tree, top.values);
      open.pop();
      if (open.length === 0) return value;
      open[open.length - 1].values.push(value);
    }
  }
}

/** Every constituent and word, each before its children. */
export function nodesOf(tree: Tree | Leaf): (Tree | Leaf)[] {
  requireNode(tree);
  const nodes: (Tree | Leaf)[] = [];
  const waiting: (Tree | Leaf)[] = [tree];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodes.push(node);
    if (!isLeaf(node)) for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
  }
  return nodes;
}

/** The words of a tree, from left to right. */
export function leavesOf(tree: Tree | Leaf): Leaf[] {
  return nodesOf(tree).filter(isLeaf);
}

/** The word that a constituent's heads lead down to; undefined in a tree without dependencies. */
export function headWordOf(tree: Tree | Leaf): Leaf | undefined {
  requireNode(tree);
  let node: Tree | Leaf | undefined = tree;
  while (node && !isLeaf(node)) node = node.head === undefined ? undefined : node.children[node.head];
  return node;
}

/** Whether it has words, and those have their relations and governors. */
export function hasDependencies(tree: Tree | Leaf): boolean {
  const leaves = leavesOf(tree);
  return leaves.length > 0 && leaves.every(({ relation }) => relation !== undefined);
}

/** The words of a tree that must have dependencies. */
export function dependentsOf(tree: Tree | Leaf): Leaf[] {
  if (!hasDependencies(tree))
    refuse("this tree has no dependencies; parse with a model that has them, or use withDependencies");
  return leavesOf(tree);
}

/** A label without its function tags. One that begins with a hyphen, such as `-LRB-`, stays whole. */
export function categoryOf(label: string): string {
  return label.replace(/^([^-=]+)[-=].*/, "$1");
}

/** Whether the constituent is a part-of-speech tag: one word alone under a label. */
export function isTag({ children }: Tree): boolean {
  return children.length === 1 && isLeaf(children[0]);
}

/** The tree of a whole sentence. A hidden start symbol is shown after all, unless one constituent can stand for it. */
export function soleTree(top: readonly (Tree | Leaf)[], label: string, end: number): Tree {
  return top.length === 1 && !isLeaf(top[0]) ? top[0] : { label, children: top, start: 0, end };
}
