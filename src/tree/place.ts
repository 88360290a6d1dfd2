import type { Problem } from "../support/errors";
import { formatProblem } from "../support/errors";
import { firstIndexWhere } from "../support/groups";
import { LINE_BREAK } from "../support/strings";
import type { Token } from "./token";

/** Where a token or a constituent stands in its text. Offsets and columns count UTF-16 code units. */
export interface Place {
  /** Counted from 0. */
  readonly offset: number;
  readonly endOffset: number;
  /** Of its beginning, counted from 1. */
  readonly line: number;
  readonly column: number;
}

/** Gives the tokens of one text their lines and columns. */
export class Locator {
  private readonly starts: number[];
  private line = 1;

  constructor(private readonly text: string) {
    this.starts = [Number(text.startsWith("\ufeff"))];
    const lineEnd = new RegExp(LINE_BREAK, "g");
    while (lineEnd.test(text)) this.starts.push(lineEnd.lastIndex);
  }

  tokenAt(offset: number, endOffset: number): Token & Place {
    const { starts } = this;
    // Most tokens are on the line of the last one, or on the next.
    if (offset >= starts[this.line]) this.line++;
    if (offset < starts[this.line - 1] || offset >= starts[this.line])
      this.line = firstIndexWhere(starts.length, (at) => starts[at] > offset);
    const { line } = this;
    return { word: this.text.slice(offset, endOffset), offset, endOffset, line, column: offset - starts[line - 1] + 1 };
  }
}

/** The place of no text at all, just after a token or else at the start. */
export function placeAfter(token: Token | undefined): Place {
  const { word = "", offset, endOffset = 0, line = 1, column = 1 } = token ?? {};
  const lines = (offset === endOffset ? "" : word).split(LINE_BREAK);
  const last = lines[lines.length - 1].length;
  return {
    offset: endOffset,
    endOffset,
    line: line + lines.length - 1,
    column: last + (lines.length > 1 ? 1 : column),
  };
}

/** From one token to another; or without a `first`, of no text just after `last`. */
export function placeOf(first: Token | undefined, last: Token | undefined): Place {
  if (!first) return placeAfter(last);
  return {
    offset: first.offset ?? 0,
    endOffset: last?.endOffset ?? 0,
    line: first.line ?? 1,
    column: first.column ?? 1,
  };
}

const SHOWN_AROUND = 60;
/** Enough for a caret, where the full table of widths would be a fifteenth of a `Language`'s bundle. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3ffff}]/u;

/** Writes a failure or an error as `FILE:LINE:COLUMN: message`, and under that its line of `text` with a caret. */
export function formatFailure(failure: Problem & { readonly offset?: number }, text: string): string {
  const { offset } = failure;
  if (offset === undefined) return formatProblem(failure);
  const before =
    text
      .slice(Math.max(0, offset - SHOWN_AROUND), offset)
      .split(/[\r\n]/)
      .pop() ?? "";
  const [after] = text.slice(offset, offset + SHOWN_AROUND).split(/[\r\n]/);
  const indent = before.replace(/[^\t]/gu, (own) => (/\p{M}/u.test(own) ? "" : WIDE.test(own) ? "  " : " "));
  return `${formatProblem(failure)}\n${before}${after}\n${indent}^`;
}
