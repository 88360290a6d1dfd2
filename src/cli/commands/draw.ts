import { Option } from "commander";
import { drawTree, formatProblem, InputError } from "../../index";
import type { TreebankEntry } from "../../node/index";
import { streamTreebank } from "../../node/index";
import { collect } from "../../support/collections";
import type { Subcommand } from "../command";
import { withExamples } from "../options";
import { print, printError } from "../output";
import type { TreeFlags } from "../trees";
import { readTreeEntries, streamOptions, withTreeOptions } from "../trees";

function pictureOf(entry: TreebankEntry & { readonly kind: "tree" }): string {
  try {
    return drawTree(entry.tree);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printError(formatProblem({ ...entry, message: error.message }));
    process.exitCode = 1;
    return "";
  }
}

/** A weight stays under its tree, and a blank line parts the answers. */
async function drawAsText(paths: readonly string[], flags: TreeFlags): Promise<void> {
  let gap = "";
  for await (const entries of streamTreebank(paths, streamOptions(flags))) {
    for (const entry of entries) {
      if (entry.kind === "weight") await print(`${entry.weight}\n`);
      if (entry.kind !== "tree" && entry.kind !== "none") continue;
      await print(gap + (entry.kind === "tree" ? pictureOf(entry) : "NONE\n"));
      gap = "\n";
    }
  }
}

async function drawAll(paths: readonly string[], flags: TreeFlags, format: "svg" | "latex"): Promise<void> {
  const trees = (await collect(readTreeEntries(paths, flags))).map(({ tree }) => tree);
  if (trees.length === 0) printError("note: there is no tree, so the picture is empty");
  await print(drawTree(trees, { format }));
}

export const draw: Subcommand = {
  name: "draw",
  define(command) {
    command
      .description("draw trees, as text, SVG or LaTeX")
      .argument("[files...]", "parses or treebanks; standard input by default")
      .option("--svg", "one SVG picture, with the trees one under the other")
      .addOption(new Option("--latex", "an environment of LaTeX's package forest for each tree").conflicts("svg"))
      .action((paths: string[], flags: TreeFlags & { svg?: boolean; latex?: boolean }) =>
        flags.svg || flags.latex ? drawAll(paths, flags, flags.svg ? "svg" : "latex") : drawAsText(paths, flags),
      );
    withExamples(
      withTreeOptions(command),
      "parse2 grammar.gr sentences.sen | earley draw",
      "earley draw trees.mrg --svg > trees.svg",
    );
  },
};
