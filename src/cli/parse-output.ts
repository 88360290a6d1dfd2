// What `parse` prints for a sentence, piece by piece.
import { shortWeight } from "../fsa/describe";
import {
  type ChartItem,
  type Failure,
  formatTree,
  LimitError,
  type Parse,
  type Parser,
  type ParserOptions,
  type Token,
} from "../index";
import type { SentenceFlags } from "./options";
import { jsonLine } from "./output";
import { noteOf, type Outcome, type Refusal, refusalOf, type SentenceLine, wordsOf } from "./task";

export interface ParseFlags extends SentenceFlags, ParserOptions {
  readonly k?: number;
  readonly all?: boolean;
  readonly pretty?: boolean;
  readonly trace?: boolean;
  readonly items?: boolean;
}

function* traceLines(items: Iterable<ChartItem>, tokens: readonly Token[]): Generator<string> {
  let column = -1;
  for (const { start, end, label, weight, step } of items) {
    if (end > column) yield `# column ${end}${end > 0 ? `, after ${tokens[end - 1].word}` : ""}\n`;
    column = end;
    yield `#   ${String(start).padStart(2)}  ${label.padEnd(32)}  ${shortWeight(weight).padStart(7)}  ${step}\n`;
  }
}

export function isList({ k, all }: ParseFlags): boolean {
  return Boolean(k || all);
}

/** All that is printed for a sentence. */
export interface Findings {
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
  let parse = first;
  for (let taken = 1; parse; taken++) {
    yield parse;
    parse = taken < most ? later?.next().value : undefined;
  }
}

// A generator that is made anew for each sentence would keep its trees alive until V8's next full collection.
export function* piecesOf(parser: Parser, findings: Findings, flags: ParseFlags): Generator<string> {
  const { line, tokens, items } = findings;
  if (flags.trace) yield* untilLimit(() => traceLines(parser.items(tokens, { allRules: true }), tokens), findings);
  const parses = untilLimit(() => parsesOf(findings, flags.k ?? Infinity), findings);
  if (flags.json) {
    yield `${JSON.stringify({ line: line.number, words: wordsOf(tokens) }).slice(0, -1)},"parses":[`;
    let comma = "";
    for (const { tree, weight } of parses) {
      yield comma + JSON.stringify({ tree: formatTree(tree, { pretty: flags.pretty }), weight });
      comma = ",";
    }
    const rest = jsonLine({ failure: findings.failure, items }).slice(1);
    yield rest === "}\n" ? "]}\n" : `],${rest}`;
    return;
  }
  if (items !== undefined) yield `# ${items} items\n`;
  for (const { tree, weight } of parses) yield `${formatTree(tree, { pretty: flags.pretty })}\n${weight}\n`;
  if (findings.failure?.kind === "limit") yield `# ${findings.failure.message}\n`;
  if (findings.failure) yield "NONE\n";
  if (isList(flags)) yield "\n";
}

export function outcomeOf({ failure }: Findings, flags: ParseFlags): Outcome {
  if (failure?.kind === "limit") return { note: { message: failure.message }, isRefused: true };
  return { note: failure && noteOf(failure, flags) };
}
