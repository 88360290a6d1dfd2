// Running text as it reads, without what only its layout or its encoding put there.

import { lazy } from "../support/collections";
import { firstIndexWhere } from "../support/groups";

/** Control characters, and marks for line breaks and direction, which no reader sees. The joiners are left to the scripts and emoji that need them. */
export const INVISIBLE: string = String.raw`\0-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff`;

const changes = lazy(
  () =>
    new RegExp(
      [
        String.raw`(?<=(\p{L}{2,40}))([-\u2010\xad])[^\S\r\n]*(?:\r\n?|\n)[^\S\r\n]*(?!(?<!\xad\s+)(?:and|or)\s+\p{L}+-)(?=(\p{Ll}{1,40}))`,
        String.raw`[${INVISIBLE}]+|(?<![^\0-\u024f])[\u200c\u200d]+`,
        String.raw`\P{M}\p{M}+`,
      ].join("|"),
      "gu",
    ),
);

export interface CleanText {
  readonly text: string;
  /** Where a token that begins, or ends, at this offset does so in the text as it was given. */
  startOf(offset: number): number;
  endOf(offset: number): number;
}

/**
 * Drops invisible marks, composes accents, and joins a word that a line end has broken. Its hyphen stays if only the
 * parts are words, as in `well-known`. In `pre- and post-war` no word is broken.
 */
export function cleanText(given: string, knows: (word: string) => boolean): CleanText {
  const same = (offset: number): number => offset;
  if (!/[^\t\n\r -~]|-\s/.test(given)) return { text: given, startOf: same, endOf: same };
  // By change: where it ends in the clean text, whether it left nothing there, and how much shorter the text is by then.
  const made: { end: number; isEmpty: boolean; lost: number }[] = [];
  const isWord = (word: string): boolean => knows(word) || knows(word.toLowerCase());
  const text = given.replace(changes(), (found, before?: string, hyphen?: string, after = "", index = 0) => {
    const isCompound = before && hyphen !== "\xad" && !isWord(before + after) && isWord(before) && isWord(after);
    const kept = before
      ? isCompound
        ? "-"
        : ""
      : found.normalize().replace(new RegExp(`^[${INVISIBLE}\u200c\u200d]+`), "");
    const lost = (made.at(-1)?.lost ?? 0) + found.length - kept.length;
    made.push({ end: index + found.length - lost, isEmpty: kept === "", lost });
    return kept;
  });
  const shifted = (offset: number, isLater: (change: (typeof made)[number]) => boolean): number =>
    offset + (made[firstIndexWhere(made.length, (at) => isLater(made[at])) - 1]?.lost ?? 0);
  return {
    text,
    startOf: (offset) => shifted(offset, ({ end }) => end > offset),
    endOf: (offset) => shifted(offset, ({ end, isEmpty }) => end > offset || (end === offset && isEmpty)),
  };
}
