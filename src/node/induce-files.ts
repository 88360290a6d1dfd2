import type { Grammar } from "../grammar/grammar";
import type { InduceOptions } from "../learn/induce/induce";
import { INDUCE_OPTIONS, induce } from "../learn/induce/induce";
import { requireOptions } from "../support/check-options";
import { TreeStore } from "../tree/store";
import type { StreamOptions } from "./treebanks";
import { STREAM_OPTIONS, streamTreebank } from "./treebanks";
/** As `induce`, for files and folders of trees. It holds them packed, so a large treebank fits. */
export async function induceFiles(
  paths: readonly string[],
  options: InduceOptions & StreamOptions = {},
): Promise<Grammar> {
  requireOptions(options, [...INDUCE_OPTIONS, ...STREAM_OPTIONS]);
  const { plain, with: added, without, ...streaming } = options;
  const store = new TreeStore();
  for await (const entries of streamTreebank(paths, streaming)) {
    for (const entry of entries) if (entry.kind === "tree") store.add(entry.tree);
  }
  return induce(store, { plain, with: added, without });
}
