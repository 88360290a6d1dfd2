// A sentence's dependencies as arcs, from each governor to its dependent.

import { refuse } from "../support/errors";
import { displayWidth, formatTable } from "../support/table";
import { latexText } from "./latex";
import { printable } from "./layout";
import type { Figure } from "./svg";
import { BASELINE, CHARACTER, MARGIN, svgLines, svgText } from "./svg";
import type { Leaf, Tree } from "./tree";
import { dependentsOf } from "./tree";

/** The picture can grow with the square of this. */
const MOST_WORDS = 2000;

interface Arc {
  readonly from: number;
  readonly to: number;
  readonly relation: string;
  /** Counted from 1. An arc is above all shorter ones that it shares a stretch with. */
  readonly level: number;
}

interface Arcs {
  readonly words: readonly { readonly text: string; readonly upos: string; readonly relation: string }[];
  readonly arcs: readonly Arc[];
  readonly levels: number;
}

function arcsOf(tree: Tree | Leaf): Arcs {
  const leaves = dependentsOf(tree);
  if (leaves.length > MOST_WORDS) refuse(`this sentence is too long to draw as arcs, at over ${MOST_WORDS} words`);
  const words = leaves.map(({ word, upos = "", relation = "" }) => ({
    text: printable(word),
    upos: printable(upos),
    relation: printable(relation),
  }));
  const heights = leaves.map(() => 0);
  const arcs = leaves
    .map(({ governor = -1 }, to) => ({ from: governor - tree.start, to, relation: words[to].relation }))
    .filter(({ from, to }) => words[from] && from !== to)
    .sort((a, b) => Math.abs(a.from - a.to) - Math.abs(b.from - b.to))
    .map((arc) => {
      const stretch = [Math.min(arc.from, arc.to), Math.max(arc.from, arc.to)];
      const level = 1 + Math.max(...heights.slice(...stretch));
      heights.fill(level, ...stretch);
      return { ...arc, level };
    });
  return { words, arcs, levels: Math.max(0, ...heights) };
}

/** By the sum of its strokes: 1 goes left, 2 right, 4 up and 8 down. */
const BOXES = " ───│┘└┴│┐┌┬│┤├┼";

/** A word a line. */
export function arcsAsText(tree: Tree | Leaf): string {
  const { words, arcs, levels } = arcsOf(tree);
  const strokes = words.map(() => new Uint8Array(2 * levels));
  for (const { from, to, level } of arcs) {
    const column = 2 * level - 1;
    for (const row of [from, to]) for (let at = 0; at <= column; at++) strokes[row][at] |= at < column ? 3 : 1;
    for (let row = Math.min(from, to); row < Math.max(from, to); row++) {
      strokes[row][column] |= 8;
      strokes[row + 1][column] |= 4;
    }
  }
  const lines = strokes.map((row) => Array.from(row, (own) => BOXES[own]));
  for (const { to } of arcs) lines[to][0] = "<";
  return formatTable(
    words.map(({ text, upos, relation }, at) => [text, upos, relation, lines[at].join("")]),
    "llll",
  );
}

const LEVEL = 22;
const TAG_LINE = 18;

export function arcsAsFigure(tree: Tree | Leaf, top: number): Figure {
  const { words, arcs, levels } = arcsOf(tree);
  let width = 0;
  const middles = words.map(({ text, upos, relation }) => {
    const own = CHARACTER * (1 + Math.max(displayWidth(text), displayWidth(upos), displayWidth(relation)));
    width += own;
    return MARGIN + width - own / 2;
  });
  const floor = top + LEVEL * levels + BASELINE;
  const moves: string[] = [];
  const relations = arcs.map(({ from, to, relation, level }) => {
    const start = middles[from] + 5 * Math.sign(to - from);
    moves.push(`M${start} ${floor}V${floor - LEVEL * level}H${middles[to]}V${floor}m-3 -6l3 6l3 -6`);
    return svgText((start + middles[to]) / 2, floor - LEVEL * level - 3, "relation", relation);
  });
  const texts = words.map(
    ({ text, upos }, at) =>
      svgText(middles[at], floor + BASELINE, "word", text) +
      svgText(middles[at], floor + BASELINE + TAG_LINE, "label", upos),
  );
  return {
    elements: [svgLines(moves), ...relations, ...texts].join(""),
    width,
    height: floor + BASELINE + TAG_LINE + 5 - top,
  };
}

/** An environment of the package `tikz-dependency`. */
export function arcsAsLatex(tree: Tree | Leaf): string {
  const { words, arcs } = arcsOf(tree);
  // That package takes `\&` for the end of a word.
  const textOf = (text: string): string => latexText(text).replaceAll("\\&", "\\char38{}");
  const rows = (["text", "upos"] as const).map(
    (row) => `${words.map((word) => textOf(word[row])).join(" \\& ")} \\\\\n`,
  );
  const edges = arcs.map(({ from, to, relation }) => `\\depedge{${from + 1}}{${to + 1}}${textOf(relation)}\n`);
  return `\\begin{dependency}\n\\begin{deptext}\n${rows.join("")}\\end{deptext}\n${edges.join("")}\\end{dependency}\n`;
}
