import { type Command, Option } from "commander";
import { formatTree, type Grammar, generate as generateTrees, leavesOf } from "../../index";
import type { Subcommand } from "../command";
import { type GrammarFlags, loadGrammar, wholeNumber, withExamples, withGrammarOptions } from "../options";
import { jsonLine, printAll } from "../output";
import { wordsOf } from "../task";

interface GenerateFlags extends GrammarFlags {
  readonly grammar?: string;
  readonly start_symbol?: string;
  readonly num_sentences: number;
  readonly max_expansions: number;
  readonly tree?: boolean;
  readonly pretty?: boolean;
  readonly json?: boolean;
  readonly seed?: number;
}

function* linesOf(grammar: Grammar, flags: GenerateFlags): Generator<string> {
  let left = flags.num_sentences;
  for (const tree of generateTrees(grammar, { seed: flags.seed, maxExpansions: flags.max_expansions })) {
    if (left-- === 0) return;
    const words = wordsOf(leavesOf(tree));
    if (flags.json) yield jsonLine({ words, tree: formatTree(tree, { pretty: flags.pretty }) });
    else yield `${flags.tree ? formatTree(tree, { pretty: flags.pretty }) : words.join(" ")}\n`;
  }
}

async function run(argument: string | undefined, flags: GenerateFlags, command: Command): Promise<void> {
  const path = argument ?? flags.grammar;
  if (path === undefined || (argument && flags.grammar))
    command.error("error: name one grammar, as the argument or with -g");
  await printAll(linesOf(await loadGrammar(path, { ...flags, start: flags.start ?? flags.start_symbol }), flags));
}

export const generate: Subcommand = {
  name: "generate",
  define(command) {
    // The long names with underscores are those of the course's `randsent`.
    command
      .description("print random sentences")
      .argument("[grammar]", "a grammar file")
      .option("-g, --grammar <file>", "the same as the argument")
      .addOption(new Option("-s, --start_symbol <symbol>", "the same as --start").conflicts(["start", "anyStart"]))
      .option("-n, --num_sentences <n>", "how many", wholeNumber(0), 1)
      .option(
        "-M, --max_expansions <n>",
        "the most categories to expand in a sentence; the rest print as ...",
        wholeNumber(1, 1e7),
        450,
      )
      .option("-t, --tree", "print trees")
      .addOption(new Option("--pretty", "print indented trees").implies({ tree: true }))
      .option("--json", "one JSON object a sentence")
      .option("--seed <n>", "the same seed gives the same sentences", wholeNumber(0))
      .action(run);
    withExamples(
      withGrammarOptions(command),
      "earley generate grammar.gr -n 10 --seed 1",
      "earley generate -g grammar.gr -s NP -t",
    );
  },
};
