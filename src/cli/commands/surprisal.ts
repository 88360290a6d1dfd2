import type { Surprisal } from "../../index";
import type { Subcommand } from "../command";
import { parserFor, type SentenceFlags, withExamples, withSentences } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { failureOf, plainRefusal, type SentenceLine, type Task, wordsOf } from "../task";

interface SurprisalFlags extends SentenceFlags {
  readonly details?: boolean;
}

const COLUMNS = ["sentence_id", "token_id", "token", "surprisal"];
const DETAILS = ["line", "terminal", "entropy"];

function cell(value: string | number | undefined): string {
  if (value === undefined) return "NA";
  return value === Infinity ? "inf" : String(value).replace(/[\t\r\n]/g, " ");
}

function rowsOf(
  { id, number }: SentenceLine,
  rows: readonly Partial<Surprisal>[],
  { details }: SurprisalFlags,
): string {
  const lines = rows.map(({ word, surprisal, terminal, entropy }, at) => {
    const cells = [id, at + 1, word, surprisal, ...(details ? [number, terminal, entropy] : [])];
    return `${cells.map(cell).join("\t")}\n`;
  });
  return lines.join("");
}

export const surprisalTask: Task<SurprisalFlags> = {
  name: "surprisal",
  purpose: "sums",
  header: ({ json, details }) => (json ? "" : `${[...COLUMNS, ...(details ? DETAILS : [])].join("\t")}\n`),
  start(grammar, flags) {
    const parser = parserFor(grammar, flags);
    return (line) => {
      const tokens = parser.tokenize(line.text);
      const surprisals = parser.surprisal(tokens, { entropy: flags.details });
      const { failure, note } =
        surprisals[tokens.length].surprisal === Infinity ? failureOf(parser.analyze(tokens), flags) : {};
      if (!flags.json) return { output: rowsOf(line, surprisals, flags), note };
      return { output: jsonLine({ line: line.number, words: wordsOf(tokens), surprisals, failure }), note };
    };
  },
  // The table keeps a row for every word, so that it can still be joined with another.
  refusal: (line, words, failure, flags) =>
    flags.json
      ? plainRefusal({ surprisals: [] })(line, words, failure, flags)
      : rowsOf(
          line,
          [...words, "<eos>"].map((word) => ({ word })),
          flags,
        ),
};

export const surprisal: Subcommand = {
  name: "surprisal",
  define(command) {
    command
      .description("print each word's surprisal in bits, as a tab-separated table")
      .option("--details", "add the source line, the word as the grammar saw it, and the entropy of the next word")
      .option("--json", "one JSON object a sentence");
    withExamples(
      withSentences(command).action(runTask(surprisalTask)),
      "earley surprisal grammar.gr sentences.sen --details > surprisal.tsv",
    );
  },
};
