import type { Grammar } from "../grammar/grammar";
import type { InduceOptions } from "../learn/induce/induce";
import { INDUCE_OPTIONS, induce } from "../learn/induce/induce";
import type { LearnOptions } from "../learn/spans/learn";
import { LEARN_OPTIONS, learn } from "../learn/spans/learn";
import { checkOptions } from "../support/options";
import { TreeStore } from "../treebank/store";
import type { StreamOptions } from "./treebanks";
import { STREAM_OPTIONS, streamTreebank } from "./treebanks";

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
export interface LearnFilesOptions extends Omit<LearnOptions, "dev">, StreamOptions {
  /** Files and folders of development trees. */
  readonly dev?: readonly string[];
}

/** As `learn`, for files and folders of trees. */
export async function learnFiles(paths: readonly string[], options: LearnFilesOptions = {}): Promise<Grammar> {
  checkOptions(options, { ...LEARN_OPTIONS, ...STREAM_OPTIONS });
  const { dev, encoding, dropLemmas: drops, onProblem, ...learning } = options;
  const streaming = { encoding, dropLemmas: drops, onProblem };
  return learn(await storeOf(paths, streaming), { ...learning, dev: dev && (await storeOf(dev, streaming)) });
}
