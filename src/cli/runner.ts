// Runs a task over the sentences of a file, and prints the answers in order.

import { join } from "node:path";
import { isatty } from "node:tty";
import type { Command } from "commander";
import { formatFailure } from "../index";
import { mapOnThreads } from "../node/index";
import { lazy } from "../support/collections";
import { isStandardInput, nameOf } from "../support/lines";
import { LINE_BREAK } from "../support/strings";
import { loadGrammar, requireOneStandardInput, type SentenceFlags } from "./options";
import { print, printAll, printError } from "./output";
import { ProgressBar, sizeOf } from "./progress";
import { sentencesOf } from "./sentences";
import { type Answer, type Outcome, refuseLine, type SentenceLine, startTask, type Task, withId } from "./task";

/** Prints a sentence's note, and remembers a refusal. */
export function report(file: string, line: SentenceLine, { note, errors = [], isRefused }: Outcome): void {
  for (const own of note ? [...errors, note] : errors) {
    const before = own.offset === undefined || own.line ? undefined : line.text.slice(0, own.offset).split(LINE_BREAK);
    const place = before ? { line: before.length, column: (before.at(-1) as string).length + 1 } : own;
    // A sentence of running text may begin anywhere in its line.
    const column = line.offset === undefined || place.line !== 1 ? place.column : undefined;
    printError(formatFailure({ ...own, file, line: line.number + (place.line ?? 1) - 1, column }, line.text));
  }
  if (isRefused) process.exitCode = 1;
}

/** The action of a command that prints an answer for each sentence. */
export function runTask<Flags extends SentenceFlags>(
  task: Task<Flags>,
): (grammarPath: string, path: string | undefined, flags: Flags, command: Command) => Promise<void> {
  return async (grammarPath, path, flags, command) => {
    requireOneStandardInput(command, grammarPath, path);
    const progress = await ProgressBar.start(sizeOf(path), isStandardInput(path) && isatty(0));
    const grammar = lazy(() => loadGrammar(grammarPath, flags));
    const sharesTerminal = isatty(1);
    let header = task.header?.(flags) ?? "";
    const deliver = async (line: SentenceLine, answer: Answer): Promise<void> => {
      if (sharesTerminal) progress.hide();
      if (typeof answer.output === "string") await print(header + answer.output);
      else await printAll(answer.output);
      header = "";
      const outcome = answer.outcome?.() ?? answer;
      if (outcome.note || outcome.errors?.length) progress.hide();
      report(nameOf(path), line, outcome);
      progress.advance(line.text.length + 1);
    };
    try {
      await mapOnThreads({
        grammar,
        prepare: task.purpose,
        start: (grammar) => startTask(task, grammar, flags),
        worker: join(__dirname, "worker.cjs"),
        settings: { name: task.name, flags },
        batches: sentencesOf(path, flags, grammar),
        jobs: flags.whole || task.streams?.(flags) ? 1 : flags.jobs,
        deliver,
        onDeath: (reason) => printError(`a worker died (${reason}); its sentences are tried again`),
        lost: (line, reason) =>
          withId(refuseLine(task, line, flags, `a worker died on this sentence: ${reason}`), line, flags),
      });
      await print(header);
    } finally {
      progress.hide();
    }
  };
}
