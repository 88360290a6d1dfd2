import { NumberList } from "../support/number-list";
import type { Leaf, Tree } from "../tree/tree";
import { foldTree } from "../tree/tree";

const NOTATIONS: readonly Tree["notation"][] = [undefined, "psd", "spmrl"];
/** Stands in the place of a number of children. */
const WORD = -1;

/**
 * Many trees in 8 bytes a node, off the heap, for work that must pass over a treebank more than once. It keeps labels
 * and words, and no other field of a leaf.
 */
export class TreeStore implements Iterable<Tree> {
  private readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();
  /** For each tree its notation; then for each node, children first, its name and its number of children. */
  private readonly codes = new NumberList<Int32Array>(Int32Array);
  private readonly ends = new NumberList<Int32Array>(Int32Array);

  get size(): number {
    return this.ends.length;
  }

  /** Returns the tree's index. */
  add(tree: Tree): number {
    const push = (name: string, childCount: number): void => {
      // A name that was cut out of a line would keep the whole chunk of its file alive, so it is copied.
      this.codes.push(this.numbers.get(name) ?? this.number(Array.from(name).join("")));
      this.codes.push(childCount);
    };
    this.codes.push(NOTATIONS.indexOf(tree.notation));
    foldTree<void>(tree, {
      leaf: ({ word }) => push(word, WORD),
      node: ({ label }, { length }) => push(label, length),
    });
    this.ends.push(this.codes.length);
    return this.ends.length - 1;
  }

  get(index: number): Tree {
    const codes = this.codes.view();
    const ends = this.ends.view();
    const first = index > 0 ? ends[index - 1] : 0;
    const nodes: (Tree | Leaf)[] = [];
    let position = 0;
    for (let at = first + 1; at < ends[index]; at += 2) {
      const name = this.names[codes[at]];
      if (codes[at + 1] === WORD) nodes.push({ word: name, start: position, end: ++position });
      else {
        const children = nodes.splice(nodes.length - codes[at + 1]);
        nodes.push({ label: name, children, start: children[0]?.start ?? position, end: position });
      }
    }
    const tree = nodes[0] as Tree;
    const notation = NOTATIONS[codes[first]];
    return notation ? { ...tree, notation } : tree;
  }

  *[Symbol.iterator](): Iterator<Tree> {
    for (let index = 0; index < this.ends.length; index++) yield this.get(index);
  }

  private number(name: string): number {
    this.numbers.set(name, this.names.length);
    return this.names.push(name) - 1;
  }
}
