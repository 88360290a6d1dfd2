import { Option } from "commander";
import type { Failure, Move, Parser, Token, Trace, TraceOptions } from "../../index";
import { CHOICES, DEFAULTS } from "../../index";
import { formatTable } from "../../support/table";
import type { Subcommand } from "../command";
import { parserFor, type SentenceFlags, wholeNumber, withExamples, withSentences } from "../options";
import { jsonLine, withFlags } from "../output";
import { runTask } from "../runner";
import { failureOf, headOf, type Outcome, plainRefusal, type Refusal, refusalOf, type Task } from "../task";

interface TraceFlags extends SentenceFlags, TraceOptions {}

/** A search that goes deeper is not indented further. */
const DEEPEST_INDENT = 40;
/** A longer stack or input is shown by its two ends. */
const MOST_SHOWN = 24;

function cellOf(symbols: readonly string[]): string {
  const head = symbols.slice(0, MOST_SHOWN / 2);
  const tail = symbols.slice(-MOST_SHOWN / 2);
  return (symbols.length > MOST_SHOWN + 1 ? [...head, "...", ...tail] : symbols).join(" ");
}

function tableOf(moves: readonly Move[], { search }: TraceFlags): string {
  const rows = moves.map(({ stack, input, operation, rule, depth, isDeadEnd }) => [
    " ".repeat(search ? Math.min(depth, DEEPEST_INDENT) : 0) + cellOf(stack),
    cellOf(input),
    [operation, rule, isDeadEnd && "(dead end)"].filter(Boolean).join("  "),
  ]);
  return rows.length > 0 ? formatTable([["stack", "input", "operation"], ...rows], "lrl") : "";
}

/** Why the moves do not end in a parse, if they do not. */
function endingOf(
  parser: Parser,
  tokens: readonly Token[],
  { moves, stopped: message }: Trace,
): Pick<Outcome, "note"> & { failure?: Failure<"constraints"> | Refusal } {
  const last = moves.at(-1);
  if (!message) return last?.operation === "halt" ? {} : failureOf(parser.analyze(tokens));
  return { failure: refusalOf({ message, position: tokens.length - (last?.input.length ?? 0) }), note: { message } };
}

export const traceTask: Task<TraceFlags> = {
  name: "trace",
  purpose: "search",
  start(grammar, flags) {
    const { strategy, search, maxSteps } = flags;
    const parser = parserFor(grammar, flags);
    return (line) => {
      const tokens = parser.tokenize(line.text);
      const { moves, stopped } = parser.trace(tokens, { strategy, search, maxSteps });
      const { failure, note } = endingOf(parser, tokens, { moves, stopped });
      const output = flags.json
        ? jsonLine({ ...headOf(line, tokens), moves, failure })
        : `${tableOf(moves, flags)}${stopped ? `# ${withFlags(stopped)}\n` : ""}${failure ? "NONE\n" : ""}\n`;
      return { output, note, isRefused: stopped !== undefined };
    };
  },
  refusal: plainRefusal({ moves: [] }, () => true),
};

export const trace: Subcommand = {
  name: "trace",
  define(command) {
    command
      .description("print the moves of a top-down, shift-reduce or left-corner parser")
      .addOption(new Option("--strategy <name>", "the kind of parser").choices(CHOICES.strategy).makeOptionMandatory())
      .option("--search", "show the backtracking search, in place of the moves to the best tree")
      .option("--max-steps <n>", "where a search is stopped", wholeNumber(1), DEFAULTS.maxSteps)
      .option("--json", "one JSON object a sentence");
    withExamples(
      withSentences(command).action(runTask(traceTask)),
      'echo "Kim sleeps" | earley trace grammar.gr --strategy left-corner',
      'echo "Kim sleeps" | earley trace grammar.gr --strategy shift-reduce --search',
    );
  },
};
