// From a derivation by steps to a value: a tree, or whatever else is built from the words up.

import { NONE } from "../support/groups";
import type { Token } from "../tree/token";
import type { Item } from "./forest";
import { WORD } from "./forest";
import type { Derivations } from "./k-best";

/** How to turn a derivation into a value. */
export interface DerivationFold<Value> {
  /** Whether the category gets a value of its own. If not, its children's values take its place among its parent's. */
  shows(category: number): boolean;
  word(token: Token, position: number): Value;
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
  derivations: Pick<Derivations, "forest" | "get">,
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
    const own = (item.from < item.to && input.given?.at(item.from, item.to)?.weightOf(item.node)) || 0;
    if (derivation.edge.step <= WORD) {
      const { weights, rules, tokens } = input.words[item.from];
      const at = WORD - derivation.edge.step;
      values.push(fold.word(tokens?.[at] ?? input.tokens[item.from], item.from));
      return { item, rule: rules[at]?.id ?? NONE, waitingBefore, valuesBefore, weight: weights[at] + own };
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
    return { item, rule, waitingBefore, valuesBefore, weight: ruleWeights[rule] + own };
  };

  const open = [enter(root, rank)];
  for (let size = 1; ; size++) {
    // Trees with empty constituents can be exponentially larger than their forest.
    if (size % 2 ** 12 === 0) budget.requireRoom(size * TURN_BYTES);
    const frame = open[open.length - 1];
    if (waiting.length > frame.waitingBefore) {
      const child = waiting.pop() as Item;
      const childRank = ranks.pop() as number;
      // A word has a derivation of its own only where there are several to choose from.
      if (child.node < image.categoryCount || input.words[child.from].tokens) open.push(enter(child, childRank));
      else values.push(fold.word(input.tokens[child.from], child.from));
      continue;
    }
    open.pop();
    if (frame.item.node < image.categoryCount && fold.shows(frame.item.node))
      values.push(fold.constituent(frame.item, frame.rule, values.splice(frame.valuesBefore)));
    if (open.length === 0) return { values, weight: frame.weight };
    open[open.length - 1].weight += frame.weight;
  }
}
