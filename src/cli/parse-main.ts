// The programs `parse` and `parse2`. Their bundle lacks the other commands, so they start sooner.
import { defineParse } from "./commands/parse";
import { runProgram } from "./program";

export function main(name: string, args: readonly string[]): Promise<void> {
  return runProgram(name, args, (program) => defineParse(program, name === "parse" ? "flat" : "fsa", name));
}
