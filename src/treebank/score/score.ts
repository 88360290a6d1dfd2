// Scores a corpus.

import { entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";
import { CONTENT, checkOptions, FLAG, TEXT } from "../../support/options";
import type { Tree } from "../../tree/tree";
import { COLLINS, type Parameters, readParameters } from "./parameters";
import { type Comparison, compareAsEvalb, compareFairly, type SentenceScore } from "./sentence";

/** In percent, from counts that are summed over the sentences. A rate of nothing is 0. */
export interface Rates {
  readonly recall: number;
  readonly precision: number;
  readonly f1: number;
}

/** How well the brackets of one label were found. */
export interface LabelScore extends Rates {
  readonly label: string;
  readonly goldBrackets: number;
  readonly testBrackets: number;
  readonly matched: number;
}

/** The scores of a set of sentences. All but the counts and `averageCrossing` are in percent. */
export interface ScoreSummary extends Rates {
  readonly unlabelled: Rates;
  /** Sentences whose brackets are all right. */
  readonly exactMatch: number;
  readonly averageCrossing: number;
  readonly noCrossing: number;
  readonly twoOrLessCrossing: number;
  readonly tagging: number;
  /** The number of sentences, and of those with each status but `valid`. */
  readonly sentences: number;
  readonly errors: number;
  readonly skipped: number;
  readonly failed: number;
}

/** How well parses match gold trees. */
export interface Score extends ScoreSummary {
  /** For the sentences of at most `cutoff` words. */
  readonly short: ScoreSummary & { readonly cutoff: number };
  /** The most frequent label first. */
  readonly byLabel: readonly LabelScore[];
  readonly bySentence: readonly SentenceScore[];
}

/** How to score. */
export interface ScoreOptions {
  /** The content of an EVALB parameter file. With it, trees are scored just as EVALB scores them. */
  readonly params?: string | Uint8Array;
  /** That file's name, for messages. */
  readonly paramsFile?: string;
  /** Counts `NP-SBJ` and `NP` as different labels. */
  readonly functionTags?: boolean;
}

export function percent(part: number, whole: number): number {
  return whole > 0 ? (100 * part) / whole : 0;
}

export function ratesOf(matched: number, gold: number, test: number): Rates {
  const recall = percent(matched, gold);
  const precision = percent(matched, test);
  return { recall, precision, f1: matched > 0 ? (2 * precision * recall) / (precision + recall) : 0 };
}

export function totalOf(
  scores: readonly SentenceScore[],
  count: Exclude<keyof SentenceScore, "status" | "mismatch">,
): number {
  return scores.reduce((sum, score) => sum + score[count], 0);
}

function summaryOf(scores: readonly SentenceScore[]): ScoreSummary {
  const having = (status: SentenceScore["status"]): SentenceScore[] => scores.filter((own) => own.status === status);
  const valid = having("valid");
  const failed = having("failed").length;
  const gold = totalOf(scores, "goldBrackets");
  const test = totalOf(scores, "testBrackets");
  const exact = valid.filter((own) => own.matched === own.goldBrackets && own.matched === own.testBrackets);
  return {
    ...ratesOf(totalOf(scores, "matched"), gold, test),
    unlabelled: ratesOf(totalOf(scores, "matchedUnlabelled"), gold, test),
    exactMatch: percent(exact.length, valid.length + failed),
    averageCrossing: totalOf(valid, "crossing") / (valid.length || 1),
    noCrossing: percent(valid.filter(({ crossing }) => crossing === 0).length, valid.length),
    twoOrLessCrossing: percent(valid.filter(({ crossing }) => crossing <= 2).length, valid.length),
    tagging: percent(totalOf(scores, "rightTags"), totalOf(scores, "words")),
    sentences: scores.length,
    errors: having("error").length,
    skipped: having("skipped").length,
    failed,
  };
}

type LabelCounts = Map<string, Record<keyof Comparison["brackets"], number>>;

/** Labels that count as equal share a row. */
function labelCounter({ equalLabels }: Parameters, rows: LabelCounts): (comparison: Comparison) => void {
  const rowOf = new Map<string, string>();
  for (const [first, second] of Array.from(equalLabels, (pair) => pair.split(" "))) {
    if (!rowOf.has(second)) rowOf.set(second, rowOf.get(first) ?? first).set(first, rowOf.get(first) ?? first);
  }
  return ({ brackets }) => {
    for (const side of ["gold", "test", "matched"] as const) {
      for (const { label } of brackets[side]) {
        entryOf(rows, rowOf.get(label) ?? label, () => ({ gold: 0, test: 0, matched: 0 }))[side]++;
      }
    }
  };
}

function byLabel(rows: LabelCounts): LabelScore[] {
  return Array.from(rows, ([label, { gold, test, matched }]) => ({
    label,
    ...ratesOf(matched, gold, test),
    goldBrackets: gold,
    testBrackets: test,
    matched,
  })).sort((a, b) => b.goldBrackets - a.goldBrackets);
}

/**
 * Scores parses against gold trees, paired in order; `undefined` is a sentence without a tree. By default the
 * conventions are those of EVALB's COLLINS.prm, except that the root bracket scores nothing, the gold tags decide what
 * is punctuation, and a failed parse costs recall.
 */
export function score(
  gold: readonly (Tree | undefined)[],
  test: readonly (Tree | undefined)[],
  options: ScoreOptions = {},
): Score {
  checkOptions(options, { params: CONTENT, paramsFile: TEXT, functionTags: FLAG });
  if (gold.length !== test.length) refuse(`there are ${gold.length} gold trees but ${test.length} parses`);
  return scorePairs(gold.length, (at) => [gold[at], test[at]], options);
}

/** Asks for one pair of trees at a time, and keeps only its counts. */
export function scorePairs(
  count: number,
  pairAt: (index: number) => readonly (Tree | undefined)[],
  { params, paramsFile, functionTags }: ScoreOptions,
): Score {
  const parameters = { ...readParameters(params ?? COLLINS, paramsFile), functionTags };
  const compare = params === undefined ? compareFairly : compareAsEvalb;
  const labels: LabelCounts = new Map();
  const countLabels = labelCounter(parameters, labels);
  const bySentence = Array.from({ length: count }, (_, at) => {
    const [gold, test] = pairAt(at);
    const comparison = compare(gold, test, parameters);
    countLabels(comparison);
    return comparison.score;
  });
  const { cutoff } = parameters;
  return {
    ...summaryOf(bySentence),
    short: { ...summaryOf(bySentence.filter(({ length }) => length <= cutoff)), cutoff },
    byLabel: byLabel(labels),
    bySentence,
  };
}
