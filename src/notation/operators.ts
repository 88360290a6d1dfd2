// One reader for the published notations, which differ in their marks and little else. ../formats has a table of marks for each.

import type { Alternative, Piece } from "../rewrite/expression";
import { groupOf, patternSource, repeated, shapeOf, symbolOf } from "../rewrite/expression";
import { quote } from "../support/errors";
import type { Source } from "./source";
import { fault } from "./source";

export type Counts = readonly [least: number, most: number];

/** All patterns are sticky. */
export interface Notation {
  /** White space and comments. */
  readonly gap: RegExp;
  /** A rule up to its right side, with its name as the first group. */
  readonly head: RegExp;
  /** Without it, a rule ends at the next one's head. */
  readonly end?: RegExp;
  readonly bar: RegExp;
  readonly comma?: RegExp;
  /** `A - B`. */
  readonly minus?: RegExp;
  readonly name: RegExp;
  /** By opening bracket: the closing one, and how often the inside may stand. */
  readonly brackets: Readonly<Record<string, readonly [closing: string, ...Counts]>>;
  /** Each of these reads something if it is there. */
  prefix?(cursor: Cursor): Counts | undefined;
  postfix?(cursor: Cursor): Counts | undefined;
  terminal(cursor: Cursor): Piece[] | undefined;
}

const DEEPEST = 200;
const LONG_REPETITION = 32;

export class Cursor {
  readonly patterns = new Set<string>();
  line = 1;
  at = 0;

  constructor(
    readonly text: string,
    private readonly gap: RegExp,
  ) {
    this.skip(0);
  }

  sees(token: RegExp | undefined): RegExpExecArray | undefined {
    if (token) token.lastIndex = this.at;
    return token?.exec(this.text) ?? undefined;
  }

  take(token: RegExp | undefined): RegExpExecArray | undefined {
    const found = this.sees(token);
    if (found) this.skip(found[0].length);
    return found;
  }

  /** Moves on by so many characters, and past the gap after them. */
  skip(length: number): void {
    const first = this.at;
    this.at += length;
    for (let gap = this.sees(this.gap); gap; gap = this.sees(this.gap)) this.at += gap[0].length;
    this.line += this.text.slice(first, this.at).split("\n").length - 1;
  }

  expected(what: string): never {
    const [found] = this.text.slice(this.at, this.at + 80).split(/\s/, 1);
    return fault(`expected ${what}, found ${found ? quote(found) : "the end of the file"}`);
  }

  /** The terminal for a regular expression that matches one character. */
  pattern(source: string): Piece[] {
    const word = `/${source}/u`;
    this.patterns.add(word);
    return [{ symbol: { word } }];
  }

  /** The terminal for a class of characters, given as ranges. */
  characters(ranges: readonly (readonly [string, string])[], isNegated = false): Piece[] {
    const parts = ranges.map(([first, last]) => {
      if ((first.codePointAt(0) ?? 0) > (last.codePointAt(0) ?? 0))
        fault(`the range from ${quote(first)} to ${quote(last)} runs backwards`);
      return first === last ? patternSource(first) : `${patternSource(first)}-${patternSource(last)}`;
    });
    return this.pattern(`[${isNegated ? "^" : ""}${parts.join("")}]`);
  }
}

export const literal = (word: string): Piece[] => (word === "" ? [] : [{ symbol: { word } }]);

/** `a-z_` gives the ranges from a to z and from _ to _. `unit` matches one character as it is written, which `decode` reads. */
export function rangesIn(text: string, unit: string, decode: (written: string) => string): [string, string][] {
  const ranges = text.matchAll(new RegExp(`(${unit})(?:-(${unit}))?`, "gsu"));
  return Array.from(ranges, ([, first, last = first]) => [decode(first), decode(last)]);
}

/** `A - B`, whose piece is filled in once all rules are known. */
interface Exception {
  readonly piece: { symbol: { word: string } };
  readonly sides: readonly (readonly Piece[])[];
  readonly line: number;
}

class RuleReader {
  readonly alternatives: Alternative[] = [];
  readonly hidden: Alternative[] = [];
  private readonly exceptions: Exception[] = [];

  constructor(
    private readonly notation: Notation,
    private readonly cursor: Cursor,
    private readonly source: Source,
  ) {
    while (cursor.at < cursor.text.length) {
      const first = cursor.at;
      if (
        source.succeeds(
          () => cursor.line,
          () => this.readRule(),
        )
      )
        continue;
      // On to the next line that begins a rule.
      while (cursor.at < cursor.text.length && (cursor.at === first || !cursor.sees(notation.head)))
        cursor.take(/.*\n?/y) ?? cursor.skip(1);
    }
    for (const { piece, sides, line } of this.exceptions) {
      source.attempt(line, () => {
        const [kept, excluded] = sides.map((side) => this.characterSource(side, 0));
        piece.symbol.word = `/(?!${excluded})(?:${kept})/u`;
        cursor.patterns.add(piece.symbol.word);
      });
    }
  }

  private readRule(): void {
    const { cursor, notation } = this;
    const { line } = cursor;
    const lhs = (cursor.take(notation.head) ?? cursor.expected("a rule"))[1].replace(/\s+/g, " ");
    for (const pieces of this.readChoices(0)) this.alternatives.push({ lhs, pieces, file: this.source.file, line });
    const hasEnded = cursor.take(notation.end) || cursor.sees(notation.head) || cursor.at === cursor.text.length;
    if (!hasEnded) cursor.expected("a category, a terminal or the end of the rule");
  }

  private readChoices(depth: number): Piece[][] {
    const { cursor, notation } = this;
    if (depth > DEEPEST) fault(`brackets may be nested at most ${DEEPEST} deep`);
    const choices: Piece[][] = [];
    do {
      const parts: Piece[][] = [];
      for (let part = this.readTerm(depth); part || cursor.take(notation.comma); part = this.readTerm(depth))
        parts.push(part ?? []);
      choices.push(parts.flat());
    } while (cursor.take(notation.bar));
    return choices;
  }

  private readTerm(depth: number): Piece[] | undefined {
    const { cursor, notation } = this;
    let term = this.readFactor(depth);
    for (let { line } = cursor; term && cursor.take(notation.minus); { line } = cursor) {
      const piece = { symbol: { word: "" } };
      this.exceptions.push({
        piece,
        sides: [term, this.readFactor(depth) ?? cursor.expected('something after "-"')],
        line,
      });
      term = [piece];
    }
    return term;
  }

  private readFactor(depth: number): Piece[] | undefined {
    const { cursor, notation } = this;
    if (cursor.sees(notation.head)) return undefined;
    const before = notation.prefix?.(cursor);
    let factor = this.readPrimary(depth);
    if (!factor) return before && cursor.expected("something to repeat");
    for (let counts = before ?? notation.postfix?.(cursor); counts; counts = notation.postfix?.(cursor))
      factor = this.repeated(factor, counts);
    return factor;
  }

  /** A long repetition gets categories of its own, to keep each automaton small and its probabilities above 0. */
  private repeated(operand: Piece[], [least, most]: Counts): Piece[] {
    if ((most < Infinity ? most : least) <= LONG_REPETITION) return repeated(operand, least, most);
    const hide = (pieces: Piece[]): Piece[] => {
      const lhs = `repeated.${this.hidden.length + 1}`;
      this.hidden.push({ lhs, pieces, isHidden: true, file: this.source.file, line: this.cursor.line });
      return [{ symbol: lhs }];
    };
    return hide(repeated(operand.length > 1 ? hide(operand) : operand, least, most));
  }

  private readPrimary(depth: number): Piece[] | undefined {
    const { cursor, notation } = this;
    const opening = cursor.text[cursor.at];
    if (!Object.hasOwn(notation.brackets, opening)) {
      const terminal = notation.terminal(cursor);
      const name = terminal ? undefined : cursor.take(notation.name);
      return name ? [{ symbol: name[0].replace(/\s+/g, " ") }] : terminal;
    }
    const [closing, least, most] = notation.brackets[opening];
    cursor.skip(1);
    const group = groupOf(this.readChoices(depth + 1));
    if (cursor.text[cursor.at] !== closing) cursor.expected(quote(closing));
    cursor.skip(1);
    // ISO 14977 writes "one or more" as a repetition without the empty one: {x}-
    return repeated(group, closing === "}" && cursor.take(/-(?=\s*[,;.|)\]}])/y) ? 1 : least, most);
  }

  /** A regular expression for an expression that stands for single characters. */
  private characterSource(pieces: readonly Piece[], depth: number): string {
    const refuse = (): never =>
      fault(
        'an exception, "A - B", is read only where both sides are single characters; in general it is not context-free',
      );
    if (depth > DEEPEST || !/^\(*s\)*(\|\(*s\)*)*$/.test(shapeOf(pieces))) refuse();
    const sources = pieces.flatMap((piece) => {
      const symbol = symbolOf(piece);
      if (symbol === undefined) return [];
      const exception = this.exceptions.find((own) => own.piece === piece);
      if (exception)
        return `(?!${this.characterSource(exception.sides[1], depth + 1)})(?:${this.characterSource(exception.sides[0], depth + 1)})`;
      if (typeof symbol === "string") {
        const own = this.alternatives.filter(({ lhs }) => lhs === symbol);
        if (own.length === 0) fault(`${quote(symbol)} has no rule`);
        return own.map((alternative) => this.characterSource(alternative.pieces, depth + 1));
      }
      if (this.cursor.patterns.has(symbol.word)) return symbol.word.slice(1, -2);
      return [...symbol.word].length === 1 ? patternSource(symbol.word) : refuse();
    });
    return [...new Set(sources)].join("|");
  }
}

/** `text` is that of the source, or the same lines with some left blank. */
export function readNotation(
  notation: Notation,
  source: Source,
  text: string = source.text,
): { alternatives: Alternative[]; patterns: string[] } {
  const cursor = new Cursor(text, notation.gap);
  const { alternatives, hidden } = new RuleReader(notation, cursor, source);
  return { alternatives: alternatives.concat(hidden), patterns: [...cursor.patterns] };
}
