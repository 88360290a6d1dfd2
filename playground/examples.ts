import { ENGLISH, type Work } from "./protocol";

/** The files of examples/, which the build writes in. */
declare const EXAMPLE_FILES: Readonly<Record<string, string>>;

function example(file: string, sentence: string): Work {
  return { grammar: EXAMPLE_FILES[file], file, sentence };
}

export const EXAMPLES: Readonly<Record<string, Work>> = {
  Ambiguity: example("telescope.gr", "Kim saw the star with a telescope"),
  "A garden path": example("garden-path.pcfg", "the horse raced past the barn fell"),
  Arithmetic: example("calculator.ebnf", "2*(3+4)"),
  "A programming language": example("script.ebnf", EXAMPLE_FILES["squares.script"]),
  "Features and a meaning": example("owls.fcfg", "every owl hunts some voles"),
  "A clash of features": example("owls.fcfg", "some owls hunts every vole"),
  "Real English": { grammar: "", model: ENGLISH, sentence: "The old ferry doesn't sail when the river is frozen." },
};
