// The trees of derivations, as the user sees them.

import type { Grammar } from "../grammar/grammar";
import type { RuleTable } from "../grammar/rules";
import { vocabularyOf } from "../text/vocabulary";
import { formatTree } from "../tree/format";
import { placeOf } from "../tree/place";
import type { Token } from "../tree/token";
import type { Leaf, Tree } from "../tree/tree";
import { isLeaf, leavesOf, soleTree } from "../tree/tree";
import type { Derivation } from "./derivation";
import { foldDerivation } from "./derivation";
import type { WeighedDerivation } from "./flatten";
import { derivationOf } from "./flatten";
import type { Forest } from "./forest";
import { Derivations } from "./k-best";

/** A tree, and its weight: -log2 of its probability. */
export interface Parse {
  readonly tree: Tree;
  readonly weight: number;
}

/**
 * `labels` are by category; undefined hides one. What recovery inserted shows as `(MISSING ;)`, and what it skipped as
 * `(SKIPPED 3 4)`. Nodes have lines and columns if the tokens do.
 */
export function treeOf(grammar: Grammar, derivation: Derivation, labels = grammar.table.labels): Tree {
  const { table } = grammar;
  let end = 0;
  let finished = 0;
  // Spreading the token is several times slower.
  const leafOf = (token: Token): Leaf => Object.assign({}, token, { start: end, end: ++end });
  const nodeOf = (label: string, children: (Tree | Leaf)[], first?: Token, last?: Token): Tree => {
    const tree = { label, children, start: children[0]?.start ?? end, end };
    return last?.line === undefined ? tree : Object.assign(tree, placeOf(first, last));
  };
  const top = foldDerivation<Tree | Leaf>(table, derivation, {
    word(token) {
      if (!token.mended) return leafOf(token);
      const word = token.word || vocabularyOf(grammar).describe(token.terminal ?? "");
      return nodeOf("MISSING", [leafOf({ ...token, word })], token, token);
    },
    skipped: (tokens) => nodeOf("SKIPPED", tokens.map(leafOf), tokens[0], tokens.at(-1)),
    finish(constituent) {
      const { category, values, first, last } = constituent;
      const label = labels[category];
      const features = derivation.features?.[finished++];
      if (label === undefined) return;
      const tree = nodeOf(label, constituent.takeChildren(), first, last);
      values.push(features ? { ...tree, features } : tree);
    },
  });
  if (!derivation.skipped) return soleTree(top, table.names[table.start], end);
  // What was skipped at either end belongs to the root.
  const isSkipped = (node: Tree | Leaf): boolean => !isLeaf(node) && (node.children[0] as Token)?.mended === "skipped";
  const root = soleTree(
    top.filter((node) => !isSkipped(node)),
    table.names[table.start],
    end,
  );
  const children = top.flatMap((node) => (node === root ? root.children : node));
  const leaves = leavesOf({ ...root, children });
  return nodeOf(root.label, children, leaves[0], leaves.at(-1));
}

const REPEAT_STEPS = 8;

/** Lightest first. `complete` gives a forest with no horizon, which takes over where the first one might lack a derivation. */
function* rankedDerivations(
  first: Forest,
  complete: () => Forest,
  table: RuleTable,
): Generator<WeighedDerivation & { forest: Forest }> {
  let given = 0;
  for (let forest = first; ; forest = complete()) {
    const derivations = new Derivations(forest);
    const { root, horizon } = forest;
    for (let rank = 0; derivations.reach(root, rank); rank++) {
      if (rank < given) continue;
      if (derivations.get(root, rank).weight > horizon) break;
      yield { ...derivationOf(derivations, given++, table), forest };
      forest.restore();
    }
    if (horizon === Infinity) return;
  }
}

/** All different trees, lightest first. */
export function* rankedTrees(
  first: Forest,
  complete: () => Forest,
  table: RuleTable,
  parseOf: (derivation: WeighedDerivation) => Parse,
): Generator<Parse> {
  // Without their annotations, several derivations can look alike. The lightest stands for them.
  const shown = table.conventions.labels ? new Set<string>() : undefined;
  let repeats = 0;
  for (const { forest, ...derivation } of rankedDerivations(first, complete, table)) {
    const parse = parseOf(derivation);
    if (shown) {
      const text = formatTree(parse.tree);
      const isRepeat = shown.has(text);
      shown.add(text);
      // A cycle of hidden categories beside empty ones gives one tree endlessly often, each time by a longer way.
      repeats = isRepeat ? repeats + 1 : 0;
      forest.budget.spend(text.length + REPEAT_STEPS * repeats, isRepeat ? 0 : text.length);
      if (isRepeat) continue;
    }
    yield parse;
  }
}
