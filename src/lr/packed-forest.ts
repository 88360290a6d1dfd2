// What the graph-structured stack has found. A *node* is a run of numbers, known by where it begins:
//
//     rule, start position, the children from the last to the first          (SHIFT for a token)
//
// Where a symbol has several derivations over the same words, its node's first number names a *pack* of them instead, as ~n.
// One of each pack is chosen as soon as its position is finished, so an ambiguity costs only where it stands.

import { SHIFT } from "../forest/derivation";
import type { LrItem } from "../grammar/lr-items";
import type { RuleTable } from "../grammar/rules";
import type { Budget } from "../support/budget";
import { NumberList } from "../support/number-list";
import { zeros } from "../support/slab";
import type { Builder } from "./graph-stack";

export interface Pack {
  readonly node: number;
  readonly end: number;
  readonly rivals: number[];
  best: number;
  /** One that is as good as the best. */
  tie?: number;
}

/** Says which of two derivations of one symbol over the same words is better: below 0 the first, and 0 neither. */
export interface Judge {
  /** Whether `weigh` is of any use. If not, a position without a pack costs nothing. */
  readonly isWeighted: boolean;
  /** Works out a derivation's weight from those of its children so far, and says whether that has changed. */
  weigh(node: number): boolean;
  compare(first: number, second: number, end: number): number;
}

export class PackedForest implements Builder {
  judge?: Judge;
  private numbers: Int32Array;
  private size = 0;
  private readonly packs: Pack[] = [];
  /** Where the nodes and the packs of the position at hand begin. */
  private firstNode = 0;
  private firstPack = 0;
  private position = 0;

  constructor(
    readonly table: RuleTable,
    likelyTokens: number,
  ) {
    this.numbers = zeros(Int32Array, 64 + 8 * likelyTokens);
  }

  get bytes(): number {
    return (this.judge?.isWeighted ? 32 : 16) * this.size + 150 * this.packs.length;
  }

  build({ production, dot }: LrItem, from: number, _split: number, children: readonly number[]): number {
    const node = this.reserve(dot + 2);
    const { numbers } = this;
    numbers[node] = production;
    numbers[node + 1] = from;
    for (let at = 0; at < dot; at++) numbers[node + 2 + at] = children[at];
    return node;
  }

  merge(node: number, other: number): void {
    if (this.numbers[node] >= 0) {
      const length = 2 + this.childCount(node);
      const copy = this.reserve(length);
      this.numbers.copyWithin(copy, node, node + length);
      this.numbers[node] = ~(this.packs.push({ node, end: this.position, rivals: [copy], best: copy }) - 1);
    }
    this.packs[~this.numbers[node]].rivals.push(other);
  }

  /** Call it once all reductions before this position's token are made. */
  finishPosition(next: number): void {
    if (this.judge && (this.packs.length > this.firstPack || this.judge.isWeighted)) this.choose(this.judge);
    this.firstNode = this.size;
    this.firstPack = this.packs.length;
    this.position = next;
  }

  /** The derivation that stands for the node. */
  chosen(node: number): number {
    return this.numbers[node] < 0 ? this.packs[~this.numbers[node]].best : node;
  }

  ruleOf(node: number): number {
    return this.numbers[this.chosen(node)];
  }

  startOf(node: number): number {
    return this.numbers[node + 1];
  }

  /** From the last to the first. */
  childrenOf(node: number): Int32Array {
    const own = this.chosen(node);
    return this.numbers.subarray(own + 2, own + 2 + this.childCount(own));
  }

  /** The moves of the chosen derivation, and the packs in it that have a tie. */
  movesOf(root: number, budget: Budget): { moves: Int32Array; tied: Pack[] } {
    const { numbers, packs } = this;
    const { firstChild } = this.table;
    const tied: Pack[] = [];
    const moves = new NumberList<Int32Array>(Int32Array, this.size >> 1);
    // Parents before children and from right to left is post-order, read backwards.
    for (const waiting = [root]; waiting.length > 0; ) {
      let node = waiting.pop() as number;
      if (node === SHIFT) {
        moves.push(SHIFT);
        continue;
      }
      if (numbers[node] < 0) {
        const pack = packs[~numbers[node]];
        if (pack.tie !== undefined) tied.push(pack);
        node = pack.best;
      }
      const rule = numbers[node];
      moves.push(rule);
      // Trees with empty constituents can be exponentially larger than their forest.
      if (moves.length > this.size) budget.requireRoom(16 * moves.length);
      for (let at = firstChild[rule + 1] - firstChild[rule] + 1; at > 1; at--) waiting.push(numbers[node + at]);
    }
    return { moves: moves.view().reverse(), tied };
  }

  private choose(judge: Judge): void {
    const nodes: number[] = [];
    for (let node = this.firstNode; node < this.size; node += 2 + this.childCount(this.firstOf(node))) nodes.push(node);
    nodes.sort((a, b) => this.startOf(b) - this.startOf(a));
    // A choice can change those over the same words, so it takes a round for each link of a unary chain.
    for (let rounds = nodes.length + 1, hasChanged = true; hasChanged && rounds > 0; rounds--) {
      hasChanged = false;
      for (const node of nodes) {
        const first = this.numbers[node];
        if (first < 0 ? this.chooseIn(this.packs[~first], judge) : judge.isWeighted && judge.weigh(node))
          hasChanged = true;
      }
    }
  }

  /** Says whether the choice has changed. */
  private chooseIn(pack: Pack, judge: Judge): boolean {
    const before = pack.best;
    for (const rival of pack.rivals)
      if (rival !== pack.best && judge.compare(rival, pack.best, pack.end) < 0 && !this.leadsTo(rival, pack.node))
        pack.best = rival;
    pack.tie = pack.rivals.find((rival) => rival !== pack.best && judge.compare(rival, pack.best, pack.end) === 0);
    return pack.best !== before;
  }

  /** Whether the derivation holds the other node, which only a cycle of rules allows. */
  private leadsTo(derivation: number, other: number): boolean {
    const reached = new Set([derivation]);
    for (const node of reached)
      for (const child of this.childrenOf(node))
        if (child >= this.firstNode && this.startOf(child) === this.startOf(other)) reached.add(child);
    return reached.has(other);
  }

  /** The derivation that the node had first, whose length it has. */
  private firstOf(node: number): number {
    return this.numbers[node] < 0 ? this.packs[~this.numbers[node]].rivals[0] : node;
  }

  private childCount(derivation: number): number {
    const rule = this.numbers[derivation];
    return this.table.firstChild[rule + 1] - this.table.firstChild[rule];
  }

  private reserve(length: number): number {
    if (this.size + length > this.numbers.length) {
      const larger = new Int32Array(4 * (this.size + length));
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.size += length;
    return this.size - length;
  }
}
