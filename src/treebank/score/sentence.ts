// Scores one parse against its gold tree: as EVALB does, or without its traps.

import type { TaggedWord } from "../../tree/tagged-words";
import { taggedWords } from "../../tree/tagged-words";
import type { Tree } from "../../tree/tree";
import { TRACE_TAG } from "../dialects";
import { isRootLabel } from "../read";
import { strip } from "../strip";
import type { Bracket } from "./brackets";
import { bracketsOf, countCrossing, matchBrackets } from "./brackets";
import { areEqual, type Parameters } from "./parameters";

/** The counts of one sentence. */
export interface SentenceScore {
  /** `error` and `skipped` sentences are in no total. A `failed` one has no usable parse, and costs recall. */
  readonly status: "valid" | "error" | "skipped" | "failed";
  /** What is wrong, if the two trees have different words. */
  readonly mismatch?: string;
  /** The number of gold words, punctuation included. */
  readonly length: number;
  readonly goldBrackets: number;
  readonly testBrackets: number;
  readonly matched: number;
  readonly matchedUnlabelled: number;
  readonly crossing: number;
  /** The number of words whose tags are scored. */
  readonly words: number;
  readonly rightTags: number;
}

/** The counts, and the brackets that they count. */
export interface Comparison {
  readonly score: SentenceScore;
  readonly brackets: Readonly<Record<"gold" | "test" | "matched", readonly Bracket[]>>;
}

/** One of the two trees, and which of its words count. */
interface Side {
  readonly tree?: Tree;
  readonly words: readonly TaggedWord[];
  readonly isKept: boolean[];
}

function sideOf(tree: Tree | undefined, { deleted }: Parameters): Side {
  const words = taggedWords(tree);
  return { tree, words, isKept: words.map(({ tag }) => !deleted.has(tag)) };
}

function keptWords({ words, isKept }: Side): TaggedWord[] {
  return words.filter((_, at) => isKept[at]);
}

/** In EVALB's words. */
function mismatchOf(gold: Side, test: Side, { equalWords }: Parameters): string | undefined {
  const wanted = keptWords(gold);
  const found = keptWords(test);
  if (wanted.length !== found.length) return `Length unmatch (${wanted.length}|${found.length})`;
  const at = wanted.findIndex(({ word }, index) => !areEqual(word, found[index].word, equalWords));
  return at < 0 ? undefined : `Words unmatch (${wanted[at].word}|${found[at].word})`;
}

/**
 * QUOTE_LABEL: a quotation mark that one tree's tag deletes, and the other's keeps, is kept in both. EVALB pairs two marks
 * if as many words are kept before each.
 */
function restoreQuotes(gold: Side, test: Side, { quoteTags }: Parameters): void {
  const [wanted, found] = [gold, test].map((side) => {
    let kept = 0;
    return side.words.flatMap(({ word, tag }, at) => {
      const place = side.isKept[at] ? kept++ : kept;
      return quoteTags.has(tag) && /^['"/]$/.test(word) ? [{ side, at, place, wasKept: side.isKept[at] }] : [];
    });
  });
  for (const mine of found) {
    const { place } = mine;
    for (const theirs of wanted) {
      if (place !== theirs.place || mine.wasKept === theirs.wasKept) continue;
      const [lost, later] = mine.wasKept ? [theirs, wanted] : [mine, found];
      lost.side.isKept[lost.at] = true;
      for (const mark of later) if (mark.at >= lost.at) mark.place++;
    }
  }
}

/** The gold tags decide what is punctuation, wherever the parse has all the gold tree's words. */
function followGoldTags(gold: Side, test: Side): void {
  const [wanted, found] = [gold, test].map(({ words }) =>
    [...words.keys()].filter((at) => words[at].tag !== TRACE_TAG),
  );
  if (wanted.length === found.length)
    for (const [word, at] of found.entries()) test.isKept[at] = gold.isKept[wanted[word]];
}

function compare(
  [gold, test]: readonly [Side, Side],
  outcome: Pick<SentenceScore, "status" | "mismatch">,
  parameters: Parameters,
  scoresRoot: boolean,
): Comparison {
  const { deleted, deletedForLength, equalLabels, isLabelled } = parameters;
  const sameLabel = (first: string, second: string): boolean => areEqual(first, second, equalLabels);
  const deletedLabels = [...deleted];
  const scored = ({ tree, isKept }: Side): Bracket[] =>
    (tree ? bracketsOf(tree, isKept, parameters.functionTags ?? false) : []).filter(
      ({ label }, at) =>
        (scoresRoot || at > 0 || !isRootLabel(label)) && !deletedLabels.some((other) => sameLabel(label, other)),
    );
  const [countsGold, countsTest] = [/valid|failed/.test(outcome.status), outcome.status === "valid"];
  const wanted = countsGold ? scored(gold) : [];
  const found = countsTest ? scored(test) : [];
  const goldWords = countsGold ? keptWords(gold) : [];
  const testWords = countsTest ? keptWords(test) : [];
  const unlabelled = matchBrackets(wanted, found, () => true);
  const matched = isLabelled ? matchBrackets(wanted, found, sameLabel) : unlabelled;
  return {
    brackets: { gold: wanted, test: found, matched },
    score: {
      ...outcome,
      length: gold.words.filter(({ tag }) => !deletedForLength.has(tag)).length,
      goldBrackets: wanted.length,
      testBrackets: found.length,
      matched: matched.length,
      matchedUnlabelled: unlabelled.length,
      crossing: countCrossing(wanted, found, goldWords.length),
      words: goldWords.length,
      rightTags: testWords.filter(({ tag }, at) => sameLabel(goldWords[at].tag, tag)).length,
    },
  };
}

export function compareAsEvalb(
  goldTree: Tree | undefined,
  testTree: Tree | undefined,
  parameters: Parameters,
): Comparison {
  const gold = sideOf(goldTree, parameters);
  const test = sideOf(testTree, parameters);
  if (!test.isKept.includes(true)) return compare([gold, test], { status: "skipped" }, parameters, true);
  if (keptWords(gold).length !== keptWords(test).length) restoreQuotes(gold, test, parameters);
  const mismatch = mismatchOf(gold, test, parameters);
  return compare([gold, test], { status: mismatch ? "error" : "valid", mismatch }, parameters, true);
}

export function compareFairly(
  goldTree: Tree | undefined,
  testTree: Tree | undefined,
  parameters: Parameters,
): Comparison {
  const [gold, test] = [goldTree, testTree].map((tree) =>
    sideOf(tree?.notation ? strip(tree, true) : tree, parameters),
  );
  if (!gold.isKept.includes(true)) return compare([gold, test], { status: "skipped" }, parameters, false);
  if (test.words.length === 0) return compare([gold, test], { status: "failed" }, parameters, false);
  followGoldTags(gold, test);
  const mismatch = mismatchOf(gold, test, parameters);
  return compare([gold, test], { status: mismatch ? "failed" : "valid", mismatch }, parameters, false);
}
