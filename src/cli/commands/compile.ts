import { isatty } from "node:tty";
import type { Command } from "commander";
import { compileGrammar } from "../../index";
import { saveCompiled } from "../../node/index";
import type { Subcommand } from "../command";
import type { GrammarFlags } from "../options";
import { loadGrammar, withExamples, withGrammarOptions } from "../options";
import { printNow } from "../output";
import { requireNoInput } from "../overwrite";

async function run(path: string, flags: GrammarFlags & { readonly output: string }, command: Command): Promise<void> {
  const { output, lexicon } = flags;
  if (output === "-" && isatty(1))
    command.error("error: a compiled grammar is not for a terminal; name a file with -o");
  requireNoInput(command, output, [path, lexicon]);
  const grammar = await loadGrammar(path, flags);
  if (output === "-") printNow(compileGrammar(grammar));
  else saveCompiled(grammar, output);
}

export const compile: Subcommand = {
  name: "compile",
  define(command) {
    command
      .description("compile a grammar into one file that every command opens at once")
      .argument("<grammar>", "a grammar file")
      .requiredOption("-o, --output <file>", "the file to write; - is standard output")
      .action(run);
    withExamples(
      withGrammarOptions(command),
      "earley compile english.gr -o english.bin",
      "parse2 english.bin sentences.sen",
    );
  },
};
