// Runs a stack parser: along the actions of an oracle, or by depth-first search.
import type { Budget } from "../../support/budget";
import {
  initialState,
  type Operation,
  perform,
  type StackAction,
  type StackRule,
  type State,
  symbolName,
} from "./machine";
import { STRATEGIES, type Strategy } from "./strategies";

/** One move of a stack parser, and the state after it. */
export interface Move {
  readonly operation: Operation;
  /** The rule that it uses, such as `S -> NP VP`. */
  readonly rule?: string;
  /** A predicted symbol is in square brackets. The top is last for `shift-reduce`, and first for the others. */
  readonly stack: readonly string[];
  /** The words that are still to be read. */
  readonly input: readonly string[];
  /** The number of moves that lead up to it. */
  readonly depth: number;
  /** Whether no move can follow it, so that a search has to go back. */
  readonly isDeadEnd?: boolean;
}

const SYMBOL_BYTES = 40;

function formatStackRule({ lhs, rhs }: StackRule): string {
  return [lhs, "->", ...rhs.map(symbolName)].join(" ");
}

type Option = readonly [StackAction, State];

export class Driver {
  readonly moves: Move[] = [];
  private readonly begin: Option;

  /** `words` are the grammar's for the sentence, and `texts` the user's. */
  constructor(
    private readonly strategy: Strategy,
    start: string,
    private readonly words: readonly string[],
    private readonly texts: readonly string[],
    private readonly budget: Budget,
  ) {
    this.begin = [{ operation: "begin" }, initialState(start)];
  }

  follow(actions: Iterable<StackAction>): void {
    let [, state] = this.begin;
    this.record(this.begin, 0);
    for (const action of actions) {
      state = perform(state, action, this.words) as State;
      this.record([action, state], this.moves.length);
    }
  }

  /** Stops at the first parse. `rulesAt` gives the rules worth trying. Says whether the search came to an end. */
  search(rulesAt: (state: State) => readonly StackRule[], maxSteps: number): boolean {
    const untried = [{ option: this.begin, depth: 0 }];
    for (let next = untried.pop(); next; next = untried.pop()) {
      if (this.moves.length >= maxSteps) return false;
      const [{ operation }, state] = next.option;
      const options = operation === "halt" ? undefined : this.optionsAt(state, rulesAt(state));
      this.record(next.option, next.depth, options?.length === 0 || undefined);
      if (!options) break;
      for (const option of options.reverse()) untried.push({ option, depth: next.depth + 1 });
      this.budget.spend(0, options.length * 4 * SYMBOL_BYTES);
    }
    return true;
  }

  private optionsAt(state: State, rules: readonly StackRule[]): Option[] {
    const actions = ["halt" as const, ...STRATEGIES[this.strategy].operations].flatMap((operation): StackAction[] =>
      /^(halt|shift|pop)$/.test(operation) ? [{ operation }] : rules.map((rule) => ({ operation, rule })),
    );
    this.budget.spend(actions.length);
    // An empty rule always fits from below, so anything else is tried before it.
    const isAlwaysOpen = ({ operation, rule }: StackAction): boolean =>
      rule?.rhs.length === 0 && (operation === "reduce" || operation === "leftcorner");
    return [...actions.filter((action) => !isAlwaysOpen(action)), ...actions.filter(isAlwaysOpen)].flatMap((action) => {
      const after = perform(state, action, this.words);
      return after ? [[action, after] as const] : [];
    });
  }

  private record([{ operation, rule }, state]: Option, depth: number, isDeadEnd?: boolean): void {
    const stack: string[] = [];
    for (let entry = state.stack; entry; entry = entry.below) {
      stack.push(entry.isPredicted ? `[${symbolName(entry.symbol)}]` : symbolName(entry.symbol));
    }
    if (STRATEGIES[this.strategy].growsRight) stack.reverse();
    const input = this.texts.slice(state.position);
    this.budget.spend(1, (stack.length + input.length) * SYMBOL_BYTES);
    this.moves.push({ operation, rule: rule && formatStackRule(rule), stack, input, depth, isDeadEnd });
  }
}
