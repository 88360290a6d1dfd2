// From a derivation by steps to the tree that the user sees.
import { findRule, type PhrasalRules } from "../grammar/rules";
import type { Token } from "../tree/token";
import { type Leaf, soleTree, type Tree } from "../tree/tree";
import { type Item, WORD } from "./forest";
import type { Derivations } from "./k-best";

/** A tree, and its weight: -log2 of its probability. */
export interface Parse {
  readonly tree: Tree;
  readonly weight: number;
}

interface Choice {
  readonly item: Item;
  readonly rank: number;
}

/** A constituent whose children are being built. */
interface Frame {
  /** The children still to build, last first. */
  readonly waiting: Choice[];
  /** Where they go. A hidden constituent shares its parent's list. */
  readonly children: (Tree | Leaf)[];
  weight: number;
}

/** The automata keep only rounded weights, and a tree's is added up from the real ones. */
export class RuleWeights {
  /** A rule of at most two children is one step. */
  private readonly byStep = new Map<number, number>();

  constructor(private readonly rules: PhrasalRules) {}

  /** `children` are the last first, and `step` is the one that ends the rule. */
  of(category: number, step: number, children: readonly Choice[]): number {
    const known = this.byStep.get(step);
    if (known !== undefined) return known;
    const { weight } = findRule(this.rules[category], children.map(({ item }) => item.node).reverse());
    if (children.length <= 2) this.byStep.set(step, weight);
    return weight;
  }
}

export class TreeBuilder {
  constructor(
    private readonly derivations: Derivations,
    private readonly tokens: readonly Token[],
    private readonly ruleWeights: RuleWeights,
    /** By category; undefined hides it. */
    private readonly labels: readonly (string | undefined)[],
    private readonly names: readonly string[],
  ) {}

  /** The weight is the rule's plus the children's, added from left to right. */
  build(rank: number): Parse {
    const { root, compiled, budget } = this.derivations.forest;
    const top: (Tree | Leaf)[] = [];
    const open = [this.enter({ item: root, rank }, top)];
    // Trees with empty constituents can be exponentially larger than their forest.
    let size = 0;
    for (;;) {
      const frame = open[open.length - 1];
      const next = frame.waiting.pop();
      if (++size % 2 ** 16 === 0 && size * 100 > budget.maxBytes) budget.exceed("maxMemory");
      if (next && next.item.node >= compiled.categoryCount) frame.children.push(this.leafAt(next.item.from));
      else if (next) open.push(this.enter(next, frame.children));
      else {
        open.pop();
        if (open.length === 0) return { tree: soleTree(top, this.names[root.node], root.to), weight: frame.weight };
        open[open.length - 1].weight += frame.weight;
      }
    }
  }

  private enter({ item, rank }: Choice, siblings: (Tree | Leaf)[]): Frame {
    const { words, compiled } = this.derivations.forest;
    const label = this.labels[item.node];
    const children = label === undefined ? siblings : [];
    if (label !== undefined) siblings.push({ label, children, start: item.from, end: item.to });
    let derivation = this.derivations.get(item, rank);
    const { step } = derivation.edge;
    if (step === WORD) {
      const { symbols, weights } = words[item.from];
      children.push(this.leafAt(item.from));
      return { waiting: [], children, weight: weights[symbols.indexOf(item.node)] };
    }
    const waiting: Choice[] = [];
    for (;;) {
      const { edge, leftRank, rightRank } = derivation;
      if (edge.right) waiting.push({ item: edge.right, rank: rightRank });
      if (!edge.left) break;
      if (edge.left.node < compiled.symbolCount) {
        waiting.push({ item: edge.left, rank: leftRank });
        break;
      }
      derivation = this.derivations.get(edge.left, leftRank);
    }
    return { waiting, children, weight: this.ruleWeights.of(item.node, step, waiting) };
  }

  private leafAt(start: number): Leaf {
    // Spreading the token is several times slower.
    return Object.assign({}, this.tokens[start], { start, end: start + 1 });
  }
}
