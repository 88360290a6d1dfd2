// Our own format for grammars written by hand: NLTK's, with groups, repetition, regular expressions and directives.

import type { Choice, Piece } from "../../rewrite/expression";
import { symbolIn } from "../../rewrite/expression";
import { lazy } from "../../support/collections";
import { Declarations } from "../directives";
import type { Notation } from "../operators";
import { OperatorReader, ROUND, readPostfix } from "../operators";
import type { Draft, ReaderSettings, Source } from "../source";
import { ESCAPE, unescaped } from "../terminals";

const NAME_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_/^<>-]`;
/** On the right of the arrow "->" is part of a name, as in NLTK: `NP|<A->` is never split. */
const NAME = String.raw`[\p{L}\p{N}_/]${NAME_CHARACTER}*`;
const BLANKS = String.raw`[^\S\n]+|#.*|\\[^\S\n]*\n`;

const nltk = lazy(() => ({
  // A rule ends with its line, unless the next one begins with a bar.
  gap: new RegExp(String.raw`${BLANKS}|\n(?:\s|#.*\n)*(?=\|)`, "y"),
  head: new RegExp(String.raw`(?<=^[^\S\n]*)(${NAME}(?=\s+->)|${NAME}?)[^\S\n]*(?:->|\u2192)`, "muy"),
  end: /\n/y,
  bar: /\|/y,
  name: new RegExp(NAME, "uy"),
  brackets: [],
}));

/** In quotes a backslash is itself, but for `\n`, `\r` and `\t` where no letter follows, as one does in `\times`. */
function withLineEnds(text: string): string {
  return text.replace(/\\[nrt](?![a-zA-Z])/g, unescaped);
}

/** A regular expression, an escaped character or a quoted word. */
export function readOwnTerminal({ cursor, terminals }: OperatorReader): Piece[] | undefined {
  if (cursor.sees(/\//y)) {
    const [word] =
      cursor.take(/\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y) ??
      cursor.fail("the regular expression is not closed");
    return terminals.pattern(word);
  }
  const [escaped] = cursor.take(ESCAPE) ?? [];
  return escaped ? terminals.literal(unescaped(escaped)) : terminals.quoted(cursor, withLineEnds);
}

function readWeight({ cursor, source }: OperatorReader, choice: Choice): boolean {
  if (choice.value !== undefined || !cursor.sees(/\[(?!\d+\w?\][^\n]*::=)/y)) return false;
  const [, weight] = cursor.take(/\[([^\]\n]*)\]/y) ?? cursor.fail('the "[" is not closed');
  choice.value = source.requireNumber(weight.trim(), "between the square brackets");
  return true;
}

/** What may follow an alternative's children, in any order: `[0.3]`, `@name` and `%prec NAME`. */
export function readOwnMarks(reader: OperatorReader, choice: Choice): void {
  const { cursor } = reader;
  for (;;) {
    if (readWeight(reader, choice)) continue;
    if (reader.open.length > 0) return;
    if (!choice.name && cursor.take(/@/y))
      choice.name = (cursor.take(nltk().name) ?? cursor.expected("the alternative's name"))[0];
    else if (!choice.precedence && cursor.take(/%prec\b/y))
      choice.precedence = symbolIn(reader.readSymbol()?.[0]) ?? cursor.expected("an operator or a name");
    else return;
  }
}

export const FIELD: () => RegExp = lazy(() => /([\p{L}_$][\p{L}\p{N}_$]*):(?=[^\s:*+?=])/uy);

export function ebnfReader(source: Source, declarations: Declarations, roundIsOptional = false): OperatorReader {
  const notation: Notation = {
    ...nltk(),
    innerGap: new RegExp(String.raw`${BLANKS}|\n`, "y"),
    brackets: [ROUND],
    roundIsOptional,
    field: FIELD(),
    postfix: readPostfix,
    terminal: readOwnTerminal,
    marks: readOwnMarks,
    directive: (reader) => declarations.read(reader),
  };
  return new OperatorReader(notation, source).readRules();
}

export function readEbnf(source: Source, settings: ReaderSettings): Draft {
  const declarations = new Declarations();
  const roundIsOptional = !settings.isNamed && (source.ending ?? "ebnf") !== "ebnf";
  return declarations.draftOf(ebnfReader(source, declarations, roundIsOptional), settings);
}

export function readNltk(source: Source, settings: ReaderSettings): Draft {
  const declarations = new Declarations(["start"]);
  const notation: Notation = {
    ...nltk(),
    terminal({ cursor, terminals }) {
      if (cursor.sees(/[()?*+]/y)) cursor.expected("a category or a quoted word (operators need the ebnf format)");
      return cursor.sees(/["']/y) && terminals.quoted(cursor);
    },
    marks: readWeight,
    directive: (reader) => declarations.read(reader),
  };
  return declarations.draftOf(new OperatorReader(notation, source).readRules(), settings);
}
