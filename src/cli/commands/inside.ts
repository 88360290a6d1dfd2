import { Option } from "commander";
import type { Subcommand } from "../command";
import { sentenceOf } from "../json-input";
import { parserFor, positiveNumber, type SentenceFlags, withExamples, withSentences, withSteering } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { describeSpan, failureOf, headOf, plainRefusal, type Task, wordsOf } from "../task";

interface InsideFlags extends SentenceFlags {
  readonly posteriors?: boolean;
  readonly minPosterior?: number;
}

function leastPosterior(text: string): number {
  return Number(text) === 0 && text.trim() !== "" ? 0 : positiveNumber(text);
}

export const insideTask: Task<InsideFlags> = {
  name: "inside",
  purpose: "sums",
  start(grammar, flags) {
    const parser = parserFor(grammar, flags);
    return (line) => {
      const sentence = sentenceOf(line, flags);
      const analysis = parser.analyze(sentence);
      const words = wordsOf(analysis.tokens);
      const weight = analysis.inside();
      const posteriors = flags.posteriors ? analysis.posteriors({ minPosterior: flags.minPosterior }) : undefined;
      const { failure, note } = weight === Infinity ? failureOf(analysis) : {};
      if (flags.json)
        return { output: jsonLine({ ...headOf(line, analysis.tokens), weight, posteriors, failure }), note };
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
      .addOption(
        new Option("--min-posterior <p>", "list only the spans that are at least this likely")
          .argParser(leastPosterior)
          .implies({ posteriors: true }),
      )
      .option("--json", "one JSON object a sentence");
    withExamples(
      withSentences(withSteering(command)).action(runTask(insideTask)),
      "earley inside grammar.gr sentences.sen --posteriors",
    );
  },
};
