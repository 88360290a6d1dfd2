import { type Command, Option } from "commander";
import { shortWeight } from "../../fsa/describe";
import {
  type ChartItem,
  type Engine,
  type Failure,
  formatTree,
  type Parse,
  Parser,
  type ParserOptions,
  type Token,
} from "../../index";
import { DEFAULT_BEAM, ENGINES } from "../../parser/options";
import type { Subcommand } from "../command";
import { positiveNumber, type SentenceFlags, wholeNumber, withExamples, withSentences } from "../options";
import { jsonLine } from "../output";
import { runTask } from "../runner";
import { type Answer, noteOf, plainRefusal, refuseLine, type SentenceLine, type Task, wordsOf } from "../task";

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

/** The first `count` of `rest`, of which `first` has been taken. */
function* leading(first: Parse, rest: Iterator<Parse>, count: number): Generator<Parse> {
  yield first;
  for (let taken = 1; taken < count; taken++) {
    const { done, value } = rest.next();
    if (done) return;
    yield value;
  }
}

function isList({ k, all }: ParseFlags): boolean {
  return Boolean(k || all);
}

function* plainLines(parses: Iterable<Parse>, flags: ParseFlags): Generator<string> {
  let any = false;
  for (const { tree, weight } of parses) {
    any = true;
    yield `${formatTree(tree, flags)}\n${weight}\n`;
  }
  if (!any) yield "NONE\n";
  if (isList(flags)) yield "\n";
}

/** One line, in pieces. It is closed even if a limit cuts the list short. */
function* jsonPieces(before: object, parses: Iterable<Parse>, after: object, flags: ParseFlags): Generator<string> {
  yield `${JSON.stringify(before).slice(0, -1)},"parses":[`;
  try {
    let comma = "";
    for (const { tree, weight } of parses) {
      yield comma + JSON.stringify({ tree: formatTree(tree, flags), weight });
      comma = ",";
    }
  } finally {
    const rest = jsonLine(after).slice(1);
    yield rest === "}\n" ? "]}\n" : `],${rest}`;
  }
}

function streams({ k = 1, all, trace }: ParseFlags): boolean {
  return Boolean(all || trace) || k > MOST_HELD;
}

/** All that is printed for a sentence. */
interface Findings {
  readonly line: SentenceLine;
  readonly tokens: readonly Token[];
  readonly parses: Iterable<Parse>;
  readonly failure?: Failure;
  readonly items?: number;
}

// Not nested in `answerOf`: V8 would keep each sentence's trees alive until its next full collection.
function* piecesOf(parser: Parser, findings: Findings, flags: ParseFlags): Generator<string> {
  const { line, tokens, parses, failure, items } = findings;
  if (flags.trace) yield* traceLines(parser.items(tokens, { allRules: true }), tokens);
  if (flags.json) yield* jsonPieces({ line: line.number, words: wordsOf(tokens) }, parses, { failure, items }, flags);
  else {
    if (items !== undefined) yield `# ${items} items\n`;
    yield* plainLines(parses, flags);
  }
}

function answerOf(parser: Parser, line: SentenceLine, flags: ParseFlags): Answer {
  const tokens = parser.tokenize(line.text);
  if (flags.all && parser.count(tokens) === "infinite") {
    return refuseLine(task, line, flags, "the sentence has endlessly many trees; ask for the first few with -k");
  }
  const items = flags.items ? countOf(parser.items(tokens)) : undefined;
  const ranked = isList(flags) ? parser.parses(tokens) : undefined;
  const first: Parse | undefined = ranked?.next().value;
  const result = first ? { ...first, failure: undefined } : parser.parse(tokens);
  const { failure } = result;
  const parses = failure ? [] : ranked ? leading(result, ranked, flags.k ?? Infinity) : [result];
  const pieces = piecesOf(parser, { line, tokens, parses, failure, items }, flags);
  return { output: streams(flags) ? pieces : [...pieces].join(""), note: failure && noteOf(failure, flags) };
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
