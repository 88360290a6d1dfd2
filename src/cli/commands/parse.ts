import { type Command, Option } from "commander";
import type { Engine, ParseResult, Parser } from "../../index";
import { CHOICES, DEFAULTS, LimitError } from "../../index";
import type { Subcommand } from "../command";
import { sentenceOf } from "../json-input";
import {
  parserFor,
  positiveNumber,
  unlessBare,
  wholeNumber,
  withExamples,
  withSentences,
  withSteering,
} from "../options";
import {
  type Findings,
  flatTree,
  forOtherPrograms,
  isList,
  outcomeOf,
  type ParseFlags,
  piecesOf,
} from "../parse-output";
import { runTask } from "../runner";
import { type Answer, plainRefusal, refuseLine, type SentenceLine, type Task } from "../task";

/** Up to this many trees are held, so that threads can make them. */
const MOST_HELD = 1000;
const HELD_CHARACTER_BYTES = 8;

function countOf(items: Iterable<unknown>): number {
  let count = 0;
  for (const _ of items) count++;
  return count;
}

function streams({ k = 1, sample = 1, all, trace }: ParseFlags): boolean {
  return Boolean(all || trace) || Math.max(k, sample) > MOST_HELD;
}

/** An answer that is held counts toward the limit on memory. Joining and printing copy it. */
function joined(pieces: Iterable<string>, { maxMemory = Infinity }: ParseFlags): string {
  const held: string[] = [];
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    if (HELD_CHARACTER_BYTES * length > maxMemory * 2 ** 20) {
      throw new LimitError(
        `the answer needs more than the limit of ${maxMemory} MB of memory; ask for less, or raise --max-memory`,
        "maxMemory",
        0,
      );
    }
    held.push(piece);
  }
  return held.join("");
}

function answerOf(parser: Parser, line: SentenceLine, flags: ParseFlags): Answer {
  const sentence = sentenceOf(line, flags);
  const analysis = parser.analyze(sentence);
  if (flags.all && analysis.count() === "infinite") {
    return refuseLine(parseTask, line, flags, "the sentence has endlessly many trees; ask for the first few with -k");
  }
  const items = flags.items ? countOf(analysis.items()) : undefined;
  // Each sentence has a seed of its own, so that threads change nothing.
  const seed = flags.seed === undefined ? undefined : flags.seed + (line.id - 1) * 2 ** 32;
  const later = flags.sample ? analysis.samples({ seed }) : isList(flags) ? analysis.parses() : undefined;
  const result: ParseResult<"constraints"> = later?.next().value ?? analysis.parse();
  const findings: Findings = {
    line,
    analysis,
    items,
    ...(result.failure ? { failure: result.failure } : { first: result, later }),
  };
  const pieces = piecesOf(findings, flags);
  if (!streams(flags)) return { output: joined(pieces, flags), ...outcomeOf(findings) };
  return { output: pieces, outcome: () => outcomeOf(findings) };
}

export const parseTask: Task<ParseFlags> = {
  name: "parse",
  purpose: "search",
  streams,
  start(grammar, flags) {
    const parser = parserFor(grammar, { ...flags, dependencies: flags.output === "conllu" });
    return (line) => answerOf(parser, line, flags);
  },
  refusal: (line, words, failure, flags) =>
    flags.output
      ? forOtherPrograms(flatTree(words.map((word) => ({ word }))), line, flags)
      : plainRefusal({ parses: [] }, isList)(line, words, failure, flags),
};

/** `call` is how the examples begin. */
export function defineParse(command: Command, engine: Engine, call: string): Command {
  command
    .summary("print each sentence's best tree")
    .description(
      "Print each sentence's lightest tree and its weight, or NONE. Under a plain grammar, that is -log2 of its probability.",
    )
    .option("-k <n>", "up to n trees, best first", wholeNumber(1))
    .addOption(new Option("--all", "all trees, best first").conflicts("k"))
    .addOption(
      new Option("--sample <n>", "n trees, each drawn with its probability given the sentence")
        .argParser(wholeNumber(1))
        .conflicts(["k", "all", "beam"]),
    )
    .option("--seed <n>", "the same seed gives the same samples", wholeNumber(0, 2 ** 32 - 1))
    .addOption(
      new Option("--decode <how>", "the lightest derivation, or the tree with the best expected brackets").choices(
        CHOICES.decode,
      ),
    )
    .addOption(
      new Option("--recover", "mend errors by skipping and inserting tokens, and report them all").conflicts("input"),
    )
    .addOption(
      new Option("--prefer <which>", "of several trees, the one whose earlier children are longer")
        .choices(["longest"])
        .conflicts(["k", "all", "sample", "input"]),
    )
    .option("--pretty", "indent the trees")
    .option("--json", "one JSON object a sentence")
    .addOption(
      new Option("--output <format>", "for other programs: only a tree a line, or dependencies in CoNLL-U")
        .choices(["trees", "conllu"])
        .conflicts(["json", "pretty", "trace", "items"]),
    )
    .addOption(
      new Option("--engine <name>", "the algorithm; all print the same trees").choices(CHOICES.engine).default(engine),
    )
    .option(
      "--beam [bits]",
      `faster, but may miss the best tree; ${DEFAULTS.beam} bits wide by default`,
      unlessBare(positiveNumber),
    )
    .option("--trace", "list the items of each column, as # lines")
    .option("--items", "count the items that the engine built, as a # line")
    .hook("preAction", () => {
      const flags = command.opts<ParseFlags>();
      if (flags.beam && flags.engine !== "fsa") command.error("error: --beam needs --engine fsa");
      if (flags.beam && flags.prune) command.error("error: --beam and --prune are two ways to prune; choose one");
      if (flags.seed !== undefined && !flags.sample) command.error("error: --seed goes with --sample");
      if (flags.decode === "mbr" && (isList(flags) || flags.beam)) {
        command.error("error: --decode mbr gives one tree, and goes with none of -k, --all, --sample and --beam");
      }
    });
  return withExamples(
    withSentences(withSteering(command)).action(runTask(parseTask)),
    `${call} grammar.gr sentences.sen --pretty`,
    `echo "Kim sleeps" | ${call} grammar.gr -k 5 --json`,
    `echo "2*(3+4)" | ${call} calculator.ebnf`,
  );
}

export const parse: Subcommand = {
  name: "parse",
  define: (command) => defineParse(command, "fsa", "earley parse"),
};
