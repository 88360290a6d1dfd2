// From a treebank to a grammar.

import { buildTable, withCounts } from "../../grammar/build";
import { type Conventions, NO_CONVENTIONS } from "../../grammar/conventions";
import { Grammar } from "../../grammar/grammar";
import { type DraftRule, RuleList } from "../../grammar/rule-list";
import { usefulRules } from "../../grammar/rules";
import { requireChoice, requireOptions } from "../../support/check-options";
import { addTo, entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";
import { isRootLabel } from "../../tree/read";
import { isLeaf, isTag, nodesOf, type Tree } from "../../tree/tree";
import { stripTree } from "../../treebank/strip";
import { Annotator, type Occurrence, symbolOf } from "./annotator";
import { markovRules } from "./markov";
import { REFINEMENTS, type Refinement, type RefinementName, type Transform, when } from "./refinements";
import { type Entries, smoothLexicon, wordOf } from "./smooth-lexicon";

/** All transforms, the general ones first. */
export const TRANSFORMS: readonly Transform[] = Object.freeze([
  "word-classes",
  "markov",
  ...(Object.keys(REFINEMENTS) as RefinementName[]),
]);

/** How to induce a grammar. */
export interface InduceOptions {
  /** Starts from no transform, in place of all: the rules as they stand, at their relative frequencies. */
  readonly plain?: boolean;
  /** Transforms to add to `plain`. */
  readonly with?: readonly Transform[];
  /** Transforms to leave out. */
  readonly without?: readonly Transform[];
}

function chosenTransforms({ plain, with: added = [], without = [] }: InduceOptions): Transform[] {
  for (const name of [...added, ...without]) requireChoice("a transform", name, TRANSFORMS);
  return TRANSFORMS.filter((name) => (!plain || added.includes(name)) && !without.includes(name));
}

/** The trees that have words, stripped, under one root: the treebank's own if it has one, and else ROOT. */
function underOneRoot(treebank: Iterable<Tree>): Tree[] {
  const trees = Array.from(treebank, stripTree).filter(({ children }) => children.length > 0);
  if (trees.length === 0) refuse("there is no tree with a word in it, so there is nothing to induce");
  const [{ label: first }] = trees;
  const label = (isRootLabel(first) && trees.every((tree) => tree.label === first) && first) || "ROOT";
  return trees.map((tree) => ({ ...tree, label, children: isRootLabel(tree.label) ? tree.children : [tree] }));
}

/** The Markov model must tell a tag from a phrase with the same label, or a tree would have two derivations. */
function tagsApart(trees: readonly Tree[]): Refinement {
  const phraseLabels = new Set<string>();
  for (const tree of trees) {
    for (const node of nodesOf(tree)) if (!isLeaf(node) && !isTag(node)) phraseLabels.add(node.label);
  }
  return { ofWord: (_, tag) => when(phraseLabels.has(tag), "tag") };
}

function countWords(tags: readonly Occurrence[]): Entries {
  const entries: Entries = new Map();
  for (const tag of tags) {
    const words = entryOf(entries, tag.category, () => new Map<string, number>());
    addTo(words, wordOf(tag), 1);
  }
  return entries;
}

/** Normalises the rules that some tree can use, so that no probability is lost to the others. */
function grammarOf(rules: readonly DraftRule[], start: string, conventions: Conventions): Grammar {
  const table = buildTable(new RuleList(rules).view(), { start, reading: "count", repeats: true, conventions });
  const useful = usefulRules(table);
  if (useful.length === table.lhs.length) return Grammar.of(table);
  const counts = new Float64Array(table.lhs.length);
  for (const rule of useful) counts[rule] = table.probability[rule];
  return Grammar.of(withCounts(table, counts));
}

/**
 * Estimates a grammar from trees, whose traces and function tags are ignored. The grammar knows how to read unknown
 * words and how to undo its transforms, and `writeGrammar` stores that with it.
 */
export function induce(treebank: Iterable<Tree>, options: InduceOptions = {}): Grammar {
  requireOptions(options, ["plain", "with", "without"]);
  const transforms = chosenTransforms(options);
  const [hasClasses, isMarkov] = [transforms.includes("word-classes"), transforms.includes("markov")];
  const trees = underOneRoot(treebank);
  const refinements = transforms
    .flatMap((name) => REFINEMENTS[name as RefinementName] ?? [])
    .concat(isMarkov ? tagsApart(trees) : []);
  const annotator = new Annotator(trees[0].label, refinements, refinements.length === 0);
  const occurrences = trees.flatMap((tree) => annotator.occurrences(tree));
  const [tags, phrases] = ["tag", "phrase"].map((type) =>
    occurrences.filter(({ category }) => category.kind.type === type),
  );
  const lexicon = hasClasses && tags.length > 0 ? smoothLexicon(tags, annotator) : countWords(tags);
  const rules: DraftRule[] = isMarkov
    ? markovRules(phrases, new Set(lexicon.keys()), annotator)
    : phrases.map(({ category, children }) => ({ lhs: category.name, rhs: children.map(symbolOf), value: 1 }));
  for (const [{ name }, words] of lexicon) {
    for (const [word, value] of words) rules.push({ lhs: name, rhs: [{ word }], value });
  }
  return grammarOf(rules, annotator.root.name, {
    ...NO_CONVENTIONS,
    labels: refinements.length > 0 ? "induced" : undefined,
    unknownWords: hasClasses ? "induced" : undefined,
  });
}
