import type { Command } from "commander";
import { compareScores, formatComparison, formatScore, type Score } from "../../index";
import { type FileAttachment, scoreFiles } from "../../node/index";
import { refuse } from "../../support/errors";
import { formatTable } from "../../support/table";
import type { Subcommand } from "../command";
import { requireOneStandardInput, withExamples } from "../options";
import { jsonLine, print, printError, printNotes } from "../output";
import type { TreeFlags } from "../trees";
import { streamOptions, withTreeOptions } from "../trees";

interface ScoreFlags extends TreeFlags {
  readonly params?: string;
  readonly functionTags?: boolean;
  readonly json?: boolean;
}

function formatAttachment({ attachment }: FileAttachment, { json }: ScoreFlags): string {
  const { sentences, words, ...rates } = attachment;
  const rows = Object.entries(rates).map(([name, rate]) => [name.toUpperCase(), rate.toFixed(2)]);
  return json ? jsonLine(attachment) : formatTable([["sentences", sentences], ["words", words], ...rows], "lr");
}

async function run(paths: string[], flags: ScoreFlags, command: Command): Promise<void> {
  const { params, json } = flags;
  requireOneStandardInput(command, ...paths);

  const [goldPath, ...testPaths] = paths;
  const systems: [name: string, score: Score][] = [];
  const options = { params, functionTags: flags.functionTags, ...streamOptions(flags), conllu: params === undefined };
  for await (const scored of scoreFiles(goldPath, testPaths, options)) {
    if ("attachment" in scored) {
      await print(formatAttachment(scored, flags));
      continue;
    }
    const { file, score: own, mismatches, gaveUp } = scored;
    if (params === undefined) printNotes(mismatches, "are these the parses of the same sentences?");
    else for (const { message } of mismatches) printError(message);
    if (gaveUp && !json) await print(formatScore(own, { report: "sentences" }));
    if (gaveUp) refuse("too many errors; MAX_ERROR allows more", { file: params });
    systems.push([file, own]);
  }
  if (systems.length === 0) return;
  const [first, other] = systems.map(([, own]) => own);
  const significance = other && compareScores(first, other);
  if (json) return print(jsonLine({ ...first, other, significance }));
  await print(formatScore(first, { report: params === undefined ? "full" : "evalb" }));
  if (significance) await print(formatComparison(systems, significance));
}

export const score: Subcommand = {
  name: "score",
  define(command) {
    command
      .description("score parses against gold trees, as EVALB does; or dependencies in CoNLL-U")
      .argument("<gold>", "a file or folder of the right trees")
      .argument("[test]", "parses, such as parse2 prints; standard input by default")
      .argument("[other]", "a second system's parses, to test the difference")
      .option("--params <file>", "an EVALB parameter file: score and report exactly as EVALB does")
      .option("--function-tags", "count NP-SBJ and NP as different labels")
      .option("--json", "as JSON")
      .action((gold: string, test: string = "-", other: string | undefined, flags: ScoreFlags) =>
        run([gold, test, ...(other === undefined ? [] : [other])], flags, command),
      );
    withExamples(withTreeOptions(command), "earley score test.mrg test.par", "earley score test.mrg old.par new.par");
  },
};
