// The export lacks the back-off that lets a rare word take a tag that it was not seen with. It is made again here: such a
// word is also a little like any unknown word of its class.

import { BERKELEY_SCHEMES } from "../../grammar/word-classes";
import { entryOf } from "../../support/collections";

export interface LexiconLine {
  readonly tag: string;
  readonly word: string;
  /** By substate of the tag: the probability of the word. */
  readonly values: readonly number[];
  readonly line: number;
}

/** A word that was seen at most about this often gets the back-off. */
const RARE = 10;
/** How many sightings of the class it is worth. */
const STRENGTH = 0.3;
/** A tag that fewer of a class's words have is not worth its rules. */
const LEAST_TAG_SHARE = 0.01;

/** `expected` is by substate: how often it is in a tree. A class's numbers are those of one word that was seen once. */
export function backOffLines(
  lines: readonly LexiconLine[],
  expected: ReadonlyMap<string, number>,
  scheme: keyof typeof BERKELEY_SCHEMES,
): LexiconLine[] {
  const byWord = new Map<string, LexiconLine[]>();
  for (const line of lines) entryOf(byWord, line.word, () => []).push(line);
  const rates = new Map(
    lines.map((line) => [
      line,
      line.values.reduce((sum, value, at) => sum + value * (expected.get(`${line.tag}_${at}`) ?? 0), 0),
    ]),
  );
  const rateOf = (own: readonly LexiconLine[]): number => own.reduce((sum, line) => sum + (rates.get(line) ?? 0), 0);
  const isClass = (word: string): boolean => /^UNK(-|$)/.test(word);
  const added: LexiconLine[] = [];
  for (const [word, own] of byWord) {
    const ofClass = isClass(word)
      ? undefined
      : BERKELEY_SCHEMES[scheme](word, false, () => false)
          .map((name) => byWord.get(name))
          .find(Boolean);
    if (!ofClass || rateOf(own) > RARE * rateOf(ofClass)) continue;
    const least = LEAST_TAG_SHARE * rateOf(ofClass);
    for (const line of ofClass) {
      if ((rates.get(line) ?? 0) < least || own.some(({ tag }) => tag === line.tag)) continue;
      added.push({ tag: line.tag, word, values: line.values.map((value) => STRENGTH * value), line: own[0].line });
    }
  }
  return added.concat(
    lastResort(
      byWord,
      lines.filter(({ word }) => isClass(word)),
    ),
  );
}

/** A word of a class that the treebank never had is read as `UNK`, which takes every class's tags: their average. */
function lastResort(
  byWord: ReadonlyMap<string, readonly LexiconLine[]>,
  classes: readonly LexiconLine[],
): LexiconLine[] {
  const count = new Set(classes.map(({ word }) => word)).size;
  const byTag = new Map<string, LexiconLine>();
  for (const { tag, values, line } of classes) {
    if (byWord.get("UNK")?.some((own) => own.tag === tag)) continue;
    const sums = byTag.get(tag)?.values;
    byTag.set(tag, { tag, word: "UNK", values: values.map((value, at) => value / count + (sums?.[at] ?? 0)), line });
  }
  return [...byTag.values()];
}
