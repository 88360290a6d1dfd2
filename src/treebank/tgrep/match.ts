// Matches patterns by backtracking. Each step takes `rest`, which says whether the rest of the pattern can be met.

import { entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";
import { checkOptions, FLAG } from "../../support/options";
import type { Leaf, Tree } from "../../tree/tree";
import { type Condition, type NodePattern, readPatterns } from "./pattern";
import { linkedNodes, type Node } from "./relations";

type Link = Condition & { readonly kind: "link" };
type Rest = () => boolean;

const DONE: Rest = () => true;

class Matcher {
  private readonly labelled = new Map<string, Node | undefined>();
  /** For each link to a pattern without labels: whether a node, or one onward from it, meets that pattern. */
  private readonly reaches = new Map<Link, Map<Node, boolean>>();

  constructor(private readonly nodes: readonly Node[]) {}

  matches({ fits, defines, refersTo, links }: NodePattern, node: Node, rest: Rest): boolean {
    if (!fits(node.name) || (refersTo !== undefined && this.labelled.get(refersTo) !== node)) return false;
    if (defines === undefined) return this.holds(links, node, rest);
    const earlier = this.labelled.get(defines);
    this.labelled.set(defines, node);
    const isMet = this.holds(links, node, rest);
    this.labelled.set(defines, earlier);
    return isMet;
  }

  private holds(condition: Condition, node: Node, rest: Rest): boolean {
    switch (condition.kind) {
      case "not":
        return !this.holds(condition.part, node, DONE) && rest();
      case "any":
        return condition.parts.some((part) => this.holds(part, node, rest));
      case "all":
        return condition.parts.reduceRight<Rest>((later, part) => () => this.holds(part, node, later), rest)();
      case "link":
        if (condition.target.hasLabels) return this.tryEach(condition, node, rest);
        return (
          condition.relation.first(node, this.nodes).some((first) => this.leadsToMatch(condition, first)) && rest()
        );
    }
  }

  private tryEach({ relation, target }: Link, node: Node, rest: Rest): boolean {
    const related = [...relation.first(node, this.nodes)];
    for (const other of related) {
      if (this.matches(target, other, rest)) return true;
      for (const next of relation.onward?.(other, this.nodes) ?? []) related.push(next);
    }
    return false;
  }

  /** Remembers each answer, so that a pattern without labels takes linear time in a tree of any depth. */
  private leadsToMatch(link: Link, first: Node): boolean {
    const known = entryOf(this.reaches, link, () => new Map<Node, boolean>());
    const path: { readonly node: Node; readonly untried: Node[] }[] = [];
    for (let node: Node | undefined = first; node; ) {
      if (known.get(node) ?? this.matches(link.target, node, DONE)) {
        for (const step of [...path, { node }]) known.set(step.node, true);
        return true;
      }
      if (!known.has(node)) path.push({ node, untried: [...(link.relation.onward?.(node, this.nodes) ?? [])] });
      for (let top = path.at(-1); top?.untried.length === 0; top = path.at(-1)) {
        known.set(top.node, false);
        path.pop();
      }
      node = path.at(-1)?.untried.pop();
    }
    return false;
  }
}

/** How to read a pattern. */
export interface TgrepOptions {
  /** Names and regular expressions match in any letter case. */
  readonly ignoreCase?: boolean;
}

/** Lists a tree's matching nodes, each before its children. */
export interface TgrepSearch {
  (tree: Tree): (Tree | Leaf)[];
  /** Whether the pattern asks for heads, so that it takes only trees with dependencies. */
  readonly usesHeads: boolean;
}

/**
 * Compiles a pattern of TGrep2, such as `VP < (NP $. NP)`. Throws an `InputError` with the column of a fault.
 */
export function tgrep(pattern: string, options: TgrepOptions = {}): TgrepSearch {
  checkOptions(options, { ignoreCase: FLAG });
  const { ignoreCase = false } = options;
  const { patterns, usesHeads } = readPatterns(pattern, ignoreCase);
  const search = (tree: Tree): (Tree | Leaf)[] => {
    const nodes = linkedNodes(tree);
    if (usesHeads && tree.head === undefined && tree.end > tree.start)
      refuse(
        "the pattern asks for heads, which this tree lacks; parse with a model that has them, or use withDependencies",
      );
    const matcher = new Matcher(nodes);
    return nodes.filter((node) => patterns.some((own) => matcher.matches(own, node, DONE))).map(({ source }) => source);
  };
  return Object.assign(search, { usesHeads });
}
