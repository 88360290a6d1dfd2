// The analyses of a sentence whose features agree. They are built from the words up, and only where the chart of the bare rules
// has the constituent. Those with the same features over the same span are packed into one item.
//
// An item is a *constituent*, which has a label; or a *row* of children, which has a state (./states.ts). A row and a constituent
// make a longer row, and a row makes each constituent that its state completes. Empty rules and cycles need no care: an item that
// is found again only gets one more edge.

import { onGrid } from "../algebra/semiring";
import { beyondLimit } from "../features/terms";
import type { Edge, EdgeVisitor, Item, PackedForest } from "../forest/packed";
import type { Budget } from "../support/budget";
import { addTo, entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Lattice } from "../text/lattice";
import type { FeatureStates, Label, State, Written } from "./states";

export interface FeatureItem extends Item {
  readonly label?: Label;
  readonly state?: State;
  readonly edges: FeatureEdge[];
  /** The number of items over its span that it was first built from, one from the other. */
  readonly height: number;
  weight: number;
}

/** Its `step` is its place among its item's edges. */
export interface FeatureEdge extends Edge {
  readonly left?: FeatureItem;
  readonly right?: FeatureItem;
  /** Of a constituent that is no word. */
  readonly written?: Written;
  /** Of its bare rule, if it has one. */
  readonly weight: number;
}

const ITEM_BYTES = 250;
const EDGE_BYTES = 80;
const MOST_HEIGHT = 1000;
/** Where rules test a meaning, no two analyses are packed, and their number can double with each word. */
const MOST_OVER_ONE_SPAN = 20_000;

const weightOf = ({ left, right, weight }: FeatureEdge): number => weight + (left?.weight ?? 0) + (right?.weight ?? 0);

/** As in ../forest/best.ts, the last child that starts later wins, and then the earlier rule. */
function isPreferred(item: FeatureItem, edge: FeatureEdge, rival: FeatureEdge): boolean {
  const lastChild = (own: FeatureEdge): Item | undefined => (item.state ? own : own.left?.best)?.right;
  const [one, other] = [edge, rival].map(lastChild);
  const order = (other?.from ?? 0) - (one?.from ?? 0) || (one?.node ?? 0) - (other?.node ?? 0);
  return (order || (edge.written?.number ?? 0) - (rival.written?.number ?? 0)) < 0;
}

export class FeatureForest implements PackedForest {
  readonly root: FeatureItem;
  /** By end. */
  readonly constituents: FeatureItem[][] = [];
  private readonly rows: FeatureItem[][] = [];
  /** For the column that is being filled: by label or state, and then by start. */
  private column = new Map<Label | State, Map<number, FeatureItem>>();
  /** By start: the number of that column's items. */
  private readonly counts = new Map<number, number>();
  private readonly agenda: FeatureItem[] = [];

  /** `isBare` says whether the bare rules have the category over a span of words. */
  constructor(
    private readonly states: FeatureStates,
    lattice: Lattice,
    private readonly isBare: (category: number, from: number, to: number) => boolean,
    readonly budget: Budget,
  ) {
    const { words } = lattice;
    for (let to = 0; to <= words.length; to++) {
      this.column = new Map();
      this.counts.clear();
      this.add(states.start, to, to, {});
      for (const word of new Set(words[to - 1]?.words)) this.add(states.labelOfWord(word), to - 1, to, {});
      this.fillColumn(to);
      budget.endColumn(to, words);
    }
    this.root = { node: NONE, from: 0, to: words.length, needs: 0, weight: Infinity, height: 0, edges: [] };
    this.addSentences();
    this.weigh();
  }

  bestEdge(item: Item): Edge {
    return item.best as Edge;
  }

  visitEdges(item: Item, visitor: EdgeVisitor): void {
    for (const edge of this.edgesOf(item))
      if (weightOf(edge) <= visitor.heaviest) visitor.visit(edge.step, edge.split, weightOf(edge));
  }

  edge(item: Item, step: number): Edge {
    return (item as FeatureItem).edges[step];
  }

  edgesOf(item: Item): FeatureEdge[] {
    return [...(item as FeatureItem).edges];
  }

  /** The agenda is a stack, so features that grow without end soon come to a limit. */
  private fillColumn(to: number): void {
    const { table } = this.states.rules;
    const empties: FeatureItem[] = [];
    this.rows[to] = [];
    this.constituents[to] = [];
    for (let item = this.agenda.pop(); item; item = this.agenda.pop()) {
      const { state, from } = item;
      if (!state) {
        for (const row of this.rows[from]) this.extend(row, item);
        this.budget.spend(this.rows[from].length / 8);
        this.constituents[to].push(item);
        if (from === to) empties.push(item);
        continue;
      }
      for (const { label, written } of state.completions) {
        if (from === to || this.isBare(label.symbol, from, to))
          this.add(label, from, to, { left: item, written, weight: onGrid(table.weight[written.rule]) });
      }
      if (state.waiting.size > 0) this.rows[to].push(item);
      for (const empty of empties) this.extend(item, empty);
    }
  }

  private extend(row: FeatureItem, child: FeatureItem): void {
    const next = this.states.move(row.state as State, child.label as Label, this.budget);
    if (next) this.add(next, row.from, child.to, { left: row, right: child });
  }

  private add(
    what: Label | State,
    from: number,
    to: number,
    { left, right, written, weight = 0 }: Partial<FeatureEdge>,
  ): void {
    const item = entryOf(
      entryOf(this.column, what, () => new Map<number, FeatureItem>()),
      from,
      () => {
        const heightOf = (part?: FeatureItem): number => (part?.from === from && part.to === to ? part.height : 0);
        const height = 1 + Math.max(heightOf(left), heightOf(right));
        if (height > MOST_HEIGHT)
          beyondLimit(
            `more than the limit of ${MOST_HEIGHT / 2} rules stand over the same words, so features may grow without end`,
          );
        addTo(this.counts, from, 1);
        if ((this.counts.get(from) as number) > MOST_OVER_ONE_SPAN)
          beyondLimit(`more than the limit of ${MOST_OVER_ONE_SPAN} different features stand over the same words`);
        const [label, state] = "sign" in what ? [what, undefined] : [undefined, what];
        const made = {
          node: label?.symbol ?? NONE,
          from,
          to,
          needs: 0,
          weight: Infinity,
          best: undefined,
          label,
          state,
          height,
          edges: [],
        };
        this.budget.spend(4, ITEM_BYTES);
        this.agenda.push(made);
        return made;
      },
    );
    item.edges.push({ step: item.edges.length, split: right?.from ?? from, left, right, written, weight });
    this.budget.spend(2, EDGE_BYTES);
  }

  private addSentences(): void {
    const { rules } = this.states;
    const { edges, to } = this.root;
    for (const { category, weight } of rules.sentenceCategories) {
      const over = rules.overSentence(category);
      for (const right of this.constituents[to]) {
        if (right.from === 0 && right.node === category && over.next(right.label?.sign))
          edges.push({ step: edges.length, split: 0, right, weight: onGrid(weight) });
      }
    }
  }

  /** Children come before their parents, but in a cycle. So the second round mostly finds nothing to do. */
  private weigh(): void {
    const order: FeatureItem[] = [];
    const seen = new Set([this.root]);
    const partsOf = ({ edges }: FeatureItem): (FeatureItem | undefined)[] =>
      edges.flatMap(({ left, right }) => [left, right]);
    for (const path = [{ item: this.root, parts: partsOf(this.root) }]; path.length > 0; ) {
      const { item, parts } = path[path.length - 1];
      if (parts.length === 0) {
        order.push(item);
        path.pop();
      }
      const part = parts.pop();
      if (part && seen.size < seen.add(part).size) path.push({ item: part, parts: partsOf(part) });
    }
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      for (const item of order) {
        // Later, a tie could close a cycle.
        const breaksTies = !item.best;
        for (const edge of item.edges) {
          const weight = weightOf(edge);
          const isTie = breaksTies && weight === item.weight && item.best;
          if (!(weight < item.weight || (isTie && isPreferred(item, edge, item.best as FeatureEdge)))) continue;
          item.weight = weight;
          item.best = edge;
          isChanged = true;
        }
        this.budget.spend(item.edges.length);
      }
    }
  }
}
