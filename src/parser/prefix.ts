import type { LexicalEntry } from "../fsa/lexicon";
import type { Token } from "../tree/token";
import type { NextOptions, NextWords } from "./next-words";
import { tokenOf } from "./options";
import type { Predictor } from "./predictor";

/** The words of the prefix that was last used. All prefixes that grew from one empty prefix share it. */
interface Path {
  readonly predictor: Predictor;
  /** Each prefix has its own copy of its last word's reading, so the same object means the same words up to there. */
  readonly words: LexicalEntry[];
}

/**
 * The first words of a sentence. A prefix never changes, so keep any that you may come back to. The parser holds the
 * chart of the prefix that was last used, and reads again only the words in which another differs from it.
 */
export class Prefix {
  /** The number of words. */
  readonly length: number;
  /** -log2 of the total probability of the sentences that begin this way. */
  readonly weight: number;
  readonly #path: Path;
  readonly #last?: { readonly previous: Prefix; readonly token: Token; readonly reading: LexicalEntry };

  private constructor(path: Path, previous?: Prefix, token?: Token) {
    const { predictor } = path;
    this.#path = path;
    this.length = previous ? previous.length + 1 : 0;
    if (previous && token) {
      const reading = { ...predictor.model.lexicon.read(token, previous.length) };
      this.#last = { previous, token, reading };
      this.weight = predictor.weightWith(previous.#words(), reading);
    } else this.weight = predictor.total;
  }

  /** @internal */
  static empty(predictor: Predictor): Prefix {
    return new Prefix({ predictor, words: [] });
  }

  /** The prefix without its last word; undefined for the empty one. */
  get previous(): Prefix | undefined {
    return this.#last?.previous;
  }

  /** The words so far. */
  get tokens(): Token[] {
    const tokens: Token[] = [];
    for (let last = this.#last; last; last = last.previous.#last) tokens.push(last.token);
    return tokens.reverse();
  }

  /** Whether these words are a whole sentence. */
  get isComplete(): boolean {
    return this.#path.predictor.isSentence(this.#words());
  }

  /** This prefix with one more word; undefined if no sentence goes on with it. */
  feed(word: string | Token): Prefix | undefined {
    const longer = new Prefix(this.#path, this, tokenOf(word));
    return longer.weight < Infinity ? longer : undefined;
  }

  /** The words that may come next, and the probability that the sentence ends here. */
  next(options: NextOptions = {}): NextWords {
    return this.#path.predictor.next(this.#words(), options, true);
  }

  /** Makes the shared path this prefix's. */
  #words(): readonly LexicalEntry[] {
    const { words } = this.#path;
    const missing: LexicalEntry[] = [];
    for (let last = this.#last; last && words[last.previous.length] !== last.reading; last = last.previous.#last) {
      missing.push(last.reading);
    }
    words.length = this.length - missing.length;
    for (const reading of missing.reverse()) words.push(reading);
    return words;
  }
}
