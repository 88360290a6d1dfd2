import { streamIndented } from "../../node/index";
import type { Subcommand } from "../command";
import { withExamples } from "../options";
import { printAll } from "../output";

export const pretty: Subcommand = {
  name: "pretty",
  define(command) {
    command
      .description("indent bracketed trees")
      .argument("[files...]", "trees; standard input by default")
      .action(async (paths: string[]) => {
        for (const path of paths.length > 0 ? paths : ["-"]) {
          for await (const pieces of streamIndented(path)) await printAll(pieces);
        }
      });
    withExamples(command, "parse2 grammar.gr sentences.sen | earley pretty");
  },
};
