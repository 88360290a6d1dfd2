// The trees of a forest, as the user sees them.

import type { Model } from "../fsa/model";
import type { RuleTable } from "../grammar/rules";
import { formatTree } from "../tree/format";
import { placeOf } from "../tree/place";
import type { Leaf, Tree } from "../tree/tree";
import { soleTree } from "../tree/tree";
import { foldDerivation } from "./fold";
import type { Forest } from "./forest";
import { Derivations } from "./k-best";

/** A tree, and its weight: -log2 of its probability. */
export interface Parse {
  readonly tree: Tree;
  readonly weight: number;
}

/** `labels` are by category; undefined hides one. */
export function treeOfRank(
  derivations: Pick<Derivations, "forest" | "get">,
  rank: number,
  table: RuleTable,
  labels: readonly (string | undefined)[],
): Parse {
  const { tokens, isPlaced } = derivations.forest.input;
  const { values, weight } = foldDerivation<Tree | Leaf>(derivations, rank, table.weight, {
    shows: (category) => labels[category] !== undefined,
    // Spreading the token is several times slower.
    word: (token, start) => Object.assign({}, token, { start, end: start + 1 }),
    constituent({ node, from, to }, _rule, children) {
      const tree = { label: labels[node] as string, children, start: from, end: to };
      return isPlaced ? Object.assign(tree, placeOf(from < to ? tokens[from] : undefined, tokens[to - 1])) : tree;
    },
  });
  return { tree: soleTree(values, table.names[table.start], tokens.length), weight };
}

const REPEAT_STEPS = 8;

/** All different trees, lightest first. */
export function* rankedTrees(forest: Forest, { table, labels }: Model): Generator<Parse> {
  const derivations = new Derivations(forest);
  // Without their annotations, several derivations can look alike. The lightest stands for them.
  const shown = table.conventions.labels ? new Set<string>() : undefined;
  let repeats = 0;
  for (let rank = 0; derivations.reach(forest.root, rank); rank++) {
    const parse = treeOfRank(derivations, rank, table, labels);
    if (shown) {
      const text = formatTree(parse.tree);
      const isRepeat = shown.size === shown.add(text).size;
      // A cycle of hidden categories beside empty ones gives one tree endlessly often, each time by a longer way.
      repeats = isRepeat ? repeats + 1 : 0;
      forest.budget.spend(text.length + REPEAT_STEPS * repeats, isRepeat ? 0 : text.length);
      if (isRepeat) continue;
    }
    yield parse;
  }
}
