import { existsSync, statSync } from "node:fs";
import type { Command } from "commander";
import { compareScores, formatComparison, formatScore, hasDependencies, type Score } from "../../index";
import { scoreDependencyFiles, scoreFiles, streamTreebank } from "../../node/index";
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

/** Only a regular file can be looked into and then read again. */
async function areDependencies(paths: readonly string[], { encoding }: ScoreFlags): Promise<boolean> {
  const path = paths.find((own) => own !== "-" && existsSync(own) && statSync(own).isFile());
  for await (const entries of path ? streamTreebank([path], { encoding, conllu: true, onProblem() {} }) : []) {
    for (const entry of entries) if (entry.kind === "tree") return entry.tree.end > 0 && hasDependencies(entry.tree);
  }
  return false;
}

async function runOnDependencies([gold, test, other]: string[], flags: ScoreFlags, command: Command): Promise<void> {
  if (other || flags.params || flags.functionTags)
    command.error("error: dependencies are scored one file at a time, without --params or --function-tags");
  const own = await scoreDependencyFiles(gold, test, { encoding: flags.encoding });
  const rates = (["uas", "las", "upos"] as const).map((name) => [name.toUpperCase(), own[name].toFixed(2)]);
  await print(
    flags.json ? jsonLine(own) : formatTable([["sentences", own.sentences], ["words", own.words], ...rates], "lr"),
  );
}

async function run(paths: string[], flags: ScoreFlags, command: Command): Promise<void> {
  const { params, json } = flags;
  requireOneStandardInput(command, ...paths);
  if (await areDependencies(paths, flags)) return runOnDependencies(paths, flags, command);
  const [goldPath, ...testPaths] = paths;
  const systems: [name: string, score: Score][] = [];
  for await (const { file, score: own, mismatches, gaveUp } of scoreFiles(goldPath, testPaths, {
    params,
    functionTags: flags.functionTags,
    ...streamOptions(flags),
  })) {
    if (params === undefined) printNotes(mismatches, "are these the parses of the same sentences?");
    else for (const { message } of mismatches) printError(message);
    if (gaveUp && !json) await print(formatScore(own, { report: "sentences" }));
    if (gaveUp) refuse("too many errors; MAX_ERROR allows more", { file: params });
    systems.push([file, own]);
  }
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
