// The trees of the editor's sentences, and their faults.

import type { Analysis, Failure, Parse, Tree } from "../src/index";
import { drawTree, formatFeatures, formatTree } from "../src/index";
import type { Fault, Focus, Parts, Picture } from "./protocol";
import { grammarOf, memo, parserOf, SENTENCE, sentencesOf } from "./reading";

const MOST_SENTENCES = 20;

export const analysisOf: (focus: Focus) => Analysis = memo(SENTENCE, (focus: Focus) =>
  parserOf(focus).analyze(focus.sentence),
);
const rankingOf = memo(SENTENCE, (focus: Focus) => ({ found: [] as Parse[], rest: analysisOf(focus).parses() }));

/** One tree with two meanings is two. */
const keyOf = (tree: Tree): string => drawTree(tree, { format: "latex" });

/** The trees up to the wanted one, and one more. */
function rankedParses(focus: Focus, first: Parse): Parse[] {
  const { found, rest } = rankingOf(focus);
  const { isLearned } = grammarOf(focus);
  // A learned model decodes its first tree, which need not be the lightest.
  if (found.length === 0 && isLearned) found.push(first);
  // Its list takes a while to begin, and it always has another tree.
  const wanted = isLearned && !focus.rank ? 1 : (focus.rank ?? 0) + 2;
  while (found.length < wanted) {
    const { done, value } = rest.next();
    if (done) break;
    if (!isLearned || keyOf(value.tree) !== keyOf(first.tree)) found.push(value);
  }
  return found;
}

function pictureOf(tree: Tree, dependencies: boolean): Picture {
  const [svg, latex] = (["svg", "latex"] as const).map((format) => drawTree(tree, { format, dependencies }));
  return { svg, latex, text: `${dependencies ? "The dependencies of " : ""}${formatTree(tree)}` };
}

function faultOf(
  { offset: from = 0, message }: Failure<"constraints">,
  { tokens }: Analysis,
  text: string,
  first: number,
): Fault {
  const [word] = /^\w+|^\S?/u.exec(text.slice(first + from)) as RegExpExecArray;
  const to = tokens.find(({ offset, mended }) => offset === from && !mended)?.endOffset ?? from + word.length;
  return { from: first + from, to: first + to, line: text.slice(0, first + from).split("\n").length, message };
}

export function treesOf(focus: Focus): Parts["tree"] {
  const { isLearned, hasDependencies } = grammarOf(focus);
  const all = sentencesOf(focus, focus.text);
  const at = all.findIndex(({ offset }) => offset === focus.offset);
  const skipped = Math.max(0, at + 1 - MOST_SENTENCES);
  const faults: Fault[] = [];
  const trees: Tree[] = [];
  const notes: string[] = [];
  let figures: Parts["tree"]["figures"];
  for (const { text, offset } of all.slice(skipped, skipped + MOST_SENTENCES)) {
    const analysis = offset === focus.offset ? analysisOf(focus) : parserOf(focus).analyze(text);
    const result = analysis.parse();
    const failures = result.failure ? [result.failure] : (result.errors ?? []);
    faults.push(...failures.map((failure) => faultOf(failure, analysis, focus.text, offset)));
    if (result.failure) continue;
    if (failures.length > 0) notes.push("This is the tree of the text as it could be mended.");
    if (offset !== focus.offset || failures.length > 0) {
      trees.push(result.tree);
      continue;
    }
    const found = rankedParses(focus, result);
    const rank = Math.min(focus.rank ?? 0, found.length - 1);
    const { tree, weight } = found[rank];
    trees.push(tree);
    figures = {
      weight,
      isProbability: !isLearned,
      rank,
      hasNext: rank + 1 < found.length || (isLearned && rank === 0),
    };
    if (tree.features) notes.push(tree.label + formatFeatures(tree.features));
    if (isLearned && rank > 0)
      notes.push(
        "Tree 1 is the one with the most phrases that are likely to be right, so it need not be the lightest. The others go by weight.",
      );
  }
  if (all.length > 1) notes.push(`The figures are those of sentence ${at + 1} of ${all.length}, which has the cursor.`);
  if (all.length > MOST_SENTENCES)
    notes.push(`Only ${MOST_SENTENCES} sentences are drawn, from number ${skipped + 1} on.`);
  const pictures = trees.map((tree) => ({
    phrases: pictureOf(tree, false),
    arcs: hasDependencies ? pictureOf(tree, true) : undefined,
  }));
  return { faults, pictures, notes, figures };
}
