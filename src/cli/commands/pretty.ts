import { PrettyPrinter } from "../../tree/pretty";
import { plainLinesOf } from "../../tree/read";
import type { Subcommand } from "../command";
import { type Line, nameOf, readLines, requireWhole } from "../input";
import { withExamples } from "../options";
import { print, printAll } from "../output";

async function indent(path: string | undefined): Promise<void> {
  const printer = new PrettyPrinter(nameOf(path));
  function* pieces(lines: readonly Line[]): Generator<string> {
    for (const line of lines) yield* printer.line(plainLinesOf(requireWhole(line, path)).join(" "));
  }
  for await (const lines of readLines(path)) await printAll(pieces(lines));
  await print(printer.finish());
}

export const pretty: Subcommand = {
  name: "pretty",
  define(command) {
    command
      .description("indent bracketed trees")
      .argument("[files...]", "trees; standard input by default")
      .action(async (paths: string[]) => {
        for (const path of paths.length > 0 ? paths : [undefined]) await indent(path);
      });
    withExamples(command, "parse2 grammar.gr sentences.sen | earley pretty");
  },
};
