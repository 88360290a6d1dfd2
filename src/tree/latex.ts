import { formatFeatures } from "./features";
import { isLeaf, type Leaf, requireNode, type Tree } from "./tree";

/** The last six mean nothing to TeX, but its default font has other signs in their places. */
const COMMANDS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\texttt{\\char34}",
  "`": "\\textasciigrave{}",
  "'": "\\textquotesingle{}",
};
const DEEPEST_INDENT = 30;

/** The braces keep commas, equals signs and square brackets from `forest`. */
export function latexText(text: string): string {
  const plain = text.toWellFormed().replace(/[\s\p{Cc}]/gu, " ");
  const escaped = plain.replace(/[\\^~<>|"`'#$%&_{}]/g, (mark) => COMMANDS[mark] ?? `\\${mark}`);
  return `{${escaped.replace(/-(?=-)|,(?=,)/g, "$&{}")}}`;
}

/** A `forest` environment, with a line for each constituent. */
export function latexOf(tree: Tree | Leaf): string {
  requireNode(tree);
  let text = "\\begin{forest}";
  let depth = 0;
  // `undefined` marks the end of a constituent.
  const waiting: (Tree | Leaf | undefined)[] = [tree];
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (!node) [text, depth] = [`${text}]`, depth - 1];
    else if (isLeaf(node)) text += ` [${latexText(node.word)}, font=\\itshape]`;
    else {
      text += `\n${"  ".repeat(Math.min(++depth, DEEPEST_INDENT))}[${latexText(node.label + formatFeatures(node.features ?? {}))}`;
      waiting.push(undefined);
      for (const child of node.children.toReversed()) waiting.push(child);
    }
  }
  return `${text}\n\\end{forest}\n`;
}
