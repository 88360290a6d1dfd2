// All that a mask lets a binary grammar build over a sentence, written out: the *items*, which are symbols over spans, and the
// *edges*, each of which builds an item by one rule. A mask leaves a few spans for each word, so this costs just what is built,
// where the kernel would scan its rows for what is not there. Later passes only run through the edges.
//
// Invariant: all edges into an item come before any edge from it. So when a unary rule leads back to a symbol whose item has been
// used, it begins a second item of that symbol. A cycle is thus unrolled, until it adds next to nothing.

import { NONE } from "../../support/groups";
import type { LexicalEntry } from "../../text/lexicon";
import type { Masking } from "../guide";
import { keyOfCategory } from "../mask";
import type { KeyedRules } from "./rules";

/** Of an earlier item of the same symbol: what a cycle must add to be followed. */
const LEAST_SHARE = 1e-6;
/** Under a mask that leaves more, the kernel is the faster. */
const MOST_EDGES_PER_WORD = 40_000;
/** Keeps the sums of a long sentence near 1. */
const BITS_PER_WORD = 3;

export const EDGE_BYTES = 24;

/** The items of a span are those from `first` up to, but excluding, `end`. */
export interface Cell {
  readonly from: number;
  readonly to: number;
  readonly first: number;
  readonly end: number;
}

function doubled<Column extends Int32Array | Float64Array>(column: Column): Column {
  const longer = new (column.constructor as new (length: number) => Column)(2 * column.length);
  longer.set(column);
  return longer;
}

/** It is filled anew for each sentence. */
export class Hypergraph {
  cells: Cell[] = [];
  itemCount = 0;
  /** By item. `twin` is the item of the same symbol and span before it, or NONE. */
  symbol = new Int32Array(1024);
  inside = new Float64Array(1024);
  private twin = new Int32Array(1024);
  edgeCount = 0;
  /** By edge. A word's has no `left`, and as its `rule` its place in the lexical entry. A unary rule's has no `right`. */
  parent = new Int32Array(1024);
  left = new Int32Array(1024);
  right = new Int32Array(1024);
  rule = new Int32Array(1024);
  probability = new Float64Array(1024);
  /** By symbol: its latest item in the span that is being built, and in that of the right children; or NONE. */
  private readonly building: Int32Array;
  private readonly offered: Int32Array;
  /** By kind, for the same two spans. */
  private readonly isOpen: Uint8Array;
  private readonly isOffered: Uint8Array;
  /** Sets of kinds: those that may cover the span, begin where it begins, and end where it ends. */
  private covering = 0;
  private beginning = 0;
  private ending = 0;

  constructor(
    private readonly rules: KeyedRules,
    kindCount: number,
  ) {
    this.building = new Int32Array(rules.kindOf.length).fill(NONE);
    this.offered = this.building.slice();
    this.isOpen = new Uint8Array(kindCount);
    this.isOffered = new Uint8Array(kindCount);
  }

  /** Returns false if there are too many edges. */
  fill(words: readonly LexicalEntry[], masking: Masking, mostEdges: number): boolean {
    this.cells = [];
    this.itemCount = this.edgeCount = 0;
    const most = Math.min(mostEdges, MOST_EDGES_PER_WORD * (words.length + 10));
    const { bitOf } = this.rules;
    const byStart = words.map(() => new Map<number, Cell>());
    const beginning = new Int32Array(words.length);
    const ending = new Int32Array(words.length + 1);
    const kindsAt = masking.posteriors.map((row, from, to) => {
      const kinds: number[] = [];
      for (let kind = 1; kind < bitOf.length; kind++) {
        if (row[keyOfCategory(kind - 1)] < masking.threshold) continue;
        kinds.push(kind);
        beginning[from] |= bitOf[kind];
        ending[to] |= bitOf[kind];
      }
      return kinds;
    });
    for (let to = 1; to <= words.length; to++) {
      const column: Cell[] = [];
      this.ending = ending[to] | bitOf[0];
      for (let from = to - 1; from >= 0; from--) {
        const kinds = kindsAt(from, to);
        if (!kinds?.length && to > from + 1) continue;
        this.open(kinds ?? []);
        this.beginning = beginning[from] | bitOf[0] | Number(from === 0);
        const first = this.itemCount;
        if (to === from + 1) this.scan(words[from]);
        for (const right of column) {
          const left = byStart[from].get(right.from);
          if (left) this.attach(left, right);
        }
        this.closeUnderUnaryRules(first, most);
        for (let item = first; item < this.itemCount; item++) this.building[this.symbol[item]] = NONE;
        if (this.edgeCount > most) return false;
        if (this.itemCount === first) continue;
        const cell = { from, to, first, end: this.itemCount };
        byStart[from].set(to, cell);
        column.push(cell);
        this.cells.push(cell);
      }
    }
    return true;
  }

  /** By item: how often it is expected in the tree. `roots` are the items of a whole sentence. */
  expectations(roots: readonly number[]): Float64Array {
    const { inside, parent, left, right, probability } = this;
    const outside = new Float64Array(this.itemCount);
    const total = roots.reduce((sum, root) => sum + inside[root], 0);
    for (const root of roots) outside[root] = 1 / total;
    for (let edge = this.edgeCount - 1; edge >= 0; edge--) {
      const above = outside[parent[edge]];
      if (above === 0 || left[edge] === NONE) continue;
      const share = above * probability[edge];
      if (right[edge] === NONE) outside[left[edge]] += share;
      else {
        outside[left[edge]] += share * inside[right[edge]];
        outside[right[edge]] += share * inside[left[edge]];
      }
    }
    for (let item = 0; item < outside.length; item++) outside[item] *= inside[item];
    return outside;
  }

  private open(kinds: readonly number[]): void {
    this.isOpen.fill(0);
    this.covering = 0;
    for (const kind of [0, ...kinds]) {
      this.isOpen[kind] = 1;
      this.covering |= this.rules.bitOf[kind];
    }
  }

  /** Whether the mask leaves the symbol over this span any parent. */
  private isWanted(symbol: number): boolean {
    return ((this.rules.asFirst[symbol] & this.beginning) | (this.rules.asLast[symbol] & this.ending)) !== 0;
  }

  private scan({ symbols, weights }: LexicalEntry): void {
    const lightest = weights.reduce((least, weight) => Math.min(least, weight), Infinity);
    for (let at = 0; at < symbols.length; at++) {
      if (!this.isOpen[this.rules.kindOf[symbols[at]]] || !this.isWanted(symbols[at])) continue;
      const probability = 2 ** (BITS_PER_WORD + lightest - weights[at]);
      this.addEdge(this.itemFor(symbols[at], 0), NONE, NONE, at, probability, probability);
    }
  }

  private attach(lefts: Cell, rights: Cell): void {
    const { kindOf, asFirst, asLast, binary } = this.rules;
    const { firstGroup, parentKind, rightKind, firstEntry, parent, right, rule, probability } = binary;
    const { offered, isOpen, isOffered, covering } = this;
    for (let item = rights.first; item < rights.end; item++) {
      if (!(asLast[this.symbol[item]] & covering)) continue;
      offered[this.symbol[item]] = item;
      isOffered[kindOf[this.symbol[item]]] = 1;
    }
    for (let left = lefts.first; left < lefts.end; left++) {
      const symbol = this.symbol[left];
      if (!(asFirst[symbol] & covering)) continue;
      for (let group = firstGroup[symbol]; group < firstGroup[symbol + 1]; group++) {
        if (!(isOpen[parentKind[group]] & isOffered[rightKind[group]])) continue;
        for (let at = firstEntry[group]; at < firstEntry[group + 1]; at++) {
          if (offered[right[at]] === NONE || !this.isWanted(parent[at])) continue;
          for (let other = offered[right[at]]; other !== NONE; other = this.twin[other]) {
            const value = probability[at] * this.inside[left] * this.inside[other];
            this.addEdge(this.itemFor(parent[at], 0), left, other, rule[at], probability[at], value);
          }
        }
      }
    }
    for (let item = rights.first; item < rights.end; item++) offered[this.symbol[item]] = NONE;
    isOffered.fill(0);
  }

  private closeUnderUnaryRules(first: number, mostEdges: number): void {
    const { firstGroup, parentKind, firstEntry, parent, rule, probability } = this.rules.unary;
    for (let child = first; child < this.itemCount && this.edgeCount <= mostEdges; child++) {
      const symbol = this.symbol[child];
      if (!(this.rules.asFirst[symbol] & this.covering)) continue;
      for (let group = firstGroup[symbol]; group < firstGroup[symbol + 1]; group++) {
        if (!this.isOpen[parentKind[group]]) continue;
        for (let at = firstEntry[group]; at < firstEntry[group + 1]; at++) {
          if (!this.isWanted(parent[at])) continue;
          const value = probability[at] * this.inside[child];
          let earliest = this.building[parent[at]];
          while (earliest !== NONE && this.twin[earliest] !== NONE) earliest = this.twin[earliest];
          if (earliest !== NONE && earliest <= child && value <= LEAST_SHARE * this.inside[earliest]) continue;
          this.addEdge(this.itemFor(parent[at], child + 1), child, NONE, rule[at], probability[at], value);
        }
      }
    }
  }

  /** The symbol's item in the span that is being built. Those before `unused` can take no more edges. */
  private itemFor(symbol: number, unused: number): number {
    const latest = this.building[symbol];
    if (latest >= unused) return latest;
    const item = this.itemCount++;
    if (item === this.symbol.length) {
      [this.symbol, this.twin] = [this.symbol, this.twin].map(doubled);
      this.inside = doubled(this.inside);
    }
    this.symbol[item] = symbol;
    this.inside[item] = 0;
    this.twin[item] = latest;
    this.building[symbol] = item;
    return item;
  }

  private addEdge(parent: number, left: number, right: number, rule: number, probability: number, value: number): void {
    const edge = this.edgeCount++;
    if (edge === this.parent.length) {
      [this.parent, this.left, this.right, this.rule] = [this.parent, this.left, this.right, this.rule].map(doubled);
      this.probability = doubled(this.probability);
    }
    this.parent[edge] = parent;
    this.left[edge] = left;
    this.right[edge] = right;
    this.rule[edge] = rule;
    this.probability[edge] = probability;
    this.inside[parent] += value;
  }
}
