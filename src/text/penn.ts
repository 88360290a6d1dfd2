// Splits raw English as the Penn Treebank does: `He isn't here.` becomes `He is n't here .`

import { lazy } from "../support/collections";
import { type Token, tokenAt } from "../tree/token";
import { areInitials, isNeverLast, isSometimesLast, precedesNumbers } from "./abbreviations";
import { cleanText } from "./clean";

const LETTER = "[\\p{L}\\p{M}\\p{N}]";
// Making a pattern with Unicode classes takes milliseconds, which only a run that needs them should pay.
const piecePattern = /* @__PURE__ */ lazy(
  () =>
    new RegExp(
      [
        String.raw`(?:https?://|www\.)\S*(?:[^\s.,;:!?)\]"'”’]|(?<=\([\w-]{1,60})\))`,
        String.raw`-[LR][RCS]B-|\.{2,}|-{2,}|\x60\x60|''`,
        String.raw`['’´](?:s|re|ve|ll|d|m|em|til|\d\ds?)(?!${LETTER})`,
        // Inner marks keep a word whole: U.S, 3.5, 1,000, 10:30, AT&T, well-known, and/or, o'clock. A footnote's number is no part of one.
        String.raw`${LETTER}+(?:(?:[-&/'’´\x60_@\u200c\u200d]|\.(?<![a-z]{2}\.(?=\p{N}))|(?<=\d)[,:](?=\d))${LETTER}+)*(?:\.(?!\.))?`,
        String.raw`\p{RI}{2}|\S(?:[\p{M}\p{Emoji_Modifier}\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic})*`,
      ].join("|"),
      "giu",
    ),
);
const CLITIC = /^(.+?)(n['’´`]t|['’´`](?:s|re|ve|ll|d|m))$|^(can)(not)$|^(gon|wan)(na)$|^(got)(ta)$/i;
const SPELLINGS: Readonly<Record<string, string>> = {
  "(": "-LRB-",
  ")": "-RRB-",
  "[": "-LSB-",
  "]": "-RSB-",
  "{": "-LCB-",
  "}": "-RCB-",
  "—": "--",
  "…": "...",
};

/** The Treebank's spelling of a token, given the two characters before it. */
function pennSpelling(word: string, before: string): string {
  const opens = /(^|[\s([{—])["“]?$/.test(before);
  if (word === "“" || (word === '"' && opens)) return "``";
  if (word === "”" || word === '"') return "''";
  if (word === "‘" || (word === "'" && opens)) return "`";
  return Object.hasOwn(SPELLINGS, word) ? SPELLINGS[word] : word.replace(/[’´]|`(?=\w)/g, "'").replaceAll("/", "\\/");
}

function cutClitic(word: string): string[] {
  return CLITIC.exec(word)?.slice(1).filter(Boolean) ?? [word];
}

/** The most pieces that a word of the grammar is put together from. */
const MOST_JOINED = 12;

/**
 * Treebanks differ over hyphens and quotation marks, so the grammar decides: `knows` says whether it has a word. A
 * token keeps its text, and names the Treebank's spelling as its terminal if only that is known.
 */
export function* splitPenn(given: string, knows: (word: string) => boolean): Generator<Token> {
  const { text, startOf, endOf } = cleanText(given, knows);
  for (const token of wordsOf(text, knows))
    yield text === given
      ? token
      : { ...token, offset: startOf(token.offset ?? 0), endOffset: endOf(token.endOffset ?? 0) };
}

function* wordsOf(line: string, knows: (word: string) => boolean): Generator<Token> {
  let end = line.length;
  while (end > 0 && !/[\p{L}\p{M}\p{N}.?!\ud800-\udfff]/u.test(line[end - 1])) end--;
  const held: Token[] = [];
  const isKnown = (token: Token): boolean => knows(token.terminal ?? token.word);
  /** Takes the longest run of touching tokens that is a word of the grammar, such as `C++`; else the first alone. */
  const takeWord = (): Token => {
    const [first] = held;
    let touching = 1;
    while (touching < held.length && held[touching].offset === held[touching - 1].endOffset) touching++;
    for (let count = touching; count > 1; count--) {
      const last = held[count - 1];
      const word = line.slice(first.offset, last.endOffset);
      const isFullStop = last.word === "." && last.endOffset === end;
      // A treebank that cuts off clitics and hyphens still has slips and broken words, such as `it's` and `T-`.
      const isStray = (last.word === "-" && count < touching) || (CLITIC.test(word) && isKnown(last) && knows("n't"));
      // These stay apart, unless that leaves an unknown word.
      if ((isFullStop || isStray) && held.slice(0, count - 1).every(isKnown)) continue;
      const joined = spelled(tokenAt(word, first.offset ?? 0), [word, pennSpelling(word, "")], knows);
      if (!isKnown(joined)) continue;
      held.splice(0, count);
      return joined;
    }
    return held.shift() as Token;
  };
  for (const token of pieceTokens(line, end, knows)) {
    if (held.push(token) === MOST_JOINED) yield takeWord();
  }
  while (held.length > 0) yield takeWord();
}

function spelled(token: Token, spellings: readonly string[], knows: (word: string) => boolean): Token {
  const terminal = spellings.find(knows) ?? token.word;
  return terminal === token.word ? token : { ...token, terminal };
}

/** The tokens by the Treebank's rules alone. `end` is where the last word, or the mark that ends the sentence, ends. */
function* pieceTokens(line: string, end: number, knows: (word: string) => boolean): Generator<Token> {
  const splitsHyphens = knows("-") && !knows("well-known") && !knows("long-term");
  for (const { 0: text, index } of line.matchAll(piecePattern())) {
    const isLast = index < end && end <= index + text.length;
    const short = text.slice(0, -1);
    const isNumbered = (): boolean =>
      precedesNumbers(short) && /^\s*\d/.test(line.slice(index + text.length, index + text.length + 4));
    const isAbbreviation =
      text.endsWith(".") &&
      (areInitials(short) || isNeverLast(short) || isSometimesLast(short) || isNumbered() || (!isLast && knows(text)));
    const keepsStop = !/[^.]\.$/.test(text) || (isAbbreviation && !isLast);
    const [stem, ...stop] = keepsStop ? [text] : [text.slice(0, -1), "."];
    const hyphenated = splitsHyphens && !knows(stem) && /^\p{L}+(-\p{L}+)+$/u.test(stem);
    let offset = index;
    for (const word of [...(hyphenated ? stem.split(/(-)/) : cutClitic(stem)), ...stop]) {
      const penn = pennSpelling(word, line.slice(Math.max(0, offset - 2), offset));
      // A grammar that has the Treebank's opening quote has the plain one for closing.
      const spellings = [...(penn === "`" ? [penn, word] : [word, penn]), word.replace(/[“”]/, '"')];
      // At the end of a sentence one full stop serves twice: `U.S. .`
      const sharesStop =
        isAbbreviation &&
        word === stem &&
        stop.length > 0 &&
        (stem.includes(".") ? knows(text) || !knows(stem) : knows(text) && !knows(stem));
      yield sharesStop ? tokenAt(text, offset) : spelled(tokenAt(word, offset), spellings, knows);
      offset += word.length;
    }
  }
}
