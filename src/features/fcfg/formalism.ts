// Rules as NLTK applies them. Each child is unified with its category in turn, and all that is kept of that is the values of the
// rule's variables. The left side is its category with those put in. Nothing flows down.

import { formatFeature } from "../../tree/features";
import type { Clash, Formalism, RuleProgress, Sign } from "../formalism";
import { freeNames } from "../terms";
import { copied, featuresIn, keyOf, type Node, structureOf, Unifier } from "./graph";
import { isIndividualVariable } from "./logic";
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

class FcfgProgress implements RuleProgress {
  readonly key: string;

  /** `values` are by variable; at first they are the variables themselves. */
  constructor(
    private readonly rule: Rule,
    private readonly dot: number,
    private readonly values: readonly Node[],
  ) {
    this.key = keyOf(values);
  }

  next(child: Sign | undefined): RuleProgress | undefined {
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
      const ofSlash = (value: string): string =>
        value === "False" ? "missing" : value.startsWith("?") ? "there" : value;
      const shown = path.at(-1) === SLASH ? ofSlash : String;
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

function nodesUnder(roots: readonly (Node | undefined)[]): Set<Node> {
  const nodes = new Set(roots.filter((root) => root !== undefined));
  for (const node of nodes) for (const part of node.parts) nodes.add(part);
  return nodes;
}

function doubtsOf(production: Production): string[] {
  const ofChildren = nodesUnder(nodesOf(production));
  return [...nodesUnder([production.lhs.node])].flatMap(({ content, parts }) => {
    if (content.kind !== "term") return [];
    const unfilled = content.slots.filter((slot, at) => slot.startsWith("?") && !ofChildren.has(parts[at]));
    return [
      ...unfilled.map((slot) => `no child gives ${slot} a value`),
      ...[...freeNames(content.term)]
        .filter(isIndividualVariable)
        .map((name) => `nothing binds ${name}; a body with an operator needs brackets`),
    ];
  });
}

/**
 * Two alternatives of one bare rule are one analysis if they are equal once their variables have values. If that can be, even the
 * features that they only read must be known.
 */
export function testedByTwins(twins: readonly Production[]): string[] {
  const readBy = (own: Production): string[] =>
    usesIn(own)
      .filter(({ isOnlyRead }) => isOnlyRead)
      .map(({ name }) => name);
  const whole = (own: Production): (Node | undefined)[] => [own.lhs.node, ...nodesOf(own)];
  const canBeEqual = (a: Production, b: Production): boolean =>
    Unifier.run((unifier) => whole(a).every((node, at) => !node || unifier.unify(node, whole(b)[at] as Node)));
  return twins.flatMap((own) => {
    const read = twins.length > 1 ? readBy(own) : [];
    return read.length > 0 && twins.some((other) => other !== own && canBeEqual(own, other)) ? read : [];
  });
}

/** A child's feature is only read if it is a variable that stands nowhere else but in the left side's feature of that name. */
function usesIn(production: Production): { name: string; isOnlyRead: boolean }[] {
  const uses = [production.lhs.node, ...nodesOf(production)].flatMap((node, position) =>
    (node ? featuresIn(node) : []).map(([name, value]) => ({
      position,
      name,
      value,
      nodes: nodesUnder([value]),
    })),
  );
  const isOnlyRead = (use: (typeof uses)[number]): boolean =>
    use.value.content.kind === "variable" &&
    uses.every(
      (other) => other === use || !other.nodes.has(use.value) || (other.position === 0 && other.name === use.name),
    );
  return uses.filter(({ position }) => position > 0).map((use) => ({ name: use.name, isOnlyRead: isOnlyRead(use) }));
}

export function fcfgRule(written: Production): ReturnType<Formalism["read"]> {
  const variables = [...written.reader.variables.values()];
  return {
    names: written.reader.names,
    tested: usesIn(written).flatMap(({ name, isOnlyRead }) => (isOnlyRead ? [] : name)),
    doubts: () => doubtsOf(written),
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
