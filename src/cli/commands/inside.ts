import type { Subcommand } from "../command";
import { parserFor, type SentenceFlags, withExamples, withSentences } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { describeSpan, failureOf, plainRefusal, type Task, wordsOf } from "../task";

interface InsideFlags extends SentenceFlags {
  readonly posteriors?: boolean;
}

export const insideTask: Task<InsideFlags> = {
  name: "inside",
  purpose: "sums",
  start(grammar, flags) {
    const parser = parserFor(grammar, flags);
    return (line) => {
      const analysis = parser.analyze(line.text);
      const words = wordsOf(analysis.tokens);
      const weight = analysis.inside();
      const posteriors = flags.posteriors ? analysis.posteriors() : undefined;
      const { failure, note } = weight === Infinity ? failureOf(analysis, flags) : {};
      if (flags.json) return { output: jsonLine({ line: line.number, words, weight, posteriors, failure }), note };
      const comments = (posteriors ?? []).map(
        (span) => `# ${Number(span.probability.toPrecision(6))}\t${describeSpan(span, words)}\n`,
      );
      return { output: `${failure ? "NONE" : weight}\n${comments.join("")}`, note };
    };
  },
  refusal: plainRefusal({ weight: null }),
};

export const inside: Subcommand = {
  name: "inside",
  define(command) {
    command
      .description("print -log2 of each sentence's total probability")
      .option("--posteriors", "list the probability of each labelled span, as # lines")
      .option("--json", "one JSON object a sentence");
    withExamples(
      withSentences(command).action(runTask(insideTask)),
      "earley inside grammar.gr sentences.sen --posteriors",
    );
  },
};
