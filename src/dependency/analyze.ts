// Reads dependencies off a tree, from the words up. Three things are decided in each phrase: which child is its head, on which
// sister each other child depends, and by what relation. The head word of a child then depends on that of its sister.
//
//     (NP (NNS cats) (CC and) (NNS dogs))     head: cats      dogs depends on cats, by conj      and on dogs, by cc
//
// A table of head rules would hang `and` on `cats`, and loses eight points of attachment so.

import type { Leaf, Tree } from "../tree/tree";
import { categoryOf, foldTree, isLeaf, isTag } from "../tree/tree";
import type { Part, Word } from "./features";
import { headFeatures, plainWord, relationFeatures, sisterFeatures, uposFeatures } from "./features";

/** Makes the decisions. In training it is also told the right answer, where the tree allows that. */
export interface DependencyJudge {
  /** Gives the index of one of the options, each of which is a list of features. */
  choose(task: "head" | "sister", options: readonly (readonly string[])[], right?: number): number;
  name(task: "relation" | "upos", features: readonly string[], right?: string): string;
}

/** A child may depend on the head, or on a sister that is at most so far away. */
const REACH = 6;

/** All parts, each before its children; and all words. A label counts without its function tags. */
function partsOf(tree: Tree): { parts: Map<Tree | Leaf, Part>; words: Word[] } {
  const parts = new Map<Tree | Leaf, Part>();
  const words: Word[] = [];
  const waiting: { node: Tree | Leaf; parent?: Part }[] = [{ node: tree }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, parent } = next;
    if (!isLeaf(node) && node.start === node.end) continue;
    const label = isLeaf(node) ? "" : categoryOf(node.label);
    const leaf = isLeaf(node) ? node : isTag(node) && (node.children[0] as Leaf);
    if (leaf) words.push({ position: words.length, text: plainWord(leaf.word), tag: label, dependents: [] });
    const part: Part = { label, parent, children: [], head: words[words.length - 1] };
    parts.set(node, part);
    parent?.children.push(part);
    if (!leaf) for (const child of (node as Tree).children.toReversed()) waiting.push({ node: child, parent: part });
  }
  return { parts, words };
}

/** The child whose head word hangs on no other child's, and on which most others do. */
function rightHead({ children }: Part, gold: readonly Leaf[]): number {
  const governors = children.map(({ head }) => gold[head.position].governor);
  const heads = children.map(({ head }) => head.position);
  const rank = (at: number): number =>
    governors.filter((governor) => governor === heads[at]).length -
    (heads.includes(governors[at] as number) ? children.length : 0) -
    (gold[heads[at]].relation === "punct" ? 0.5 : 0);
  return heads.reduce((best, _, at) => (rank(at) > rank(best) ? at : best), 0);
}

function analyzePhrase(phrase: Part, judge: DependencyJudge, gold: readonly Leaf[] | undefined): void {
  const { children } = phrase;
  const places = [...children.keys()];
  // A trace is the head only of a phrase that has no word.
  const spoken = places.filter((at) => children[at].head.tag !== "-NONE-");
  const options = spoken.length > 1 && spoken.map((at) => headFeatures(phrase, at));
  const head = spoken[options ? judge.choose("head", options, gold && rightHead(phrase, gold)) : 0] ?? 0;
  phrase.head = children[head].head;
  const goldOf = (at: number): Leaf | undefined => gold?.[children[at].head.position];
  const isRight = (at: number, to: number): boolean => goldOf(at)?.governor === children[to].head.position;
  const sisters = new Map<number, number>();
  const leadsTo = (from: number, at: number): boolean => {
    let end = from;
    while (sisters.has(end)) end = sisters.get(end) as number;
    return end === at;
  };
  for (const at of places) {
    if (at === head) continue;
    const near = places.slice(Math.max(0, at - REACH), at + REACH + 1).filter((to) => to !== head && !leadsTo(to, at));
    const candidates = [head, ...near];
    const right = candidates.findIndex((to) => isRight(at, to));
    const features = near.length > 0 && candidates.map((to) => sisterFeatures(phrase, at, to, head));
    sisters.set(at, features ? candidates[judge.choose("sister", features, right < 0 ? undefined : right)] : head);
  }
  // Those that hang on another sister come first, as their relations tell of that one's.
  for (const [at, to] of [...sisters].sort((a, b) => Number(a[1] === head) - Number(b[1] === head))) {
    const word = children[at].head;
    word.relation = judge.name(
      "relation",
      relationFeatures(phrase, at, to),
      isRight(at, to) ? goldOf(at)?.relation : undefined,
    );
    word.governor = children[to].head;
    word.governor.dependents.push(word);
  }
}

/** The tree with its heads and dependencies. `gold` has the right ones, by word, for a judge that learns. */
export function analyzeTree(tree: Tree, judge: DependencyJudge, gold?: readonly Leaf[]): Tree {
  const { parts, words } = partsOf(tree);
  for (const part of [...parts.values()].reverse()) if (part.children.length > 0) analyzePhrase(part, judge, gold);
  for (const word of words) word.relation ??= "root";
  let position = 0;
  return foldTree<Tree | Leaf>(tree, {
    leaf(leaf) {
      const word = words[position++];
      const upos = judge.name("upos", uposFeatures(word), gold?.[word.position].upos);
      const { governor: _, ...rest } = leaf;
      return {
        ...rest,
        ...(word.governor && { governor: tree.start + word.governor.position }),
        // Universal Dependencies allows punctuation no other.
        relation: upos === "PUNCT" && word.governor ? "punct" : word.relation,
        upos,
      };
    },
    node(node, children) {
      const own = parts.get(node)?.head;
      const head = own && children.findIndex(({ end }) => end > tree.start + own.position);
      return { ...node, children, ...(head !== undefined && { head }) };
    },
  }) as Tree;
}
