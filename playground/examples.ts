import type { Request } from "./protocol";

/** The files of examples/, which the build writes in. */
declare const EXAMPLE_FILES: Readonly<Record<string, string>>;

export type Example = Pick<Request, "grammar" | "file" | "split" | "sentence">;

function example(file: string, sentence: string, split: Request["split"] = "spaces"): Example {
  return { grammar: EXAMPLE_FILES[file], file, sentence, split };
}

export const EXAMPLES: Readonly<Record<string, Example>> = {
  Ambiguity: example("telescope.gr", "Kim saw the star with a telescope"),
  "A garden path": example("garden-path.pcfg", "the horse raced past the barn fell"),
  Arithmetic: example("calculator.ebnf", "2*(3+4)", "terminals"),
};
