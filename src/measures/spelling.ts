// What it costs to spell a word that the grammar knows only by its class. A model of characters is learned from the grammar's
// own words, each counted once, as new words are like rare ones. It looks back three characters, with Witten and Bell's (1991)
// smoothing. The class already tells a shape and an ending, so the cost is that of the spelling given the class.

import { BackOff } from "../algebra/back-off";
import type { Grammar } from "../grammar/grammar";
import { isWordClass } from "../grammar/word-classes";
import { addTo } from "../support/collections";
import { lexiconOf } from "../text/lexicon";

const ORDER = 3;
/** Stands before and after a word. */
const EDGE = " ";
/** Below all counts, each of so many characters is as likely as another. */
const ALPHABET = 2 ** 16;

/** Each character and the end, with the contexts before it, longest first. */
function* eventsOf(word: string): Generator<[string, string[]]> {
  const characters = [...EDGE.repeat(ORDER), ...word, EDGE];
  for (let at = ORDER; at < characters.length; at++)
    yield [
      characters[at],
      Array.from({ length: ORDER + 1 }, (_, cut) => characters.slice(at - ORDER + cut, at).join("")),
    ];
}

export class Speller {
  private readonly characters = new BackOff<string>(1);
  private readonly classSizes = new Map<number | undefined, number>();
  private readonly wordCount: number;

  constructor(grammar: Grammar) {
    const { table } = grammar;
    const lexicon = lexiconOf(grammar);
    const words = table.names.slice(table.categoryCount).filter((word) => !isWordClass(word));
    this.wordCount = words.length;
    for (const word of words) {
      addTo(this.classSizes, lexicon.classOf(word), 1);
      for (const [character, contexts] of eventsOf(word)) this.characters.add(contexts, character);
    }
  }

  /** `wordClass` is the grammar's word that stands for this one. */
  bitsOf(word: string, wordClass: number): number {
    let bits = 0;
    for (const [character, contexts] of eventsOf(word))
      bits -= Math.log2(
        this.characters.distribution(contexts, new Map([[character, 1 / ALPHABET]])).get(character) as number,
      );
    // A class that only a sentence's first word can have has no members here, and gets no discount.
    const members = this.classSizes.get(wordClass) ?? this.wordCount;
    return Math.max(0, bits + Math.log2((members + 1) / (this.wordCount + 1)));
  }
}
