// Trees as pictures: in characters for a terminal, as SVG, or for LaTeX.

import { refuse } from "../support/errors";
import { checkOptions, FLAG, oneOf } from "../support/options";
import { arcsAsFigure, arcsAsLatex, arcsAsText } from "./arcs";
import { latexOf } from "./latex";
import { type Layout, layOut, type Placed } from "./layout";
import { BASELINE, CHARACTER, type Figure, MARGIN, svgLines, svgOf, svgText } from "./svg";
import type { Leaf, Tree } from "./tree";

/** How to draw. */
export interface DrawTreeOptions {
  /** `text` by default. `latex` is for the package `forest`, or for dependencies `tikz-dependency`. */
  readonly format?: "text" | "svg" | "latex";
  /** Draws the words with their dependencies as arcs, in place of the phrases. */
  readonly dependencies?: boolean;
}

/** A picture in text grows with the square of a tree's depth. */
const MOST_CHARACTERS = 2 ** 24;

interface Piece {
  readonly start: number;
  readonly width: number;
  readonly text: string;
}

function lineOf(pieces: readonly Piece[]): string {
  let line = "";
  let column = 0;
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
const ROW = 44;

function figureOf(tree: Tree | Leaf, top: number): Figure {
  const { rows, width } = layOut(tree);
  const x = ({ middle }: Placed): number => MARGIN + middle * CHARACTER + CHARACTER / 2;
  const branches: string[] = [];
  const texts: string[] = [];
  let y = top + BASELINE;
  for (const row of rows) {
    for (const node of row) {
      texts.push(svgText(x(node), y, node.isWord ? "word" : "label", node.text));
      for (const child of node.children) branches.push(`M${x(node)} ${y + 6}L${x(child)} ${y + ROW - BASELINE}`);
    }
    y += ROW;
  }
  return { elements: [svgLines(branches), ...texts].join(""), width: CHARACTER * width, height: y - ROW + 5 - top };
}

const OF_PHRASES = { text: (tree: Tree | Leaf): string => textOf(layOut(tree)), svg: figureOf, latex: latexOf };
const OF_DEPENDENCIES = { text: arcsAsText, svg: arcsAsFigure, latex: arcsAsLatex };

/** Draws a tree, or several one under the other. */
export function drawTree(trees: Tree | Leaf | readonly (Tree | Leaf)[], options: DrawTreeOptions = {}): string {
  checkOptions(options, { format: oneOf(["text", "svg", "latex"]), dependencies: FLAG });
  const { format = "text", dependencies } = options;
  const drawers = dependencies ? OF_DEPENDENCIES : OF_PHRASES;
  return format === "svg" ? svgOf([trees].flat(), drawers.svg) : [trees].flat().map(drawers[format]).join("\n");
}
