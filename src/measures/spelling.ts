// What it costs to spell a word that the grammar knows only by its class. A model of characters is learned from the grammar's
// own words, each counted once, as new words are like rare ones. It looks back three characters, with Witten and Bell's (1991)
// smoothing. The class already tells a shape and an ending, so the cost is that of the spelling given the class.

import type { Model } from "../fsa/model";
import { isWordClass } from "../grammar/word-classes";
import { addTo, entryOf } from "../support/collections";

const ORDER = 3;
/** Stands before and after a word. */
const EDGE = " ";
/** Below all counts, each of so many characters is as likely as another. */
const ALPHABET = 2 ** 16;

/** Each character and the end, with the contexts before it, shortest first. */
function* eventsOf(word: string): Generator<[string, string[]]> {
  const characters = [...EDGE.repeat(ORDER), ...word, EDGE];
  for (let at = ORDER; at < characters.length; at++) {
    yield [
      characters[at],
      Array.from({ length: ORDER + 1 }, (_, length) => characters.slice(at - length, at).join("")),
    ];
  }
}

export class Speller {
  private readonly contexts = new Map<string, { total: number; readonly next: Map<string, number> }>();
  private readonly classSizes = new Map<number | undefined, number>();
  private readonly wordCount: number;

  constructor({ table, lexicon }: Model) {
    const words = table.names.slice(table.categoryCount).filter((word) => !isWordClass(word));
    this.wordCount = words.length;
    for (const word of words) {
      addTo(this.classSizes, lexicon.classOf(word), 1);
      for (const [character, contexts] of eventsOf(word)) {
        for (const context of contexts) {
          const seen = entryOf(this.contexts, context, () => ({ total: 0, next: new Map<string, number>() }));
          seen.total++;
          addTo(seen.next, character, 1);
        }
      }
    }
  }

  /** `wordClass` is the grammar's word that stands for this one. */
  bitsOf(word: string, wordClass: number): number {
    let bits = 0;
    for (const [character, contexts] of eventsOf(word)) {
      let probability = 1 / ALPHABET;
      for (const context of contexts) {
        const { total, next } = this.contexts.get(context) ?? {};
        if (total && next) probability = ((next.get(character) ?? 0) + next.size * probability) / (total + next.size);
      }
      bits -= Math.log2(probability);
    }
    // A class that only a sentence's first word can have has no members here, and gets no discount.
    const members = this.classSizes.get(wordClass) ?? this.wordCount;
    return Math.max(0, bits + Math.log2((members + 1) / (this.wordCount + 1)));
  }
}
