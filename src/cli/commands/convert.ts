import { Option } from "commander";
import { type Grammar, type Problem, type WriteGrammarOptions, writeGrammar } from "../../index";
import type { Subcommand } from "../command";
import { type GrammarFlags, loadGrammar, withExamples, withGrammarOptions } from "../options";
import { print, printNote, printNotes } from "../output";

export function targetOption(): Option {
  return new Option("--to <format>", "the format to write").choices(["gr", "nltk"]).default("gr");
}

export async function printGrammar(grammar: Grammar, format: WriteGrammarOptions["format"]): Promise<void> {
  const notes: Problem[] = [];
  const text = writeGrammar(grammar, { format, onNote: (note) => notes.push(note) });
  printNotes(notes, "the head of the output lists every new name");
  await print(text);
}

export function noteSpanModel({ isLearned }: Grammar): void {
  if (isLearned) printNote({ message: "only the grammar is written, without its span model" });
}

export const convert: Subcommand = {
  name: "convert",
  define(command) {
    command
      .description("write a grammar in another format")
      .argument("<grammar>", "a grammar file")
      .addOption(targetOption())
      .action(async (path: string, flags: GrammarFlags & { to: WriteGrammarOptions["format"] }) => {
        const grammar = await loadGrammar(path, flags);
        noteSpanModel(grammar);
        await printGrammar(grammar, flags.to);
      });
    withExamples(
      withGrammarOptions(command),
      "earley convert english.gra --to gr > english.gr",
      "earley convert grammar.gr --to nltk",
    );
  },
};
