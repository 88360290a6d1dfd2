import { join } from "node:path";
import type { Command } from "commander";
import type { Grammar, WordMeasures } from "../../index";
import { annotate as measureWords } from "../../index";
import { mapOnThreads, readBytes } from "../../node/index";
import { entryOf } from "../../support/collections";
import { quote } from "../../support/errors";
import { nameOf } from "../../support/lines";
import { plural } from "../../support/strings";
import type { Subcommand } from "../command";
import type { TableText } from "../items";
import { textsOf } from "../items";
import type { SentenceFlags } from "../options";
import {
  encodingOption,
  loadGrammar,
  parserFor,
  requireOneStandardInput,
  withExamples,
  withGrammarOptions,
  withResources,
} from "../options";
import { printNote, printNow } from "../output";
import { ProgressBar } from "../progress";
import type { Spreadsheet } from "../spreadsheet";
import { cellAt, columnOf, hasDecimalCommas, readSpreadsheet, withColumns } from "../spreadsheet";

interface AnnotateFlags extends SentenceFlags {
  readonly word: string;
  readonly item?: readonly string[];
  readonly position?: string;
}

type Measures = (WordMeasures | undefined)[];

const COLUMNS = ["sentence", "surprisal", "syntactic", "lexical", "unknown", "opened", "closed", "depth"] as const;

export function startAnnotating(grammar: Grammar, flags: SentenceFlags): (words: readonly string[]) => Measures {
  const parser = parserFor(grammar, { ...flags, split: "text" });
  return (words) => measureWords(parser, words);
}

/** A name that the table has already gets a number. */
function newNames({ file, header }: Spreadsheet): string[] {
  const taken = new Set(header.cells.map((cell) => cell.trim()));
  return COLUMNS.map((name) => {
    let free: string = name;
    for (let number = 2; taken.has(free); number++) free = `${name}_${number}`;
    if (free !== name)
      printNote({
        file,
        line: header.line,
        message: `there is a column ${quote(name)}, so the new one is ${quote(free)}`,
      });
    return free;
  });
}

function noteRows({ file, rows }: Spreadsheet, isMeant: (row: number) => unknown, what: string): void {
  const meant = rows.filter((_, at) => isMeant(at));
  if (meant.length > 0)
    printNote({ file, line: meant[0].line, message: `from here on, ${plural(meant.length, "word")} ${what}` });
}

async function run(
  grammarPath: string,
  path: string | undefined,
  flags: AnnotateFlags,
  command: Command,
): Promise<void> {
  requireOneStandardInput(command, grammarPath, path);
  const sheet = readSpreadsheet(await readBytes(path), nameOf(path), flags.word, { encoding: flags.encoding });
  const column = columnOf(sheet, flags.word);
  const words = sheet.rows.map((row) => cellAt(row, column));
  const wordsOfText = (text: TableText): string[] => text.map(([row]) => words[row]);
  // Many participants read the same text, which is measured once.
  const byText = new Map<string, TableText[]>();
  for (const text of textsOf(sheet, words, flags.item ?? [], flags.position))
    entryOf(byText, JSON.stringify(wordsOfText(text)), () => []).push(text);
  const texts = Array.from(byText.values(), ([text]) => wordsOfText(text));
  const progress = await ProgressBar.start(
    texts.reduce((sum, { length }) => sum + length, 0),
    false,
  );
  const measures: Measures = [];
  await mapOnThreads({
    grammar: () => loadGrammar(grammarPath, flags),
    prepare: "sums",
    start: (grammar) => startAnnotating(grammar, flags),
    worker: join(__dirname, "worker.cjs"),
    settings: { name: "annotate", flags },
    batches: [texts],
    jobs: flags.jobs,
    deliver(text: readonly string[], found: Measures) {
      for (const own of byText.get(JSON.stringify(text)) ?? [])
        for (const [at, rows] of own.entries()) for (const row of rows) measures[row] = found[at];
      progress.advance(text.length);
    },
  });
  progress.hide();
  const valuesOf = (row: number): number[] => COLUMNS.map((name) => Number(measures[row]?.[name]));
  noteRows(sheet, (row) => measures[row]?.isCut, "stood in sentences that were too long, and were cut at pauses");
  noteRows(sheet, (row) => words[row] && !valuesOf(row).every(Number.isFinite), "got NA for lack of a parse");
  const point = hasDecimalCommas(sheet) ? "," : ".";
  const cellOf = (value: number): string =>
    Number.isFinite(value) ? String(Number(value.toFixed(9))).replace(".", point) : "NA";
  printNow(withColumns(sheet, newNames(sheet), (row) => valuesOf(row).map(cellOf)));
}

export const annotate: Subcommand = {
  name: "annotate",
  define(command) {
    command
      .description("add surprisal and other predictors to a table that has a written word in each row")
      .argument("<grammar>", "a grammar file, or english")
      .argument("[table]", "TSV or CSV, with a header; standard input by default")
      .requiredOption("--word <column>", "the column of words, with their punctuation")
      .option(
        "--item <column>",
        "rows that agree in it are one text; it may be given several times",
        (name, earlier: string[] = []) => [...earlier, name],
      )
      .option("--position <column>", "orders an item's words; rows that agree in it too are one word")
      .addOption(encodingOption("--encoding", "the table"))
      .action(run);
    withExamples(
      withResources(withGrammarOptions(command)),
      "earley annotate english reading-times.csv --word word --item item > predictors.csv",
    );
  },
};
