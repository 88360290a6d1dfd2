// What tells the stricter notations with arrows from files that only the lenient reader takes as they are meant.

import type { Piece } from "../../rewrite/expression";
import { symbolIn } from "../../rewrite/expression";
import { EMPTY_STRING } from "../alternatives";
import { Declarations } from "../directives";
import { ebnfReader } from "../formats/ebnf";
import type { Sample } from "../sample";
import { Source } from "../source";
import type { ArrowRule } from "./lines";
import { arrowFileOf, NLTK_HEADING } from "./lines";

/** Johnson's own files have no bars, quotes or braces as marks, and no weights after their rules. */
export function isJohnsons({ source, rules: lines }: Sample): boolean {
  if (!lines.every((text) => /\s-->(\s|$)/.test(text))) return false;
  const { rules, others, hasQuotes } = arrowFileOf(source);
  if (others.length > 0 || rules.some(({ arrow, before }) => arrow !== "-->" || /[[(:;]/.test(before))) return false;
  if (rules.some(({ before }) => before !== "")) return true;
  const isPlain = ({ rhs }: ArrowRule): boolean =>
    !/\S\s*\|\s*\S|\(\w+\)|\d\W?$|^#$/.test(rhs) && !EMPTY_STRING.test(rhs);
  return !hasQuotes && rules.every(isPlain);
}

const withoutQuotes = (text: string): string => text.replace(/'[^']*'|"[^"]*"|(?<!\S)#.*/g, " ");

/** Whether it has what only our EBNF has: a directive, a regular expression, a name or a continued line. */
export function showsEbnf({ source }: Sample): boolean {
  const mark = /^\s*%(?!\s|start\b)[a-z]+(\s|$)|[\s>|(:]\/[^\s/*].*\/[a-z]*($|[\s|)?*+{])|\s@\w+\s*($|\|)|\s\\\s*$/;
  return (
    /[%/@\\]/.test(source.text) &&
    source.someLine((text) => mark.test(withoutQuotes(text))) &&
    !NLTK_HEADING.test(source.text.split("\n", 1)[0])
  );
}

export function hasOperators({ source }: Sample): boolean {
  return source.someLine((text) => /[()?*+{]|\\[nrtux]|\w:\S/.test(withoutQuotes(text).replace(/\[[^\]]*\]/g, " ")));
}

/** Whether it is sound as NLTK's or our own, quotes its words, and has nothing that people would mean otherwise. */
export function isStrict({ source, rules }: Sample): boolean {
  if (/^#\s*earley-fsa\s+grammar\s/.test(source.text)) return true;
  const trial = new Source(source.text, source.file);
  const { alternatives, terminals, hasIdleGroup } = ebnfReader(trial, new Declarations());
  if (trial.errors.length > 0 || hasIdleGroup || terminals.literals.size === 0) return false;
  if (rules.some((text) => /\S\s+(#\s*\d*\.\d+|\d+)\s*($|\|)/.test(text.replace(/'[^']*'|"[^"]*"/g, "w"))))
    return false;
  const defined = new Set(alternatives.map(({ lhs }) => lhs));
  const isBareWord = (piece: Piece): boolean => {
    const name = symbolIn(piece);
    return typeof name === "string" && !defined.has(name) && /^[\p{Ll}\p{Lo}]/u.test(name);
  };
  const bare = new Set(alternatives.flatMap(({ pieces }) => pieces.filter(isBareWord).map(symbolIn)));
  const hasBareEntry = alternatives.some(({ pieces }) => pieces.length === 1 && isBareWord(pieces[0]));
  // In a grammar whose categories are in small letters too, such a name is more likely a slip.
  const hasSmallCategories = [...defined].some((name) => /^\p{Ll}/u.test(name));
  return bare.size <= Math.max(2, terminals.literals.size) && (!hasBareEntry || hasSmallCategories);
}
