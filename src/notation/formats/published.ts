// The notations of standards and tools that describe text character by character, as tables for ../ebnf/notation.ts.

import { RuleList } from "../../grammar/rule-list";
import type { Alternative, Piece } from "../../rewrite/expression";
import { COUNTS, characterOf, countsOf, ESCAPE, symbolOf, unescaped } from "../../rewrite/expression";
import { quote } from "../../support/errors";
import type { Counts, Cursor, Notation } from "../operators";
import { literal, rangesIn, readNotation } from "../operators";
import type { Draft } from "../source";
import { fault, Source } from "../source";
import { lowerAlternatives, noteUndefined } from "./ebnf";

function draftOf({ alternatives, patterns }: ReturnType<typeof readNotation>, source: Source, start?: string): Draft {
  if (source.errors.length > 0) return { rules: new RuleList() };
  noteUndefined(alternatives, source);
  // Standards list some choices twice.
  return {
    ...lowerAlternatives(alternatives, source),
    start,
    patterns,
    repeats: true,
    lexing: { split: "characters" },
  };
}

function readPostfix(cursor: Cursor): Counts | undefined {
  const [mark] = cursor.take(/[?*+]/y) ?? cursor.take(COUNTS) ?? [];
  return mark === undefined ? undefined : countsOf({ "?": "{0,1}", "*": "{0,}", "+": "{1,}" }[mark] ?? mark);
}

function readQuoted(cursor: Cursor): Piece[] | undefined {
  const [quoted] = cursor.take(/"[^"\n]*"|'[^'\n]*'/y) ?? [];
  if (!quoted && cursor.sees(/["']/y)) fault("a quote is not closed on its line");
  return quoted === undefined ? undefined : literal(quoted.slice(1, -1));
}

const ROUND: Notation["brackets"] = { "(": [")", 1, 1] };

/** RFC 5234, with the case-sensitive strings of RFC 7405. */
const ABNF: Notation = {
  gap: /\s+|;.*/y,
  head: /([a-z][\w-]*)\s*=\/?/iy,
  bar: /[/|]/y,
  name: /[a-z][\w-]*/iy,
  brackets: { ...ROUND, "[": ["]", 0, 1] },
  prefix(cursor) {
    if (cursor.sees(/\d*#/y)) fault('HTTP\'s lists with # are not ABNF; write x *(OWS "," OWS x) for 1#x');
    // RFC 3986 says "no character at all" as 0<pchar>.
    if (cursor.sees(/0</y)) return undefined;
    const [counts] = cursor.take(/\d*\*\d*|\d+/y) ?? [];
    return counts === undefined ? undefined : countsOf(`{${counts.replace("*", ",")}}`);
  },
  terminal(cursor) {
    if (cursor.take(/0<[^>\n]*>/y)) return [];
    const [prose] = cursor.sees(/<[^>]*>/y) ?? [];
    if (prose) fault(`${quote(prose)} is a description in prose, which no parser can read; write a rule for it`);
    const [, mode, text] = cursor.take(/(%[si])?"([^"\n]*)"/iy) ?? [];
    if (text !== undefined) {
      return [...text].flatMap((character) => {
        const cases = [character.toLowerCase(), character.toUpperCase()].map((own) => [own, own] as const);
        return /[a-z]/i.test(character) && mode?.toLowerCase() !== "%s" ? cursor.characters(cases) : literal(character);
      });
    }
    const [, base, digits] = cursor.take(/%(?=b[01]|d\d|x[\da-f])(.)([\da-f]+(?:-[\da-f]+|(?:\.[\da-f]+)*))/iy) ?? [];
    if (!base) return undefined;
    const characters = digits.split(/[-.]/).map((own) => {
      const code = Number(`${{ b: "0b", x: "0x" }[base.toLowerCase()] ?? ""}${own}`);
      return Number.isNaN(code) ? fault(`${quote(own)} is not a number after %${base}`) : characterOf(code);
    });
    return digits.includes("-") ? cursor.characters([[characters[0], characters[1]]]) : characters.flatMap(literal);
  },
};

/** Appendix B of RFC 5234. */
const CORE_RULES = `ALPHA = %x41-5A / %x61-7A   BIT = "0" / "1"   CHAR = %x01-7F   CR = %x0D   CRLF = CR LF   CTL = %x00-1F / %x7F
  DIGIT = %x30-39   DQUOTE = %x22   HEXDIG = DIGIT / %x41-46 / %x61-66   HTAB = %x09   LF = %x0A   LWSP = *(WSP / CRLF WSP)
  OCTET = %x00-FF   SP = %x20   VCHAR = %x21-7E   WSP = SP / HTAB`;
/** The head and foot of an RFC's page. */
const PAGE_BREAK = /^\f?(?:\S.*\[Page \d+\]|RFC \d+ {2}.*\d{4})[ \t]*$/gm;

export function readAbnf(source: Source): Draft {
  const own = readNotation(ABNF, source, source.text.replace(PAGE_BREAK, ""));
  const core = readNotation(ABNF, new Source(CORE_RULES, undefined, [], []));
  // Letter case does not matter in names, and the first rule's spelling is shown.
  const spellings = new Map(own.alternatives.toReversed().map(({ lhs }) => [lhs.toUpperCase(), lhs]));
  const alternatives: Alternative[] = [];
  const waiting = [...own.alternatives];
  for (const alternative of waiting) {
    const { lhs, pieces, file, line } = alternative;
    const spelled = (name: string): string => {
      const rules = spellings.has(name.toUpperCase())
        ? []
        : core.alternatives.filter((rule) => rule.lhs === name.toUpperCase());
      for (const rule of rules) spellings.set(rule.lhs, rule.lhs);
      waiting.push(...rules.map((rule) => ({ ...rule, file, line })));
      return spellings.get(name.toUpperCase()) ?? name;
    };
    const respelled = pieces.map((piece) => {
      const symbol = symbolOf(piece);
      return typeof symbol === "string" ? { symbol: spelled(symbol) } : piece;
    });
    alternatives.push({ ...alternative, lhs: spelled(lhs), pieces: respelled });
  }
  const used = new Set(alternatives.flatMap(({ pieces }) => pieces.map((piece) => JSON.stringify(symbolOf(piece)))));
  const patterns = [...new Set([...own.patterns, ...core.patterns])].filter((word) =>
    used.has(JSON.stringify({ word })),
  );
  return draftOf({ alternatives, patterns }, source);
}

const GBNF_CHARACTER = `${ESCAPE.source}|\\\\.|.`;
const gbnfCharacter = (written: string): string => (written.startsWith("\\") ? unescaped(written) : written);

const GBNF: Notation = {
  gap: /\s+|#.*/y,
  head: /([\w-]+)\s*::=/y,
  bar: /\|/y,
  name: /[\w-]+/y,
  brackets: ROUND,
  postfix: readPostfix,
  terminal(cursor) {
    if (cursor.sees(/!?</y)) fault("a language model's tokens, such as <think>, are not text, and are not read");
    if (cursor.take(/\./y)) return cursor.characters([], true);
    const [, text] = cursor.take(/"((?:[^"\\\n]|\\.)*)"/y) ?? [];
    if (text !== undefined) return literal(text.replace(new RegExp(GBNF_CHARACTER, "gsu"), gbnfCharacter));
    const [, negation, inside] = cursor.take(/\[(\^?)((?:[^\]\\]|\\.)*)\]/y) ?? [];
    return inside === undefined
      ? undefined
      : cursor.characters(rangesIn(inside, GBNF_CHARACTER, gbnfCharacter), negation !== "");
  },
};

export function readGbnf(source: Source): Draft {
  const rules = readNotation(GBNF, source);
  return draftOf(rules, source, rules.alternatives.some(({ lhs }) => lhs === "root") ? "root" : undefined);
}

const W3C_NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*(?:[-.][\p{L}\p{N}_]+)*`;
const w3cCharacter = (written: string): string =>
  written.length > 2 ? characterOf(Number(written.replace("#", "0"))) : written;

/** Section 6 of the XML recommendation. */
const w3c = (): Notation => ({
  gap: /\s+|\/\*[\s\S]*?\*\/|\/\/.*|\[\s*(?:WFC|VC|wfc|vc):[^\]]*\]/y,
  // A rule's number stands at the start of its line, and is not a class at the end of the rule before.
  head: new RegExp(String.raw`(?:(?<=^[ \t]*)\[\d+[a-z]?\][ \t]*)?(${W3C_NAME})\s*::=`, "muy"),
  bar: /\|/y,
  minus: /-/y,
  name: new RegExp(W3C_NAME, "uy"),
  brackets: ROUND,
  postfix: readPostfix,
  terminal(cursor) {
    const [number] = cursor.take(/#x[\da-f]+/iy) ?? [];
    if (number) return literal(w3cCharacter(number));
    const [, negation, inside] = cursor.take(/\[(\^?)([^\]\n]+)\]/y) ?? [];
    return inside
      ? cursor.characters(rangesIn(inside, "#x[\\da-fA-F]+|.", w3cCharacter), negation !== "")
      : readQuoted(cursor);
  },
});

export function readW3c(source: Source): Draft {
  return draftOf(readNotation(w3c(), source), source);
}

/** ISO 14977. A name may have blanks; but a file without commas parts its children by blanks, as Wirth did. */
function iso(hasCommas: boolean): Notation {
  const word = String.raw`[\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*`;
  const name = String.raw`\p{L}${word}${hasCommas ? String.raw`(?:[ \t]+[\p{L}\p{N}]${word})*` : ""}`;
  return {
    gap: /\s+|\(\*[\s\S]*?\*\)/y,
    head: new RegExp(String.raw`(${name})\s*=`, "uy"),
    end: /[;.]/y,
    bar: /[|/!]/y,
    comma: /,/y,
    minus: /-/y,
    name: new RegExp(name, "uy"),
    brackets: { ...ROUND, "[": ["]", 0, 1], "{": ["}", 0, Infinity] },
    prefix(cursor) {
      const [, count] = cursor.take(/(\d+)\s*\*/y) ?? [];
      return count === undefined ? undefined : [Number(count), Number(count)];
    },
    postfix: (cursor) => (cursor.sees(/[*+]/y) ? readPostfix(cursor) : undefined),
    terminal(cursor) {
      const [special] = cursor.sees(/\?[^?]*\?/y) ?? [];
      return special
        ? fault(`${quote(special)} is a special sequence, which only people can read; write a rule for it`)
        : readQuoted(cursor);
    },
  };
}

export function readIso(source: Source): Draft {
  const hasCommas = source.text.replace(/\(\*[\s\S]*?\*\)|"[^"\n]*"|'[^'\n]*'/g, "").includes(",");
  return draftOf(readNotation(iso(hasCommas), source), source);
}
