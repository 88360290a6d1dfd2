// What the three programs share: their start, and how they end.

import { existsSync, statSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { InputError } from "../index";
import { BARE } from "./options";
import { printError, printNow } from "./output";

function programOf(name: string): Command {
  return new Command(name)
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: printNow, writeErr: (text) => printError(text.replace(/\n$/, "")) })
    .showHelpAfterError("(--help shows how to call it)");
}

const LARGE_FILE_BYTES = 2e6;

/**
 * Node 20 spends a quarter of a short run on optimising loops that never run again, so it is told to wait longer, unless a large
 * file makes the loops long. Later versions have a cheaper compiler for those, and other flags. No kernel recurses deeply, so none
 * needs stack checks.
 */
function tuneEngine(args: readonly string[]): void {
  if (!process.versions.node.startsWith("20.")) return;
  const isLarge = (arg: string): boolean =>
    existsSync(arg) ? statSync(arg).size > LARGE_FILE_BYTES : arg === "english";
  setFlagsFromString(`--no-wasm-stack-checks${args.some(isLarge) ? "" : " --interrupt-budget=1000000"}`);
}

/** commander would take the grammar's name for the optional number in `--beam grammar.gr`. */
function withNumber(arg: string, at: number, args: readonly string[]): string {
  return (arg === "--beam" || arg === "--prune") && Number.isNaN(Number(args[at + 1])) ? `${arg}=${BARE}` : arg;
}

/** Sets the exit status: 1 for bad input, 2 for a wrong call. */
export async function runProgram(
  name: string,
  args: readonly string[],
  define: (program: Command) => Command,
): Promise<void> {
  tuneEngine(args);
  try {
    await define(programOf(name)).parseAsync(args.map(withNumber), { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
    printError(error instanceof InputError ? error.message : `${name}: ${(error as Error).message}`);
    process.exit(1);
  }
}
