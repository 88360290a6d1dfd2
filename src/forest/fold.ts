// From a derivation by steps to a value: a tree, or whatever else is built from the words up.
import type { Item } from "./forest";
import { WORD } from "./forest";
import type { Derivations } from "./k-best";

/** How to turn a derivation into a value. */
export interface DerivationFold<Value> {
  /** Whether the category gets a value of its own. If not, its children's values take its place among its parent's. */
  shows(category: number): boolean;
  word(position: number): Value;
  /** `rule` is NONE where a word stands under a tag that it came with, and no rule puts it there. */
  constituent(item: Item, rule: number, children: Value[]): Value;
}

/** The fold takes two turns for a constituent, whose node and text take about twice this. */
const TURN_BYTES = 100;

/** A constituent whose children are being folded. */
interface Frame {
  readonly item: Item;
  readonly rule: number;
  /** The heights of the two stacks when it was entered. */
  readonly waitingBefore: number;
  readonly valuesBefore: number;
  weight: number;
}

/**
 * Folds the sentence's derivation of this rank, children first and from left to right. `values` are those of the
 * topmost categories that show. The automata keep only rounded weights, so `weight` is added up from the real ones.
 */
export function foldDerivation<Value>(
  derivations: Derivations,
  rank: number,
  ruleWeights: Float64Array,
  fold: DerivationFold<Value>,
): { values: Value[]; weight: number } {
  const { root, image, input, budget } = derivations.forest;
  const values: Value[] = [];
  // The children that are still to be entered, the next one on top, and the rank of each.
  const waiting: Item[] = [];
  const ranks: number[] = [];
  const wait = (item: Item, itemRank: number): void => {
    waiting.push(item);
    ranks.push(itemRank);
  };

  const enter = (item: Item, itemRank: number): Frame => {
    const waitingBefore = waiting.length;
    const valuesBefore = values.length;
    let derivation = derivations.get(item, itemRank);
    if (derivation.edge.step === WORD) {
      const { symbols, weights, rules } = input.words[item.from];
      const at = symbols.indexOf(item.node);
      values.push(fold.word(item.from));
      return { item, rule: rules[at].id, waitingBefore, valuesBefore, weight: weights[at] };
    }
    // The rule's steps, from the last to the first.
    let place = 0;
    for (;;) {
      const { edge, leftRank, rightRank } = derivation;
      place += image.rank[edge.step];
      if (edge.right) wait(edge.right, rightRank);
      if (!edge.left) break;
      if (edge.left.node < image.symbolCount) {
        wait(edge.left, leftRank);
        break;
      }
      derivation = derivations.get(edge.left, leftRank);
    }
    const rule = image.rules[place];
    return { item, rule, waitingBefore, valuesBefore, weight: ruleWeights[rule] };
  };

  const open = [enter(root, rank)];
  for (let size = 1; ; size++) {
    // Trees with empty constituents can be exponentially larger than their forest.
    if (size % 2 ** 12 === 0) budget.requireRoom(size * TURN_BYTES);
    const frame = open[open.length - 1];
    if (waiting.length > frame.waitingBefore) {
      const child = waiting.pop() as Item;
      const childRank = ranks.pop() as number;
      if (child.node < image.categoryCount) open.push(enter(child, childRank));
      else values.push(fold.word(child.from));
      continue;
    }
    open.pop();
    if (fold.shows(frame.item.node))
      values.push(fold.constituent(frame.item, frame.rule, values.splice(frame.valuesBefore)));
    if (open.length === 0) return { values, weight: frame.weight };
    open[open.length - 1].weight += frame.weight;
  }
}
