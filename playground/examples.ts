import { ENGLISH, type Work } from "./protocol";

/** The files of examples/, which the build writes in. */
declare const EXAMPLE_FILES: Readonly<Record<string, string>>;

function example(file: string, sentence: string, split?: Work["split"]): Work {
  return { grammar: EXAMPLE_FILES[file], file, sentence, split };
}

export const EXAMPLES: Readonly<Record<string, Work>> = {
  Ambiguity: example("telescope.gr", "Kim saw the star with a telescope"),
  "A garden path": example("garden-path.pcfg", "the horse raced past the barn fell"),
  Arithmetic: example("calculator.ebnf", "2*(3+4)"),
  "A programming language": example("script.ebnf", EXAMPLE_FILES["squares.script"]),
  "Real English (8 MB)": {
    grammar: "",
    model: ENGLISH,
    split: "penn",
    sentence: "The old ferry doesn't sail when the river is frozen.",
  },
};
