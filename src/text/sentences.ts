// Finds the sentences of running text, by rules that suit English. An empty line always ends one. So does a run of
// full stops, question or exclamation marks with the quotes and brackets that close after it, unless the words on either
// side speak against that:
//
//     Dr. Lee           a title                     in the U.S. Army     an abbreviation, and no usual first word after it
//     Jan. 5            before a number             "Late?" she asked    lower case, or a verb of saying, after a quote
//
// A single line end is a blank, except before a list's item and after a line that stands alone, as a heading does.

import { lazy } from "../support/collections";
import { refuse } from "../support/errors";
import { pauseIn } from "../support/lines";
import { LINE_BREAK } from "../support/strings";
import { areInitials, isNeverLast, isSometimesLast, precedesNumbers } from "./abbreviations";
import { INVISIBLE } from "./clean";

/** A sentence of running text. */
export interface TextSentence {
  readonly text: string;
  /** Where it begins in the whole text, in UTF-16 code units. */
  readonly offset: number;
  /** The line that it begins on, from 1. */
  readonly line: number;
  /** No end came within 1,500 characters, so this part was cut off at a pause. */
  readonly isCut?: boolean;
}

const LONGEST = 1500;
/** A decision needs no more of what follows. */
const LOOK_AHEAD = 80;

const USUAL_FIRST = new Set(
  "the a an this that these those there here it its he his she her they their we our i my you your but and or so yet however then now thus if when while although because after before as at in on for from with by what who why how where some many most all no not nobody everyone please do did is are was".split(
    " ",
  ),
);
/** No heading ends in one of these. */
const NEEDS_MORE =
  /(?:^|\s)(?:the|an?|of|in|on|at|to|for|from|with|by|and|or|but|as|that|is|are|was|were|[A-Z][a-z]{0,3}\.)$|[-,;/&(\u2013\u2014"\u201c]$/;
/** After a capital sentence, only these begin one in small letters. */
const SUBJECT = /^(?:i|we|you|he|she|it|they|there|then)$/;
const ITEM_MARK = /^(?:\(?(\d{1,3}|[a-z]|[ivx]{2,4})[.)]|[-*+\u2013\u2022\u25e6\u25aa\u00b7]|#{1,6})[^\S\r\n]+\S/;
const LINE_END = String.raw`(?:\r\n|\r(?!\n)|\n)`;

const patterns = lazy(() => ({
  end: new RegExp(
    [
      String.raw`[.?!…]+["'”’»)\]]*(?:(?: ?\[[\d,–-]{1,12}\])*|(?<=[\p{Ll})%”"].["”]?)\p{N}{1,3}(?:[,–-]\p{N}{1,3})*)[${INVISIBLE}]*(?=\s)`,
      "[。！？]+[」』”）]*(?=[^。！？」』”）])",
      String.raw`${LINE_END}(?:[^\S\r\n]*[\r\n])?|\u2029`,
    ].join("|"),
    "gu",
  ),
  invisible: new RegExp(`[${INVISIBLE}]`, "g"),
  visible: new RegExp(String.raw`[^\s${INVISIBLE}]`),
  lastWord: /[\p{L}\p{M}\p{N}.]*$/u,
  nextWord: /^\s*["'“‘«([]*([\p{L}\p{N}]+|\S?)(\.?)/u,
  saying:
    /^\s*(?:\S+\s+){1,3}?(?:said|says|asked|asks|replied|cried|shouted|whispered|exclaimed|yelled|wondered)\b(?:[.,;]|\s+\p{Ll}+[.,;])/u,
}));

const isCapitalized = (word: string): boolean => /^\p{Lu}/u.test(word);

/** Whether the `mark` ends the sentence that `before` begins; undefined if that depends on more text than `after` has. */
function endsAtMark(before: string, mark: string, after: string, isComplete: boolean): boolean | undefined {
  const { lastWord, nextWord, saying } = patterns();
  if (!/^[.?!…]/.test(mark)) return true;
  const word = (lastWord.exec(before.slice(-24)) as RegExpExecArray)[0];
  if (mark === "." && (isNeverLast(word) || /^(?:\d{1,2}\.)*\d{1,3}$|^(?:[a-z]|[ivx]+|[IVX]+)$/.test(before)))
    return false;
  const isShortened = /^\.(?!\.)/.test(mark) && (isSometimesLast(word) || areInitials(word));
  const mayBeNumbered = /^\.\p{N}*$/u.test(mark) && precedesNumbers(word);
  const isPlain = /^(?:\.|[?!]+)$/.test(mark) && !isShortened && !mayBeNumbered;
  // Someone who types a line gets its answer at once.
  if (isPlain && /^[^\S\r\n]*[\r\n]/.test(after)) return true;
  if (!isComplete) return undefined;
  const [, next, stop] = nextWord.exec(after) as RegExpExecArray;
  if (/^[,;:.?!)]/.test(next) || (mayBeNumbered && (mark !== "." || /^\d/.test(next)))) return false;
  const isAllSmall = !/\p{Lu}/u.test(before.replace(/\bI\b/g, ""));
  if (isShortened) {
    const isFirst = isCapitalized(next)
      ? !/^.\p{Lu}/u.test(next) && USUAL_FIRST.has(next.toLowerCase())
      : isAllSmall && SUBJECT.test(next);
    return isFirst && !(stop && next.length === 1);
  }
  if (!/^\p{Ll}/u.test(next)) return !(/[?!]["'”’»]/.test(mark) && saying.test(after));
  if (!/^(?:\.|[?!]+)$/.test(mark) || (mark === "." && word.length < 2)) return false;
  return /^[^\p{L}]*\p{Ll}/u.test(before) || isAllSmall || (SUBJECT.test(next) && !isCapitalized(word));
}

/** Whether a list's item with this number or letter can follow the text. A wrapped line may begin with a number too. */
function continuesList(before: string, number: string | undefined): boolean {
  const [own, last] = ITEM_MARK.exec(before) ?? [];
  if (before.endsWith(":") || /^[1a]$/.test(number ?? "")) return true;
  return own !== undefined && (!/^\d/.test(number ?? "") || Number(number) === Number(last) + 1);
}

/** Whether a line end after `before` ends it, though no mark does. */
function endsAtLine(before: string, after: string, isComplete: boolean): boolean | undefined {
  const [next, rest] = after.trimStart().split(/[\r\n]/);
  if (!isComplete && rest === undefined) return undefined;
  const item = ITEM_MARK.exec(next);
  if (item && (continuesList(before, item[1]) || !(item[1] || /^[-–+]/.test(next)))) return true;
  if (/^#+ /.test(before)) return true;
  const [, word] = patterns().nextWord.exec(next) as RegExpExecArray;
  if (NEEDS_MORE.test(before) || !(item || isCapitalized(word))) return false;
  if (word !== "I" && /^\p{Lu}\p{Ll}*$/u.test(word) && USUAL_FIRST.has(word.toLowerCase())) return true;
  if (/[\r\n]/.test(before)) return false;
  const isTitle =
    before.split(/\s+/).every((own) => !/^\p{Ll}{4}/u.test(own)) && !/\s\p{Ll}+$/u.test(before) && before.length < 50;
  // A line is wrapped only where the next word would not have fitted.
  return before.endsWith(":") || ITEM_MARK.test(before) || isTitle || before.length + word.length + 15 < next.length;
}

/** Takes a text piece by piece. Where the pieces end changes nothing. */
export class SentenceFinder {
  private held = "";
  private offset = 0;
  private line = 1;

  /** The sentences that are now known to have ended. */
  push(piece: string, isLast: boolean): TextSentence[] {
    this.held += piece;
    const found: TextSentence[] = [];
    for (;;) {
      const first = this.held.search(patterns().visible);
      // A CR may be the first half of a line end.
      this.take(first < 0 ? this.held.length - Number(this.held.endsWith("\r")) : first);
      const end = first < 0 ? undefined : this.nextEnd(isLast);
      if (end === undefined) return found;
      const { offset, line } = this;
      const text = this.take(end ?? pauseIn(this.held.slice(0, LONGEST))).trimEnd();
      found.push({ text, offset, line, ...(end === null && { isCut: true }) });
    }
  }

  /** Of the sentence that the held text begins with: null if it is too long, and undefined if more text must decide. */
  private nextEnd(isLast: boolean): number | null | undefined {
    const { held } = this;
    for (const { 0: mark, index } of held.slice(0, LONGEST).matchAll(patterns().end)) {
      const end = index + mark.length;
      const [after, paragraphEnd] = held.slice(end, end + LOOK_AHEAD).split(/((?:\r\n|\r(?!\n)|\n)\s*?[\r\n])/);
      const isComplete = isLast || paragraphEnd !== undefined || after.length === LOOK_AHEAD;
      const [before, own, later] = [held.slice(0, index), mark, after].map((part) =>
        part.replace(patterns().invisible, ""),
      );
      // In "Steps: 1. Open it 2. Sit down", each number begins an item.
      const item = own === "." ? /\s(\d{1,2})$/.exec(before) : null;
      const text = before.slice(0, item?.index).trimEnd();
      if (item && /^\d|:$/.test(text) && (text.endsWith(":") ? item[1] === "1" : continuesList(text, item[1]))) {
        if (!isComplete && !/\S/.test(later)) return undefined;
        if (/^[^\S\r\n]+\S/.test(later)) return index - item[1].length;
      }
      const isLineEnd = /^(?:\r\n?|\n)$/.test(mark);
      const ends = isLineEnd
        ? /^\s*$/.test(later) && isComplete
          ? true
          : endsAtLine(before.trimEnd(), later, isComplete)
        : endsAtMark(before, own, later, isComplete);
      if (ends !== false) return ends && (/^\s/.test(mark) ? index : end);
    }
    if (held.length >= LONGEST) return null;
    return isLast ? held.length : undefined;
  }

  private take(length: number): string {
    const text = this.held.slice(0, length);
    this.held = this.held.slice(length);
    this.offset += length;
    this.line += text.split(LINE_BREAK).length - 1;
    return text;
  }
}

/** The sentences of a text in English, or in a language that is punctuated like it. An empty line ends a sentence too. */
export function splitSentences(text: string): TextSentence[] {
  if (typeof text !== "string") refuse("the text must be a string");
  return new SentenceFinder().push(text, true);
}
