import type { Command } from "commander";
import { checkGrammar, formatProblem, type Grammar, InputError, type Problem } from "../../index";
import { quote, refuse } from "../../support/errors";
import { nameOf } from "../../support/lines";
import { plural } from "../../support/strings";
import { didYouMean } from "../../support/suggest";
import type { Subcommand } from "../command";
import {
  openWithFlags,
  parserFor,
  requireOneStandardInput,
  type SentenceFlags,
  withExamples,
  withGrammarOptions,
  withSplitOptions,
} from "../options";
import { jsonLine, printAll, printError, withFlags } from "../output";
import { sentencesOf } from "../sentences";
import { faultOfLine } from "../task";

/** Each word that the grammar lacks, once, where it first occurs. */
async function missingWords(grammar: Grammar, path: string, flags: SentenceFlags): Promise<Problem[]> {
  const parser = parserFor(grammar, flags);
  const missing = new Map<string, Problem>();
  for await (const lines of sentencesOf(path, flags, () => grammar)) {
    for (const line of lines) {
      const lineFault = faultOfLine(line);
      if (lineFault) refuse(lineFault.message, { file: nameOf(path), line: line.number });
      const analysis = parser.analyze(line.text);
      for (const { position, suggestion } of analysis.unknownWords()) {
        const { word, tag } = analysis.tokens[position];
        const name = tag === undefined ? word : `${word}/${tag}`;
        const message = `${quote(name)} is not in the grammar${didYouMean(suggestion)}`;
        if (!missing.has(name)) missing.set(name, { file: nameOf(path), line: line.number, message });
      }
    }
  }
  return [...missing.values()];
}

async function run(
  grammarPath: string,
  path: string | undefined,
  flags: SentenceFlags,
  command: Command,
): Promise<void> {
  if (path !== undefined) requireOneStandardInput(command, grammarPath, path);
  let [warnings, errors]: (readonly Problem[])[] = [[], []];
  try {
    const grammar = await openWithFlags(grammarPath, flags);
    warnings = checkGrammar(grammar);
    if (path !== undefined) errors = await missingWords(grammar, path, flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    errors = error.problems;
  }
  const linesOf = (problems: readonly Problem[], severity: string): string[] =>
    problems.map((problem) => {
      const message = withFlags(problem.message);
      return flags.json
        ? jsonLine({ severity, ...problem, message })
        : `${formatProblem({ ...problem, message: `${severity}: ${message}` })}\n`;
    });
  if (errors.length > 0) process.exitCode = 1;
  await printAll(linesOf(warnings, "warning").concat(linesOf(errors, "error")));
  printError(`${plural(errors.length, "error")}, ${plural(warnings.length, "warning")}`);
}

export const check: Subcommand = {
  name: "check",
  define(command) {
    command
      .description("find what is wrong in a grammar, and the words that it lacks")
      .argument("<grammar>", "a grammar file")
      .argument("[sentences]", "sentences whose words to look up; - is standard input")
      .option("--json", "one JSON object a finding")
      .action(run);
    withExamples(withSplitOptions(withGrammarOptions(command)), "earley check grammar.gr sentences.sen");
  },
};
