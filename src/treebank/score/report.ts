// Scores as text. The first part is EVALB's report, to the byte.

import { checkOptions, oneOf } from "../../support/options";
import { formatTable } from "../../support/table";
import { percent, type Rates, type Score, type ScoreSummary, totalOf } from "./score";
import type { SentenceScore } from "./sentence";
import type { Significance } from "./significance";

const RULE = `${"=".repeat(76)}\n`;
const HEAD = `  Sent.                        Matched  Bracket   Cross        Correct Tag
 ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy
${RULE}`;
const STATUS_CODES: Readonly<Record<SentenceScore["status"], number>> = { valid: 0, error: 1, skipped: 2, failed: 3 };

/** C's `%6.2f`, which rounds an exact half to the even digit where JavaScript rounds it up. */
function rate(value: number): string {
  const isHalfAfterEven = (value * 8) % 4 === 1;
  return (isHalfAfterEven ? value - 0.001 : value).toFixed(2).padStart(6);
}

function whole(value: number, width: number): string {
  return String(value).padStart(width);
}

function rowOf(score: SentenceScore, index: number): string {
  const { length, status, matched, goldBrackets: gold, testBrackets: test, crossing, words, rightTags } = score;
  return (
    `${whole(index + 1, 4)}  ${whole(length, 3)}    ${STATUS_CODES[status]}  ` +
    `${rate(percent(matched, gold))} ${rate(percent(matched, test))}   ${whole(matched, 3)}    ${whole(gold, 3)}  ` +
    `${whole(test, 3)}    ${whole(crossing, 3)}   ${whole(words, 4)}  ${whole(rightTags, 4)}   ` +
    `${rate(percent(rightTags, words))}\n`
  );
}

/** The head and the rows: all that EVALB has printed when it gives up. */
function sentenceTable(scores: readonly SentenceScore[]): string {
  return HEAD + scores.map(rowOf).join("");
}

function totalsOf({ bySentence: scores, recall, precision, tagging }: Score): string {
  const gold = totalOf(scores, "goldBrackets");
  const test = totalOf(scores, "testBrackets");
  const brackets =
    `${" ".repeat(16)}${rate(recall)} ${rate(precision)} ${whole(totalOf(scores, "matched"), 6)} ${whole(gold, 5)} ` +
    `${whole(test, 5)}  ${whole(totalOf(scores, "crossing"), 5)}`;
  const tags = `  ${whole(totalOf(scores, "words"), 5)} ${whole(totalOf(scores, "rightTags"), 5)}   ${rate(tagging)}\n`;
  return (gold > 0 && test > 0 ? brackets : "") + tags;
}

function blockOf(title: string, summary: ScoreSummary): string {
  const { sentences, errors, skipped, recall, precision, f1 } = summary;
  const lines = {
    "Number of sentence": whole(sentences, 6),
    "Number of Error sentence": whole(errors, 6),
    "Number of Skip  sentence": whole(skipped, 6),
    "Number of Valid sentence": whole(sentences - errors - skipped, 6),
    "Bracketing Recall": rate(recall),
    "Bracketing Precision": rate(precision),
    "Bracketing FMeasure": recall + precision > 0 ? rate(f1) : "  -nan",
    "Complete match": rate(summary.exactMatch),
    "Average crossing": rate(summary.averageCrossing),
    "No crossing": rate(summary.noCrossing),
    "2 or less crossing": rate(summary.twoOrLessCrossing),
    "Tagging accuracy": rate(summary.tagging),
  };
  const texts = Object.entries(lines).map(([name, value]) => `${name.padEnd(26)}= ${value}\n`);
  return `\n-- ${title} --\n${texts.join("")}`;
}

function evalbReport(score: Score): string {
  const summaries = blockOf("All", score) + blockOf(`len<=${score.short.cutoff}`, score.short);
  return `${sentenceTable(score.bySentence)}${RULE}${totalsOf(score)}=== Summary ===\n${summaries}`;
}

function cellsOf({ recall, precision, f1 }: Rates): string[] {
  return [recall, precision, f1].map(rate);
}

/** What EVALB's report lacks. */
function furtherReport(score: Score): string {
  const byLabel = score.byLabel.map((row) => [
    row.label,
    row.goldBrackets,
    row.testBrackets,
    row.matched,
    ...cellsOf(row),
  ]);
  const titles = ["recall", "precision", "F1"];
  const overall = [
    ["", ...titles],
    ["labelled", ...cellsOf(score)],
    ["unlabelled", ...cellsOf(score.unlabelled)],
  ];
  return (
    `\n-- By label --\n${formatTable([["", "gold", "test", "matched", ...titles], ...byLabel], "lrrrrrr")}` +
    `\n-- Brackets --\n${formatTable(overall, "lrrr")}Sentences without a parse: ${score.failed} of ${score.sentences}\n`
  );
}

/** Which report to write. */
export interface FormatScoreOptions {
  /** EVALB's, the default; that with a table of labels and unlabelled scores; or only its rows for the sentences. */
  readonly report?: "evalb" | "full" | "sentences";
}

/** A score as EVALB prints it. */
export function formatScore(score: Score, options: FormatScoreOptions = {}): string {
  checkOptions(options, { report: oneOf(["evalb", "full", "sentences"]) });
  const { report } = options;
  if (report === "sentences") return sentenceTable(score.bySentence);
  return evalbReport(score) + (report === "full" ? furtherReport(score) : "");
}

/** A table of two systems' scores, with what `compareScores` found of them. */
export function formatComparison(
  systems: readonly [name: string, score: Score][],
  { difference, pValue }: Significance,
): string {
  const rows = systems.map(([name, score]) => [
    name,
    ...cellsOf(score),
    rate(score.exactMatch),
    score.failed,
    score.skipped + score.errors,
  ]);
  const table = formatTable([["", "recall", "precision", "F1", "exact", "failed", "left out"], ...rows], "lrrrrrr");
  const gain = `${difference < 0 ? "" : "+"}${difference.toFixed(2)}`;
  return `\n-- Two systems --\n${table}Difference in F1: ${gain}, p = ${pValue.toPrecision(2)} (paired randomisation, two-sided)\n`;
}
