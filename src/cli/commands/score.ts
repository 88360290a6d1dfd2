import type { Command } from "commander";
import type { Tree } from "../../index";
import { compareScores, formatProblem, type Score, type ScoreOptions, score as scoreTrees } from "../../index";
import { refuse } from "../../support/errors";
import { plural } from "../../support/table";
import type { Entry } from "../../tree/read";
import { type Pairing, pairUp } from "../../treebank/score/pairing";
import { readParameters } from "../../treebank/score/parameters";
import { comparisonReport, evalbReport, furtherReport, sentenceTable } from "../../treebank/score/report";
import type { Subcommand } from "../command";
import { collect, nameOf, readBytes } from "../input";
import { requireOneStandardInput, withExamples } from "../options";
import { jsonLine, print, printError, printNotes } from "../output";
import { readEntries } from "../trees";

interface ScoreFlags {
  readonly params?: string;
  readonly json?: boolean;
}

function treeOf(entry: Entry): Tree | undefined {
  return entry.kind === "tree" ? entry.tree : undefined;
}

/** Prints EVALB's messages, and gives up where it does. */
async function scoreAsEvalb([gold, test]: Pairing, options: ScoreOptions, { json }: ScoreFlags): Promise<Score> {
  const shared = Math.min(gold.length, test.length);
  const result = scoreTrees(gold.slice(0, shared).map(treeOf), test.slice(0, shared).map(treeOf), options);
  const errors = result.bySentence.flatMap(({ mismatch }, index) => (mismatch ? [{ index, mismatch }] : []));
  if (gold.length !== test.length) {
    const mismatch = `Number of lines unmatch (too many lines in ${gold.length > shared ? "gold" : "test"} file)`;
    errors.push({ index: shared, mismatch });
  }
  const fatal = readParameters(options.params ?? "").maxErrors + 1;
  for (const { index, mismatch } of errors.slice(0, fatal + 1)) printError(`${index + 1} : ${mismatch}`);
  if (errors.length <= fatal) return result;
  if (!json) await print(sentenceTable(result.bySentence.slice(0, errors[fatal].index)));
  return refuse("too many errors; MAX_ERROR allows more", { file: options.paramsFile });
}

function scoreFairly([gold, test]: Pairing, goldPath: string, testPath: string): Score {
  if (gold.length !== test.length) {
    const counts = `${plural(test.length, "parse")}, but ${nameOf(goldPath)} has ${plural(gold.length, "tree")}`;
    refuse(`this file has ${counts}`, { file: nameOf(testPath) });
  }
  const result = scoreTrees(gold.map(treeOf), test.map(treeOf));
  const notes = result.bySentence.flatMap(({ mismatch }, at) => {
    const wanted = formatProblem({ ...gold[at], message: mismatch ?? "" });
    return mismatch
      ? [{ ...test[at], message: `counted as a failed parse: its words are not those of ${wanted}` }]
      : [];
  });
  printNotes(notes, "are these the parses of the same sentences?");
  return result;
}

async function run(paths: string[], flags: ScoreFlags, command: Command): Promise<void> {
  requireOneStandardInput(command, ...paths);
  const [goldPath, ...testPaths] = paths;
  const params = flags.params === undefined ? undefined : await readBytes(flags.params);
  const gold = await collect(readEntries([goldPath]));
  if (!gold.some(treeOf)) refuse("this file has no trees", { file: nameOf(goldPath) });
  const systems: [name: string, Score][] = [];
  for (const path of testPaths) {
    const pairs = pairUp(gold, await collect(readEntries([path])), params !== undefined);
    const options = { params, paramsFile: flags.params };
    systems.push([
      nameOf(path),
      params ? await scoreAsEvalb(pairs, options, flags) : scoreFairly(pairs, goldPath, path),
    ]);
  }
  const [first, other] = systems.map(([, own]) => own);
  const significance = other && compareScores(first, other);
  if (flags.json) return print(jsonLine({ ...first, other, significance }));
  await print(evalbReport(first) + (params ? "" : furtherReport(first)));
  if (significance) await print(comparisonReport(systems, significance));
}

export const score: Subcommand = {
  name: "score",
  define(command) {
    command
      .description("score parses against gold trees, as EVALB does")
      .argument("<gold>", "a file or folder of the right trees")
      .argument("[test]", "parses, such as parse2 prints; standard input by default")
      .argument("[other]", "a second system's parses, to test the difference")
      .option("--params <file>", "an EVALB parameter file: score and report exactly as EVALB does")
      .option("--json", "as JSON")
      .action((gold: string, test: string = "-", other: string | undefined, flags: ScoreFlags) =>
        run([gold, test, ...(other === undefined ? [] : [other])], flags, command),
      );
    withExamples(command, "earley score test.mrg test.par", "earley score test.mrg old.par new.par");
  },
};
