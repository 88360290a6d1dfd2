// What the three programs share: their start, and how they end.
import { setFlagsFromString } from "node:v8";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { DEFAULTS, InputError } from "../index";
import { printError, printNow } from "./output";

function programOf(name: string): Command {
  return new Command(name)
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: printNow, writeErr: (text) => printError(text.replace(/\n$/, "")) })
    .showHelpAfterError("(--help shows how to call it)");
}

/**
 * Node 20 spends a quarter of a short run on optimising loops that never run again, so it is told to wait longer. Later
 * versions have a cheaper compiler for those, and other flags. The kernel does not recurse, and needs no stack checks.
 */
function tuneEngine(): void {
  if (!process.versions.node.startsWith("20.")) return;
  setFlagsFromString("--interrupt-budget=2000000 --no-wasm-stack-checks");
}

const OPTIONAL_NUMBERS = new Map([
  ["--beam", DEFAULTS.beam],
  ["--prune", DEFAULTS.prune],
]);

/** commander would take the grammar's name for the optional number in `--beam grammar.gr`. */
function withNumber(arg: string, at: number, args: readonly string[]): string {
  return OPTIONAL_NUMBERS.has(arg) && Number.isNaN(Number(args[at + 1])) ? `${arg}=${OPTIONAL_NUMBERS.get(arg)}` : arg;
}

/** Sets the exit status: 1 for bad input, 2 for a wrong call. */
export async function runProgram(
  name: string,
  args: readonly string[],
  define: (program: Command) => Command,
): Promise<void> {
  tuneEngine();
  // A regular expression that backtracks too long is then run in linear time, unless it has look-arounds or flags.
  setFlagsFromString("--enable-experimental-regexp-engine-on-excessive-backtracks");
  try {
    await define(programOf(name)).parseAsync(args.map(withNumber), { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
    printError(error instanceof InputError ? error.message : `${name}: ${(error as Error).message}`);
    process.exit(1);
  }
}
