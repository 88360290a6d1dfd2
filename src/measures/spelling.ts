// What it costs to spell a word that the grammar knows only by its class. A model of characters is learned from the grammar's
// own words, each counted once, as new words are like rare ones. It looks back three characters, with Witten and Bell's (1991)
// smoothing. The class already tells a shape and an ending, so the cost is that of the spelling given the class.

import { BackOff } from "../algebra/back-off";
import type { Grammar } from "../grammar/grammar";
import { isWordClass } from "../grammar/word-classes";
import { addTo } from "../support/collections";
import { lexiconOf } from "../text/lexicon";

const ORDER = 3;
/** They stand before and after a word. */
const [START, END] = ["\0", "\n"];
/** Below all counts, each of so many characters is as likely as another. */
const ALPHABET = 2 ** 16;

const padded = (word: string): string => START.repeat(ORDER) + word + END;

export class Speller {
  /** All words, padded. */
  private readonly text: string;
  private readonly counted = new Set<string>();
  private readonly characters = new BackOff<number>(1);
  private readonly classSizes = new Map<number | undefined, number>();
  private readonly wordCount: number;

  constructor(grammar: Grammar) {
    const { table } = grammar;
    const lexicon = lexiconOf(grammar);
    const words = table.names.slice(table.categoryCount).filter((word) => !isWordClass(word));
    this.wordCount = words.length;
    this.text = words.map(padded).join("");
    for (const word of words) addTo(this.classSizes, lexicon.classOf(word), 1);
  }

  /** `wordClass` is the grammar's word that stands for this one. */
  bitsOf(word: string, wordClass: number): number {
    const characters = [...padded(word)];
    let bits = 0;
    for (let at = ORDER; at < characters.length; at++) {
      const contexts = Array.from({ length: ORDER + 1 }, (_, cut) => characters.slice(at - ORDER + cut, at).join(""));
      for (const context of contexts) if (!this.counted.has(context)) this.count(context);
      const event = characters[at].codePointAt(0) as number;
      bits -= Math.log2(this.characters.distribution(contexts, new Map([[event, 1 / ALPHABET]])).get(event) as number);
    }
    // A class that only a sentence's first word can have has no members here, and gets no discount.
    const members = this.classSizes.get(wordClass) ?? this.wordCount;
    return Math.max(0, bits + Math.log2((members + 1) / (this.wordCount + 1)));
  }

  /** Counts what follows a context when it is first needed, as counting all of a large vocabulary takes seconds. */
  private count(context: string): void {
    const { text } = this;
    const conditions = [context];
    this.counted.add(context);
    for (let at = text.indexOf(context); at >= 0 && at + context.length < text.length; ) {
      const event = text.codePointAt(at + context.length) as number;
      if (event !== START.charCodeAt(0)) this.characters.add(conditions, event);
      at = text.indexOf(context, at + (event > 0xffff ? 2 : 1));
    }
  }
}
