// Treebanks and parses, as the commands read them.
import type { Command } from "commander";

import type { Problem } from "../index";
import { formatProblem } from "../index";
import type { StreamOptions, TreebankEntry } from "../node/index";
import { streamTreebank } from "../node/index";
import { encodingOption } from "./options";
import { printError } from "./output";

export type TreeEntry = TreebankEntry & { readonly kind: "tree" };

export interface TreeFlags {
  readonly encoding?: string;
  readonly dropLemmas?: boolean;
  /** It is no flag, but the command's own choice. */
  readonly conllu?: boolean;
}

export function withTreeOptions(command: Command): Command {
  return command
    .optionsGroup("Reading trees:")
    .addOption(encodingOption())
    .option("--drop-lemmas", "read word-lemma as word");
}

/** A broken tree is reported, and sets the exit status, but ends nothing. */
export function streamOptions({ encoding, dropLemmas, conllu }: TreeFlags): StreamOptions {
  const onProblem = (problem: Problem): void => {
    printError(formatProblem(problem));
    process.exitCode = 1;
  };
  return { encoding, dropLemmas, onProblem, ...(conllu && { conllu }) };
}

export async function* readTreeEntries(paths: readonly string[], flags: TreeFlags): AsyncGenerator<TreeEntry[]> {
  for await (const entries of streamTreebank(paths, streamOptions(flags)))
    yield entries.filter((entry) => entry.kind === "tree");
}
