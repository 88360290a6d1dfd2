// The program `earley`.
import { COMMANDS } from "./commands";
import { withExamples } from "./options";
import { runProgram } from "./program";

export function main(name: string, args: readonly string[]): Promise<void> {
  return runProgram(name, args, (program) => {
    program
      .description("Parse with weighted context-free grammars, and work with grammars and treebanks.")
      .enablePositionalOptions();
    for (const command of COMMANDS) command.define(program.command(command.name));
    return withExamples(
      program,
      "earley parse grammar.gr sentences.sen",
      "earley check grammar.gr",
      "earley help surprisal",
    );
  });
}
