// The worker's grammar and parser, each made again only when what it depends on has changed.

import { type Engine, type Grammar, InputError, Parser, readGrammar, type Split, splitSentences } from "../src/index";
import type { Focus, Request } from "./protocol";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A browser's tab has less to spare than a program. */
export const LIMITS = { maxMemory: 400, maxWork: 5000 };

export const GRAMMAR = [
  "grammar",
  "model",
  "file",
  "format",
  "weights",
  "start",
  "anyStart",
  "ignoreFeatures",
] as const;
export const SENTENCE = [...GRAMMAR, "split", "sentence"] as const;

/** Remembers the last result, and makes it again only when one of these fields of the request has changed. */
export function memo<Value, Own extends Request = Request>(
  fields: readonly (keyof Own)[],
  make: (request: Own) => Value,
): (request: Own) => Value {
  let last: { readonly request: Own; readonly value: Value } | undefined;
  return (request: Own): Value => {
    if (!last || differ(fields, request, last.request)) last = { request, value: make(request) };
    return last.value;
  };
}

export function differ<Own>(fields: readonly (keyof Own)[], first: Own, second: Own): boolean {
  return fields.some((field) => first[field] !== second[field]);
}

export interface Reading {
  readonly grammar?: Grammar;
  readonly error?: InputError;
  readonly format?: string;
}

function read(
  { grammar: text, bytes, format: chosen, weights, start, anyStart, ignoreFeatures }: Request,
  file?: string,
): Reading {
  try {
    const content = bytes ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(bytes)) : text;
    const grammar = readGrammar(content, { file, format: chosen, weights, start, anyStart, ignoreFeatures });
    return { format: grammar.format ?? "compiled", grammar };
  } catch (error) {
    if (error instanceof InputError) return { format: chosen, error };
    throw error;
  }
}

/** A file's name says less of its format once other text has been put in. */
export const readingOf: (request: Request) => Reading = memo(GRAMMAR, (request) => {
  const named = read(request, request.file);
  const unnamed = named.error && request.file ? read(request) : undefined;
  return unnamed?.grammar ? unnamed : named;
});

export function grammarOf(request: Request): Grammar {
  const { grammar } = readingOf(request);
  if (!grammar) throw new Error("The grammar has an error.");
  return grammar;
}

/** Undefined unless the text is a program's, which the parser cuts as it goes. */
export function lexingOf(request: Request): Extract<Split, "contextual" | "characters"> | undefined {
  const split = request.split ?? grammarOf(request).split;
  return split === "contextual" || split === "characters" ? split : undefined;
}

/** Those of running text; or else the whole text as one. */
export function sentencesOf(request: Request, text: string): { readonly text: string; readonly offset: number }[] {
  const found = (request.split ?? readingOf(request).grammar?.split) === "text" ? splitSentences(text) : [];
  return found.length > 1 ? found : [{ text, offset: 0 }];
}

export function focusOf(request: Request): Focus {
  const { sentence: text, cursor } = request;
  const all = sentencesOf(request, text);
  const own = all.findLast(({ offset }) => offset <= cursor) ?? all[0];
  return { ...request, text, sentence: own.text, offset: own.offset };
}

export function newParser(request: Request, engine: Engine): Parser {
  const recover = lexingOf(request) === "contextual" && !grammarOf(request).hasFeatures;
  return new Parser(grammarOf(request), { ...LIMITS, engine, split: request.split, whole: true, recover });
}

export const parserOf: (request: Request) => Parser = memo([...GRAMMAR, "split"], (request) =>
  newParser(request, "fsa"),
);
