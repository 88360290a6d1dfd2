import type { Command } from "commander";
import type { TrainingRound, TrainOptions, WriteGrammarOptions } from "../../index";
import type { TrainingSentence } from "../../node/index";
import { trainOnThreads } from "../../node/index";
import { collect } from "../../support/collections";
import { nameOf } from "../../support/lines";
import { plural } from "../../support/strings";
import type { Subcommand } from "../command";
import {
  loadGrammar,
  positiveNumber,
  requireOneStandardInput,
  type SentenceFlags,
  wholeNumber,
  withExamples,
  withSentences,
} from "../options";
import { printError } from "../output";
import { ProgressBar } from "../progress";
import { report } from "../runner";
import { sentencesOf } from "../sentences";
import type { Outcome } from "../task";
import { faultOfLine } from "../task";
import { noteSpanModel, printGrammar, targetOption } from "./convert";

interface TrainFlags extends SentenceFlags, TrainOptions {
  readonly to?: WriteGrammarOptions["format"];
}

function describe({ round, crossEntropy, parsed, unparsed }: TrainingRound): string {
  const sentences = `${plural(parsed, "sentence")}, ${unparsed} without a parse`;
  return `round ${round}: cross-entropy ${crossEntropy.toFixed(5)} bits a word (${sentences})`;
}

async function run(grammarPath: string, path: string | undefined, flags: TrainFlags, command: Command): Promise<void> {
  requireOneStandardInput(command, grammarPath, path);
  const grammar = await loadGrammar(grammarPath, flags);
  noteSpanModel(grammar);
  const lines = await collect(sentencesOf(path, flags, () => grammar));
  const corpus = lines.filter((line) => !faultOfLine(line));
  const refusal = (message: string): Outcome => ({ note: { message }, isRefused: true });
  for (const line of lines) {
    const lineFault = faultOfLine(line);
    if (lineFault) report(nameOf(path), line, refusal(lineFault.message));
  }
  const progress = await ProgressBar.start(
    corpus.reduce((sum, { text }) => sum + text.length, 0),
    false,
  );
  const onSentence = ({ round, index, isParsed, refusal: reason }: TrainingSentence): void => {
    if (round === 1 && !isParsed) {
      progress.hide();
      report(
        nameOf(path),
        corpus[index],
        reason ? refusal(reason) : { note: { message: "no parse; the sentence is left out" } },
      );
    }
    progress.advance(corpus[index].text.length);
  };
  const onRound = (found: TrainingRound): void => {
    const round = { ...found, unparsed: found.unparsed + lines.length - corpus.length };
    progress.reset();
    printError(flags.json ? JSON.stringify(round) : describe(round));
  };
  const { iterations, tolerance, split, maxMemory, maxWork, jobs } = flags;
  const options = { iterations, tolerance, split, maxMemory, maxWork, jobs, onSentence, onRound };
  const trained = await trainOnThreads(
    grammar,
    corpus.map(({ text }) => text),
    options,
  );
  const dropped = grammar.ruleCount - trained.ruleCount;
  if (dropped > 0 && !flags.json) printError(`note: dropped ${plural(dropped, "rule")} that no sentence uses`);
  await printGrammar(trained, flags.to);
}

export const train: Subcommand = {
  name: "train",
  define(command) {
    command
      .description("re-estimate a grammar's probabilities from plain sentences (inside-outside)")
      .option("--iterations <n>", "the most rounds", wholeNumber(1), 100)
      .option("--tolerance <bits>", "stop once a round gains fewer bits a word", positiveNumber, 0.0001)
      .addOption(targetOption())
      .option("--json", "report each round as JSON, on standard error");
    withExamples(
      withSentences(command).action(run),
      "earley train grammar.gr sentences.sen --iterations 10 > trained.gr",
    );
  },
};
