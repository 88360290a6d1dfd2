// Rules as NLTK applies them. Each child is unified with its category in turn, and all that is kept of that is the values of the
// rule's variables. The left side is its category with those put in. Nothing flows down.

import { formatFeature } from "../../tree/features";
import type { Clash, Formalism, Progress, Sign } from "../formalism";
import { copied, featuresIn, keyOf, type Node, structureOf, Unifier } from "./graph";
import type { Production } from "./read";
import { cursorOver, readProduction } from "./read";
import { CATEGORY, Describer, SLASH, settled } from "./values";

class FcfgSign implements Sign {
  readonly key: string;

  constructor(readonly node: Node) {
    this.key = keyOf([node]);
  }

  features(): ReturnType<Sign["features"]> {
    return new Describer().structureOf(this.node).features;
  }
}

const WORD_SIGN = new FcfgSign(structureOf([]));

/** A word has no node. */
interface Rule {
  readonly lhs: Node;
  readonly children: readonly (Node | undefined)[];
  readonly variables: readonly Node[];
  readonly written: Production;
}

const nodesOf = ({ children }: Production): (Node | undefined)[] =>
  children.map((child) => ("node" in child ? child.node : undefined));

class FcfgProgress implements Progress {
  readonly key: string;

  /** `values` are by variable; at first they are the variables themselves. */
  constructor(
    private readonly rule: Rule,
    private readonly dot: number,
    private readonly values: readonly Node[],
  ) {
    this.key = keyOf(values);
  }

  next(child: Sign | undefined): Progress | undefined {
    const { rule, dot } = this;
    const wanted = rule.children[dot];
    if (!wanted || !child) return new FcfgProgress(rule, dot + 1, this.values);
    const values = this.bound((unifier) => unifier.unify(wanted, (child as FcfgSign).node) && copied(rule.variables));
    return values ? new FcfgProgress(rule, dot + 1, values) : undefined;
  }

  clashWith(child: Sign): Clash {
    return this.bound((unifier) => {
      unifier.unify(this.rule.children[this.dot] as Node, (child as FcfgSign).node);
      const path = unifier.path.toReversed().filter((name) => name !== CATEGORY);
      const values = unifier.differing.map((node) => new Describer().describe(node));
      const lookAlike = new Set(values.map(formatFeature)).size === 1;
      const [wanted, found] = values.map((own) =>
        lookAlike && typeof own === "string" ? `'${own}'` : formatFeature(own),
      );
      const feature = path.map((name) => (name === SLASH ? "the slash" : name)).join(".");
      const shown = (value: string): string => (path.at(-1) === SLASH && value === "False" ? "missing" : value);
      return { feature, wanted: shown(wanted), found: shown(found) };
    });
  }

  result(): Sign {
    return new FcfgSign(this.bound(() => copied([this.rule.lhs], settled))[0]);
  }

  /** The rule as it is written, with the values put in. A variable that has none keeps its name. */
  identity(): string {
    const { written } = this.rule;
    const isOpen = (_: string, at: number): boolean => this.values[at].content.kind === "variable";
    const nodes = [written.lhs.node, ...nodesOf(written)].filter((node) => node !== undefined);
    return `${[...written.reader.variables.keys()].filter(isOpen)} ${this.bound(() => keyOf(copied(nodes, settled)))}`;
  }

  private bound<Result>(work: (unifier: Unifier) => Result): Result {
    return Unifier.run((unifier) => {
      const { variables } = this.rule;
      if (this.values !== variables)
        for (let at = 0; at < variables.length; at++) unifier.bind(variables[at], this.values[at]);
      return work(unifier);
    });
  }
}

function variablesUnder(root: Node): Set<Node> {
  const nodes = new Set([root]);
  for (const node of nodes) for (const part of node.parts) nodes.add(part);
  return new Set([...nodes].filter(({ content }) => content.kind === "variable"));
}

/** A child's feature is only read if it is a variable that stands nowhere else but in the left side's feature of that name. */
function testedBy(production: Production): string[] {
  const uses = [production.lhs.node, ...nodesOf(production)].flatMap((node, position) =>
    (node ? featuresIn(node) : []).map(([name, value]) => ({
      position,
      name,
      value,
      variables: variablesUnder(value),
    })),
  );
  const isOnlyRead = (use: (typeof uses)[number]): boolean =>
    use.value.content.kind === "variable" &&
    uses.every(
      (other) => other === use || !other.variables.has(use.value) || (other.position === 0 && other.name === use.name),
    );
  return uses.filter((use) => use.position > 0 && !isOnlyRead(use)).map(({ name }) => name);
}

export function fcfgRule(written: Production): ReturnType<Formalism["read"]> {
  const variables = [...written.reader.variables.values()];
  return {
    names: written.reader.names,
    tested: testedBy(written),
    begin(untested) {
      const without = (node: Node): Node => {
        const kept = featuresIn(node).filter(([name]) => !untested.has(name));
        return kept.length < node.parts.length ? structureOf(kept) : node;
      };
      const children = nodesOf(written).map((node) => node && without(node));
      return new FcfgProgress({ lhs: without(written.lhs.node), children, variables, written }, 0, variables);
    },
  };
}

export const FCFG: Formalism = {
  builtIn: [],
  ruleOver: (category) => `start -> ${category}`,
  word: () => WORD_SIGN,
  read(text) {
    const cursor = cursorOver(text);
    return fcfgRule(readProduction(cursor, cursor));
  },
};
