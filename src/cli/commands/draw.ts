import { Option } from "commander";
import type { DrawTreeOptions, Tree } from "../../index";
import { drawTree, formatProblem, hasDependencies, InputError, stripTree } from "../../index";
import { streamTreebank } from "../../node/index";
import { collect } from "../../support/collections";
import type { Subcommand } from "../command";
import { type HeadFlags, headFinder, withHeadsOption } from "../heads";
import { withExamples } from "../options";
import { print, printError } from "../output";
import type { TreeEntry, TreeFlags } from "../trees";
import { readTreeEntries, streamOptions, withTreeOptions } from "../trees";

interface DrawFlags extends TreeFlags, HeadFlags {
  readonly svg?: boolean;
  readonly latex?: boolean;
  readonly dependencies?: boolean;
}

type TreeOf = (entry: TreeEntry) => Promise<Tree> | Tree;

function pictureOf(entry: TreeEntry, tree: Tree): string {
  try {
    return drawTree(tree, { dependencies: hasDependencies(tree) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printError(formatProblem({ ...entry, message: error.message }));
    process.exitCode = 1;
    return "";
  }
}

/** A weight stays under its tree, and a blank line parts the answers. */
async function drawAsText(paths: readonly string[], flags: DrawFlags, treeOf: TreeOf): Promise<void> {
  let gap = "";
  for await (const entries of streamTreebank(paths, streamOptions(flags))) {
    for (const entry of entries) {
      if (entry.kind === "weight") await print(`${entry.weight}\n`);
      if (entry.kind !== "tree" && entry.kind !== "none") continue;
      await print(gap + (entry.kind === "tree" ? pictureOf(entry, await treeOf(entry)) : "NONE\n"));
      gap = "\n";
    }
  }
}

async function run(paths: readonly string[], own: DrawFlags): Promise<void> {
  const flags = { ...own, conllu: true };
  const headed = headFinder(flags);
  // Traces depend on nothing.
  const treeOf: TreeOf = (entry) =>
    (flags.dependencies || flags.heads) && !hasDependencies(entry.tree)
      ? headed({ ...entry, tree: stripTree(entry.tree) })
      : entry.tree;
  const format: DrawTreeOptions["format"] = flags.svg ? "svg" : flags.latex ? "latex" : undefined;
  if (!format) return drawAsText(paths, flags, treeOf);
  const trees = await Promise.all((await collect(readTreeEntries(paths, flags))).map(treeOf));
  if (trees.length === 0) printError("note: there is no tree, so the picture is empty");
  await print(drawTree(trees, { format, dependencies: trees.every(hasDependencies) }));
}

export const draw: Subcommand = {
  name: "draw",
  define(command) {
    command
      .description("draw trees or dependencies, as text, SVG or LaTeX")
      .argument("[files...]", "parses, treebanks or CoNLL-U; standard input by default")
      .option("--svg", "one SVG picture, with the trees one under the other")
      .addOption(new Option("--latex", "for LaTeX's package forest, or tikz-dependency").conflicts("svg"))
      .option("--dependencies", "a tree's dependencies as arcs, as for CoNLL-U")
      .action(run);
    withExamples(
      withTreeOptions(withHeadsOption(command)),
      "parse2 grammar.gr sentences.sen | earley draw",
      "earley draw trees.mrg --svg > trees.svg",
      "parse2 english story.txt --output conllu | earley draw",
    );
  },
};
