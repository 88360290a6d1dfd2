// Feature structures as graphs, and their unification. Two features share a value by leading to one node.
//
// To unify two nodes is to *forward* them to one. That is undone once the result has been copied out, so no graph ever changes
// for good, and a failure costs no copying (after Tomabechi 1991).

import type { FeatureValue, Term } from "../../tree/features";
import { beyondLimit } from "../terms";

/** Each walk over a graph calls itself. */
const MOST_DEPTH = 400;

export type Atom = Exclude<FeatureValue, object>;

export type Content =
  /** `prefix` is how the variable is printed, but for a number. */
  | { readonly kind: "variable"; readonly prefix: string }
  /** The names are sorted, and each has one part. */
  | { readonly kind: "structure"; readonly names: readonly string[] }
  /** The rest unify only with the same `key`, and then part by part. */
  | { readonly kind: "atom"; readonly key: string; readonly value: Atom }
  /** Its parts are the values of the `slots`, which are its variables. */
  | { readonly kind: "term"; readonly key: string; readonly term: Term; readonly slots: readonly string[] }
  /** Under `isJoin`, parts of the same kind are to be spliced in. */
  | { readonly kind: "tuple" | "set"; readonly key: string; readonly isJoin: boolean };

export class Node {
  forward?: Node = undefined;

  constructor(
    readonly content: Content,
    readonly parts: readonly Node[] = [],
  ) {}
}

/** As in Python, `+F` and `F=1` are the same. */
export function atomOf(value: Atom): Node {
  return new Node({ kind: "atom", key: JSON.stringify(typeof value === "boolean" ? Number(value) : value), value });
}

export function structureOf(features: Iterable<readonly [string, Node]>): Node {
  const sorted = [...features].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Node(
    { kind: "structure", names: sorted.map(([name]) => name) },
    sorted.map(([, node]) => node),
  );
}

export function featuresIn({ content, parts }: Node): [string, Node][] {
  return content.kind === "structure" ? content.names.map((name, at) => [name, parts[at]]) : [];
}

export function resolved(node: Node): Node {
  let end = node;
  while (end.forward) end = end.forward;
  return end;
}

export function deeper(depth: number): number {
  return depth < MOST_DEPTH ? depth + 1 : beyondLimit(`features are nested deeper than the limit of ${MOST_DEPTH}`);
}

export class Unifier {
  /** After a failure: the two nodes that differ, and the features that lead to them, the innermost first. */
  differing: readonly Node[] = [];
  readonly path: string[] = [];
  private readonly forwarded: Node[] = [];

  /** Whatever `work` forwards is as it was afterwards. */
  static run<Result>(work: (unifier: Unifier) => Result): Result {
    const unifier = new Unifier();
    try {
      return work(unifier);
    } finally {
      for (const node of unifier.forwarded) node.forward = undefined;
    }
  }

  bind(node: Node, value: Node): true {
    node.forward = value;
    this.forwarded.push(node);
    return true;
  }

  unify(first: Node, second: Node, depth = 0): boolean {
    const a = resolved(first);
    const b = resolved(second);
    if (a === b) return true;
    if (a.content.kind === "variable") return this.bind(a, b);
    if (b.content.kind === "variable") return this.bind(b, a);
    if (a.content.kind === "structure" && b.content.kind === "structure")
      return this.merge(a, a.content.names, b, b.content.names, deeper(depth));
    if (a.content.kind === "structure" || b.content.kind === "structure" || a.content.key !== b.content.key) {
      this.differing = [a, b];
      return false;
    }
    for (let at = 0; at < a.parts.length; at++) if (!this.unify(a.parts[at], b.parts[at], deeper(depth))) return false;
    return true;
  }

  /** Both are forwarded before their parts are unified, so that a cycle ends. */
  private merge(a: Node, ofA: readonly string[], b: Node, ofB: readonly string[], depth: number): boolean {
    const names: string[] = [];
    const parts: Node[] = [];
    const shared: number[] = [];
    for (let i = 0, j = 0; i < ofA.length || j < ofB.length; ) {
      if (ofA[i] === ofB[j]) shared.push(i, j++);
      const isOfA = j === ofB.length || ofA[i] < ofB[j];
      names.push(isOfA ? ofA[i] : ofB[j]);
      parts.push(isOfA ? a.parts[i++] : b.parts[j++]);
    }
    const merged = new Node({ kind: "structure", names }, parts);
    this.bind(a, merged);
    this.bind(b, merged);
    for (let at = 0; at < shared.length; at += 2) {
      if (this.unify(a.parts[shared[at]], b.parts[shared[at + 1]], depth)) continue;
      this.path.push(ofA[shared[at]]);
      return false;
    }
    return true;
  }
}

/** New nodes, as the forwards have them. `settle` may put another node in the place of one whose parts are copied. */
export function copied(roots: readonly Node[], settle?: (node: Node) => Node): Node[] {
  const copies = new Map<Node, Node>();
  const copy = (own: Node, depth: number): Node => {
    const node = resolved(own);
    const known = node.content.kind === "atom" ? node : copies.get(node);
    if (known) return known;
    const parts: Node[] = [];
    const fresh = new Node(node.content, parts);
    copies.set(node, fresh);
    for (const part of node.parts) parts.push(copy(part, deeper(depth)));
    if (settle) copies.set(node, settle(fresh));
    return copies.get(node) as Node;
  };
  return roots.map((root) => copy(root, 0));
}

/** The same for graphs of the same shape. */
export function keyOf(roots: readonly Node[]): string {
  const numbers = new Map<Node, number>();
  const key = (own: Node, depth: number): string => {
    const node = resolved(own);
    const { content, parts } = node;
    if (content.kind === "atom") return content.key;
    const known = numbers.get(node);
    if (known !== undefined) return `#${known}`;
    numbers.set(node, numbers.size);
    if (content.kind === "variable") return "?";
    const keys = parts.map((part) => key(part, deeper(depth)));
    return `[${content.kind === "structure" ? content.names.join(" ") : content.key}=${keys.join()}]`;
  };
  return roots.map((root) => key(root, 0)).join();
}
