// From a treebank to a grammar.

import { buildRules } from "../../grammar/build";
import { type Conventions, NO_CONVENTIONS } from "../../grammar/conventions";
import { Grammar } from "../../grammar/grammar";
import { type DraftRule, RuleList } from "../../grammar/rule-list";
import { usefulRules } from "../../grammar/rules";
import { withCounts } from "../../rewrite/rewrite";
import { withStart } from "../../rewrite/start";
import { addTo, entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";
import type { OptionShape } from "../../support/options";
import { checkOptions, FLAG, listOf, oneOf } from "../../support/options";
import { isLeaf, isTag, nodesOf, type Tree } from "../../tree/tree";
import { isRootLabel } from "../../treebank/read";
import { TreeStore } from "../../treebank/store";
import { strip } from "../../treebank/strip";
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
  /** Transforms to add to `plain`; or `number`, which pays only in a large treebank, and is not used unless asked for. */
  readonly with?: readonly Transform[];
  /** Transforms to leave out. */
  readonly without?: readonly Transform[];
  /** Keeps labels such as `NP-SBJ`. */
  readonly functionTags?: boolean;
}

export const INDUCE_OPTIONS: OptionShape<InduceOptions> = {
  plain: FLAG,
  with: listOf(oneOf(TRANSFORMS)),
  without: listOf(oneOf(TRANSFORMS)),
  functionTags: FLAG,
};

function chosenTransforms({ plain, with: added = [], without = [] }: InduceOptions): Transform[] {
  const isUsual = (name: Transform): boolean => !plain && name !== "number";
  return TRANSFORMS.filter((name) => (isUsual(name) || added.includes(name)) && !without.includes(name));
}

/** What must be known of the whole treebank before its first tree is annotated. */
export interface Survey {
  /** The trees that have words, stripped. */
  readonly trees: TreeStore;
  /** The treebank's own root if it has one, and else ROOT. */
  readonly root: string;
  readonly phraseLabels: ReadonlySet<string>;
}

export function underRoot(tree: Tree, label: string): Tree {
  return { ...tree, label, children: isRootLabel(tree.label) ? tree.children : [tree] };
}

export function survey(treebank: Iterable<Tree>, functionTags: boolean): Survey {
  const trees = new TreeStore();
  const tops = new Set<string>();
  const phraseLabels = new Set<string>();
  for (const whole of treebank) {
    const tree = strip(whole, functionTags);
    if (tree.children.length === 0) continue;
    trees.add(tree);
    tops.add(tree.label);
    for (const node of nodesOf(underRoot(tree, ""))) if (!isLeaf(node) && !isTag(node)) phraseLabels.add(node.label);
  }
  if (tops.size === 0) refuse("there is no tree with a word in it, so there is nothing to induce");
  const [first] = tops;
  const root = (tops.size === 1 && isRootLabel(first) && first) || "ROOT";
  return { trees, root, phraseLabels: phraseLabels.add(root) };
}

/** The Markov model must tell a tag from a phrase with the same label, or a tree would have two derivations. */
function tagsApart(phraseLabels: ReadonlySet<string>): Refinement {
  return { ofWord: (_, tag) => when(phraseLabels.has(tag), "tag") };
}

function countPhrases(phrases: readonly Occurrence[]): DraftRule[] {
  const counts = new Map<Occurrence, number>();
  for (const phrase of phrases) addTo(counts, phrase, 1);
  return Array.from(counts, ([{ category, children }, value]) => ({
    lhs: category.name,
    rhs: children.map(symbolOf),
    value,
  }));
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
  const table = withStart(buildRules(new RuleList(rules).view(), { reading: "count", repeats: true, conventions }), {
    start,
  });
  const useful = usefulRules(table);
  if (useful.length === table.lhs.length) return Grammar.of(table);
  const counts = new Float64Array(table.lhs.length);
  for (const rule of useful) counts[rule] = table.probability[rule];
  return Grammar.of(withCounts(table, counts));
}

/**
 * Estimates a grammar from trees, without their traces and, by default, their function tags. The grammar knows how to read unknown
 * words and how to undo its transforms, and `writeGrammar` stores that with it.
 */
export function induce(treebank: Iterable<Tree>, options: InduceOptions = {}): Grammar {
  checkOptions(options, INDUCE_OPTIONS);
  return induceThriftily(treebank, options, 1);
}

/** What is to get a rule or a hidden category of its own must be seen `thrift` times as often as usual. */
export function induceThriftily(treebank: Iterable<Tree>, options: InduceOptions, thrift: number): Grammar {
  const transforms = chosenTransforms(options);
  const hasClasses = transforms.includes("word-classes");
  const isMarkov = transforms.includes("markov");
  const { trees, root, phraseLabels } = survey(treebank, options.functionTags ?? false);
  const refinements = transforms
    .flatMap((name) => REFINEMENTS[name as RefinementName] ?? [])
    .concat(isMarkov ? tagsApart(phraseLabels) : []);
  const annotator = new Annotator(root, refinements, refinements.length === 0);
  const [tags, phrases]: Occurrence[][] = [[], []];
  for (const tree of trees) {
    for (const found of annotator.occurrences(underRoot(tree, root)))
      (found.category.kind.type === "tag" ? tags : phrases).push(found);
  }
  const lexicon = hasClasses && tags.length > 0 ? smoothLexicon(tags, annotator, thrift) : countWords(tags);
  const rules: DraftRule[] = isMarkov
    ? markovRules(phrases, new Set(lexicon.keys()), annotator, thrift)
    : countPhrases(phrases);
  for (const [{ name }, words] of lexicon) {
    for (const [word, value] of words) rules.push({ lhs: name, rhs: [{ word }], value });
  }
  return grammarOf(rules, annotator.root.name, {
    ...NO_CONVENTIONS,
    labels: refinements.length > 0 ? "induced" : undefined,
    unknownWords: hasClasses ? "induced" : undefined,
  });
}
