// The terms of the course's `.gra` files: `%x love(x, Jill)`, `E%y cat(y) ^ see(x, y)`. Operators have no precedence.

import { Cursor } from "../../support/cursor";
import type { Term } from "../../tree/features";
import { applied, LAMBDA, named, uncurried } from "../terms";

const NAME = /[\p{L}\p{M}\p{N}'_]+/uy;
const BINDER = /([\p{L}\p{M}\p{N}'_]*)%/uy;
const OPERATOR = /[^\p{L}\p{M}\p{N}'_\s()[\]{},%]+/uy;
const CLOSERS: Readonly<Record<string, RegExp>> = { "(": /\)/y, "[": /\]/y, "{": /\}/y };

/** What stands between one pair of brackets, of any kind. */
function readList(cursor: Cursor, opener: string): Term[] {
  const items = [readTerm(cursor)];
  while (cursor.take(/,/y)) items.push(readTerm(cursor));
  cursor.need(CLOSERS[opener], `the bracket that closes "${opener}"`);
  return items;
}

/** Terms side by side are a function and its arguments. A binder takes all the rest. */
function readOperand(cursor: Cursor): Term | undefined {
  let term: Term | undefined;
  for (;;) {
    const binder = cursor.take(BINDER)?.[1];
    const opener = binder === undefined ? cursor.take(/[([{]/y)?.[0] : undefined;
    let items: Term[];
    if (binder !== undefined) {
      const [variable] = cursor.need(NAME, "a variable");
      items = [{ kind: "binding", binder: binder || LAMBDA, variable, body: readTerm(cursor) }];
    } else if (opener) items = readList(cursor, opener);
    else items = Array.from(cursor.take(NAME) ?? [], named);
    if (items.length === 0) return term;
    for (const item of items) term = term ? applied(term, item) : item;
  }
}

function readTerm(cursor: Cursor): Term {
  return cursor.nested(() => {
    const parts: (Term | string)[] = [];
    for (;;) {
      const operand = readOperand(cursor);
      if (operand) parts.push(operand);
      const blank = parts.length > 0 && /\s/.test(cursor.text[cursor.at - 1]) ? " " : "";
      const operator = cursor.take(OPERATOR)?.[0];
      if (!operator) break;
      parts.push(blank + operator + (/\s/.test(cursor.text[cursor.at - 1]) ? " " : ""));
    }
    if (parts.length === 0) cursor.expected("a term");
    return parts.length === 1 && typeof parts[0] !== "string" ? parts[0] : { kind: "operation", parts };
  });
}

/** Raises a `LineFault` if it is none. */
export function readGraTerm(text: string): Term {
  const cursor = new Cursor(text, /\s+/y);
  const term = readTerm(cursor);
  return cursor.isAtEnd ? term : cursor.expected("the end of the term");
}

const inBrackets = (term: Term): string => `(${formatGraTerm(term)})`;

export function formatGraTerm(term: Term): string {
  if (term.kind === "name") return term.name;
  if (term.kind === "binding")
    return `${term.binder === LAMBDA ? "" : term.binder}%${term.variable} ${formatGraTerm(term.body)}`;
  if (term.kind === "application") {
    const { head, arguments: own } = uncurried(term);
    return `${head.kind === "name" ? head.name : inBrackets(head)}(${own.map(formatGraTerm).join(",")})`;
  }
  const { parts } = term;
  const formatPart = (part: Term | string, at: number): string => {
    if (typeof part === "string") return part;
    return part.kind === "operation" || (part.kind === "binding" && at < parts.length - 1)
      ? inBrackets(part)
      : formatGraTerm(part);
  };
  return parts.map(formatPart).join("");
}
