// The notations of standards and tools, as tables for ../operators.ts: llama.cpp's GBNF, the W3C's EBNF and ISO's.

import type { Alternative, Piece } from "../../rewrite/expression";
import { symbolIn } from "../../rewrite/expression";
import { fault, quote } from "../../support/errors";
import { draftOf } from "../alternatives";
import { Declarations } from "../directives";
import { Exceptions } from "../exceptions";
import type { Notation } from "../operators";
import { OperatorReader, ROUND, readPostfix } from "../operators";
import type { Draft, ReaderSettings, Source } from "../source";
import { characterOf, ESCAPE, rangesIn, unescaped } from "../terminals";
import { FIELD, readOwnMarks, readOwnTerminal } from "./ebnf";

/** Names with one key are one name, which is spelled as in its first rule. */
export function withOneSpelling(alternatives: readonly Alternative[], keyOf: (name: string) => string): Alternative[] {
  const spellings = new Map(alternatives.toReversed().map(({ lhs }) => [keyOf(lhs), lhs]));
  const spelled = (name: string): string => spellings.get(keyOf(name)) ?? name;
  const respelled = (piece: Piece): Piece => {
    const symbol = symbolIn(piece);
    return typeof symbol === "string" ? { symbol: spelled(symbol) } : piece;
  };
  return alternatives.map((own) => ({ ...own, lhs: spelled(own.lhs), pieces: own.pieces.map(respelled) }));
}

/** A regular expression for more than one character makes it a grammar over tokens after all. */
export function draftOverCharacters(
  reader: OperatorReader,
  alternatives: readonly Alternative[],
  settings: ReaderSettings,
): Draft {
  const draft = draftOf(reader, alternatives, settings);
  const split = [...reader.terminals.patterns.values()].every(Boolean) ? "characters" : "contextual";
  // Standards list some choices twice.
  return { ...draft, repeats: true, conventions: { ...draft.conventions, split } };
}

const GBNF_CHARACTER = `${ESCAPE.source}|\\\\.|.`;

function gbnfCharacter(written: string): string {
  if (/^\\[^\W_nrt]$/.test(written)) fault(`GBNF has no escape ${written}; list the characters, as in [0-9]`);
  return written.startsWith("\\") ? unescaped(written) : written;
}

const GBNF: Notation = {
  gap: /\s+|#.*/y,
  head: /([\w-]+)\s*::=/y,
  bar: /\|/y,
  name: /[\w-]+/y,
  brackets: [ROUND],
  postfix: readPostfix,
  terminal({ cursor, terminals }) {
    if (cursor.sees(/!?</y)) cursor.fail("a language model's tokens, such as <think>, are not text, and are not read");
    if (cursor.take(/\./y)) return terminals.characters([], true);
    const [, text] = cursor.take(/"((?:[^"\\\n]|\\.)*)"/y) ?? [];
    if (text !== undefined) return terminals.literal(text.replace(new RegExp(GBNF_CHARACTER, "gsu"), gbnfCharacter));
    const [, negation, inside] = cursor.take(/\[(\^?)((?:[^\]\\]|\\.)*)\]/y) ?? [];
    return inside === undefined
      ? undefined
      : terminals.characters(rangesIn(inside, GBNF_CHARACTER, gbnfCharacter), negation !== "");
  },
};

export function readGbnf(source: Source, settings: ReaderSettings): Draft {
  const defined = new Set<string>();
  const define: Notation["define"] = ([, name]) => {
    if (defined.has(name)) fault(`${quote(name)} has a rule already; join the two with "|"`);
    defined.add(name);
  };
  const reader = new OperatorReader({ ...GBNF, define }, source).readRules();
  const draft = draftOverCharacters(reader, reader.allAlternatives, settings);
  return { ...draft, start: defined.has("root") ? "root" : undefined };
}

const W3C_NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*(?:[-.][\p{L}\p{N}_]+)*`;
const w3cCharacter = (written: string): string =>
  written.length > 2 ? characterOf(Number(written.replace("#", "0"))) : written;

/** Every file with `::=`: section 6 of the XML recommendation, with all that our own EBNF adds. */
export function readW3c(source: Source, settings: ReaderSettings): Draft {
  const declarations = new Declarations();
  // [01] is a class of digits, unless the file shows that it has weights.
  const hasWeights = settings.reading !== undefined || /\[\s*\d*\.\d+(e-?\d+)?\s*\]/.test(source.text);
  let hasNumbers = false;
  const notation: Notation = {
    gap: /\s+|\/\*[\s\S]*?\*\/|\/\/.*|#(?!x[\da-f]+\b).*|\\(?=[^\S\n]*\n)|\[\s*(?:WFC|VC):[^\]]*\]/iy,
    // A rule's number stands at the start of its line, and is not a class at the end of the rule before.
    head: new RegExp(String.raw`(?:(?<=^[ \t]*)\[\d+[a-z]?\][ \t]*)?(${W3C_NAME})\s*::=`, "muy"),
    end: /;/y,
    bar: /\|/y,
    Exceptions,
    name: new RegExp(W3C_NAME, "uy"),
    field: FIELD(),
    brackets: [ROUND],
    postfix: readPostfix,
    terminal(reader) {
      const { cursor, terminals } = reader;
      const [number] = cursor.take(/#x[\da-f]+/iy) ?? [];
      hasNumbers ||= number !== undefined;
      if (number) return terminals.literal(w3cCharacter(number));
      if (hasWeights && cursor.sees(/\[\s*[\d.]+(e-?\d+)?\s*\]/y)) return undefined;
      const [, negation, inside] = cursor.take(/\[(\^?)([^\]\n]+)\]/y) ?? [];
      if (!inside) return readOwnTerminal(reader);
      return terminals.characters(rangesIn(inside, "#x[\\da-fA-F]+|.", w3cCharacter), negation !== "");
    },
    marks: readOwnMarks,
    directive: (reader) => declarations.read(reader),
  };
  const reader = new OperatorReader(notation, source).readRules();
  const draft = declarations.draftOf(reader, settings);
  const { isOverCharacters, patterns } = reader.terminals;
  const isSpelled = isOverCharacters || ((settings.isNamed || hasNumbers) && patterns.size === 0);
  const split = isSpelled ? "characters" : "contextual";
  return { ...draft, repeats: true, conventions: { split, ...draft.conventions } };
}

/** The text with its comments, which nest, left blank; and the same without its quoted words. */
export function withoutIsoComments(text: string): { text: string; bare: string } {
  const parts: string[] = [];
  const bare: string[] = [];
  const next = /"[^"\n]*"|'[^'\n]*'|\(\*|[^"'(]+|[\s\S]/y;
  const inComment = /\(\*|\*\)|[^(*]+|[\s\S]/y;
  for (let at = 0, depth = 0; at < text.length; ) {
    const pattern = depth > 0 ? inComment : next;
    pattern.lastIndex = at;
    const [part] = pattern.exec(text) as RegExpExecArray;
    if (part === "(*") depth++;
    parts.push(depth > 0 ? part.replace(/[^\n]/g, " ") : part);
    if (depth === 0 && !/^["']/.test(part)) bare.push(part);
    if (depth > 0 && part === "*)") depth--;
    at += part.length;
    if (depth > 0 && at === text.length) parts.push("(*");
  }
  return { text: parts.join(""), bare: bare.join("") };
}

/** ISO 14977, whose names may have gaps. A file that shows no such name and no comma parts its children by blanks, as Wirth did. */
export function readIso(source: Source, settings: ReaderSettings): Draft {
  const { text, bare } = withoutIsoComments(source.text);
  const word = String.raw`[\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*`;
  const hasGaps = /,|^[ \t]*\w+[ \t]+\w[\w \t]*=/m.test(bare);
  const hasEnds = (bare.match(/[;.]/g)?.length ?? 0) >= (bare.match(/=/g)?.length ?? 0);
  const name = String.raw`\p{L}${word}${hasGaps ? String.raw`(?:${hasEnds ? "\\s" : "[ \\t]"}+[\p{L}\p{N}]${word})*` : ""}`;
  const notation: Notation = {
    gap: /\s+/y,
    head: new RegExp(String.raw`(${name})\s*=`, "uy"),
    end: /[;.]/y,
    bar: /[|!]|\/(?!\))/y,
    comma: /,/y,
    Exceptions,
    name: new RegExp(name, "uy"),
    brackets: [["(/", "/)", 0, 1], ["(:", ":)", 0, Infinity], ROUND, ["[", "]", 0, 1], ["{", "}", 0, Infinity]],
    prefix(cursor) {
      const [, count] = cursor.take(/(\d+)\s*\*/y) ?? [];
      return count === undefined ? undefined : [Number(count), Number(count)];
    },
    // A question mark after a blank or a comma opens a special sequence.
    postfix: (cursor) => (cursor.sees(/[*+]|(?<=\S)\?/y) ? readPostfix(cursor) : undefined),
    terminal({ cursor, terminals }) {
      const [special] = cursor.sees(/\?[^?]*\?/y) ?? [];
      if (special)
        cursor.fail(`${quote(special)} is a special sequence, which only people can read; write a rule for it`);
      return terminals.quoted(cursor);
    },
  };
  const reader = new OperatorReader(notation, source).readRules(text);
  const alternatives = withOneSpelling(reader.allAlternatives, (own) => own.replaceAll(" ", ""));
  return draftOverCharacters(reader, alternatives, settings);
}
