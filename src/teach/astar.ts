// A* parsing (Klein and Manning 2003): items leave one agenda in the order of their weight plus an estimate of the rest
// of the tree. The estimate is consistent, so an item leaves with its final weight.

import Heap from "mnemonist/heap";
import { lightestWeights } from "../algebra/derivations";
import type { Edges } from "../algebra/edges";
import { ProductionList } from "../algebra/productions";
import { gridSlack, onGrid } from "../algebra/semiring";
import { NodeTable } from "../chart/plain/node-table";
import { compiledOf } from "../fsa/compiled";
import type { GrammarImage } from "../fsa/layout";
import { unaryEdges } from "../fsa/step-grammar";
import type { Grammar } from "../grammar/grammar";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { type Groups, groupByKey, membersOf, NONE, pick } from "../support/groups";
import type { Lattice } from "../text/lattice";
import { lexiconOf } from "../text/lexicon";

/** By node: the lightest tree around it, whatever the sentence, if the words' own rules were free. */
function lightestOutside(
  { left, right, target, weight, start, nodeCount }: GrammarImage,
  scanned: Iterable<number>,
): Float64Array {
  const sidesOf = (step: number): number[] => [left[step], right[step]].filter((side) => side !== NONE);
  const steps = new ProductionList(nodeCount);
  for (const step of target.keys()) steps.add(target[step], sidesOf(step), weight[step]);
  for (const symbol of scanned) steps.add(symbol, [], 0);
  const inside = lightestWeights(steps.view());
  const descents = new ProductionList(nodeCount);
  for (const step of target.keys()) {
    const sides = sidesOf(step);
    for (const [at, side] of sides.entries()) {
      descents.add(side, [target[step]], weight[step] + (sides.length > 1 ? inside[sides[1 - at]] : 0));
    }
  }
  descents.add(start, [], 0);
  return lightestWeights(descents.view());
}

/** What the search needs of a grammar, none of whose weights may be negative. */
export class AStarGrammar {
  readonly outside: Float64Array;
  readonly stepsByLeft: Groups;
  readonly stepsByRight: Groups;
  readonly unary: Edges;
  readonly unaryBySource: Groups;

  constructor(readonly grammar: Grammar) {
    const { table } = grammar;
    const lexicon = lexiconOf(grammar);
    const image = compiledOf(grammar).image("search");
    const scanned = new Set(pick(table.lhs, lexicon.rulesByWord.members));
    for (let word = table.categoryCount; word < table.symbolCount; word++) scanned.add(word);
    this.outside = lightestOutside(image, scanned);
    this.stepsByLeft = groupByKey(image.left, image.nodeCount);
    this.stepsByRight = groupByKey(image.right, image.nodeCount);
    this.unary = unaryEdges(image, image.empty);
    this.unaryBySource = groupByKey(this.unary.source, image.nodeCount);
  }
}

interface Item {
  readonly node: number;
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly priority: number;
}

const ITEM_BYTES = 160;
/** A finished item is entered in three maps, and may be the first of its span. */
const FINISHED_BYTES = 500;

export class AStarChart extends NodeTable {
  private readonly agenda = new Heap<Item>((a, b) => a.priority - b.priority);
  /** By end, and then by start and node: the lightest weight that was put on the agenda. */
  private readonly offered: Map<number, number>[];
  /** By position and node: the finished items that start there, and those that end there. */
  private readonly startingAt: Map<number, Item[]>[];
  private readonly endingAt: Map<number, Item[]>[];
  /** By position: the sum of the lightest readings of the words before it. */
  private readonly wordsBefore = [0];

  /** With `findsAll` it goes on after the best parse, until the agenda is empty. */
  constructor(
    private readonly estimates: AStarGrammar,
    lattice: Lattice,
    private readonly budget: Budget,
    findsAll: boolean,
  ) {
    super(estimates.grammar, lattice);
    const { words } = lattice;
    const byPosition = <Value>(): Map<number, Value>[] => Array.from({ length: words.length + 1 }, () => new Map());
    [this.offered, this.startingAt, this.endingAt] = [byPosition(), byPosition(), byPosition()];
    for (const [at, { weights }] of words.entries()) {
      this.wordsBefore.push(this.wordsBefore[at] + onGrid(weights.reduce((a, b) => Math.min(a, b), Infinity)));
    }
    for (const [from, { symbols, weights }] of words.entries()) {
      for (const [at, symbol] of symbols.entries()) this.offer(symbol, from, from + 1, onGrid(weights[at]));
    }
    // Items that tie with the first whole parse are finished too, so that the tie is broken as in every engine.
    let bound = Infinity;
    for (let item = this.agenda.pop(); item && item.priority <= bound; item = this.agenda.pop()) {
      if (this.weightIn(this.span(item.from, item.to), item.node) < Infinity) continue;
      this.finish(item);
      const isWhole = item.node === this.image.start && item.to - item.from === words.length;
      if (isWhole && !findsAll) bound = item.weight + gridSlack(item.weight);
    }
  }

  private offer(node: number, from: number, to: number, weight: number): void {
    const { wordsBefore, words } = this;
    const key = from * this.image.nodeCount + node;
    if (weight >= (this.offered[to].get(key) ?? Infinity)) return;
    const estimate = this.estimates.outside[node] + wordsBefore[from] + (wordsBefore[words.length] - wordsBefore[to]);
    if (!(estimate < Infinity)) return;
    this.offered[to].set(key, weight);
    this.agenda.push({ node, from, to, weight, priority: weight + estimate });
    this.budget.spend(4, ITEM_BYTES);
  }

  // [i, A, k], [k, B, j] and a step (A, B -> C) give [i, C, j], once the second of the two is finished.
  private finish(item: Item): void {
    const { node, from, to, weight: own } = item;
    const { left, right, target, weight } = this.image;
    const { stepsByLeft, stepsByRight, unary, unaryBySource } = this.estimates;
    this.weightsOf(this.register(from, to)).set(node, own);
    this.budget.spend(4, FINISHED_BYTES);
    entryOf(this.startingAt[from], node, () => []).push(item);
    entryOf(this.endingAt[to], node, () => []).push(item);
    for (const edge of membersOf(unaryBySource, node))
      this.offer(unary.target[edge], from, to, own + unary.weight[edge]);
    for (const step of membersOf(stepsByLeft, node)) {
      const partners = this.startingAt[to].get(right[step]) ?? [];
      for (const other of partners) this.offer(target[step], from, other.to, own + other.weight + weight[step]);
      this.budget.spend(1 + partners.length);
    }
    for (const step of membersOf(stepsByRight, node)) {
      const partners = this.endingAt[from].get(left[step]) ?? [];
      for (const other of partners) this.offer(target[step], other.from, to, other.weight + own + weight[step]);
      this.budget.spend(1 + partners.length);
    }
  }
}
