// From a ranked analysis to a derivation with all its features. The forest may have left some out, so they are worked out anew.

import type { RuleProgress, Sign } from "../features/formalism";
import { SHIFT } from "../forest/derivation";
import type { WeighedDerivation } from "../forest/flatten";
import { shiftedToken } from "../forest/flatten";
import type { Derivations } from "../forest/k-best";
import type { Lattice } from "../text/lattice";
import type { Features } from "../tree/features";
import type { Token } from "../tree/token";
import type { FeatureEdge, FeatureForest, FeatureItem } from "./forest";
import type { FeatureRules, Written } from "./states";

const NOTHING: ReadonlySet<string> = new Set();
const NODE_BYTES = 1000;

/** Its constituents and words in post-order; a word has no rule. */
function nodesIn(ranked: Derivations<FeatureForest>, rank: number): { item: FeatureItem; written?: Written }[] {
  const { root, budget } = ranked.forest;
  const nodes: ReturnType<typeof nodesIn> = [];
  const waiting: [FeatureItem, number][] = [[root, rank]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { edge, leftRank, rightRank } = ranked.get(...next);
    const { left, right, written } = edge as FeatureEdge;
    if (next[0].label) budget.requireRoom(NODE_BYTES * nodes.push({ item: next[0], written }));
    if (left) waiting.push([left, leftRank]);
    if (right) waiting.push([right, rightRank]);
  }
  return nodes.reverse();
}

export function featureDerivationOf(
  ranked: Derivations<FeatureForest>,
  rank: number,
  rules: FeatureRules,
  lattice: Lattice,
): WeighedDerivation {
  const { table, formalism } = rules;
  const moves: number[] = [];
  const tokens: Token[] = [];
  const features: Features[] = [];
  const finished: { sign: Sign; weight: number }[] = [];
  const nodes = nodesIn(ranked, rank);
  for (const { item, written } of nodes) {
    moves.push(written?.rule ?? SHIFT);
    if (!written) {
      tokens.push(shiftedToken(table, lattice.tokens[item.from], item.node));
      finished.push({ sign: formalism.word(table.names[item.node], NOTHING), weight: 0 });
      continue;
    }
    const children = finished.splice(finished.length - written.children.length);
    const begun = written.withFeatures().begin(NOTHING) as RuleProgress;
    const sign = children.reduce((progress, child) => progress.next(child.sign) as RuleProgress, begun).result();
    features.push(sign.features());
    finished.push({ sign, weight: children.reduce((sum, { weight }) => sum + weight, table.weight[written.rule]) });
  }
  const above =
    rules.sentenceCategories.find(({ category }) => category === nodes[nodes.length - 1].item.node)?.weight ?? 0;
  return { moves, features, tokenAt: (position) => tokens[position], weight: above + finished[0].weight };
}
