// Gives the trees that a command reads their heads and dependencies.

import type { Command } from "commander";
import type { Tree } from "../index";
import { foldTree, hasDependencies, stripTree, withDependencies } from "../index";
import { openGrammar } from "../node/index";
import { lazy } from "../support/collections";
import { quote, refuse } from "../support/errors";
import type { TreeEntry } from "./trees";

export interface HeadFlags {
  readonly heads?: string;
}

export function withHeadsOption(command: Command): Command {
  return command.option("--heads <model>", "the model that finds heads; english for trees with only its labels");
}

/** Labels that say nothing of a tree's language: those of a whole sentence, and of one without a parse. */
const NEUTRAL = ["", "TOP", "S1", "NONE", "X"];
/** Those of the Penn Treebank that English's own trees lack. */
const RARE_PENN = ["#", "NAC", "NX", "RRC", "WHADJP", "PRT|ADVP", "ADVP|PRT"];

function foreignLabel(tree: Tree, known: ReadonlySet<string>): string | undefined {
  return foldTree<string | undefined>(stripTree(tree), {
    leaf: () => undefined,
    node: ({ label }, below) => (known.has(label) ? below.find((other) => other !== undefined) : label),
  });
}

export function headFinder({ heads }: HeadFlags): (entry: TreeEntry) => Promise<Tree> {
  const opened = lazy(async () => {
    const model = await openGrammar(heads ?? "english");
    if (!model.hasDependencies)
      refuse("this grammar has no dependencies; learn a model with --dependencies", { file: heads });
    return {
      model,
      known: new Set([...NEUTRAL, ...RARE_PENN, ...model.categories.map((name) => name.replace(/\^.*/, ""))]),
    };
  });
  return async (entry) => {
    if (hasDependencies(entry.tree)) return entry.tree;
    const { model, known } = await opened();
    const label = heads === undefined ? foreignLabel(entry.tree, known) : undefined;
    if (label !== undefined)
      refuse(
        `english has no label ${quote(label)}; for heads, name a model from earley learn --dependencies with --heads`,
        entry,
      );
    return withDependencies(entry.tree, model);
  };
}
