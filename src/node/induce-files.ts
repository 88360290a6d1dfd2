import type { Grammar } from "../grammar/grammar";
import type { InduceOptions } from "../learn/induce/induce";
import { INDUCE_OPTIONS, induce } from "../learn/induce/induce";
import type { LearnOptions } from "../learn/spans/learn";
import { LEARN_OPTIONS, learn } from "../learn/spans/learn";
import { requireOptions } from "../support/check-options";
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
  requireOptions(options, [...INDUCE_OPTIONS, ...STREAM_OPTIONS]);
  const { plain, with: added, without, functionTags, ...streaming } = options;
  return induce(await storeOf(paths, streaming), { plain, with: added, without, functionTags });
}

/** How to learn from files. */
export interface LearnFilesOptions extends Omit<LearnOptions, "dev" | "onNote">, StreamOptions {
  /** Files and folders of development trees. */
  readonly dev?: readonly string[];
}

/** As `learn`, for files and folders of trees. */
export async function learnFiles(paths: readonly string[], options: LearnFilesOptions = {}): Promise<Grammar> {
  requireOptions(options, [...LEARN_OPTIONS, ...STREAM_OPTIONS]);
  const { dev, seed, epochs, functionTags, onProgress, signal, ...streaming } = options;
  const [trees, held] = [await storeOf(paths, streaming), dev && (await storeOf(dev, streaming))];
  return learn(trees, { dev: held, seed, epochs, functionTags, onProgress, signal, onNote: streaming.onNote });
}
