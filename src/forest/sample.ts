// Derivations drawn from the posterior (Goodman 1998): from the top down, each item takes one of its edges in proportion
// to the total of the derivations that begin with it.

import { entryOf } from "../support/collections";
import { firstIndexWhere } from "../support/groups";
import type { Forest } from "./forest";
import type { Item, RankedEdge } from "./packed";

/** An item's edges, with the running sum of their shares. */
interface Urn {
  readonly steps: readonly number[];
  readonly splits: readonly number[];
  readonly sums: readonly number[];
}

const EDGE_BYTES = 30;

/** Stands in for `Derivations`: an item's derivation is drawn anew whenever it is asked for. The chart must hold totals. */
export class Sampler {
  private readonly urns = new Map<Item, Urn>();

  constructor(
    readonly forest: Forest,
    private readonly random: () => number,
  ) {}

  get(item: Item): RankedEdge {
    const { steps, splits, sums } = entryOf(this.urns, item, () => this.urnOf(item));
    const point = this.random() * sums[sums.length - 1];
    const drawn = Math.min(
      sums.length - 1,
      firstIndexWhere(sums.length, (at) => sums[at] > point),
    );
    return {
      edge: this.forest.edge(item, steps[drawn], splits[drawn]),
      leftRank: 0,
      rightRank: 0,
      weight: item.weight,
    };
  }

  private urnOf(item: Item): Urn {
    const [steps, splits, sums]: number[][] = [[], [], []];
    let sum = 0;
    this.forest.visitEdges(item, {
      heaviest: Infinity,
      visit(step, split, weight) {
        sum += 2 ** (item.weight - weight);
        steps.push(step);
        splits.push(split);
        sums.push(sum);
      },
    });
    this.forest.budget.spend(0, EDGE_BYTES * sums.length);
    return { steps, splits, sums };
  }
}
