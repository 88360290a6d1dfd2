// From a derivation by the automata's steps to one by rules.

import type { RuleTable } from "../grammar/rules";
import { NONE } from "../support/groups";
import type { Token } from "../tree/token";
import type { Derivation } from "./derivation";
import { SHIFT, tagging } from "./derivation";
import type { Derivations } from "./k-best";
import type { Item } from "./packed";
import { WORD } from "./packed";

export interface WeighedDerivation extends Derivation {
  readonly weight: number;
}

/** The walk takes two turns for a constituent, whose node and text take about twice this. */
const TURN_BYTES = 150;

/** A constituent whose children are being walked. */
interface Frame {
  /** Undefined for a word. */
  readonly move?: number;
  /** The height of the stack of children when it was entered. */
  readonly waitingBefore: number;
  weight: number;
}

/** The token, once a parse has chosen which of the grammar's words it is. */
export function shiftedToken(table: RuleTable, token: Token, word: number): Token {
  return token.terminals ? { ...token, terminals: undefined, terminal: table.names[word] } : token;
}

/** The sentence's derivation of this rank. The automata keep only rounded weights, so `weight` is added up from the real ones. */
export function derivationOf(
  ranked: Pick<Derivations, "forest" | "get">,
  rank: number,
  table: RuleTable,
): WeighedDerivation {
  const { root, image, lattice, budget } = ranked.forest;
  const moves: number[] = [];
  const tokens: Token[] = [];
  const shift = (token: Token, word: number): void => {
    moves.push(SHIFT);
    tokens.push(shiftedToken(table, token, word));
  };
  // The children that are still to be entered, the next one on top, and the rank of each.
  const waiting: Item[] = [];
  const ranks: number[] = [];
  const wait = (item: Item, itemRank: number): void => {
    waiting.push(item);
    ranks.push(itemRank);
  };

  const enter = (item: Item, itemRank: number): Frame => {
    const waitingBefore = waiting.length;
    let way = ranked.get(item, itemRank);
    const own = (item.from < item.to && lattice.given?.at(item.from, item.to)?.weightOf(item.node)) || 0;
    if (way.edge.step <= WORD) {
      const entry = lattice.words[item.from];
      const at = WORD - way.edge.step;
      const rule = entry.rules[at];
      shift(entry.tokens?.[at] ?? lattice.tokens[item.from], entry.words[at]);
      return {
        move: rule && (rule.id === NONE ? tagging(rule.lhs) : rule.id),
        waitingBefore,
        weight: entry.weights[at] + own,
      };
    }
    // The rule's steps, from the last to the first.
    let place = 0;
    for (;;) {
      const { edge, leftRank, rightRank } = way;
      place += image.rank[edge.step];
      if (edge.right) wait(edge.right, rightRank);
      if (!edge.left) break;
      if (edge.left.node < image.symbolCount) {
        wait(edge.left, leftRank);
        break;
      }
      way = ranked.get(edge.left, leftRank);
    }
    const move = image.rules[place];
    return { move, waitingBefore, weight: table.weight[move] + own };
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
      if (child.node < image.categoryCount || lattice.words[child.from].tokens) open.push(enter(child, childRank));
      else shift(lattice.tokens[child.from], child.node);
      continue;
    }
    open.pop();
    if (frame.move !== undefined) moves.push(frame.move);
    if (open.length === 0) return { moves, tokenAt: (position) => tokens[position], weight: frame.weight };
    open[open.length - 1].weight += frame.weight;
  }
}
