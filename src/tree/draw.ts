// Trees as pictures: in characters for a terminal, as SVG, or for LaTeX.

import { refuse } from "../support/errors";
import { checkOptions, oneOf } from "../support/options";
import { latexOf } from "./latex";
import { type Layout, layOut, type Placed } from "./layout";
import type { Leaf, Tree } from "./tree";

/** How to draw. */
export interface DrawTreeOptions {
  /** `text` by default. `latex` is for the package `forest`. */
  readonly format?: "text" | "svg" | "latex";
}

/** A picture in text grows with the square of a tree's depth. */
const MOST_CHARACTERS = 2 ** 24;

interface Piece {
  readonly start: number;
  readonly width: number;
  readonly text: string;
}

function lineOf(pieces: readonly Piece[]): string {
  let [line, column] = ["", 0];
  for (const { start, width, text } of pieces) {
    line += " ".repeat(start - column) + text;
    column = start + width;
  }
  return `${line}\n`;
}

function labelOf({ middle, textWidth: width, text }: Placed): Piece {
  return { start: middle - Math.floor(width / 2), width, text: text || "·" };
}

function branchesOf({ middle, children }: Placed): Piece[] {
  if (children.length <= 1) return children.map(() => ({ start: middle, width: 1, text: "│" }));
  const start = children[0].middle;
  const width = children[children.length - 1].middle - start + 1;
  const strokes = ["┌", ...new Array<string>(width - 2).fill("─"), "┐"];
  for (const child of children.slice(1, -1)) strokes[child.middle - start] = "┬";
  strokes[middle - start] = strokes[middle - start] === "┬" ? "┼" : "┴";
  return [{ start, width, text: strokes.join("") }];
}

function textOf({ width, rows }: Layout): string {
  if (2 * width * rows.length > MOST_CHARACTERS) refuse("this tree is too large to draw as text; draw it as SVG");
  const lines = rows.flatMap((row) => [row.map(labelOf), row.flatMap(branchesOf)]);
  return lines.slice(0, -1).map(lineOf).join("");
}

/** In pixels. */
const [CHARACTER, ROW, MARGIN, BASELINE] = [9, 44, 12, 15];

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** Each tree is laid out in its turn, as the layouts of a whole treebank would fill the memory. */
function svgOf(trees: readonly (Tree | Leaf)[]): string {
  const x = ({ middle }: Placed): number => MARGIN + middle * CHARACTER + CHARACTER / 2;
  let y = MARGIN + BASELINE;
  let widest = 0;
  const pictures = trees.map((tree) => {
    const layout = layOut(tree);
    const branches: string[] = [];
    const texts: string[] = [];
    for (const row of layout.rows) {
      for (const node of row) {
        const style = node.isWord ? 'class="word" font-style="italic"' : 'class="label" fill="#1d4f91"';
        texts.push(`<text x="${x(node)}" y="${y}" ${style}>${escaped(node.text)}</text>\n`);
        for (const child of node.children) branches.push(`M${x(node)} ${y + 6}L${x(child)} ${y + ROW - BASELINE}`);
      }
      y += ROW;
    }
    widest = Math.max(widest, layout.width);
    return [`<path d="${branches.join("")}" fill="none" stroke="#777"/>\n`, ...texts].join("");
  });
  const width = 2 * MARGIN + CHARACTER * widest;
  const height = Math.max(0, y - ROW + 5 + MARGIN);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="14" text-anchor="middle">
<rect width="100%" height="100%" fill="#fff"/>
${pictures.join("")}</svg>
`;
}

/** Draws a tree, or several one under the other. */
export function drawTree(trees: Tree | Leaf | readonly (Tree | Leaf)[], options: DrawTreeOptions = {}): string {
  checkOptions(options, { format: oneOf(["text", "svg", "latex"]) });
  const { format = "text" } = options;
  if (format === "latex") return [trees].flat().map(latexOf).join("\n");
  return format === "svg" ? svgOf([trees].flat()) : [trees].flat().map(layOut).map(textOf).join("\n");
}
