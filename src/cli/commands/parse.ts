import { type Command, Option } from "commander";
import { shortWeight } from "../../fsa/describe";
import {
  type ChartItem,
  type Engine,
  type Failure,
  formatTree,
  LimitError,
  type Parse,
  type ParseResult,
  Parser,
  type ParserOptions,
  type Token,
} from "../../index";
import { DEFAULT_BEAM, ENGINES } from "../../parser/options";
import type { Subcommand } from "../command";
import { positiveNumber, type SentenceFlags, wholeNumber, withExamples, withSentences } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import {
  type Answer,
  noteOf,
  type Outcome,
  plainRefusal,
  type Refusal,
  refusalOf,
  refuseLine,
  type SentenceLine,
  type Task,
  wordsOf,
} from "../task";

interface ParseFlags extends SentenceFlags, ParserOptions {
  readonly k?: number;
  readonly all?: boolean;
  readonly pretty?: boolean;
  readonly trace?: boolean;
  readonly items?: boolean;
}

/** Up to this many trees are held, so that threads can make them. */
const MOST_HELD = 1000;

function* traceLines(items: Iterable<ChartItem>, tokens: readonly Token[]): Generator<string> {
  let column = -1;
  for (const { start, end, label, weight, step } of items) {
    if (end > column) yield `# column ${end}${end > 0 ? `, after ${tokens[end - 1].word}` : ""}\n`;
    column = end;
    yield `#   ${String(start).padStart(2)}  ${label.padEnd(32)}  ${shortWeight(weight).padStart(7)}  ${step}\n`;
  }
}

function countOf(items: Iterable<unknown>): number {
  let count = 0;
  for (const _ of items) count++;
  return count;
}

function isList({ k, all }: ParseFlags): boolean {
  return Boolean(k || all);
}

/** All that is printed for a sentence. */
interface Findings {
  readonly line: SentenceLine;
  readonly tokens: readonly Token[];
  readonly first?: Parse;
  readonly later?: Iterator<Parse>;
  readonly items?: number;
  /** It is set late if a limit cuts the answer short. */
  failure?: Failure | Refusal;
}

function* untilLimit<Item>(make: () => Iterable<Item>, findings: Findings): Generator<Item> {
  try {
    yield* make();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    findings.failure = refusalOf(error);
  }
}

function* parsesOf({ first, later }: Findings, most: number): Generator<Parse> {
  for (let [parse, taken] = [first, 1]; parse; parse = taken++ < most ? later?.next().value : undefined) yield parse;
}

// Not nested in `answerOf`: V8 would keep each sentence's trees alive until its next full collection.
function* piecesOf(parser: Parser, findings: Findings, flags: ParseFlags): Generator<string> {
  const { line, tokens, items } = findings;
  if (flags.trace) yield* untilLimit(() => traceLines(parser.items(tokens, { allRules: true }), tokens), findings);
  const parses = untilLimit(() => parsesOf(findings, flags.k ?? Infinity), findings);
  if (flags.json) {
    yield `${JSON.stringify({ line: line.number, words: wordsOf(tokens) }).slice(0, -1)},"parses":[`;
    let comma = "";
    for (const { tree, weight } of parses) {
      yield comma + JSON.stringify({ tree: formatTree(tree, flags), weight });
      comma = ",";
    }
    const rest = jsonLine({ failure: findings.failure, items }).slice(1);
    yield rest === "}\n" ? "]}\n" : `],${rest}`;
    return;
  }
  if (items !== undefined) yield `# ${items} items\n`;
  for (const { tree, weight } of parses) yield `${formatTree(tree, flags)}\n${weight}\n`;
  if (findings.failure?.kind === "limit") yield `# ${findings.failure.message}\n`;
  if (findings.failure) yield "NONE\n";
  if (isList(flags)) yield "\n";
}

function streams({ k = 1, all, trace }: ParseFlags): boolean {
  return Boolean(all || trace) || k > MOST_HELD;
}

function outcomeOf({ failure }: Findings, flags: ParseFlags): Outcome {
  if (failure?.kind === "limit") return { note: { message: failure.message }, isRefused: true };
  return { note: failure && noteOf(failure, flags) };
}

function answerOf(parser: Parser, line: SentenceLine, flags: ParseFlags): Answer {
  const tokens = parser.tokenize(line.text);
  if (flags.all && parser.count(tokens) === "infinite") {
    return refuseLine(task, line, flags, "the sentence has endlessly many trees; ask for the first few with -k");
  }
  const items = flags.items ? countOf(parser.items(tokens)) : undefined;
  const later = isList(flags) ? parser.parses(tokens) : undefined;
  const result: ParseResult = later?.next().value ?? parser.parse(tokens);
  const findings: Findings = {
    line,
    tokens,
    items,
    ...(result.failure ? { failure: result.failure } : { first: result, later }),
  };
  const pieces = piecesOf(parser, findings, flags);
  if (!streams(flags)) return { output: [...pieces].join(""), ...outcomeOf(findings, flags) };
  return { output: pieces, outcome: () => outcomeOf(findings, flags) };
}

const task: Task<ParseFlags> = {
  name: "parse",
  purpose: "search",
  streams,
  start(grammar, flags) {
    const parser = new Parser(grammar, flags);
    return (line) => answerOf(parser, line, flags);
  },
  refusal: plainRefusal({ parses: [] }, isList),
};

/** `call` is how the examples begin. */
export function defineParse(command: Command, engine: Engine, call: string): Command {
  command
    .summary("print each sentence's best tree")
    .description("Print each sentence's lightest tree and its weight (-log2 of its probability), or NONE.")
    .option("-k <n>", "up to n trees, best first", wholeNumber(1))
    .addOption(new Option("--all", "all trees, best first").conflicts("k"))
    .option("--pretty", "indent the trees")
    .option("--json", "one JSON object a sentence")
    .addOption(
      new Option("--engine <name>", "the algorithm; all print the same trees").choices(ENGINES).default(engine),
    )
    .option("--beam [bits]", `faster, but may miss the best tree; ${DEFAULT_BEAM} bits wide by default`, positiveNumber)
    .option("--trace", "list the items of each column, as # lines")
    .option("--items", "count the items that the engine built, as a # line")
    .hook("preAction", () => {
      const flags = command.opts<ParseFlags>();
      if (flags.beam && flags.engine !== "fsa") command.error("error: --beam needs --engine fsa");
    });
  return withExamples(
    withSentences(command).action(runTask(task)),
    `${call} grammar.gr sentences.sen --pretty`,
    `echo "Kim sleeps" | ${call} grammar.gr -k 5 --json`,
    `echo "2*(3+4)" | ${call} calculator.ebnf --split terminals`,
  );
}

export const parse: Subcommand = {
  name: "parse",
  task,
  define: (command) => defineParse(command, "fsa", "earley parse"),
};
