// The one reader of rules with operators. The notations differ in their marks and little else, so each is a table of those.

import type { Alternative, Choice, Piece } from "../rewrite/expression";
import { groupOf, repeated } from "../rewrite/expression";
import { Cursor } from "../support/cursor";
import { fault, LineFault, quote } from "../support/errors";
import type { Exceptions } from "./exceptions";
import type { Source } from "./source";
import { Terminals } from "./terminals";

export type Counts = readonly [least: number, most: number];

/** An opening bracket as it is written, its closing one, and how often what is inside may stand. */
export type BracketPair = readonly [opening: string, closing: string, ...Counts];

/** All patterns are sticky. Each function reads something only if it is there. */
export interface Notation {
  /** White space and comments; and the same inside brackets, if that differs. */
  readonly gap: RegExp;
  readonly innerGap?: RegExp;
  /** A rule up to its right side, with its name as the first group. */
  readonly head?: RegExp;
  /** What may end a rule, before the next one's head. */
  readonly end?: RegExp;
  readonly bar: RegExp;
  readonly comma?: RegExp;
  /** `A - B`. */
  readonly Exceptions?: typeof Exceptions;
  readonly name?: RegExp;
  /** The name that a child is given, as its first group. */
  readonly field?: RegExp;
  readonly brackets: readonly BracketPair[] | ((reader: OperatorReader) => BracketPair | undefined);
  /** Whether round brackets that hold one choice, and are not repeated, say that it is optional. */
  readonly roundIsOptional?: boolean;
  prefix?(cursor: Cursor): Counts | undefined;
  postfix?(cursor: Cursor): Counts | undefined;
  terminal(reader: OperatorReader): Piece[] | undefined;
  /** What follows the children of a choice, such as its weight. */
  marks?(reader: OperatorReader, choice: Choice): void;
  /** A statement that is no rule. Says whether there was one. */
  directive?(reader: OperatorReader): boolean;
  /** Is told of each head, as `head` matched it. */
  define?(head: RegExpExecArray): void;
}

export const ROUND: BracketPair = ["(", ")", 1, 1];
const DEEPEST = 200;
const MOST_REPEATS = 2000;
/** A longer repetition gets categories of its own, to keep each automaton small and its probabilities above 0. */
const LONG_REPETITION = 32;
const LONGEST_RUN = 500;
const MOST_PIECES = 100_000;

/** Of `{2}`, `{2,}`, `{,4}` or `{2,4}`. */
export function countsOf(text: string): Counts {
  const [least, most = least] = text.slice(1, -1).split(",");
  return [Number(least), most.trim() === "" ? Infinity : Number(most)];
}

export function readPostfix(cursor: Cursor): Counts | undefined {
  const [mark] = cursor.take(/[?*+]|\{\s*(?:\d+\s*(?:,\s*\d*)?|,\s*\d+)\s*\}/y) ?? [];
  return mark === undefined ? undefined : countsOf({ "?": "{0,1}", "*": "{0,}", "+": "{1,}" }[mark] ?? mark);
}

export class OperatorReader {
  readonly alternatives: Alternative[] = [];
  readonly terminals = new Terminals();
  /** The closing brackets that are awaited, innermost last. */
  readonly open: string[] = [];
  /** Whether some round brackets hold one choice, and are not repeated. */
  hasIdleGroup = false;
  cursor: Cursor;
  private readonly hidden: Alternative[] = [];
  private readonly exceptions?: Exceptions;
  private rule = { lhs: "", line: 0 };

  constructor(
    private readonly notation: Notation,
    readonly source: Source,
  ) {
    this.cursor = new Cursor("", notation.gap);
    this.exceptions = notation.Exceptions && new notation.Exceptions(this.terminals);
  }

  /** Reads a whole file. `text` is the source's, or the same lines with some parts left blank. */
  readRules(text: string = this.source.text): this {
    const { notation, source } = this;
    const cursor = new Cursor(text, notation.gap);
    this.cursor = cursor;
    while (!cursor.isAtEnd && !source.isHopeless) {
      const first = cursor.at;
      try {
        if (!cursor.take(notation.end) && !notation.directive?.(this)) this.readRule();
      } catch (error) {
        source.record(error instanceof LineFault && !error.place.line ? this.placed(error) : error, 0);
        this.open.length = 0;
        cursor.gap = notation.gap;
        // On to the next line that begins a rule.
        while (!cursor.isAtEnd && (cursor.at === first || !cursor.sees(notation.head))) cursor.take(/.*\n?|[\s\S]/y);
      }
    }
    this.exceptions?.resolve(this.alternatives, source);
    return this;
  }

  /** Reads a right side that stands alone, for a file whose lines another reader has cut. */
  readRightSide(text: string, lhs: string, line: number): Choice[] {
    this.cursor = new Cursor(text, this.notation.gap);
    this.open.length = 0;
    this.rule = { lhs, line };
    try {
      const choices = this.readChoices();
      return this.cursor.isAtEnd ? choices : this.cursor.expected("a category, a word or the end of the rule");
    } catch (error) {
      throw error instanceof LineFault ? new LineFault(error.message) : error;
    }
  }

  /** With those of the categories that were made up for groups and repetitions. */
  get allAlternatives(): Alternative[] {
    return this.alternatives.concat(this.hidden);
  }

  /** A terminal or a category. */
  readSymbol(): Piece[] | undefined {
    const terminal = this.notation.terminal(this);
    const name = terminal ? undefined : this.cursor.take(this.notation.name);
    return name ? [{ symbol: name[0].replace(/\s+/g, " ") }] : terminal;
  }

  private placed({ message }: LineFault): LineFault {
    return new LineFault(message, this.cursor.placeAt(this.cursor.last));
  }

  private readRule(): void {
    const { cursor, notation } = this;
    const line = cursor.lineAt(cursor.at);
    const head = cursor.take(notation.head) ?? cursor.expected("a rule");
    notation.define?.(head);
    this.rule = { lhs: head[1].replace(/\s+/g, " "), line };
    for (const choice of this.readChoices()) this.alternatives.push({ ...this.rule, ...choice });
    const hasEnded = cursor.take(notation.end) || cursor.sees(notation.head) || cursor.isAtEnd;
    if (!hasEnded) cursor.expected("a category, a terminal or the end of the rule");
  }

  private readChoices(): Choice[] {
    const { cursor, notation } = this;
    const choices: (Choice & { line?: number })[] = [];
    do {
      const line = notation.head && cursor.lineAt(cursor.last);
      const parts: Piece[][] = [];
      for (let part = this.readTerm(); part || cursor.take(notation.comma); part = this.readTerm())
        parts.push(part ?? []);
      choices.push({ pieces: parts.flat(), ...(line && { line }) });
      notation.marks?.(this, choices[choices.length - 1]);
    } while (cursor.take(notation.bar));
    return choices;
  }

  private readTerm(): Piece[] | undefined {
    const { cursor } = this;
    let term = this.readFactor();
    while (term && this.exceptions && cursor.take(/-/y)) {
      const excluded = this.readFactor() ?? cursor.expected('something after "-"');
      term = [this.exceptions.add(term, excluded, this.rule.line)];
    }
    return term;
  }

  private readFactor(): Piece[] | undefined {
    const { cursor, notation } = this;
    if (cursor.sees(notation.head)) return undefined;
    const field = cursor.take(notation.field)?.[1];
    const before = notation.prefix?.(cursor);
    const own = this.readGroup() ?? this.readSymbol();
    if (!own) return before || field ? cursor.expected(`something to ${field ? "name" : "repeat"}`) : undefined;
    let factor = field ? own.map((piece) => ("symbol" in piece ? { field, ...piece } : piece)) : own;
    for (let counts = before ?? notation.postfix?.(cursor); counts; counts = notation.postfix?.(cursor))
      factor = this.repeated(factor, counts);
    return factor;
  }

  private readGroup(): Piece[] | undefined {
    const { cursor, notation, open } = this;
    const { brackets, gap, innerGap = gap } = notation;
    const first = cursor.at;
    const bracket =
      typeof brackets === "function" ? brackets(this) : brackets.find(([own]) => cursor.text.startsWith(own, first));
    if (!bracket) return undefined;
    const [opening, closing, least, most] = bracket;
    if (open.push(closing) > DEEPEST) cursor.fail(`brackets may be nested at most ${DEEPEST} deep`);
    cursor.gap = innerGap;
    cursor.skip(opening.length);
    const choices = this.readChoices();
    if (cursor.isAtEnd || cursor.sees(notation.head)) cursor.fail(`this ${quote(opening)} is not closed`, first);
    if (!cursor.text.startsWith(closing, cursor.at)) cursor.expected(quote(closing));
    if (open.pop() && open.length === 0) cursor.gap = gap;
    cursor.skip(closing.length);
    if (choices.some(({ value }) => value !== undefined)) return this.hide(choices);
    const isIdle = bracket === ROUND && choices.length === 1 && !cursor.sees(/[?*+]|\{[\d,]/y);
    this.hasIdleGroup ||= isIdle;
    // ISO 14977 writes "one or more" as a repetition without the empty one: {x}-
    const isNeeded = most === Infinity && this.exceptions && cursor.take(/-(?=\s*[,;.|)\]}])/y);
    const fewest = isIdle && notation.roundIsOptional ? 0 : isNeeded ? 1 : least;
    return repeated(groupOf(choices.map(({ pieces }) => pieces)), fewest, most);
  }

  private repeated(operand: Piece[], [least, most]: Counts): Piece[] {
    const copies = most < Infinity ? most : least;
    if (least > most) fault(`the least count, ${least}, is above the most`);
    if (copies > MOST_REPEATS) fault(`a count may be at most ${MOST_REPEATS}`);
    if (copies <= LONG_REPETITION && (copies - 1) * operand.length < MOST_PIECES) return repeated(operand, least, most);
    const hide = (pieces: Piece[]): Piece[] => this.hide([{ pieces }]);
    const unit = operand.length > 1 ? hide(operand) : operand;
    if (copies <= LONGEST_RUN) return hide(repeated(unit, least, most));
    const needed = Math.min(least, LONGEST_RUN);
    const rest = this.repeated(unit, [least - needed, most - LONGEST_RUN]);
    return hide(repeated(unit, needed, LONGEST_RUN, rest));
  }

  /** Makes the choices a category of their own. No name in a file has a dot. */
  private hide(choices: readonly Choice[]): Piece[] {
    if (choices.some(({ pieces }) => pieces.some((piece) => "field" in piece)))
      fault("a child in a group with weights, or in a long repetition, cannot be named");
    const lhs = `${this.rule.lhs}.group${this.hidden.length + 1}`;
    for (const choice of choices) this.hidden.push({ ...this.rule, ...choice, lhs, isHidden: true });
    return [{ symbol: lhs }];
  }
}
