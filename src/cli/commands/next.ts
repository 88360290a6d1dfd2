import type { Subcommand } from "../command";
import { parserFor, type SentenceFlags, wholeNumber, withExamples, withSentences } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { failureOf, headOf, plainRefusal, type Task } from "../task";

interface NextFlags extends SentenceFlags {
  readonly top?: number;
}

export const nextTask: Task<NextFlags> = {
  name: "next",
  purpose: "sums",
  start(grammar, flags) {
    const parser = parserFor(grammar, flags);
    return (line) => {
      const tokens = parser.tokenize(line.text);
      const { words: next, end } = parser.next(tokens, { top: flags.top });
      const { failure, note } = next.length === 0 && end === 0 ? failureOf(parser.analyze(tokens)) : {};
      if (flags.json) return { output: jsonLine({ ...headOf(line, tokens), next, end, failure }), note };
      const rows = [...next, { word: "<eos>", probability: end }].map(
        ({ word, probability }) => `${word}\t${probability}\n`,
      );
      return { output: `${failure ? "NONE\n" : rows.join("")}\n`, note };
    };
  },
  refusal: plainRefusal({ next: [], end: null }, () => true),
};

export const next: Subcommand = {
  name: "next",
  define(command) {
    command
      .description("print the words that may follow each line, with their probabilities")
      .option("--top <n>", "how many words to list", wholeNumber(1), 10)
      .option("--json", "one JSON object a line");
    withExamples(withSentences(command).action(runTask(nextTask)), 'echo "Kim saw" | earley next grammar.gr --top 5');
  },
};
