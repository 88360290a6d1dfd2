// The worker's grammar and parser, each made again only when what it depends on has changed.

import { type Engine, type Grammar, InputError, Parser, readGrammar, type Split } from "../src/index";
import type { Request } from "./protocol";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A browser's tab has less to spare than a program. */
export const LIMITS = { maxMemory: 400, maxWork: 5000 };

export const GRAMMAR = ["grammar", "model", "file", "format", "weights", "start", "anyStart"] as const;
export const SENTENCE = [...GRAMMAR, "split", "sentence"] as const;

/** Remembers the last result, and makes it again only when one of these fields of the request has changed. */
export function memo<Value>(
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

export interface Reading {
  readonly grammar?: Grammar;
  readonly error?: InputError;
  readonly format?: string;
}

function read({ grammar: text, bytes, format: chosen, weights, start, anyStart }: Request, file?: string): Reading {
  try {
    const content = bytes ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(bytes)) : text;
    const grammar = readGrammar(content, { file, format: chosen, weights, start, anyStart });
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

export function newParser(request: Request, engine: Engine): Parser {
  const recover = lexingOf(request) === "contextual";
  return new Parser(grammarOf(request), { ...LIMITS, engine, split: request.split, whole: true, recover });
}

export const parserOf: (request: Request) => Parser = memo([...GRAMMAR, "split"], (request) =>
  newParser(request, "fsa"),
);
