// What `parse` prints for a sentence, piece by piece.

import type { Analysis } from "../index";
import {
  type ChartItem,
  type Failure,
  formatConllu,
  formatFeature,
  formatFeatures,
  formatTree,
  isLeaf,
  type Parse,
  type ParserOptions,
  type Token,
  type Tree,
} from "../index";
import { shortWeight } from "./automaton-text";
import { writtenIdOf } from "./json-input";
import type { SentenceFlags } from "./options";
import { headOf, noteOf, type Outcome, type Refusal, refusalFor, type SentenceLine } from "./task";

export interface ParseFlags extends SentenceFlags, ParserOptions {
  readonly k?: number;
  readonly all?: boolean;
  readonly sample?: number;
  readonly seed?: number;
  readonly pretty?: boolean;
  readonly output?: "trees" | "conllu";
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

export function isList({ k, all, sample }: ParseFlags): boolean {
  return Boolean(k || all || sample);
}

/** All that is printed for a sentence. */
export interface Findings {
  readonly line: SentenceLine;
  readonly analysis: Analysis;
  readonly first?: Parse;
  readonly later?: Iterator<Parse>;
  readonly items?: number;
  /** It is set late if a limit cuts the answer short. */
  failure?: Failure<"constraints"> | Refusal;
}

function isRefusal(failure: Findings["failure"]): failure is Refusal {
  return failure?.kind === "limit" || failure?.kind === "input";
}

function* untilLimit<Item>(make: () => Iterable<Item>, findings: Findings): Generator<Item> {
  try {
    yield* make();
  } catch (error) {
    findings.failure = refusalFor(error);
  }
}

function* parsesOf({ first, later }: Findings, most: number): Generator<Parse> {
  let parse = first;
  for (let taken = 1; parse; taken++) {
    yield parse;
    parse = taken < most ? later?.next().value : undefined;
  }
}

/** What stands for a sentence without a parse, where another program wants something for each. All hangs on the first word. */
export function flatTree(tokens: readonly Token[]): Tree {
  const children = (tokens.length > 0 ? tokens : [{ word: "_" }]).map((token, start): Tree => {
    const place = { start, end: start + 1 };
    const dependency = start === 0 ? { relation: "root" } : { relation: "dep", governor: 0 };
    return { label: "X", children: [{ ...token, ...place, ...dependency, upos: "X" }], ...place };
  });
  return { label: "NONE", children, start: 0, end: children.length };
}

/** A tree as `--output` has it. `rank` counts from 1. */
export function forOtherPrograms(tree: Tree, line: SentenceLine, flags: ParseFlags, rank = 1): string {
  if (flags.output === "trees") return `${formatTree(tree)}\n`;
  const note = tree.label === "NONE" ? "# parse = none\n" : "";
  const id = (flags.input === "json" && writtenIdOf(line)?.replace(/^"|"$/g, "")) || line.id;
  return (
    note +
    formatConllu(tree.end > 0 ? tree : flatTree([]), {
      id: `${id}${line.part ?? ""}${isList(flags) ? `-${rank}` : ""}`,
    })
  );
}

/** Those of the root; and those of every constituent, in the order of their opening brackets. */
function featuresOf(tree: Tree): object {
  if (!tree.features) return {};
  const nodeFeatures: Record<string, string>[] = [];
  const waiting = [tree];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodeFeatures.push(
      Object.fromEntries(Object.entries(node.features ?? {}).map(([name, value]) => [name, formatFeature(value)])),
    );
    for (const child of node.children.toReversed()) if (!isLeaf(child)) waiting.push(child);
  }
  return { features: nodeFeatures[0], nodeFeatures };
}

/** A later member of a JSON object that is written piece by piece. */
function member(name: string, value: unknown): string {
  return value === undefined ? "" : `,"${name}":${JSON.stringify(value)}`;
}

// A generator that is made anew for each sentence would keep its trees alive until V8's next full collection.
export function* piecesOf(findings: Findings, flags: ParseFlags): Generator<string> {
  const { line, analysis, items } = findings;
  const { tokens } = analysis;
  if (flags.trace) yield* untilLimit(() => traceLines(analysis.items({ allRules: true }), tokens), findings);
  const parses = untilLimit(() => parsesOf(findings, flags.k ?? flags.sample ?? Infinity), findings);
  if (flags.output) {
    let rank = 0;
    for (const { tree } of parses) yield forOtherPrograms(tree, line, flags, ++rank);
    if (rank === 0) yield forOtherPrograms(flatTree(tokens), line, flags);
    return;
  }
  if (flags.json) {
    yield `${JSON.stringify(headOf(line, tokens)).slice(0, -1)},"parses":[`;
    let comma = "";
    for (const { tree, weight } of parses) {
      yield comma + JSON.stringify({ tree: formatTree(tree, { pretty: flags.pretty }), weight, ...featuresOf(tree) });
      comma = ",";
    }
    yield `]${member("failure", findings.failure)}${member("errors", analysis.errors)}${member("items", items)}}\n`;
    return;
  }
  if (items !== undefined) yield `# ${items} items\n`;
  for (const { tree, weight } of parses) {
    yield `${formatTree(tree, { pretty: flags.pretty })}\n${weight}\n`;
    if (tree.features) yield `# ${tree.label}${formatFeatures(tree.features)}\n`;
  }
  if (isRefusal(findings.failure)) yield `# ${findings.failure.message}\n`;
  if (findings.failure) yield "NONE\n";
  if (isList(flags)) yield "\n";
}

export function outcomeOf({ failure, analysis }: Findings): Outcome {
  if (isRefusal(failure)) return { note: { message: failure.message }, isRefused: true };
  return { note: failure && noteOf(failure), errors: analysis.errors };
}
