import { checkOptions, FLAG } from "../support/options";
import { PrettyPrinter } from "./pretty";
import { isLeaf, type Leaf, requireNode, type Tree } from "./tree";

/** How to write a tree. */
export interface FormatTreeOptions {
  /** Puts each child after the first on a line of its own. */
  readonly pretty?: boolean;
}

/** Brackets and blanks inside a name would change the tree that is read back. */
export function escapeName(name: string): string {
  return /[()\s]/.test(name) ? name.replaceAll("(", "-LRB-").replaceAll(")", "-RRB-").replace(/\s/g, "_") : name;
}

/** Writes a tree in brackets: `(S (NP Kim) (VP sleeps))`. */
export function formatTree(tree: Tree | Leaf, options: FormatTreeOptions = {}): string {
  checkOptions(options, { pretty: FLAG });
  const { pretty } = options;
  requireNode(tree);
  if (isLeaf(tree)) return escapeName(tree.word);
  const printer = pretty ? new PrettyPrinter() : undefined;
  const indented = (token: string): string => (printer && token !== "" ? printer.token(token) : "");
  let text = "";
  // `undefined` marks the end of a constituent.
  const waiting: (Tree | Leaf | undefined)[] = [tree];
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (!node) text += printer ? indented(")") : ")";
    else if (isLeaf(node)) text += printer ? indented(escapeName(node.word)) : ` ${escapeName(node.word)}`;
    else {
      const label = escapeName(node.label);
      text += printer ? indented("(") + indented(label) : (node === tree ? "(" : " (") + label;
      waiting.push(undefined);
      for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
    }
  }
  return printer ? text.trimEnd() : text;
}
