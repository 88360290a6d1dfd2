// The packed forest of a sentence. It is implicit: an item finds its edges by asking the chart which steps and splits
// explain it. The best tree, the k best and counts all walk it.

import { gridSlack, onGrid } from "../algebra/semiring";
import type { StepGrammar } from "../fsa/step-grammar";
import type { RuleTable } from "../grammar/rules";
import type { Budget } from "../support/budget";
import { NONE } from "../support/groups";
import type { Lattice } from "../text/lattice";
import type { SpanRule, Wish } from "../text/span-weights";
import { grantedBy, labelOfNode, MOST_WISHES, weightOfWishes, wishSets } from "../text/span-weights";
import { bestEdge } from "./best";
import type { Chart, Filled } from "./chart";
import type { Edge, EdgeVisitor, Item, PackedForest } from "./packed";
import { WORD } from "./packed";

const ITEM_BYTES = 200;
/** To make an edge, find its children and multiply their counts. */
const EDGE_STEPS = 8;

function offer(step: number, split: number, weight: number, visitor: EdgeVisitor): void {
  if (weight < Infinity && weight <= visitor.heaviest) visitor.visit(step, split, weight);
}

export class Forest implements PackedForest {
  readonly chart: Chart;
  readonly budget: Budget;
  /** By end position, and then by start and node. */
  private readonly items: (Map<number, Item> | undefined)[];
  /** A chart that is filled again must unfold these again, as their children may be visited without them. */
  private readonly unfolded: Item[] = [];
  /** The words under all known items, and under those whose edges were listed: an item has about as many edges as words. */
  private knownWords = 0;
  private listedWords = 0;

  constructor(
    readonly image: StepGrammar,
    private readonly table: RuleTable,
    private readonly filled: Filled,
    readonly lattice: Lattice,
  ) {
    this.chart = filled.chart;
    this.budget = filled.budget.fork();
    this.items = new Array(lattice.words.length + 1);
    this.restore();
  }

  /** Call it before going on, whenever the parser may have been given another sentence. */
  restore(): void {
    this.filled.restore();
    for (const { from, to, node } of this.unfolded) this.chart.unfold(from, to, node);
  }

  /** Trees that are heavier may be missing. */
  get horizon(): number {
    return this.filled.horizon ?? Infinity;
  }

  /** The whole sentence. Its weight is Infinity if there is no parse. */
  get root(): Item {
    return this.item(this.image.start, 0, this.lattice.words.length);
  }

  /** How far a sum may lie from this weight and still be the same. */
  slack(weight: number): number {
    return gridSlack(Math.abs(weight) + (this.lattice.spans?.magnitude ?? 0));
  }

  /** Without `needs`, it is the item as other spans see it. */
  item(node: number, from: number, to: number, needs?: number): Item {
    const wishes = this.ruleOf(from, to)?.wishes;
    const layer = wishes?.length ? (needs ?? this.lightestLayer(node, from, to, wishes)) : NONE;
    this.items[to] ??= new Map();
    const peers = this.items[to];
    const plainKey = (to - from) * this.image.nodeCount + node;
    const key = layer === NONE ? plainKey : -(plainKey * 2 ** MOST_WISHES + layer);
    let item = peers.get(key);
    if (!item) {
      item = {
        node,
        from,
        to,
        needs: Math.max(0, layer),
        weight: this.weightOf(node, from, to, layer),
        best: undefined,
      };
      peers.set(key, item);
      this.knownWords += to - from + 1;
      this.budget.spend(1, ITEM_BYTES);
    }
    return item;
  }

  edge(item: Item, step: number, split: number): Edge {
    const { from, to } = item;
    const left = step <= WORD ? NONE : this.image.left[step];
    const right = step <= WORD ? NONE : this.image.right[step];
    const rest = item.needs && this.needsBelow(item);
    return {
      step,
      split,
      left: left === NONE ? undefined : this.item(left, from, split, split === to ? rest : undefined),
      right: right === NONE ? undefined : this.item(right, split, to, split === from ? rest : undefined),
    };
  }

  bestEdge(item: Item): Edge {
    return bestEdge(this, item);
  }

  /** For a walk over the whole forest, which will come to every item that is known by now. */
  edgesOf(item: Item): Edge[] {
    const edges: Edge[] = [];
    this.visitEdges(item, { heaviest: Infinity, visit: (step, split) => edges.push(this.edge(item, step, split)) });
    this.budget.spend(EDGE_STEPS * edges.length);
    this.listedWords += item.to - item.from + 1;
    this.budget.foresee(this.listedWords / this.knownWords);
    return edges;
  }

  visitEdges(item: Item, visitor: EdgeVisitor): void {
    this.visitShorterEdges(item, visitor, () => false);
    this.visitSameSpanEdges(item, visitor);
  }

  /** The edges whose children are shorter than the item, latest split first, until `isDone` after some split. */
  visitShorterEdges(item: Item, visitor: EdgeVisitor, isDone: () => boolean): void {
    const { node, from, to } = item;
    const { chart } = this;
    // Such an edge ends the chain of nodes over the span.
    if (item.needs && this.needsBelow(item)) return;
    const own = this.ownWeight(item);
    if (to === from + 1) {
      const { symbols, weights } = this.lattice.words[from];
      for (let at = symbols.indexOf(node); at >= 0; at = symbols.indexOf(node, at + 1)) {
        offer(WORD - at, from, this.rounded(weights[at]) + own, visitor);
      }
    }
    if (to > from + 2 && chart.unfold(from, to, node)) this.unfolded.push(item);
    for (let split = to; split > from + 1; ) {
      split = chart.previousSplit(from, to, split, node, visitor.heaviest - own);
      if (split === from) return;
      this.visitSplit(item, split, own, visitor);
      if (isDone()) return;
    }
  }

  /** The edges of unary and empty rules, and those with one empty side. */
  visitSameSpanEdges(item: Item, visitor: EdgeVisitor): void {
    const { node, from, to } = item;
    const { left, right, weight, empty } = this.image;
    const { first, members } = this.image.unarySteps;
    const span = from < to ? this.chart.span(from, to) : 0;
    const layer = this.ruleOf(from, to)?.wishes.length ? this.needsBelow(item) : NONE;
    const own = this.ownWeight(item);
    const offerOver = (step: number, split: number, child: number, skipped: number): void => {
      const heaviest = visitor.heaviest - own - skipped - weight[step];
      const below =
        from < to && layer === NONE
          ? this.chart.weightIn(span, child, heaviest)
          : this.weightOf(child, from, to, layer);
      offer(step, split, weight[step] + (own + below) + skipped, visitor);
    };
    for (let at = first[node]; at < first[node + 1]; at++) {
      const step = members[at];
      if (left[step] === NONE) {
        if (right[step] !== NONE) offerOver(step, from, right[step], 0);
        else if (from === to) offer(step, from, weight[step], visitor);
      } else {
        if (empty[right[step]] < Infinity) offerOver(step, to, left[step], empty[right[step]]);
        if (empty[left[step]] < Infinity && from < to) offerOver(step, from, right[step], empty[left[step]]);
      }
    }
  }

  private visitSplit(item: Item, split: number, own: number, visitor: EdgeVisitor): void {
    const { firstStep, left, right, weight } = this.image;
    const { chart } = this;
    const leftSpan = chart.span(item.from, split);
    const rightSpan = chart.span(split, item.to);
    const end = firstStep[item.node + 1];
    // An edge that is lighter than its item is one that a beam dropped.
    const lightest = chart.isSum ? -Infinity : item.weight - this.slack(item.weight);
    let lookUps = 0;
    for (let step = firstStep[item.node]; step < end; step++, lookUps++) {
      step = chart.nextStep(leftSpan, rightSpan, item.node, step, visitor.heaviest - own);
      if (step === end || left[step] === NONE) continue;
      const sum = chart.weightIn(leftSpan, left[step]) + chart.weightIn(rightSpan, right[step]) + weight[step] + own;
      if (sum >= lightest) offer(step, split, sum, visitor);
    }
    this.budget.spend(1 + lookUps / 2 + (end - firstStep[item.node]) / 64);
  }

  private weightOf(node: number, from: number, to: number, layer: number): number {
    if (from === to) return this.image.empty[node];
    return layer === NONE
      ? this.chart.weightIn(this.chart.span(from, to), node)
      : this.chart.layerWeight(from, to, node, layer);
  }

  private ruleOf(from: number, to: number): SpanRule | undefined {
    return from < to ? this.lattice.spans?.at(from, to) : undefined;
  }

  private lightestLayer(node: number, from: number, to: number, wishes: readonly Wish[]): number {
    const weightOfLayer = (layer: number): number => this.chart.layerWeight(from, to, node, layer);
    return wishSets(wishes).reduce((best, layer) => (weightOfLayer(layer) < weightOfLayer(best) ? layer : best));
  }

  /** The wishes that the item leaves to its child over the same span. */
  private needsBelow({ node, from, to, needs }: Item): number {
    return needs & ~grantedBy(labelOfNode(this.table, node), this.ruleOf(from, to)?.wishes ?? []);
  }

  /** What the rule of its span adds to each of the item's edges. */
  private ownWeight(item: Item): number {
    const rule = this.ruleOf(item.from, item.to);
    if (!rule) return 0;
    return (
      this.rounded(rule.weightOf(item.node)) +
      this.rounded(weightOfWishes(item.needs ^ this.needsBelow(item), rule.wishes))
    );
  }

  private rounded(weight: number): number {
    return this.chart.isSum ? weight : onGrid(weight);
  }
}
