// RFC 5234, with the case-sensitive strings of RFC 7405.

import type { Piece } from "../../rewrite/expression";
import { symbolIn } from "../../rewrite/expression";
import { fault, quote } from "../../support/errors";
import type { Notation } from "../operators";
import { countsOf, OperatorReader, ROUND } from "../operators";
import type { Draft, ReaderSettings } from "../source";
import { Source } from "../source";
import type { CodeRange } from "../terminals";
import { characterOf, codeOf } from "../terminals";
import { draftOverCharacters, withOneSpelling } from "./published";

/** Appendix B of RFC 5234. */
const CORE_RULES = `ALPHA = %x41-5A / %x61-7A   BIT = "0" / "1"   CHAR = %x01-7F   CR = %x0D   CRLF = CR LF   CTL = %x00-1F / %x7F
  DIGIT = %x30-39   DQUOTE = %x22   HEXDIG = DIGIT / %x41-46 / %x61-66   HTAB = %x09   LF = %x0A   LWSP = *(WSP / CRLF WSP)
  OCTET = %x00-FF   SP = %x20   VCHAR = %x21-7E   WSP = SP / HTAB`;
/** The head and foot of an RFC's page. */
const PAGE_BREAK = /^\f?(?:\S.*\[Page \d+\]|RFC \d+ {2}.*\d{4})[ \t]*$/gm;

function readTerminal({ cursor, terminals }: OperatorReader): Piece[] | undefined {
  // RFC 3986 says "no character at all" as 0<pchar>.
  if (cursor.take(/0<[^>\n]*>/y)) return [];
  const [prose] = cursor.sees(/<[^>]*>/y) ?? [];
  if (prose) cursor.fail(`${quote(prose)} is a description in prose, which no parser can read; write a rule for it`);
  const [, mode, text] = cursor.take(/(%[si])?"([^"\n]*)"/iy) ?? [];
  if (text !== undefined) {
    return [...text].flatMap((character) => {
      const cases = [character.toLowerCase(), character.toUpperCase()].map(codeOf).map((own): CodeRange => [own, own]);
      const isCased = /[a-z]/i.test(character) && mode?.toLowerCase() !== "%s";
      return isCased ? terminals.characters(cases) : terminals.literal(character);
    });
  }
  const [, base, digits] = cursor.take(/%(?=b[01]|d\d|x[\da-f])(.)([\da-f]+(?:-[\da-f]+|(?:\.[\da-f]+)*))/iy) ?? [];
  if (!base) return undefined;
  const codes = digits.split(/[-.]/).map((own) => {
    const code = Number(`${{ b: "0b", x: "0x" }[base.toLowerCase()] ?? ""}${own}`);
    return Number.isNaN(code) ? fault(`${quote(own)} is not a number after %${base}`) : code;
  });
  if (digits.includes("-")) return terminals.characters([[codes[0], codes[1]]]);
  return codes.flatMap((code) => terminals.literal(characterOf(code)));
}

const ABNF: Notation = {
  gap: /\s+|;.*/y,
  head: /([a-z][\w-]*)\s*=(\/)?/iy,
  bar: /[/|]/y,
  name: /[a-z][\w-]*/iy,
  brackets: [ROUND, ["[", "]", 0, 1]],
  prefix(cursor) {
    if (cursor.sees(/\d*#/y)) cursor.fail('HTTP\'s lists with # are not ABNF; write x *(OWS "," OWS x) for 1#x');
    const [counts] = cursor.take(/\d*\*\d*|\d+(?!<)/y) ?? [];
    return counts === undefined ? undefined : countsOf(`{${counts.replace("*", ",")}}`);
  },
  terminal: readTerminal,
};

export function readAbnf(source: Source, settings: ReaderSettings): Draft {
  // Letter case does not matter in names.
  const keyOf = (name: string): string => name.toUpperCase();
  const defined = new Set<string>();
  const define: Notation["define"] = ([, name, isAdded]) => {
    if (isAdded) return;
    if (defined.has(keyOf(name))) fault(`${quote(name)} has a rule already, in some letter case; "=/" adds to one`);
    defined.add(keyOf(name));
  };
  const reader = new OperatorReader({ ...ABNF, define }, source).readRules(source.text.replace(PAGE_BREAK, ""));
  const core = new OperatorReader(ABNF, new Source(CORE_RULES, undefined)).readRules();
  for (const [word, ranges] of core.terminals.patterns) reader.terminals.patterns.set(word, ranges);
  const alternatives = reader.allAlternatives;
  // The list grows while it is read.
  for (const { lhs, pieces, line } of alternatives) {
    for (const name of [lhs, ...pieces.map(symbolIn)]) {
      if (typeof name !== "string" || defined.has(keyOf(name))) continue;
      defined.add(keyOf(name));
      for (const rule of core.alternatives) if (rule.lhs === keyOf(name)) alternatives.push({ ...rule, line });
    }
  }
  return draftOverCharacters(reader, withOneSpelling(alternatives, keyOf), settings);
}
