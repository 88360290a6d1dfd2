import type { Command } from "commander";
import type { TrainingRound, TrainOptions, WriteGrammarOptions } from "../../index";
import { RuleCounter, Training } from "../../learn/train";
import { plural } from "../../support/table";
import type { Subcommand } from "../command";
import { collect, nameOf } from "../input";
import {
  loadGrammar,
  positiveNumber,
  requireOneStandardInput,
  type SentenceFlags,
  wholeNumber,
  withExamples,
  withSentences,
} from "../options";
import { jsonLine, printError } from "../output";
import { Progress } from "../progress";
import { answerAll, readSentences, report } from "../runner";
import type { Deliver, Task } from "../task";
import { printGrammar, targetOption } from "./convert";

interface TrainFlags extends SentenceFlags, TrainOptions {
  readonly to?: WriteGrammarOptions["format"];
}

const task: Task = {
  name: "train",
  purpose: "training",
  start(grammar, flags) {
    const counter = new RuleCounter(grammar, flags);
    return ({ text }) => {
      const evidence = counter.evidenceOf(text);
      return { output: "", evidence, note: evidence ? undefined : { message: "no parse; the sentence is left out" } };
    };
  },
  refusal: () => "",
};

function describe({ round, crossEntropy, parsed, unparsed }: TrainingRound): string {
  const sentences = `${plural(parsed, "sentence")}, ${unparsed} without a parse`;
  return `round ${round}: cross-entropy ${crossEntropy.toFixed(5)} bits a word (${sentences})`;
}

async function run(grammarPath: string, path: string | undefined, flags: TrainFlags, command: Command): Promise<void> {
  requireOneStandardInput(command, grammarPath, path);
  const onRound = (round: TrainingRound): void => printError(flags.json ? jsonLine(round).trim() : describe(round));
  const grammar = await loadGrammar(grammarPath, flags);
  const training = new Training(grammar, { ...flags, onRound });
  const corpus = await collect(readSentences(path));
  const size = corpus.reduce((sum, { text }) => sum + text.length, 0);
  for (let isFirst = true; !training.isDone; isFirst = false) {
    const progress = await Progress.start(size, false);
    const deliver: Deliver = (line, answer) => {
      training.add(answer.evidence);
      if (isFirst && answer.note) {
        progress.hide();
        report(nameOf(path), line, answer);
      }
      progress.advance(line.text.length);
    };
    await answerAll({ task, flags, batches: [corpus], deliver, openGrammar: () => training.grammar });
    progress.hide();
    training.endRound();
  }
  const dropped = grammar.rules.length - training.grammar.rules.length;
  if (dropped > 0 && !flags.json) printError(`note: dropped ${plural(dropped, "rule")} that no sentence uses`);
  await printGrammar(training.grammar, flags.to);
}

export const train: Subcommand = {
  name: "train",
  task,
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
