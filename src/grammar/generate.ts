// Random trees, expanded depth first from left to right, as the `randsent` script of Jason Eisner's course has it.

import { childrenOf } from "../algebra/productions";
import { seededRandom } from "../algebra/random";
import { refuse } from "../support/errors";
import { firstIndexWhere, groupItems, membersOf, pick, pickDoubles } from "../support/groups";
import { checkOptions, NUMBER, positive } from "../support/options";
import { type Leaf, soleTree, type Tree } from "../tree/tree";
import { type Grammar, refuseFeatures, tableOf } from "./grammar";
import type { RuleTable } from "./rules";

/** How to draw random trees. */
export interface GenerateOptions {
  /** The same seed gives the same trees. By default each call gives others. */
  readonly seed?: number;
  /** After this many categories of a tree are expanded, each one that is left becomes the word `...`: 450 by default. */
  readonly maxExpansions?: number;
}

/** A category's rules, with the running sum of their probabilities. */
interface Choices {
  readonly rules: Int32Array;
  readonly sums: Float64Array;
}

function choicesOf({ probability, weight }: RuleTable, rules: Int32Array): Choices {
  const lightest = rules.reduce((least, rule) => Math.min(least, weight[rule]), Infinity);
  // Costs can be too large to have probabilities that a double holds.
  const sums =
    Math.abs(lightest) < 900
      ? pickDoubles(probability, rules)
      : pickDoubles(weight, rules).map((own) => 2 ** (lightest - own));
  for (let at = 1; at < sums.length; at++) sums[at] += sums[at - 1];
  return { rules, sums };
}

function draw({ rules, sums }: Choices, random: number): number {
  const point = random * sums[sums.length - 1];
  const passed = firstIndexWhere(sums.length, (at) => sums[at] > point);
  return rules[Math.min(rules.length - 1, passed)];
}

/** Endlessly many random trees. Each rule is drawn in proportion to its probability, among those that can finish. */
export function* generate(grammar: Grammar, options: GenerateOptions = {}): IterableIterator<Tree> {
  checkOptions(options, { seed: NUMBER, maxExpansions: positive(1e7) });
  const { maxExpansions = 450 } = options;
  const random = seededRandom(options.seed ?? Math.random() * 2 ** 53);
  refuseFeatures(grammar, "generation");
  const table = tableOf(grammar);
  const { labels } = table;
  const rules = grammar.usefulRules;
  if (rules.length === 0) refuse("the grammar has no sentence: its start symbol never finishes", table);
  const byCategory = groupItems(rules, pick(table.lhs, rules), table.categoryCount);
  const choices = labels.map((_, category) => choicesOf(table, membersOf(byCategory, category)));
  for (;;) {
    const top: (Tree | Leaf)[] = [];
    // A task puts a symbol among its siblings, or else closes a constituent.
    const tasks: ({ symbol: number; siblings: (Tree | Leaf)[] } | { end: number })[] = [
      { symbol: table.start, siblings: top },
    ];
    let position = 0;
    let expansions = 0;
    for (let task = tasks.pop(); task; task = tasks.pop()) {
      if ("end" in task) task.end = position;
      else if (task.symbol >= table.categoryCount || expansions++ >= maxExpansions) {
        const word = task.symbol < table.categoryCount ? "..." : table.names[task.symbol];
        task.siblings.push({ word, start: position, end: ++position });
      } else {
        const label = labels[task.symbol];
        const node = label === undefined ? undefined : { label, children: [], start: position, end: position };
        if (node) {
          task.siblings.push(node);
          tasks.push(node);
        }
        const siblings = node?.children ?? task.siblings;
        for (const symbol of childrenOf(table, draw(choices[task.symbol], random())).toReversed())
          tasks.push({ symbol, siblings });
      }
    }
    yield soleTree(top, table.names[table.start], position);
  }
}
