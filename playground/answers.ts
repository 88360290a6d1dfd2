// Works out each part of an answer.

import type { ChartItem, Engine } from "../src/index";
import { automataOf, checkGrammar, grammarStats, LimitError } from "../src/index";
import { delimitedRow } from "../src/support/table";
import { pictureOf } from "./automaton-layout";
import { nextOf } from "./next-words";
import type { ChartColumn, Focus, Part, Parts, Request } from "./protocol";
import { GRAMMAR, grammarOf, memo, newParser, parserOf, readingOf, SENTENCE } from "./reading";
import { analysisOf, treesOf } from "./trees";

const MOST_ITEMS = 300_000;

/** Its categories are not those of its trees, and there are thousands. */
function requireUnlearned(request: Request): void {
  if (grammarOf(request).isLearned) throw new Error("A learned model is too large to show here.");
}

const compiledOf = memo(GRAMMAR, (request) => {
  requireUnlearned(request);
  return { stats: grammarStats(grammarOf(request)), automata: automataOf(grammarOf(request)) };
});

/** What was mended is not the user's, and so has no figures. */
function requireSound(focus: Focus): void {
  if (analysisOf(focus).errors?.length) throw new Error("The text has an error.");
}

/** Rounding must not make a sentence less likely than one of its trees. */
function insideOf(focus: Focus): number {
  const analysis = analysisOf(focus);
  return Math.min(analysis.inside(), grammarOf(focus).isLearned ? Infinity : (analysis.parse().weight ?? Infinity));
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

function chartOf(request: Focus): Parts["chart"] {
  requireSound(request);
  const { flat, fsa, csv } = chartsOf(request);
  const words = analysisOf(request).tokens.map(({ word }) => word);
  const column = Math.min(request.column ?? 1, words.length);
  const columnOf = (all: readonly ChartItem[] | undefined): ChartColumn | string => {
    const own = all?.filter(({ end }) => end === column);
    return all && own
      ? { count: own.length, total: all.length, items: own.slice(0, request.itemCount) }
      : "Too many items to list here, or to save.";
  };
  const automata = compiledOf(request).automata.map(({ category }) => category);
  return { words, column, flat: columnOf(flat), fsa: columnOf(fsa), automata, csv };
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
  readonly fields: readonly (keyof Focus)[];
  answer(request: Focus): Value;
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
  tree: { fields: [...SENTENCE, "text", "offset", "rank"], answer: treesOf },
  next: { fields: [...SENTENCE, "text", "cursor"], answer: nextOf },
  surprisal: {
    fields: SENTENCE,
    answer(request) {
      requireSound(request);
      return parserOf(request).surprisal(analysisOf(request).tokens);
    },
  },
  inside: { fields: SENTENCE, answer: insideOf },
  automaton: { fields: [...GRAMMAR, "category"], answer: automatonOf },
  count: { fields: SENTENCE, answer: (request) => analysisOf(request).count() },
  chart: { fields: [...SENTENCE, "column", "itemCount"], answer: chartOf },
};
