// `%indent`, by Python's rules. A *logical line* is one with a token, and goes on inside brackets and after a backslash. It ends
// in NEWLINE. One that is indented further than the last begins with INDENT, and one that is indented less with a DEDENT for each
// block that it closes:
//
//     if a:      if a : NEWLINE
//       b        INDENT b NEWLINE
//     c          DEDENT c NEWLINE

import { LAYOUT_WORDS } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import type { TerminalSet } from "../grammar/lr-items";
import { entryOf } from "../support/collections";
import type { Token } from "../tree/token";
import type { Lexeme, TokenSource } from "./lexer";
import { lexerOf, NO_WORDS } from "./lexer";
import type { TextSource } from "./sources";

/** The blanks before the lines of a block. */
interface Block {
  readonly margin: string;
  readonly outer?: Block;
  /** Its margin was an error, and opened nothing that a DEDENT could close. */
  readonly isUneven?: boolean;
}

/** All that the next token depends on. A parser holds it by its number, so that it can go back. */
interface Layout {
  readonly offset: number;
  readonly block: Block;
  readonly brackets: number;
  /** What came last: a token of the text, a NEWLINE, or an INDENT or DEDENT. */
  readonly after: "token" | "line" | "margin";
}

/** Python measures a margin with tabs of 8 and of 1, and refuses one whose place depends on that. Undefined then. */
function compareMargins(first: string, second: string): number | undefined {
  const widthOf = (margin: string): number =>
    [...margin].reduce((width, blank) => (blank === "\t" ? width + 8 - (width % 8) : width + 1), 0);
  const order = Math.sign(widthOf(first) - widthOf(second));
  return order === Math.sign(first.length - second.length) ? order : undefined;
}

export class IndentedSource implements TokenSource {
  readonly likelyCount: number;
  private readonly layouts: Layout[] = [{ offset: 0, block: { margin: "" }, brackets: 0, after: "line" }];
  private readonly numbers = new Map<string, number>();
  private readonly layoutWords: (readonly number[])[];
  private readonly brackets: readonly string[];

  constructor(
    private readonly grammar: Grammar,
    private readonly inner: TextSource,
    private readonly goesOn: boolean,
  ) {
    this.likelyCount = inner.likelyCount;
    this.layoutWords = LAYOUT_WORDS.map((name) => lexerOf(grammar).wordsNamed(name));
    this.brackets = grammar.table.conventions.indent ?? [];
  }

  read(at: number, expected: TerminalSet): Lexeme | undefined {
    const [newline, indent, dedent] = this.layoutWords;
    const layout = this.layouts[at];
    const { offset, after } = layout;
    // No bracket is open where a line may end. That also holds once recovery has put in the closing one.
    const brackets = newline.some((word) => expected.members.has(word)) ? 0 : layout.brackets;
    let { block } = layout;
    const { text } = this.inner;
    const lexeme = this.inner.read(offset, expected);
    const start = lexeme?.start ?? text.length;
    const empty = (place: number, words: readonly number[], change: Partial<Layout>): Lexeme => ({
      start: place,
      end: place,
      next: this.numberOf({ ...layout, brackets, ...change }),
      words,
    });
    const hasEnded = !lexeme && !this.goesOn;
    if (after === "token" && brackets === 0 && (hasEnded || this.hasLineEnd(offset, start)))
      return empty(offset, newline, { after: "line" });
    if (after !== "token") {
      const margin = hasEnded ? "" : this.marginBefore(start);
      while (block.isUneven && block.outer && compareMargins(margin, block.margin) === -1) block = block.outer;
      const order = compareMargins(margin, block.margin);
      // A block ends with its last token, before the comments of what follows.
      if (order === -1 && block.outer) return empty(offset, dedent, { block: block.outer, after: "margin" });
      // A margin that fits no open block is a token that the grammar cannot have.
      if (order !== 0) {
        const opens = order === 1 && after === "line";
        return empty(start, opens ? indent : NO_WORDS, {
          block: { margin, outer: block, isUneven: !opens },
          after: "margin",
        });
      }
    }
    if (!lexeme) return undefined;
    // A string's text is no bracket, and a word such as `${` opens one.
    const { names } = this.grammar.table;
    const word = text.slice(start, lexeme.end);
    const isQuoted = lexeme.words.some((own) => names[own] === word);
    const bracket = isQuoted
      ? this.brackets.findIndex((own, at) => (at % 2 === 0 && /^\W/.test(own) ? word.endsWith(own) : word === own))
      : -1;
    const depth = bracket < 0 ? brackets : Math.max(0, brackets + (bracket % 2 === 0 ? 1 : -1));
    return { ...lexeme, next: this.numberOf({ offset: lexeme.end, block, brackets: depth, after: "token" }) };
  }

  /** A token without text shows its name. */
  tokenAt(start: number, end: number, words: readonly number[]): Token {
    const token = this.inner.tokenAt(start, end);
    return start < end ? token : { ...token, word: this.grammar.table.names[words[0]] ?? "uneven indentation" };
  }

  private hasLineEnd(start: number, end: number): boolean {
    for (const gap of this.inner.gapsIn(start, end))
      if (/^(?!\\)(?:\s*|.*)[\r\n]\s*$/.test(this.inner.text.slice(...gap))) return true;
    return false;
  }

  private marginBefore(start: number): string {
    const { text } = this.inner;
    let first = start;
    while (first > 0 && !/[\r\n\ufeff]/.test(text[first - 1])) first--;
    return (/^[ \t]*/.exec(text.slice(first, start)) as RegExpExecArray)[0];
  }

  private numberOf(layout: Layout): number {
    const key = `${layout.offset} ${layout.after} ${layout.brackets} ${layout.block.margin}`;
    return entryOf(this.numbers, key, () => this.layouts.push(layout) - 1);
  }
}
