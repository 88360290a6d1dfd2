// Works out each part of an answer, with the library's public API alone.
import {
  automataOf,
  checkGrammar,
  drawTree,
  type Engine,
  formatTree,
  type Grammar,
  grammarStats,
  InputError,
  LimitError,
  type Parse,
  Parser,
  readGrammar,
} from "../src/index";
import { pictureOf } from "./automaton-layout";
import type { ChartColumn, Part, Parts, Request } from "./protocol";

/** A browser's tab has less to spare than a program. */
const LIMITS = { maxMemory: 400, maxWork: 5000 };
const ITEMS_SHOWN = 60;
const NEXT_SHOWN = 12;

/** Remembers the last result, and makes it again only when one of these fields of the request has changed. */
function memo<Value>(
  fields: readonly (keyof Request)[],
  make: (request: Request) => Value,
): (request: Request) => Value {
  let last: { readonly request: Request; readonly value: Value } | undefined;
  return (request: Request): Value => {
    if (!last || differ(fields, request, last.request)) last = { request, value: make(request) };
    return last.value;
  };
}

export function differ(fields: readonly (keyof Request)[], first: Request, second: Request): boolean {
  return fields.some((field) => first[field] !== second[field]);
}

const GRAMMAR = ["grammar", "file", "anyStart"] as const;
const SENTENCE = [...GRAMMAR, "split", "sentence"] as const;

const readingOf = memo(GRAMMAR, ({ grammar, file, anyStart }): Grammar | InputError => {
  try {
    return readGrammar(grammar, { file, anyStart });
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
});

function grammarOf(request: Request): Grammar {
  const reading = readingOf(request);
  if (reading instanceof InputError) throw new Error("The grammar has an error.");
  return reading;
}

function newParser(request: Request, engine: Engine): Parser {
  return new Parser(grammarOf(request), { ...LIMITS, engine, split: request.split });
}

const parserOf = memo([...GRAMMAR, "split"], (request) => newParser(request, "fsa"));
const rankingOf = memo(SENTENCE, (request) => ({
  found: [] as Parse[],
  rest: parserOf(request).parses(request.sentence),
}));
const compiledOf = memo(GRAMMAR, (request) => ({
  stats: grammarStats(grammarOf(request)),
  automata: automataOf(grammarOf(request)),
}));

function wordsOf(request: Request): string[] {
  return parserOf(request)
    .tokenize(request.sentence)
    .map(({ word }) => word);
}

function treeOf(request: Request): Parts["tree"] {
  const { failure } = parserOf(request).parse(request.sentence);
  if (failure) return { words: wordsOf(request), failure };
  const { found, rest } = rankingOf(request);
  while (found.length < request.rank + 2) {
    const { done, value } = rest.next();
    if (done) break;
    found.push(value);
  }
  const rank = Math.min(request.rank, found.length - 1);
  const { tree, weight } = found[rank];
  return {
    svg: drawTree(tree, { format: "svg" }),
    text: formatTree(tree),
    weight,
    rank,
    hasNext: rank + 1 < found.length,
  };
}

/** After a word that cannot stand, these are the words that it may be the start of, or else those that could stand. */
function nextOf(request: Request): Parts["next"] {
  const parser = parserOf(request);
  const tokens = parser.tokenize(request.sentence);
  const viable = parser.surprisal(tokens).findIndex(({ surprisal }) => surprisal === Infinity);
  const prefix = viable < 0 ? tokens : tokens.slice(0, viable);
  const end = prefix.length < tokens.length ? tokens[prefix.length].offset : undefined;
  const startingWith = request.sentence.slice(end ?? Infinity);
  const completions = startingWith ? parser.next(prefix, { top: NEXT_SHOWN, startingWith }).words : [];
  const next = completions.length > 0 ? { words: completions, end: 0 } : parser.next(prefix, { top: NEXT_SHOWN });
  return { ...next, prefix: request.sentence.slice(0, end).trimEnd() };
}

function columnsOf(request: Request, engine: Engine): ChartColumn[] | string {
  const columns = [undefined, ...wordsOf(request)].map(() => ({
    count: 0,
    items: [] as ChartColumn["items"][number][],
  }));
  try {
    for (const item of newParser(request, engine).chart(request.sentence)) {
      if (columns[item.end].count++ < ITEMS_SHOWN) columns[item.end].items.push(item);
    }
  } catch (error) {
    if (error instanceof LimitError) return "Too many items to list here.";
    throw error;
  }
  return columns;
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
      const reading = readingOf(request);
      if (reading instanceof InputError) return { problems: reading.problems, isUsable: false };
      return { problems: checkGrammar(reading), isUsable: true };
    },
  },
  tree: { fields: [...SENTENCE, "rank"], answer: treeOf },
  next: { fields: SENTENCE, answer: nextOf },
  surprisal: { fields: SENTENCE, answer: (request) => parserOf(request).surprisal(request.sentence) },
  inside: { fields: SENTENCE, answer: (request) => parserOf(request).inside(request.sentence) },
  automaton: { fields: [...GRAMMAR, "category"], answer: automatonOf },
  count: { fields: SENTENCE, answer: (request) => parserOf(request).count(request.sentence) },
  chart: {
    fields: SENTENCE,
    answer: (request) => ({
      words: wordsOf(request),
      fsa: columnsOf(request, "fsa"),
      flat: columnsOf(request, "flat"),
    }),
  },
};
