import { actionTypes } from "../../index";
import type { Subcommand } from "../command";
import { type GrammarFlags, loadGrammar, withExamples, withGrammarOptions } from "../options";
import { print } from "../output";

export const types: Subcommand = {
  name: "types",
  define(command) {
    command
      .description("write the TypeScript declarations of a grammar's actions")
      .argument("<grammar>", "a grammar file")
      .action(async (path: string, flags: GrammarFlags) => print(actionTypes(await loadGrammar(path, flags))));
    withExamples(withGrammarOptions(command), "earley types script.ebnf > script-actions.d.mts");
  },
};
