// Works out each part of an answer.

import type { ChartItem, Engine, Failure, Parse } from "../src/index";
import { automataOf, checkGrammar, drawTree, formatTree, grammarStats, LimitError } from "../src/index";
import { delimitedRow } from "../src/support/table";
import { pictureOf } from "./automaton-layout";
import { nextOf } from "./next-words";
import type { ChartColumn, Fault, Part, Parts, Request } from "./protocol";
import { GRAMMAR, grammarOf, memo, newParser, parserOf, readingOf, SENTENCE } from "./reading";

const MOST_ITEMS = 300_000;

/** Its categories are not those of its trees, and there are thousands. */
function requireUnlearned(request: Request): void {
  if (grammarOf(request).isLearned) throw new Error("A learned model is too large to show here.");
}

const analysisOf = memo(SENTENCE, (request) => parserOf(request).analyze(request.sentence));
const rankingOf = memo(SENTENCE, (request) => ({ found: [] as Parse[], rest: analysisOf(request).parses() }));
const compiledOf = memo(GRAMMAR, (request) => {
  requireUnlearned(request);
  return { stats: grammarStats(grammarOf(request)), automata: automataOf(grammarOf(request)) };
});

function treeOf(request: Request): Parts["tree"] {
  const [analysis, wanted] = [analysisOf(request), request.rank ?? 0];
  const result = analysis.parse();
  const faultOf = ({ offset: from = 0, line, message }: Failure<"constraints">): Fault => {
    const [word] = /^\w+|^\S?/u.exec(request.sentence.slice(from)) as RegExpExecArray;
    const to =
      analysis.tokens.find(({ offset, mended }) => offset === from && !mended)?.endOffset ?? from + word.length;
    return { from, to, line, message };
  };
  if (result.failure) return { faults: [faultOf(result.failure)] };
  const { found, rest } = rankingOf(request);
  // A learned model decodes its first tree, which need not be the lightest.
  if (found.length === 0) found.push(result);
  while (found.length < wanted + 2) {
    const { done, value } = rest.next();
    if (done) break;
    if (formatTree(value.tree) !== formatTree(result.tree)) found.push(value);
  }
  const rank = Math.min(wanted, found.length - 1);
  const { tree, weight } = found[rank];
  const [svg, latex] = [drawTree(tree, { format: "svg" }), drawTree(tree, { format: "latex" })];
  const parse = { svg, latex, text: formatTree(tree), weight, rank, hasNext: rank + 1 < found.length };
  return { faults: (result.errors ?? []).map(faultOf), parse };
}

/** Undefined if there are too many. */
function itemsOf(request: Request, engine: Engine): ChartItem[] | undefined {
  const items: ChartItem[] = [];
  try {
    for (const item of newParser(request, engine).analyze(request.sentence).items())
      if (items.push(item) > MOST_ITEMS) return undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
  return items;
}

const chartsOf = memo(SENTENCE, (request) => {
  requireUnlearned(request);
  const charts = { flat: itemsOf(request, "flat"), fsa: itemsOf(request, "fsa") };
  const rows = Object.entries(charts).flatMap(([engine, items = []]) =>
    items.map(({ start, end, label, weight, step }) => delimitedRow([engine, end, start, label, weight, step], ",")),
  );
  return {
    ...charts,
    csv: new Blob(["\ufeffengine,column,from,item,bits,step\n", rows.join("")], { type: "text/csv" }),
  };
});

function chartOf(request: Request): Parts["chart"] {
  const { flat, fsa, csv } = chartsOf(request);
  const words = analysisOf(request).tokens.map(({ word }) => word);
  const column = Math.min(request.column ?? 1, words.length);
  const columnOf = (all: readonly ChartItem[] | undefined): ChartColumn | string => {
    const own = all?.filter(({ end }) => end === column);
    return all && own
      ? { count: own.length, total: all.length, items: own.slice(0, request.itemCount) }
      : "Too many items to list here.";
  };
  return { words, column, flat: columnOf(flat), fsa: columnOf(fsa), csv };
}

function automatonOf(request: Request): Parts["automaton"] {
  const { stats, automata } = compiledOf(request);
  const named = (name?: string): (typeof automata)[number] | undefined =>
    automata.find(({ category }) => category === name);
  const automaton = named(request.category) ?? named(stats.largest[0]?.category);
  return {
    stats,
    categories: automata.map(({ category }) => category),
    category: automaton?.category,
    picture: pictureOf(automaton),
    arcCount: automaton?.states.reduce((sum, { arcs }) => sum + arcs.length, 0) ?? 0,
  };
}

interface Answerer<Value> {
  /** The fields of the request that the part depends on. */
  readonly fields: readonly (keyof Request)[];
  answer(request: Request): Value;
}

/** The quick parts come first. */
export const ANSWERERS: { readonly [Name in Part]: Answerer<Parts[Name]> } = {
  grammar: {
    fields: GRAMMAR,
    answer(request) {
      const { grammar, error, format } = readingOf(request);
      return {
        problems: error?.problems ?? (grammar && !request.bytes ? checkGrammar(grammar) : []),
        isUsable: !error,
        format,
      };
    },
  },
  tree: { fields: [...SENTENCE, "rank"], answer: treeOf },
  next: { fields: [...SENTENCE, "cursor"], answer: nextOf },
  surprisal: { fields: SENTENCE, answer: (request) => parserOf(request).surprisal(analysisOf(request).tokens) },
  inside: { fields: SENTENCE, answer: (request) => analysisOf(request).inside() },
  automaton: { fields: [...GRAMMAR, "category"], answer: automatonOf },
  count: { fields: SENTENCE, answer: (request) => analysisOf(request).count() },
  chart: { fields: [...SENTENCE, "column", "itemCount"], answer: chartOf },
};
