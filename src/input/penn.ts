// Splits raw English as the Penn Treebank does: `He isn't here.` becomes `He is n't here .`
import { lazy } from "../support/collections";
import { type Token, tokenAt } from "../tree/token";

const LETTER = String.raw`[\p{L}\p{M}\p{N}]`;
// Making a pattern with Unicode classes takes milliseconds, which only a run that needs them should pay.
const piecePattern = lazy(
  () =>
    new RegExp(
      [
        String.raw`(?:https?://|www\.)\S*[^\s.,;:!?)\]"'”’]`,
        String.raw`-[LR][RCS]B-|\.{2,}|-{2,}|\x60\x60|''`,
        String.raw`['’](?:s|re|ve|ll|d|m|em|til|\d\ds?)(?!${LETTER})`,
        // Inner marks keep a word whole: U.S, 3.5, 1,000, 10:30, AT&T, well-known, and/or, o'clock.
        String.raw`${LETTER}+(?:(?:[-.&/'’_@]|(?<=\d)[,:](?=\d))${LETTER}+)*(?:\.(?!\.))?`,
        String.raw`\S`,
      ].join("|"),
      "giu",
    ),
);
const CLITIC = /^(.+?)(n['’]t|['’](?:s|re|ve|ll|d|m))$|^(can)(not)$|^(gon|wan)(na)$|^(got)(ta)$/iu;
const abbreviationPattern = (): RegExp =>
  /^(?:(?:\p{L}{1,2}\.){2,}|\p{Lu}\.|(?:Mrs?|Ms|Dr|Prof|St|Jr|Sr|Inc|Corp|Co|Ltd|Bros|Gen|Gov|Sen|Rep|Mt|vs|etc|Jan|Feb|Aug|Sept?|Oct|Nov|Dec)\.)$/u;

/** The Treebank's spelling of a token, given the character before it. */
function pennSpelling(word: string, before: string): string {
  const opens = /^$|[\s([{]/.test(before);
  if (word === "“" || (word === '"' && opens)) return "``";
  if (word === "”" || word === '"') return "''";
  if (word === "‘" || (word === "'" && opens)) return "`";
  const brackets: Record<string, string> = {
    "(": "-LRB-",
    ")": "-RRB-",
    "{": "-LCB-",
    "}": "-RCB-",
    "—": "--",
    "…": "...",
  };
  return Object.hasOwn(brackets, word) ? brackets[word] : word.replaceAll("’", "'").replaceAll("/", "\\/");
}

function cutClitic(word: string): string[] {
  return CLITIC.exec(word)?.slice(1).filter(Boolean) ?? [word];
}

/**
 * Treebanks differ over hyphens and quotation marks, so the grammar decides: `knows` says whether it has a word. A
 * token keeps its text, and names the Treebank's spelling as its terminal if only that is known.
 */
export function splitPenn(line: string, knows: (word: string) => boolean): Token[] {
  const splitsHyphens = knows("-") && !knows("well-known") && !knows("long-term");
  const pieces = [...line.matchAll(piecePattern())];
  const lastWord = pieces.findLastIndex(([text]) => /[\p{L}\p{N}.?!]/u.test(text));
  return pieces.flatMap(({ 0: text, index }, at) => {
    const isAbbreviation = abbreviationPattern().test(text) || (at !== lastWord && knows(text));
    const keepsStop = !/[^.]\.$/.test(text) || (isAbbreviation && at !== lastWord);
    const [stem, ...stop] = keepsStop ? [text] : [text.slice(0, -1), "."];
    const hyphenated = splitsHyphens && !knows(stem) && /^\p{L}+(-\p{L}+)+$/u.test(stem);
    let offset = index;
    return [...(hyphenated ? stem.split(/(-)/) : cutClitic(stem)), ...stop].map((word) => {
      const token = tokenAt(word, offset);
      const spellings = [word, pennSpelling(word, line.charAt(offset - 1)), word.replace(/[“”]/, '"'), `${word}.`];
      offset += word.length;
      const terminal = spellings.slice(0, isAbbreviation && word === stem ? 4 : 3).find(knows) ?? word;
      return terminal === word ? token : { ...token, terminal };
    });
  });
}
