// The three programs.
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { InputError } from "../index";
import { COMMANDS } from "./commands";
import { defineParse } from "./commands/parse";
import { withExamples } from "./options";
import { printError } from "./output";

function programOf(name: string): Command {
  const program = new Command(name).version(version).exitOverride().showHelpAfterError("(--help shows how to call it)");
  if (name !== "earley") return defineParse(program, name === "parse" ? "flat" : "fsa", name);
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
}

/** Sets the exit status: 1 for bad input, 2 for a wrong call. */
export async function main(name: string, args: readonly string[]): Promise<void> {
  try {
    await programOf(name).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
    printError(error instanceof InputError ? error.message : `${name}: ${(error as Error).message}`);
    process.exit(1);
  }
}
