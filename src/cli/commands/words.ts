import { formatProblem, stripTree, taggedWords } from "../../index";
import type { Subcommand } from "../command";
import { withExamples } from "../options";
import { jsonLine, printAll, printError } from "../output";
import type { TreeFlags } from "../trees";
import { readTreeEntries, type TreeEntry, withTreeOptions } from "../trees";

interface WordsFlags extends TreeFlags {
  readonly tagged?: boolean;
  readonly json?: boolean;
}

function lineOf({ tree, file, line }: TreeEntry, { tagged, json }: WordsFlags): string {
  const words = taggedWords(stripTree(tree));
  if (json) return jsonLine({ file, line, words: words.map(({ word }) => word), tags: words.map(({ tag }) => tag) });
  if (words.length === 0) printError(formatProblem({ file, line, message: "note: this tree has no words" }));
  return `${words.map(({ word, tag }) => (tagged && tag ? `${word}/${tag}` : word)).join(" ")}\n`;
}

export const words: Subcommand = {
  name: "words",
  define(command) {
    command
      .description("print each tree's sentence, without traces")
      .argument("[treebanks...]", "files or folders of trees; standard input by default")
      .option("--tagged", "print word/TAG")
      .option("--json", "one JSON object a tree")
      .action(async (paths: string[], flags: WordsFlags) => {
        for await (const entries of readTreeEntries(paths, flags))
          await printAll(entries.map((entry) => lineOf(entry, flags)));
      });
    withExamples(withTreeOptions(command), "earley words test.mrg | parse2 english.gr > test.par");
  },
};
