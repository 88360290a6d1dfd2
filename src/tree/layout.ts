// Where each node of a tree goes in a picture. The unit is the width of a character.
import { displayWidth } from "../support/table";
import { formatFeatures } from "./features";
import { foldTree, type Leaf, type Tree } from "./tree";

export interface Placed {
  readonly text: string;
  readonly isWord: boolean;
  readonly textWidth: number;
  readonly children: readonly Placed[];
  /** Of the node with all that is under it. */
  readonly width: number;
  /** The left edge of that width, and the middle of the text. */
  left: number;
  middle: number;
}

export interface Layout {
  readonly width: number;
  /** The nodes at each depth, from left to right. */
  readonly rows: readonly (readonly Placed[])[];
}

const GAP = 2;

/** Neither a terminal nor XML would show a control character as text. */
export function printable(text: string): string {
  return text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
}

/** A node stands midway between its outer children. For now `middle` counts from its own left edge, and `left` from its parent's. */
function place(name: string, isWord: boolean, children: Placed[]): Placed {
  const text = printable(name);
  const textWidth = Math.max(1, displayWidth(text));
  const half = Math.floor(textWidth / 2);
  let end = -GAP;
  for (const child of children) {
    child.left = end + GAP;
    end = child.left + child.width;
  }
  const first = children[0];
  const last = children.at(-1);
  const midway = last ? Math.floor((first.middle + last.left + last.middle) / 2) : half;
  const overhang = Math.max(0, half - midway);
  for (const child of children) child.left += overhang;
  const middle = midway + overhang;
  return {
    text,
    isWord,
    textWidth,
    children,
    width: Math.max(end + overhang, middle - half + textWidth),
    left: 0,
    middle,
  };
}

export function layOut(tree: Tree | Leaf): Layout {
  const root = foldTree<Placed>(tree, {
    leaf: ({ word }) => place(word, true, []),
    node: ({ label, features = {} }, children) => place(label + formatFeatures(features), false, children),
  });
  const rows: Placed[][] = [];
  for (let row = [root]; row.length > 0; row = row.flatMap(({ children }) => children)) {
    rows.push(row);
    for (const { left, children } of row) {
      for (const child of children) {
        child.left += left;
        child.middle += child.left;
      }
    }
  }
  return { width: root.width, rows };
}
