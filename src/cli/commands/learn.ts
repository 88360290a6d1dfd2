import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { isatty } from "node:tty";
import { type Command, InvalidArgumentError } from "commander";
import type { LearningProgress } from "../../index";
import { learnFiles, saveCompiled } from "../../node/index";
import { refuse } from "../../support/errors";
import type { Subcommand } from "../command";
import { requireOneStandardInput, wholeNumber, withExamples } from "../options";
import { printError, printNote } from "../output";
import { requireNoInput } from "../overwrite";
import type { TreeFlags } from "../trees";
import { streamOptions, withTreeOptions } from "../trees";

interface LearnFlags extends TreeFlags {
  readonly output: string;
  readonly dev?: string[];
  readonly dependencies?: string[];
  readonly seed?: number;
  readonly epochs?: number;
  readonly jobs?: number;
  readonly functionTags?: boolean;
  readonly json?: boolean;
}

function describe({ stage, epoch, epochs, secondsLeft, f1 }: LearningProgress): string {
  const left = secondsLeft < 100 ? `${Math.round(secondsLeft)} s` : `${Math.round(secondsLeft / 60)} min`;
  const score =
    f1 === undefined ? "" : `development F1 ${f1.toFixed(2)}${stage === "training" ? " by spans alone" : ""}, `;
  return stage === "training"
    ? `epoch ${epoch} of ${epochs}: ${score}${left} left`
    : `tuning: ${score}at most ${left} left`;
}

/** A line for each epoch and each gain. On a terminal, the line in between keeps up with the time. */
function reporter({ json }: LearnFlags): (progress: LearningProgress) => void {
  let printed = "";
  return (progress) => {
    const news = `${progress.stage} ${progress.epoch} ${progress.f1}`;
    const isLive = isatty(2) && !json;
    if (isLive) process.stderr.write("\r\x1b[K");
    if (news !== printed && progress.epoch > 0) printError(json ? JSON.stringify(progress) : describe(progress));
    else if (isLive && progress.stage === "training") process.stderr.write(describe(progress));
    printed = news;
  };
}

/** Minutes of work must not end in a mistyped path. */
function requireWritable(file: string): void {
  try {
    accessSync(`${dirname(file)}/.`, constants.W_OK);
  } catch {
    refuse("cannot write this file: its folder does not exist, or allows no writing", { file });
  }
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory())
    refuse("cannot write this file: it is a folder", { file });
}

async function run(paths: string[], flags: LearnFlags, command: Command): Promise<void> {
  const { output, dev, dependencies, seed, epochs, jobs, functionTags } = flags;
  const sources = [...(paths.length > 0 ? paths : ["-"]), ...(dev ?? []), ...(dependencies ?? [])];
  requireOneStandardInput(command, ...sources);
  if (output === "-") command.error("error: a model is written to a file; name one with -o");
  requireNoInput(command, output, sources);
  requireWritable(output);
  const stop = new AbortController();
  const report = reporter(flags);
  const interrupt = (): void => stop.abort();
  const onProgress = (progress: LearningProgress): void => {
    // Until now there was nothing to keep. A second Ctrl-C ends the process at once.
    if (!stop.signal.aborted && process.listenerCount("SIGINT") === 0) process.once("SIGINT", interrupt);
    report(progress);
  };
  const options = {
    dev,
    dependencies,
    seed,
    epochs,
    jobs,
    functionTags,
    onProgress,
    onNote: printNote,
    signal: stop.signal,
    ...streamOptions(flags),
  };
  const model = await learnFiles(paths, options);
  if (!stop.signal.aborted) return saveCompiled(model, output);
  // A half-trained model must not replace a finished one.
  let free = output;
  for (let number = 1; existsSync(free); number++) free = `${output}.interrupted-${number}`;
  saveCompiled(model, free);
  const kept = free === output ? "" : `, and ${output} is as it was`;
  printError(`${isatty(2) ? "\n" : ""}interrupted; ${free} has the best model so far${kept}`);
  process.exitCode = 130;
}

function appended(path: string, earlier: string[] = []): string[] {
  if (/^-./.test(path)) throw new InvalidArgumentError("Expected a file.");
  return [...earlier, path];
}

export const learn: Subcommand = {
  name: "learn",
  define(command) {
    command
      .description("learn a grammar and a span model from a treebank: slower than induce, and far more accurate")
      .argument("[treebanks...]", "files or folders of trees; standard input by default")
      .requiredOption("-o, --output <file>", "the model to write")
      .option("--dev <treebank>", "trees to choose settings by; by default a twentieth is held out", appended)
      .option("--dependencies <conllu>", "the same sentences in CoNLL-U, to learn heads and relations from", appended)
      .option(
        "--epochs <n>",
        "passes over the treebank; by default 20, and fewer for a large one",
        wholeNumber(1, 10_000),
      )
      .option("-j, --jobs <n>", "threads, of which two can be used; the model is the same", wholeNumber(1, 256))
      .option("--seed <n>", "the same seed gives the same file", wholeNumber(0, 2 ** 32 - 1), 1)
      .option("--function-tags", "keep labels such as NP-SBJ")
      .option("--json", "report progress as JSON, on standard error")
      .action(run);
    withExamples(
      withTreeOptions(command),
      "earley learn train.mrg --dev dev.mrg -o my.model",
      "parse2 my.model sentences.sen",
    );
  },
};
