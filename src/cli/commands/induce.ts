import { InvalidArgumentError } from "commander";
import { type InduceOptions, TRANSFORMS, type Transform, writeGrammar } from "../../index";
import { induceFiles } from "../../node/index";
import type { Subcommand } from "../command";
import { withExamples } from "../options";
import { print } from "../output";
import type { TreeFlags } from "../trees";
import { streamOptions, withTreeOptions } from "../trees";

function transformList(text: string, earlier: readonly Transform[] = []): Transform[] {
  const named = text.split(",").map((name) => TRANSFORMS.find((transform) => transform === name.trim()));
  if (named.every((name) => name !== undefined)) return [...earlier, ...named];
  throw new InvalidArgumentError(`The transforms are ${TRANSFORMS.join(", ")}.`);
}

async function run(paths: string[], flags: InduceOptions & TreeFlags): Promise<void> {
  const { plain, with: added, without, functionTags } = flags;
  await print(
    writeGrammar(await induceFiles(paths, { plain, with: added, without, functionTags, ...streamOptions(flags) })),
  );
}

export const induce: Subcommand = {
  name: "induce",
  define(command) {
    command
      .description("estimate a grammar from a treebank")
      .argument("[treebanks...]", "files or folders of trees; standard input by default")
      .option("--plain", "no transforms: the rules as they stand, at their relative frequencies")
      .option("--with <transforms>", `add to --plain any of ${TRANSFORMS.join(", ")}`, transformList)
      .option("--without <transforms>", "leave these out; commas part them", transformList)
      .option("--function-tags", "keep labels such as NP-SBJ")
      .action(run);
    withExamples(
      withTreeOptions(command),
      "earley induce train.mrg > english.gr",
      "earley induce train.mrg --plain --with word-classes,parent > small.gr",
    );
  },
};
