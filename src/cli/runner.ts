// Works through sentences, on this thread or on several, and delivers the answers in order.
import { availableParallelism } from "node:os";
import { isatty } from "node:tty";
import type { Command } from "commander";
import { formatProblem, type Grammar } from "../index";
import { isStandardInput, nameOf, readLines, sizeOf } from "./input";
import { availableMemory, loadGrammar, requireOneStandardInput, type SentenceFlags } from "./options";
import { print, printAll, printError } from "./output";
import { Pool, startWorkers } from "./pool";
import { Progress } from "./progress";
import { type Answer, type Deliver, type Outcome, type SentenceLine, startTask, type Task } from "./task";

/** Threads take a while to start: they pay once this much time is spent, and this much work is in sight. */
const SPENT_MILLISECONDS = 300;
const AHEAD_MILLISECONDS = 1200;
/** More could only cost time, whatever is asked for. */
const THREADS_PER_CORE = 4;
const MEGABYTES_PER_THREAD = 1024;

export async function* readSentences(path: string | undefined): AsyncGenerator<SentenceLine[]> {
  let id = 0;
  for await (const lines of readLines(path)) {
    yield lines.filter(({ text, isTooLong }) => isTooLong || text.trim() !== "").map((line) => ({ ...line, id: ++id }));
  }
}

export interface Run {
  readonly task: Task;
  readonly flags: SentenceFlags;
  readonly batches: AsyncIterable<SentenceLine[]> | Iterable<SentenceLine[]>;
  readonly deliver: Deliver;
  /** Is called while the threads start. */
  openGrammar(): Promise<Grammar> | Grammar;
}

export async function answerAll({ task, flags, batches, deliver, openGrammar }: Run): Promise<void> {
  const automatic = Math.min(availableParallelism(), Math.floor(availableMemory() / MEGABYTES_PER_THREAD));
  const threads = task.streams?.(flags)
    ? 1
    : Math.min(flags.jobs ?? automatic, THREADS_PER_CORE * availableParallelism());
  const workers = threads > 1 && flags.jobs ? await startWorkers(threads - 1) : undefined;
  const grammar = await openGrammar();
  const answerHere = startTask(task, grammar, flags);
  const setup = { task, grammar, flags, threads, answerHere, deliver };
  let pool = workers && new Pool(workers, setup);
  let [spent, done] = [0, 0];
  try {
    for await (const lines of batches) {
      let next = 0;
      for (; !pool && next < lines.length; next++) {
        const began = performance.now();
        const result = answerHere(lines[next]);
        // The first answer includes compiling.
        if (done++ > 0) spent += performance.now() - began;
        await deliver(lines[next], result);
        const ahead = lines.length - next - 1;
        // A long run whose lines come in bulk is taken to go on as long again.
        const inSight = Math.max((ahead * spent) / done, ahead > threads ? spent : 0);
        if (threads > 1 && spent > SPENT_MILLISECONDS && inSight > AHEAD_MILLISECONDS) {
          pool = new Pool(await startWorkers(threads - 1), setup);
        }
      }
      await pool?.submit(lines.slice(next));
    }
  } finally {
    await pool?.finish();
  }
}

/** Prints a sentence's note, and remembers a refusal. */
export function report(file: string, line: SentenceLine, { note, isRefused }: Outcome): void {
  if (note) printError(formatProblem({ file, line: line.number, ...note }));
  if (isRefused) process.exitCode = 1;
}

/** The action of a command that prints an answer for each sentence. */
export function runTask<Flags extends SentenceFlags>(
  task: Task<Flags>,
): (grammarPath: string, path: string | undefined, flags: Flags, command: Command) => Promise<void> {
  return async (grammarPath, path, flags, command) => {
    requireOneStandardInput(command, grammarPath, path);
    const progress = await Progress.start(sizeOf(path), isStandardInput(path) && isatty(0));
    const sharesTerminal = isatty(1);
    let header = task.header?.(flags) ?? "";
    const deliver = async (line: SentenceLine, answer: Answer): Promise<void> => {
      if (sharesTerminal) progress.hide();
      if (typeof answer.output === "string") await print(header + answer.output);
      else await printAll(answer.output);
      header = "";
      const outcome = answer.outcome?.() ?? answer;
      if (outcome.note) progress.hide();
      report(nameOf(path), line, outcome);
      progress.advance(line.text.length + 1);
    };
    try {
      await answerAll({
        task,
        flags,
        batches: readSentences(path),
        deliver,
        openGrammar: () => loadGrammar(grammarPath, flags),
      });
      await print(header);
    } finally {
      progress.hide();
    }
  };
}
