// The trees to learn from, and those to choose by.

import { withStraightQuotes } from "../../grammar/word-classes";
import type { Problem } from "../../support/errors";
import { quote, refuse } from "../../support/errors";
import { plural } from "../../support/strings";
import type { Leaf, Tree } from "../../tree/tree";
import { foldTree, isLeaf, nodesOf } from "../../tree/tree";
import { TreeStore } from "../../treebank/store";
import { strip } from "../../treebank/strip";
import { survey, underRoot } from "../induce/induce";

/** Without development trees, one in this many is held out. */
const HELD_OUT = 20;
/** More of them would cost time and change no choice. */
const MOST_DEVELOPMENT = 500;
/** With fewer, choices would follow chance. */
const LEAST_DEVELOPMENT = 10;
/** Below this many words, a learned model has little over an induced grammar. */
const FEW_WORDS = 10_000;
/** The work for a sentence grows with the square of its length. */
const LONGEST = 150;

/** All trees are stripped, and stand under `root`. */
export interface Corpus {
  readonly root: string;
  /** For the grammar. */
  readonly trees: TreeStore;
  /** For the span model. */
  readonly short: TreeStore;
  readonly wordCount: number;
  /** Empty if there are too few. */
  readonly dev: readonly Tree[];
}

function labelsIn(trees: Iterable<Tree>): Set<string> {
  const labels = new Set<string>();
  for (const tree of trees) for (const node of nodesOf(tree)) if (!isLeaf(node)) labels.add(node.label);
  return labels;
}

function straightened(tree: Tree): Tree {
  return foldTree<Tree | Leaf>(tree, {
    leaf: (leaf) => ({ ...leaf, word: withStraightQuotes(leaf.word) }),
    node: (node, children) => ({ ...node, children }),
  }) as Tree;
}

function evenSample<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]);
}

export function corpusOf(
  treebank: Iterable<Tree>,
  given: Iterable<Tree> | undefined,
  functionTags: boolean,
  onNote: (note: Problem) => void,
): Corpus {
  const { trees: all, root } = survey(treebank, functionTags);
  const note = (message: string): void => onNote({ message });
  const held = Array.from(given ?? [], (tree) => underRoot(strip(tree, functionTags), root));
  const holdsOut = !given && all.size >= HELD_OUT * LEAST_DEVELOPMENT;
  const period = Math.max(HELD_OUT, Math.ceil(all.size / MOST_DEVELOPMENT));
  const trees = new TreeStore();
  const short = new TreeStore();
  let words = 0;
  for (let at = 0; at < all.size; at++) {
    const tree = straightened(underRoot(all.get(at), root));
    if (holdsOut && at % period === period - 1) held.push(tree);
    else {
      trees.add(tree);
      if (tree.end <= LONGEST) short.add(tree);
      words += tree.end;
    }
  }
  const tooLong = `over ${LONGEST} words`;
  if (short.size === 0)
    refuse(`every tree has ${tooLong}, which is too long to learn from; give a tree for each sentence`);
  if (short.size < trees.size)
    note(`only the grammar learns from the ${plural(trees.size - short.size, "tree")} of ${tooLong}`);
  if (words < FEW_WORDS)
    note(`the treebank is small, at ${plural(words, "word")}; a good model takes ${FEW_WORDS} or more`);
  const usable = held.filter(({ end }) => end > 0 && end <= LONGEST);
  if (usable.length < LEAST_DEVELOPMENT) {
    note(`there are too few development trees to choose by, so the last epoch and the usual settings are kept`);
    return { root, trees, short, wordCount: words, dev: [] };
  }
  const known = labelsIn(trees);
  const unseen = given ? [...labelsIn(usable)].filter((label) => !known.has(label)) : [];
  if (unseen.length > 0) {
    const listed = unseen.slice(0, 8).map(quote).join(", ") + (unseen.length > 8 ? ", ..." : "");
    note(
      `the development trees have ${plural(unseen.length, "label")} that no training tree has, and no parse will: ${listed}`,
    );
  }
  return { root, trees, short, wordCount: words, dev: evenSample(usable, MOST_DEVELOPMENT) };
}
