import { join } from "node:path";
import type { Grammar } from "../grammar/grammar";
import type { InduceOptions } from "../learn/induce/induce";
import { INDUCE_OPTIONS, induce } from "../learn/induce/induce";
import type { LearnOptions } from "../learn/spans/learn";
import { LEARN_OPTIONS, learnWith } from "../learn/spans/learn";
import { newAssistant } from "../learn/spans/learner";
import { checkOptions, positive } from "../support/options";
import { TreeStore } from "../treebank/store";
import { threadCount } from "./machine";
import { startWorkers } from "./pool";
import type { StreamOptions } from "./treebanks";
import { readDependencies, STREAM_OPTIONS, streamTreebank } from "./treebanks";

async function storeOf(paths: readonly string[], options: StreamOptions): Promise<TreeStore> {
  const store = new TreeStore();
  for await (const entries of streamTreebank(paths, options)) {
    for (const entry of entries) if (entry.kind === "tree") store.add(entry.tree);
  }
  return store;
}

/** As `induce`, for files and folders of trees. It holds them packed, so a large treebank fits. */
export async function induceFiles(
  paths: readonly string[],
  options: InduceOptions & StreamOptions = {},
): Promise<Grammar> {
  checkOptions(options, { ...INDUCE_OPTIONS, ...STREAM_OPTIONS });
  const { plain, with: added, without, functionTags, ...streaming } = options;
  return induce(await storeOf(paths, streaming), { plain, with: added, without, functionTags });
}

/** How to learn from files. */
export interface LearnFilesOptions extends Omit<LearnOptions, "dev" | "dependencies">, Omit<StreamOptions, "conllu"> {
  /** Files and folders in CoNLL-U. */
  readonly dependencies?: readonly string[];
  /** Files and folders of development trees. */
  readonly dev?: readonly string[];
  /** The number of threads, of which two can be used. The model is the same with one. */
  readonly jobs?: number;
}

/** As `learn`, for files and folders of trees. */
export async function learnFiles(paths: readonly string[], options: LearnFilesOptions = {}): Promise<Grammar> {
  checkOptions(options, { ...LEARN_OPTIONS, ...STREAM_OPTIONS, jobs: positive() });
  const { dev, dependencies, encoding, dropLemmas, onProblem, jobs, ...rest } = options;
  const streaming = { encoding, dropLemmas, onProblem };
  const treebank = await storeOf(paths, streaming);
  const learning = {
    ...rest,
    dependencies: dependencies && (await readDependencies(dependencies, streaming)),
    dev: dev && (await storeOf(dev, streaming)),
  };
  if (threadCount(jobs) < 2) return learnWith(newAssistant(), treebank, learning);
  const worker = await startWorkers(join(__dirname, "train-worker.cjs"), 1);
  try {
    return await learnWith((assignment) => worker.run(assignment, { name: "assist" }), treebank, learning);
  } finally {
    await worker.destroy();
  }
}
