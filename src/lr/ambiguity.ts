// Chooses among the derivations of an ambiguous text: by the weights that the grammar writes, and then by `prefer`.

import { SHIFT } from "../forest/derivation";
import { alternativeOf, marksOf } from "../grammar/rules";
import { option } from "../support/errors";
import { NONE } from "../support/groups";
import type { Failure } from "../text/failure";
import { placeAfter } from "../tree/place";
import type { Token } from "../tree/token";
import type { Judge, Pack, PackedForest } from "./packed-forest";

/** A child as trees show it, or a hidden node that is not yet taken apart. */
interface Part {
  readonly node: number;
  readonly start: number;
  readonly end: number;
}

/** Where two derivations of one symbol part ways: their nodes there, and the children from the first that differs. */
interface Divergence {
  readonly nodes: readonly number[];
  readonly rows: readonly (readonly Part[])[];
}

const SAME_WEIGHT = 1e-9;
const MOST_WORDS_SHOWN = 12;

export class Chooser implements Judge {
  readonly isWeighted: boolean;
  /** At a node's index: the weight of its derivation; and after that the part of it which the grammar's file writes. */
  private weights = new Float64Array(0);
  private readonly unweighted: ReadonlySet<string>;

  constructor(
    private readonly forest: PackedForest,
    private readonly prefersLongest: boolean,
  ) {
    const { unweighted } = forest.table.conventions;
    this.unweighted = new Set(unweighted === "all" ? [] : unweighted);
    this.isWeighted = unweighted !== "all";
  }

  compare(first: number, second: number, end: number): number {
    const excess = (at: number): number => this.weights[first + at] - this.weights[second + at];
    if (Math.abs(excess(0)) > SAME_WEIGHT && Math.abs(excess(1)) > SAME_WEIGHT) return excess(0);
    if (!this.prefersLongest) return 0;
    const { nodes, rows } = this.divergenceOf(first, second, end);
    const at = rows[0].findIndex((part, place) => part.end !== rows[1][place]?.end);
    const longer = at < 0 ? 0 : (rows[1][at]?.end ?? Infinity) - rows[0][at].end;
    const [own, rival] = nodes.map((node) => alternativeOf(this.forest.table, this.forest.ruleOf(node)) ?? 0);
    return longer || own - rival || rows[0].length - rows[1].length || first - second;
  }

  /** The failure for the first of these ties in the text. */
  failureOf(tied: readonly Pack[], tokenAt: (position: number) => Token | undefined): Failure<"ambiguous"> {
    const { table } = this.forest;
    const startOf = ({ nodes, rows }: Divergence): number => rows.flat()[0]?.start ?? this.forest.startOf(nodes[0]);
    const divergence = tied
      .map(({ best, tie, end }) => this.divergenceOf(best, tie as number, end))
      .reduce((first, other) => (startOf(other) < startOf(first) ? other : first));
    const labelOf = (node: number): string => {
      const rule = this.forest.ruleOf(node);
      const name = marksOf(table, rule)?.name;
      return (table.labels[table.lhs[rule]] ?? "") + (name ? `@${name}` : "");
    };
    const textOf = ({ node, start, end }: Part): string => {
      const shown = Math.min(end - start, MOST_WORDS_SHOWN);
      const words = Array.from({ length: shown }, (_, at) => tokenAt(start + at)?.word);
      if (shown < end - start) words.push("...");
      return node === SHIFT ? words.join(" ") : `(${[labelOf(node), ...words].join(" ")})`;
    };
    const readings = divergence.rows.map((row, side) => {
      const own = divergence.nodes[side];
      const text = row.slice(0, MOST_WORDS_SHOWN).map(textOf).join(" ");
      return table.labelOf[table.lhs[this.forest.ruleOf(own)]] === NONE ? text : `(${labelOf(own)} ${text})`;
    });
    const position = startOf(divergence);
    const { offset, line, column } = tokenAt(position) ?? placeAfter(tokenAt(position - 1));
    const message = `this can be read as ${readings.join(" or as ")}; settle that in the grammar, or use ${option("prefer", "longest")}`;
    return { kind: "ambiguous", position, expected: [], canEnd: false, offset, line, column, readings, message };
  }

  weigh(node: number): boolean {
    const { forest } = this;
    const { weight, lhs, labels, names } = forest.table;
    if (node + 1 >= this.weights.length) {
      const larger = new Float64Array(2 * node + 64).fill(Infinity);
      larger.set(this.weights);
      this.weights = larger;
    }
    const { weights } = this;
    const rule = forest.ruleOf(node);
    const before = weights[node];
    let all = weight[rule];
    let written = this.unweighted.has(labels[lhs[rule]] ?? names[lhs[rule]]) ? 0 : all;
    for (const child of forest.childrenOf(node)) {
      if (child === SHIFT) continue;
      all += weights[forest.chosen(child)] ?? Infinity;
      written += weights[forest.chosen(child) + 1] ?? Infinity;
    }
    weights[node] = all;
    weights[node + 1] = written;
    return all !== before;
  }

  /** Goes down as long as both have the same alternative over the same children's words. */
  private divergenceOf(first: number, second: number, end: number): Divergence {
    const { forest } = this;
    const alternative = (node: number): number | undefined => alternativeOf(forest.table, forest.ruleOf(node));
    const seen = new Set<number>();
    for (let nodes = [first, second], last = end; ; ) {
      const rows = this.rowsOf(nodes, last);
      const isAlike =
        alternative(nodes[0]) === alternative(nodes[1]) &&
        rows[0].length === rows[1].length &&
        rows[0].every(
          (part, at) => part.end === rows[1][at].end && (part.node === SHIFT) === (rows[1][at].node === SHIFT),
        );
      const at = isAlike ? rows[0].findIndex((part, place) => part.node !== rows[1][place].node) : NONE;
      if (at === NONE || seen.has(rows[0][at].node)) return { nodes, rows };
      nodes = rows.map((row) => row[at].node);
      seen.add(nodes[0]);
      last = rows[0][at].end;
    }
  }

  /** The children of both as trees show them, without a hidden beginning that they share, which may be all the text before. */
  private rowsOf(nodes: readonly number[], end: number): Part[][] {
    const { forest } = this;
    const isHidden = (part?: Part): boolean =>
      part !== undefined &&
      part.node !== SHIFT &&
      forest.table.labelOf[forest.table.lhs[forest.ruleOf(part.node)]] === NONE;
    // Each has its first child last.
    const waiting: Part[][] = [[], []];
    const takeApart = (side: number, { node, end: last }: Omit<Part, "start">): void => {
      let own = last;
      for (const child of forest.childrenOf(node)) {
        const start = child === SHIFT ? own - 1 : forest.startOf(child);
        waiting[side].push({ node: child, start, end: own });
        own = start;
      }
    };
    for (const [side, node] of nodes.entries()) takeApart(side, { node, end });
    for (;;) {
      const [one, other] = waiting.map((parts) => parts.at(-1));
      if (!isHidden(one) && !isHidden(other)) break;
      const side = isHidden(one) && (!isHidden(other) || (one as Part).end >= (other as Part).end) ? 0 : 1;
      if (one?.node === other?.node) for (const parts of waiting) parts.pop();
      else takeApart(side, waiting[side].pop() as Part);
    }
    const rows = waiting.map((parts, side) => {
      const row: Part[] = [];
      for (let part = parts.pop(); part; part = parts.pop()) isHidden(part) ? takeApart(side, part) : row.push(part);
      return row;
    });
    // The children of a long list that both share say nothing.
    const shared = rows[0].findIndex((part, at) => part.node !== rows[1][at]?.node);
    return shared > 0 && nodes.every((node) => isHidden({ node, start: 0, end }))
      ? rows.map((row) => row.slice(shared))
      : rows;
  }
}
