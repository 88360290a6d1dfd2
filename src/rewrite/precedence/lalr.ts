// The LALR(1) automaton that yacc and Bison would build, and what precedence makes of its conflicts.

import type { ItemSet } from "../../grammar/lr-items";
import { type LrItems, movesOf } from "../../grammar/lr-items";
import { entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";
import { NONE } from "../../support/groups";

export interface LalrState {
  readonly id: number;
  readonly kernel: ItemSet;
  /** With the predicted ones. */
  items: ItemSet;
  readonly after: Map<number, LalrState>;
  /** The moves that precedence takes away: terminals that are not shifted, and by rule those before which it is not reduced. */
  readonly unshifted: Set<number>;
  readonly unreduced: Map<number, number[]>;
}

export type Associativity = "left" | "right" | "nonassoc";

/** Levels count from 1, the loosest. 0 is none. */
export interface Ranking {
  readonly associativities: readonly Associativity[];
  levelOfRule(rule: number): number;
  levelOfWord(word: number): number;
}

const MOST_STATES = 50_000;

export class Lalr {
  /** The levels that settled some conflict, and whether any conflict between a shift and a reduction is left. */
  readonly effective = new Set<number>();
  hasConflict = false;
  private readonly states = new Map<string, LalrState>();

  constructor(
    private readonly items: LrItems,
    private readonly ranking: Ranking,
  ) {}

  /** The state in which a text of this category begins. Conflicts that are settled already stay so. */
  begin(category: number): LalrState {
    const settledCount = this.states.size;
    const changed = new Set<LalrState>();
    const stateOf = (kernel: ItemSet): LalrState => {
      const key = Int32Array.from(kernel.keys(), ({ id }) => id).sort();
      const state = entryOf(this.states, key.join(), () => this.newState());
      for (const [item, follow] of state.id < settledCount ? [] : kernel) {
        const known = state.kernel.get(item);
        state.kernel.set(item, known ? this.items.union([known, follow]) : follow);
        if (state.kernel.get(item) !== known) changed.add(state);
      }
      return state;
    };
    const first = stateOf(new Map([[this.items.above(category), this.items.setOf([])]]));
    for (const state of changed) {
      changed.delete(state);
      state.items = this.items.closureOf(state.kernel);
      for (const [symbol, kernel] of movesOf(state.items)) state.after.set(symbol, stateOf(kernel));
    }
    for (const state of [...this.states.values()].slice(settledCount)) this.settle(state);
    return first;
  }

  private newState(): LalrState {
    const id = this.states.size;
    if (id === MOST_STATES) refuse(`precedence is worked out only for a grammar of at most ${MOST_STATES} LR states`);
    return { id, kernel: new Map(), items: new Map(), after: new Map(), unshifted: new Set(), unreduced: new Map() };
  }

  /** Where a rule could be reduced or the next word shifted, the higher level wins, and within a level its associativity. */
  private settle(state: LalrState): void {
    const finished = [...state.items].filter(([{ next, production }]) => !next && production !== NONE);
    const bar = (rule: number, word: number): void => void entryOf(state.unreduced, rule, () => []).push(word);
    for (const [{ production: rule }, follow] of finished) {
      const own = this.ranking.levelOfRule(rule);
      for (const word of state.after.keys()) {
        if (!follow.members.has(word)) continue;
        const other = own && this.levelOfShift(state, word);
        this.hasConflict ||= !other;
        if (!other) continue;
        this.effective.add(own).add(other);
        const winner = own === other ? this.ranking.associativities[own - 1] : own > other ? "left" : "right";
        if (winner !== "right") state.unshifted.add(word);
        if (winner === "right") bar(rule, word);
        if (winner === "nonassoc") for (const [{ production }] of finished) bar(production, word);
      }
    }
  }

  /** A word without a level, where Bison is left with a conflict, has that of the rules that it goes on: `E . 'not' 'in' E`. */
  private levelOfShift({ kernel }: LalrState, word: number): number {
    const own = this.ranking.levelOfWord(word);
    if (own) return own;
    const going = [...kernel.keys()].filter((item) => this.items.firstOf(item).members.has(word));
    const levels = new Set(going.map(({ production, dot }) => (dot === 1 ? this.ranking.levelOfRule(production) : 0)));
    return levels.size === 1 ? [...levels][0] : 0;
  }
}
