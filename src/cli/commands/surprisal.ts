import { Option } from "commander";
import type { Surprisal } from "../../index";
import type { Cell } from "../../support/table";
import { delimitedRow } from "../../support/table";
import type { Subcommand } from "../command";
import { parserFor, type SentenceFlags, withExamples, withSentences } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { failureOf, headOf, plainRefusal, type SentenceLine, type Task } from "../task";

interface SurprisalFlags extends SentenceFlags {
  readonly details?: boolean;
  readonly terminal?: boolean;
  readonly csv?: boolean;
}

const COLUMNS = ["sentence_id", "token_id", "token", "surprisal"];
const DETAILS = ["line", "terminal", "entropy"];

function detailCount({ details, terminal }: SurprisalFlags): number {
  return details ? DETAILS.length : terminal ? DETAILS.length - 1 : 0;
}

function rowOf(cells: readonly Cell[], { csv }: SurprisalFlags): string {
  return delimitedRow(cells, csv ? "," : "\t");
}

function rowsOf({ id, number }: SentenceLine, rows: readonly Partial<Surprisal>[], flags: SurprisalFlags): string {
  const lines = rows.map(({ word, surprisal, terminal, entropy }, at) => {
    const cells = [id, at + 1, word, surprisal, ...[number, terminal, entropy].slice(0, detailCount(flags))];
    return rowOf(cells, flags);
  });
  return lines.join("");
}

export const surprisalTask: Task<SurprisalFlags> = {
  name: "surprisal",
  purpose: "sums",
  header: (flags) => (flags.json ? "" : rowOf([...COLUMNS, ...DETAILS.slice(0, detailCount(flags))], flags)),
  start(grammar, flags) {
    const parser = parserFor(grammar, flags);
    return (line) => {
      const tokens = parser.tokenize(line.text);
      const surprisals = parser.surprisal(tokens, { entropy: flags.details });
      const { failure, note } =
        surprisals[tokens.length].surprisal === Infinity ? failureOf(parser.analyze(tokens)) : {};
      if (!flags.json) return { output: rowsOf(line, surprisals, flags), note };
      return { output: jsonLine({ ...headOf(line, tokens), surprisals, failure }), note };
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
      .option("--terminal", "add the source line, and the word as the grammar saw it")
      .option("--details", "add those and the entropy of the next word, which is several times as slow")
      .addOption(
        new Option("--csv", "commas and quotes in place of tabs, safe to open in a spreadsheet").conflicts("json"),
      )
      .option("--json", "one JSON object a sentence");
    withExamples(
      withSentences(command).action(runTask(surprisalTask)),
      "earley surprisal grammar.gr sentences.sen --details > surprisal.tsv",
    );
  },
};
