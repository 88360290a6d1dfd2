import { streamIndented } from "../../node/index";
import type { Subcommand } from "../command";
import { encodingOption, withExamples } from "../options";
import { printAll } from "../output";
import type { TreeFlags } from "../trees";

export const pretty: Subcommand = {
  name: "pretty",
  define(command) {
    command
      .description("indent bracketed trees")
      .argument("[files...]", "trees; standard input by default")
      .addOption(encodingOption())
      .action(async (paths: string[], { encoding }: TreeFlags) => {
        for (const path of paths.length > 0 ? paths : ["-"]) {
          for await (const pieces of streamIndented(path, { encoding })) await printAll(pieces);
        }
      });
    withExamples(command, "parse2 grammar.gr sentences.sen | earley pretty");
  },
};
