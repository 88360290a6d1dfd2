// What the span model sees of a word. Stored models rely on this: never change it.

import { withNamedBrackets, withoutPennQuote, withStraightQuotes } from "../grammar/word-classes";

/** Stands before and after each sentence. */
export const EDGE = "edge";
export const FEATURES_PER_WORD = 8;

/** Scripts without capitals tell classes of words by mixing with each other, so three of them have a letter of their own. */
const SHAPES: readonly (readonly [RegExp, string])[] = [
  [/\p{Ll}/gu, "x"],
  [/[\p{Lu}\p{Lt}]/gu, "X"],
  [/\p{N}/gu, "d"],
  [/\p{Script=Han}/gu, "h"],
  [/\p{Script=Hiragana}/gu, "i"],
  [/[\p{Script=Katakana}ー]/gu, "k"],
  [/[\p{Lo}\p{M}]/gu, "o"],
];
/** The same for ASCII. Compiling Unicode's classes takes longer than a short text does. */
const ASCII_SHAPES: typeof SHAPES = [
  [/[a-z]/g, "x"],
  [/[A-Z]/g, "X"],
  [/\d/g, "d"],
];
/** The rest of a longer word says nothing new. */
const LONGEST = 40;

/** `Cats` gives its lower case `w cats`, its shape `s Xx`, its beginnings `p c` and `q cat`, and its endings `1 s` to `4 cats`. */
export function featuresOf(word: string): string[] {
  const short = word.length > LONGEST ? word.slice(0, LONGEST / 2) + word.slice(-LONGEST / 2) : word;
  const text = withoutPennQuote(withNamedBrackets(withStraightQuotes(short.normalize("NFC"))));
  const letters = Array.from(text.toLowerCase());
  const shapes = /^[ -~]*$/.test(text) ? ASCII_SHAPES : SHAPES;
  const shape = shapes.reduce((own, [pattern, letter]) => own.replace(pattern, letter), text);
  return [
    `w ${letters.join("")}`,
    `s ${shape.replace(/(.)\1+/gu, "$1")}`,
    `p ${letters[0]}`,
    `q ${letters.slice(0, 3).join("")}`,
    ...[1, 2, 3, 4].map((length) => `${length} ${letters.slice(-length).join("")}`),
  ];
}
