// The moves of a stack parser for a sentence.

import { childrenOf } from "../algebra/productions";
import type { Derivation } from "../forest/derivation";
import { foldDerivation } from "../forest/derivation";
import { treeOf } from "../forest/trees";
import type { Grammar } from "../grammar/grammar";
import { isLexical, type NumberedRule, ruleAt } from "../grammar/rules";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { option } from "../support/errors";
import { NONE } from "../support/groups";
import type { Lattice } from "../text/lattice";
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

const ruleIndexes = (): Map<Strategy, RuleIndex> => new Map();

function indexOf(grammar: Grammar, strategy: Strategy): RuleIndex {
  const { table, usefulRules: rules } = grammar;
  return entryOf(grammar.part(ruleIndexes), strategy, () => {
    const byTrigger = new Map<string | undefined, number[]>();
    for (const id of rules) {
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

  constructor(
    private readonly grammar: Grammar,
    private readonly lattice: Lattice,
    private readonly strategy: Strategy,
    private readonly budget: Budget,
  ) {
    this.words = lattice.words.map(({ word }, at) => grammar.table.names[word] ?? lattice.tokens[at].word);
  }

  /** The moves use the grammar's rules as they stand, so every category shows under its own name. */
  towards(derivation: Derivation | undefined): Trace {
    if (!derivation) return { moves: [] };
    const { table } = this.grammar;
    const words = this.words.slice();
    // Of a token's several terminals, the derivation has chosen one.
    let position = 0;
    foldDerivation<number>(table, derivation, {
      word: () => position++,
      finish({ rule, values, starts, base }) {
        for (const [at, child] of rule === NONE ? [] : childrenOf(table, rule).entries())
          if (child >= table.categoryCount) words[values[starts[base + at]]] = table.names[child];
      },
    });
    const driver = this.driverOf(words);
    driver.follow(actionsFor(treeOf(this.grammar, derivation, table.names), this.strategy, words));
    return { moves: driver.moves };
  }

  private driverOf(words: readonly string[]): Driver {
    const texts = this.lattice.tokens.map(({ word }) => word);
    return new Driver(this.strategy, this.grammar.start, words, texts, this.budget);
  }

  /** Of the rules `X -> word`, only those of the word at hand are tried: guessing words would drown all else. */
  search(maxSteps: number): Trace {
    const { grammar, lattice, strategy } = this;
    const { table, usefulRules: rules } = grammar;
    const driver = this.driverOf(this.words);
    const byTrigger = indexOf(grammar, strategy);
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
        .concat(lattice.words[at]?.rules ?? [])
        .sort((a, b) => a.id - b.id)
        .map((rule) => written(rule, this.words[at]));
    };
    if (driver.search(rulesAt, maxSteps)) return { moves: driver.moves };
    const trap = describeTrap(strategy, driver.moves, rules, table);
    return {
      moves: driver.moves,
      stopped: `the search was stopped after ${maxSteps} steps${trap ? `: ${trap}` : `; raise ${option("maxSteps")} to go on`}`,
    };
  }
}
