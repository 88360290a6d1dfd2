// Derivations in order of weight, made only when asked for (Huang and Chiang 2005, algorithm 3). Cycles need no care:
// a derivation's successors ask only for the successors of its own, smaller parts.
import Heap from "mnemonist/heap";
import { entryOf } from "../support/collections";
import type { Forest } from "./forest";
import type { EdgeVisitor, Item, PackedForest, RankedEdge } from "./packed";

/** The derivations of one item. */
interface Ranking {
  readonly found: RankedEdge[];
  readonly candidates: Heap<RankedEdge>;
  /** Whether the successors of the last one found are among the candidates. */
  isExpanded: boolean;
  /** Most edges are never used, so they are let in by batches, lightest first: all up to `admitted` are in. */
  admitted: number;
  batch: number;
}

const FIRST_BATCH = 12;
/** The first batches also reach only so far above the item's weight, which lets a chart pass over most edges. */
const BITS_PER_EDGE = 0.25;
const WIDEST_BATCH = 100;
const DERIVATION_BYTES = 150;

function byWeight(a: RankedEdge, b: RankedEdge): number {
  return (
    a.weight - b.weight ||
    b.edge.split - a.edge.split ||
    a.edge.step - b.edge.step ||
    a.leftRank - b.leftRank ||
    a.rightRank - b.rightRank
  );
}

export class Derivations<Own extends PackedForest = Forest> {
  private readonly rankings = new Map<Item, Ranking>();

  constructor(readonly forest: Own) {}

  /** The derivation of this rank, which `reach` must have found, here or as a part of another. */
  get(item: Item, rank: number): RankedEdge {
    if (rank > 0) return this.rankingOf(item).found[rank];
    return { edge: this.forest.bestEdge(item), leftRank: 0, rightRank: 0, weight: item.weight };
  }

  /** Finds the item's next derivation, which has this rank. Says whether there is one. */
  reach(item: Item, rank: number): boolean {
    if (rank === 0) return item.weight < Infinity;
    const asked = [item];
    while (asked.length > 0) {
      const current = asked[asked.length - 1];
      const ranking = this.rankingOf(current);
      const needed = ranking.isExpanded ? undefined : this.expand(ranking);
      if (needed) asked.push(needed);
      else {
        this.takeNext(current, ranking);
        asked.pop();
      }
    }
    return rank < this.rankingOf(item).found.length;
  }

  private rankingOf(item: Item): Ranking {
    return entryOf(this.rankings, item, () => ({
      found: [this.get(item, 0)],
      candidates: new Heap(byWeight),
      isExpanded: false,
      admitted: -Infinity,
      batch: FIRST_BATCH,
    }));
  }

  /** Adds the last derivation's successors to the candidates, or returns a child whose next derivation comes first. */
  private expand(ranking: Ranking): Item | undefined {
    const { edge, leftRank, rightRank, weight } = ranking.found[ranking.found.length - 1];
    // The left rank moves only beside the best right child, so no pair of ranks is made twice.
    const left = edge.left && rightRank === 0 ? this.rankingOf(edge.left) : undefined;
    const right = edge.right && this.rankingOf(edge.right);
    if (left && !left.isExpanded && left.found.length === leftRank + 1) return edge.left;
    if (right && !right.isExpanded && right.found.length === rightRank + 1) return edge.right;
    if (left && left.found.length > leftRank + 1) {
      const heavier = weight - left.found[leftRank].weight + left.found[leftRank + 1].weight;
      ranking.candidates.push({ edge, leftRank: leftRank + 1, rightRank, weight: heavier });
    }
    if (right && right.found.length > rightRank + 1) {
      const heavier = weight - right.found[rightRank].weight + right.found[rightRank + 1].weight;
      ranking.candidates.push({ edge, leftRank, rightRank: rightRank + 1, weight: heavier });
    }
    ranking.isExpanded = true;
    return undefined;
  }

  /** A ranking that stays expanded after this has no more derivations. */
  private takeNext(item: Item, ranking: Ranking): void {
    const lightest = (): number => ranking.candidates.peek()?.weight ?? Infinity;
    while (lightest() > ranking.admitted) this.admitEdges(item, ranking);
    const next = ranking.candidates.pop();
    if (!next) return;
    ranking.found.push(next);
    ranking.isExpanded = false;
    this.forest.budget.spend(4, 2 * DERIVATION_BYTES);
  }

  private admitEdges(item: Item, ranking: Ranking): void {
    const { forest } = this;
    const { admitted, batch, found } = ranking;
    const best = found[0].edge;
    let offers: { step: number; split: number; weight: number }[] = [];
    let trimAt = 2 * batch;
    const trim = (): void => {
      if (offers.length <= batch) return;
      visitor.heaviest = new Float64Array(offers.map(({ weight }) => weight)).sort()[batch - 1];
      offers = offers.filter(({ weight }) => weight <= visitor.heaviest);
      trimAt = 2 * offers.length;
    };
    const visitor: EdgeVisitor = {
      heaviest: batch < WIDEST_BATCH ? item.weight + batch * BITS_PER_EDGE : Infinity,
      visit(step, split, weight) {
        if (weight <= admitted || (step === best.step && split === best.split)) return;
        if (offers.push({ step, split, weight }) >= trimAt) trim();
      },
    };
    forest.visitEdges(item, visitor);
    trim();
    for (const { step, split, weight } of offers) {
      ranking.candidates.push({ edge: forest.edge(item, step, split), leftRank: 0, rightRank: 0, weight });
    }
    forest.budget.spend(offers.length, offers.length * DERIVATION_BYTES);
    ranking.admitted = visitor.heaviest;
    ranking.batch *= 8;
  }
}
