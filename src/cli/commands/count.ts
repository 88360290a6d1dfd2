import type { Ambiguity } from "../../index";
import type { Subcommand } from "../command";
import { sentenceOf } from "../json-input";
import { parserFor, type SentenceFlags, withExamples, withSentences, withSteering } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { describeSpan, failureOf, headOf, plainRefusal, type Task, wordsOf } from "../task";

interface CountFlags extends SentenceFlags {
  readonly ambiguities?: boolean;
}

function digits(count: Ambiguity["ways"]): string {
  return count === "infinite" ? "inf" : String(count);
}

export const countTask: Task<CountFlags> = {
  name: "count",
  purpose: "search",
  start(grammar, flags) {
    const parser = parserFor(grammar, flags);
    return (line) => {
      const sentence = sentenceOf(line, flags);
      const analysis = parser.analyze(sentence);
      const words = wordsOf(analysis.tokens);
      const count = digits(analysis.count());
      const ambiguities = flags.ambiguities
        ? analysis.ambiguities().map((ambiguity) => ({ ...ambiguity, ways: digits(ambiguity.ways) }))
        : undefined;
      const { failure, note } = count === "0" ? failureOf(analysis) : {};
      if (flags.json)
        return { output: jsonLine({ ...headOf(line, analysis.tokens), count, ambiguities, failure }), note };
      const comments = (ambiguities ?? []).map(
        (ambiguity) => `# ${ambiguity.ways} ways\t${describeSpan(ambiguity, words)}\n`,
      );
      return { output: `${count}\n${comments.join("")}`, note };
    };
  },
  refusal: plainRefusal({ count: null }),
};

export const count: Subcommand = {
  name: "count",
  define(command) {
    command
      .description("print each sentence's exact number of trees, or inf")
      .option("--ambiguities", "list the constituents that can be built in several ways, as # lines")
      .option("--json", "one JSON object a sentence");
    withExamples(
      withSentences(withSteering(command)).action(runTask(countTask)),
      "earley count grammar.gr sentences.sen --ambiguities",
    );
  },
};
