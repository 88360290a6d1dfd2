// Terms, tuples and sets in a graph; and any graph as the features of a tree.

import { entryOf } from "../../support/collections";
import type { FeatureValue, Term } from "../../tree/features";
import { formatFeature, formatFeatures } from "../../tree/features";
import { beyondLimit, freeNames, keyOfTerm, named, reduced, substituted } from "../terms";
import { deeper, featuresIn, Node, resolved } from "./graph";
import { formatLogic, isFeatureVariable } from "./logic";

/** The names of two features that no file can write. A category without a slash has `False` there. */
export const CATEGORY = "<category>";
export const SLASH = "<slash>";

/** Of a tuple or a set, and of the values that are printed for one constituent. */
const MOST_VALUES = 10_000;

/** `nodeOf` gives the node of each of the term's variables. */
export function termNode(term: Term, nodeOf: (variable: string) => Node): Node {
  const slots = [...freeNames(term)].filter(isFeatureVariable);
  if (term.kind === "name" && slots.length > 0) return nodeOf(term.name);
  return new Node({ kind: "term", key: keyOfTerm(term, slots), term, slots }, slots.map(nodeOf));
}

export function collectionNode(kind: "tuple" | "set", parts: readonly Node[], isJoin: boolean): Node {
  if (parts.length > MOST_VALUES) beyondLimit(`a ${kind} has more than the limit of ${MOST_VALUES} items`);
  const items = kind === "set" && !isJoin ? distinct(parts) : parts;
  return new Node({ kind, key: `${kind} ${items.length} ${isJoin}`, isJoin }, items);
}

/** Only variables are told apart by which node they are. */
function areSame(a: Node, b: Node, depth = 0): boolean {
  if (a === b || a.content.kind === "variable" || b.content.kind === "variable") return a === b;
  const [one, other] = [a.content, b.content].map((own) => (own.kind === "structure" ? own.names.join() : own.key));
  return one === other && a.parts.every((part, at) => areSame(part, b.parts[at], deeper(depth)));
}

/** In the order of their texts. */
function distinct(items: readonly Node[]): Node[] {
  const texts = new Map(items.map((item) => [item, formatFeature(new Describer().describe(item))]));
  const kept: Node[] = [];
  for (const item of items) if (!kept.some((other) => areSame(other, item))) kept.push(item);
  return kept.sort((a, b) => ((texts.get(a) as string) < (texts.get(b) as string) ? -1 : 1));
}

/** What a node stands for inside a term. `nameOf` gives one to a variable, and to whatever else is no logic. */
function termOf(own: Node, nameOf: (node: Node) => string, depth = 0): Term {
  const node = resolved(own);
  const { content, parts } = node;
  if (content.kind === "atom") return named(formatFeature(content.value));
  if (content.kind !== "term") return named(nameOf(node));
  return substituted(
    content.term,
    new Map(content.slots.map((slot, at) => [slot, termOf(parts[at], nameOf, deeper(depth))])),
  );
}

/** For a finished rule: reduces a term with the values of its variables, and does a join that has all its parts. */
export function settled(node: Node): Node {
  const { content, parts } = node;
  if (content.kind === "term") {
    const open: Node[] = [];
    const nameOf = (own: Node): string => `?${open.includes(own) ? open.indexOf(own) : open.push(own) - 1}`;
    return termNode(reduced(termOf(node, nameOf)), (name) => open[Number(name.slice(1))]);
  }
  if (content.kind !== "tuple" && content.kind !== "set") return node;
  if (!content.isJoin) return collectionNode(content.kind, parts, false);
  if (parts.some((part) => part.content.kind === "variable" || ("isJoin" in part.content && part.content.isJoin)))
    return node;
  return collectionNode(
    content.kind,
    parts.flatMap((part) => (part.content.kind === content.kind ? part.parts : part)),
    false,
  );
}

/** It numbers variables as it meets them. */
export class Describer {
  private readonly names = new Map<Node, string>();
  private readonly entered = new Set<Node>();
  private count = 0;

  describe(own: Node): FeatureValue {
    const node = resolved(own);
    const { content } = node;
    if (++this.count > MOST_VALUES) beyondLimit(`a constituent has more than the limit of ${MOST_VALUES} values`);
    if (content.kind === "atom") return content.value;
    if (content.kind === "variable")
      return { kind: "variable", text: entryOf(this.names, node, () => `${content.prefix}${this.names.size + 1}`) };
    if (this.entered.has(node)) return { kind: "variable", text: "..." };
    deeper(this.entered.size);
    this.entered.add(node);
    const value = content.kind === "structure" ? this.structureOf(node) : this.compoundOf(node);
    this.entered.delete(node);
    return value;
  }

  structureOf(node: Node): Extract<FeatureValue, { kind: "structure" }> {
    const {
      [CATEGORY]: category,
      [SLASH]: slash,
      ...rest
    } = Object.fromEntries(featuresIn(node).map(([name, part]) => [name, this.describe(part)]));
    const features = slash ? { ...rest, "/": slash } : rest;
    const text = (category === undefined ? "" : formatFeature(category)) + formatFeatures(features);
    return { kind: "structure", text: text || "[]", ...(category !== undefined && { category }), features };
  }

  private compoundOf(node: Node): FeatureValue {
    const { content, parts } = node;
    if (content.kind !== "tuple" && content.kind !== "set") {
      const term = termOf(node, (part) => formatFeature(this.describe(part)));
      return { kind: "term", text: formatLogic(term), term };
    }
    const items = parts.map((part) => this.describe(part));
    const inner = items.map(formatFeature).join(content.isJoin ? "+" : ", ");
    return { kind: content.kind, text: content.kind === "set" ? `{${inner || "/"}}` : `(${inner})`, items };
  }
}
