import { Option } from "commander";
import {
  tgrep as compile,
  formatTree,
  InputError,
  type Leaf,
  leavesOf,
  stripTree,
  type TgrepOptions,
  type TgrepSearch,
  type Tree,
} from "../../index";
import { displayWidth } from "../../support/table";
import type { Subcommand } from "../command";
import { type HeadFlags, headFinder, withHeadsOption } from "../heads";
import { withExamples } from "../options";
import { jsonLine, print, printAll } from "../output";
import { wordsOf } from "../task";
import type { TreeFlags } from "../trees";
import { readTreeEntries, type TreeEntry, withTreeOptions } from "../trees";

interface TgrepFlags extends TgrepOptions, TreeFlags, HeadFlags {
  readonly count?: boolean;
  readonly words?: boolean;
  readonly whole?: boolean;
  readonly strip?: boolean;
  readonly pretty?: boolean;
  readonly json?: boolean;
}

function compileOrPoint(pattern: string, flags: TgrepFlags): TgrepSearch {
  try {
    return compile(pattern, { ignoreCase: flags.ignoreCase });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [problem] = error.problems;
    const shown = pattern.normalize("NFC").replace(/\s/g, " ");
    const caret = `${" ".repeat(displayWidth(shown.slice(0, (problem.column ?? 1) - 1)))}^`;
    throw new InputError([{ ...problem, message: `${problem.message}\n${shown}\n${caret}` }]);
  }
}

/** A match as its running text has it; or else just its words. */
function excerptOf(
  node: Tree | Leaf,
  { tree, text }: TreeEntry,
): { text: string; offset?: number; endOffset?: number } {
  const leaves = leavesOf(node);
  const { offset } = leaves[0] ?? {};
  const { endOffset = 0 } = leaves.at(-1) ?? {};
  if (offset === undefined || text === undefined) return { text: wordsOf(leaves).join(" ") };
  const { offset: first = 0 } = leavesOf(tree)[0];
  return { text: text.slice(offset - first, endOffset - first), offset, endOffset };
}

function* linesOf(nodes: readonly (Tree | Leaf)[], entry: TreeEntry, flags: TgrepFlags): Generator<string> {
  const { file, line } = entry;
  for (const node of nodes) {
    const words = (): string[] => wordsOf(leavesOf(node));
    if (flags.json)
      yield jsonLine({
        file,
        line,
        start: node.start,
        end: node.end,
        words: words(),
        ...excerptOf(node, entry),
        tree: formatTree(node, { pretty: flags.pretty }),
      });
    else yield `${flags.words ? words().join(" ") : formatTree(node, { pretty: flags.pretty })}\n`;
  }
}

async function run(pattern: string, paths: string[], flags: TgrepFlags): Promise<void> {
  const search = compileOrPoint(pattern, flags);
  const headed = search.usesHeads && headFinder(flags);
  let count = 0;
  for await (const entries of readTreeEntries(paths, flags)) {
    for (const entry of entries) {
      const tree = flags.strip ? stripTree(entry.tree) : entry.tree;
      const matches = search(headed ? await headed({ ...entry, tree }) : tree);
      const shown = flags.whole && matches.length > 0 ? [tree] : matches;
      count += shown.length;
      if (!flags.count && shown.length > 0) await printAll(linesOf(shown, entry, flags));
    }
  }
  if (flags.count) await print(flags.json ? jsonLine({ count }) : `${count}\n`);
}

export const tgrep: Subcommand = {
  name: "tgrep",
  define(command) {
    command
      .description("print the nodes of trees that match a pattern of TGrep2")
      .argument("<pattern>", "such as 'VP < (NP $. NP)'")
      .argument("[treebanks...]", "files or folders of trees; standard input by default")
      .option("-t, --words", "print only the words of each match")
      .option("-w, --whole", "print each tree that has a match, once")
      .addOption(new Option("-c, --count", "print only how many there are").conflicts("words"))
      .option("-i, --ignore-case", "match names in any letter case")
      .option("--strip", "remove traces and function tags first")
      .option("--pretty", "indent the trees")
      .option("--json", "one JSON object a match")
      .action(run);
    withExamples(
      withTreeOptions(withHeadsOption(command)),
      "earley tgrep 'VP < (NP $. NP)' train.mrg --words",
      "earley tgrep '/^NP/ << PP' treebank/ -c",
    );
  },
};
