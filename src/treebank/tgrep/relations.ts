// The relations of TGrep2 (Rohde 2005) and Tregex's for heads, over a tree whose nodes know their neighbours.
import { isLeaf, type Leaf, requireNode, type Tree } from "../../tree/tree";

export interface Node {
  readonly source: Tree | Leaf;
  /** Its label or word. */
  readonly name: string;
  readonly parent?: Node;
  /** Among its sisters. */
  readonly index: number;
  readonly children: Node[];
  /** The highest node that begins where this one ends, and the highest that ends where it begins. */
  after?: Node;
  before?: Node;
}

/** Each node before its children. */
export function linkedNodes(tree: Tree): Node[] {
  requireNode(tree);
  const nodes: Node[] = [];
  const waiting: Node[] = [{ source: tree, name: tree.label, index: 0, children: [] }];
  for (let parent = waiting.pop(); parent; parent = waiting.pop()) {
    nodes.push(parent);
    const { source, children } = parent;
    for (const child of isLeaf(source) ? [] : source.children) {
      const name = isLeaf(child) ? child.word : child.label;
      children.push({ source: child, name, parent, index: children.length, children: [] });
    }
    for (const child of children.toReversed()) {
      child.before = children[child.index - 1] ?? parent.before;
      child.after = children[child.index + 1] ?? parent.after;
      waiting.push(child);
    }
  }
  return nodes;
}

type Move = (node: Node, all: readonly Node[]) => readonly Node[];

/** A node is related to those that `first` leads to, and to all that `onward` leads to from them, however often. */
export interface Relation {
  readonly first: Move;
  readonly onward?: Move;
}

const present = (...nodes: (Node | undefined)[]): Node[] => nodes.filter((node) => node !== undefined);
const children: Move = (node) => node.children;
const parent: Move = (node) => present(node.parent);
const onlyChild: Move = (node) => (node.children.length === 1 ? node.children : []);
const parentOfOnly: Move = (node) => (node.parent?.children.length === 1 ? [node.parent] : []);

/** Children count from 1, or back from -1. */
function child(number: number): Move {
  return (node) => present(node.children.at(number > 0 ? number - 1 : number));
}

function parentOfChild(number: number): Move {
  return (node, all) => (node.parent && child(number)(node.parent, all)[0] === node ? [node.parent] : []);
}

function sister(offset: number): Move {
  return (node) => present(node.parent?.children[node.index + offset]);
}

const headChild: Move = ({ source, children }) =>
  isLeaf(source) || source.head === undefined ? [] : [children[source.head]];
const parentOfHead: Move = (node, all) => (node.parent && headChild(node.parent, all)[0] === node ? [node.parent] : []);

const once = (first: Move): Relation => ({ first });
const repeated = (move: Move): Relation => ({ first: move, onward: move });

export const RELATIONS: Readonly<Record<string, Relation>> = {
  "<": once(children),
  ">": once(parent),
  "<,": once(child(1)),
  ">,": once(parentOfChild(1)),
  "<-": once(child(-1)),
  ">-": once(parentOfChild(-1)),
  "<:": once(onlyChild),
  ">:": once(parentOfOnly),
  "<<": repeated(children),
  ">>": repeated(parent),
  "<<,": repeated(child(1)),
  ">>,": repeated(parentOfChild(1)),
  "<<-": repeated(child(-1)),
  ">>-": repeated(parentOfChild(-1)),
  "<<:": repeated(onlyChild),
  ">>:": repeated(parentOfOnly),
  "<#": once(headChild),
  ">#": once(parentOfHead),
  "<<#": repeated(headChild),
  ">>#": repeated(parentOfHead),
  ".": { first: (node) => present(node.after), onward: child(1) },
  ",": { first: (node) => present(node.before), onward: child(-1) },
  "..": { first: (node) => present(node.after), onward: (node) => present(node.children[0] ?? node.after) },
  ",,": { first: (node) => present(node.before), onward: (node) => present(node.children.at(-1) ?? node.before) },
  $: once((node) => node.parent?.children.filter((other) => other !== node) ?? []),
  "$.": once(sister(1)),
  "$,": once(sister(-1)),
  "$..": repeated(sister(1)),
  "$,,": repeated(sister(-1)),
  "=": once((node) => [node]),
  "~": once((node, all) => all.filter(({ name }) => name === node.name)),
};

/** Joins the segments of a pattern. */
export const ANYWHERE: Relation = once((_, all) => all);

/** `<2` or `>-2`. */
export function numberedRelation(arrow: string, number: number): Relation {
  return once(arrow === "<" ? child(number) : parentOfChild(number));
}
