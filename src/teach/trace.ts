// The moves of a stack parser for a sentence.

import type { Model } from "../fsa/model";
import { isLexical, type NumberedRule, ruleAt } from "../grammar/rules";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { option } from "../support/errors";
import { NONE } from "../support/groups";
import type { Input } from "../text/lattice";
import type { Tree } from "../tree/tree";
import { Driver, type Move } from "./stack/driver";
import { describeTrap } from "./stack/endless";
import { type StackRule, type State, symbolName } from "./stack/machine";
import { actionsFor, STRATEGIES, type Strategy } from "./stack/strategies";

/** Which stack parser to run, and how. */
export interface TraceOptions {
  readonly strategy: Strategy;
  /** Shows the backtracking search for a first parse, in place of the moves that build the best tree. */
  readonly search?: boolean;
  /** The search stops after this many moves: 1000 by default. */
  readonly maxSteps?: number;
}

/** What a stack parser did. Its last move is `halt` if it found a parse. */
export interface Trace {
  readonly moves: readonly Move[];
  /** If the search was stopped: says so, and names the left recursion or cycle that it was caught in. */
  readonly stopped?: string;
}

export const DEFAULT_STEPS = 1000;

/** The rules that are not lexical, by the symbol that must be on top of the stack, if any must. */
type RuleIndex = ReadonlyMap<string | undefined, readonly number[]>;

const indexes = new WeakMap<Model, Map<Strategy, RuleIndex>>();

function indexOf(model: Model, strategy: Strategy): RuleIndex {
  const { rules, table } = model;
  const byStrategy = entryOf(indexes, model, () => new Map<Strategy, RuleIndex>());
  return entryOf(byStrategy, strategy, () => {
    const byTrigger = new Map<string | undefined, number[]>();
    for (const id of rules()) {
      const rule = ruleAt(table, id);
      if (!isLexical(rule, table))
        entryOf(byTrigger, table.names[STRATEGIES[strategy].trigger(rule) ?? NONE], () => []).push(id);
    }
    return byTrigger;
  });
}

export class Tracer {
  /** The grammar's word for each token. */
  private readonly words: readonly string[];
  private readonly driver: Driver;

  constructor(
    private readonly model: Model,
    private readonly input: Input,
    private readonly strategy: Strategy,
    budget: Budget,
  ) {
    const { names, start } = model.table;
    const texts = input.tokens.map(({ word }) => word);
    this.words = input.words.map(({ word }, at) => names[word] ?? texts[at]);
    this.driver = new Driver(strategy, names[start], this.words, texts, budget);
  }

  /** `tree` must show every category under its own name. */
  towards(tree: Tree | undefined): Trace {
    if (tree) this.driver.follow(actionsFor(tree, this.strategy, this.words));
    return { moves: this.driver.moves };
  }

  /** Of the rules `X -> word`, only those of the word at hand are tried: guessing words would drown all else. */
  search(maxSteps: number): Trace {
    const { model, input, strategy, driver } = this;
    const { rules, table } = model;
    const byTrigger = indexOf(model, strategy);
    const written = (rule: NumberedRule, word = ""): StackRule => ({
      lhs: table.names[rule.lhs],
      rhs: rule.rhs.map((child) =>
        child < table.categoryCount ? table.names[child] : { word: table.names[child] ?? word },
      ),
    });
    const rulesAt = ({ stack, position }: State): StackRule[] => {
      const at = strategy === "top-down" ? position : position - 1;
      const triggered = (stack && byTrigger.get(symbolName(stack.symbol))) ?? [];
      return [...triggered, ...(byTrigger.get(undefined) ?? [])]
        .map((id) => ruleAt(table, id))
        .concat(input.words[at]?.rules ?? [])
        .sort((a, b) => a.id - b.id)
        .map((rule) => written(rule, this.words[at]));
    };
    if (driver.search(rulesAt, maxSteps)) return { moves: driver.moves };
    const trap = describeTrap(strategy, driver.moves, rules(), table);
    return {
      moves: driver.moves,
      stopped: `the search was stopped after ${maxSteps} steps${trap ? `: ${trap}` : `; raise ${option("maxSteps")} to go on`}`,
    };
  }
}
