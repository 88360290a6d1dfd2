// A* parsing (Klein and Manning 2003): items leave one agenda in the order of their weight plus an estimate of the rest
// of the tree. The estimate is consistent, so an item leaves with its final weight.
import Heap from "mnemonist/heap";
import type { WeightedEdge } from "../../algebra/closure";
import { lightestWeights, type Production } from "../../algebra/derivations";
import { gridSlack, onGrid } from "../../algebra/semiring";
import { type Compiled, unaryEdges } from "../../fsa/compile";
import type { LexicalEntry } from "../../fsa/lexicon";
import { NONE } from "../../fsa/steps";
import { isLexical, type NumberedRule, type RuleTable } from "../../grammar/rules";
import type { Budget } from "../../support/budget";
import { entryOf } from "../../support/collections";
import { type Groups, groupByKey, membersOf } from "../../support/groups";
import { NodeTable } from "./node-table";

/** By node: the lightest tree around it, whatever the sentence, if the words' own rules were free. */
function lightestOutside({ left, right, target, weight, start, nodeCount }: Compiled, scanned: number[]): Float64Array {
  const steps = Array.from(target, (lhs, step) => ({
    lhs,
    rhs: [left[step], right[step]].filter((side) => side !== NONE),
    weight: weight[step],
  }));
  const free = (lhs: number): Production => ({ lhs, rhs: [], weight: 0 });
  const inside = lightestWeights([...steps, ...scanned.map(free)], nodeCount);
  const descents = steps.flatMap(({ lhs, rhs, weight }) =>
    rhs.map((side, at) => ({ lhs: side, rhs: [lhs], weight: weight + (rhs.length > 1 ? inside[rhs[1 - at]] : 0) })),
  );
  return lightestWeights([...descents, free(start)], nodeCount);
}

/** What the search needs of a grammar, none of whose weights may be negative. */
export class AStarGrammar {
  readonly outside: Float64Array;
  readonly stepsByLeft: Groups;
  readonly stepsByRight: Groups;
  readonly unaryBySource = new Map<number, WeightedEdge[]>();

  constructor(
    readonly compiled: Compiled,
    rules: readonly NumberedRule[],
    table: RuleTable,
  ) {
    const scanned = new Set(rules.filter((rule) => isLexical(rule, table)).map(({ lhs }) => lhs));
    for (let word = table.categoryCount; word < table.symbolCount; word++) scanned.add(word);
    this.outside = lightestOutside(compiled, [...scanned]);
    this.stepsByLeft = groupByKey(compiled.left, compiled.nodeCount);
    this.stepsByRight = groupByKey(compiled.right, compiled.nodeCount);
    for (const edge of unaryEdges(compiled, compiled.empty))
      entryOf(this.unaryBySource, edge.source, () => []).push(edge);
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
    private readonly grammar: AStarGrammar,
    names: readonly string[],
    words: readonly LexicalEntry[],
    private readonly budget: Budget,
    findsAll: boolean,
  ) {
    super(grammar.compiled, names, words);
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
      const isWhole = item.node === this.compiled.start && item.to - item.from === words.length;
      if (isWhole && !findsAll) bound = item.weight + gridSlack(item.weight);
    }
  }

  private offer(node: number, from: number, to: number, weight: number): void {
    const { wordsBefore, words } = this;
    const key = from * this.compiled.nodeCount + node;
    if (weight >= (this.offered[to].get(key) ?? Infinity)) return;
    const estimate = this.grammar.outside[node] + wordsBefore[from] + (wordsBefore[words.length] - wordsBefore[to]);
    if (!(estimate < Infinity)) return;
    this.offered[to].set(key, weight);
    this.agenda.push({ node, from, to, weight, priority: weight + estimate });
    this.budget.spend(4, ITEM_BYTES);
  }

  // [i, A, k], [k, B, j] and a step (A, B -> C) give [i, C, j], once the second of the two is finished.
  private finish(item: Item): void {
    const { node, from, to, weight: own } = item;
    const { left, right, target, weight } = this.compiled;
    const { stepsByLeft, stepsByRight, unaryBySource } = this.grammar;
    this.weightsOf(this.register(from, to)).set(node, own);
    this.budget.spend(4, FINISHED_BYTES);
    entryOf(this.startingAt[from], node, () => []).push(item);
    entryOf(this.endingAt[to], node, () => []).push(item);
    for (const edge of unaryBySource.get(node) ?? []) this.offer(edge.target, from, to, own + edge.weight);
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
