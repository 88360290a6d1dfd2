import type { NextOptions, NextWords } from "../measures/next-words";
import type { Predictor, WordList } from "../measures/predictor";
import { appended } from "../measures/predictor";
import { tokenOf } from "../text/lattice";
import { lexiconOf } from "../text/lexicon";
import type { Token } from "../tree/token";

/**
 * The first words of a sentence. A prefix never changes, so keep any that you may come back to. The parser holds the
 * chart of the prefix that was last used, and reads again only the words in which another differs from it.
 */
export class Prefix {
  /** The number of words. */
  readonly length: number;
  /** -log2 of the total probability of the sentences that begin this way. */
  readonly weight: number;
  readonly #predictor: Predictor;
  readonly #isByCharacter: boolean;
  readonly #last?: { readonly previous: Prefix; readonly token: Token };
  readonly #words?: WordList;

  private constructor(predictor: Predictor, isByCharacter: boolean, previous?: Prefix, token?: Token) {
    this.#isByCharacter = isByCharacter;
    this.#predictor = predictor;
    this.length = previous ? previous.length + 1 : 0;
    if (previous && token) {
      const word = lexiconOf(predictor.grammar).read(token, previous.length, previous.#last?.token);
      this.#last = { previous, token };
      this.#words = appended(previous.#words, word);
      this.weight = predictor.weightWith(previous.#words, word);
    } else this.weight = predictor.total;
  }

  /** @internal */
  static empty(predictor: Predictor, isByCharacter: boolean): Prefix {
    return new Prefix(predictor, isByCharacter);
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
    return this.#predictor.isSentence(this.#words);
  }

  /** This prefix with one more word, which a grammar over characters takes one by one; undefined if no sentence goes on so. */
  feed(word: string | Token): Prefix | undefined {
    let prefix: Prefix = this;
    for (const own of this.#isByCharacter && typeof word === "string" ? word : [word]) {
      prefix = new Prefix(this.#predictor, this.#isByCharacter, prefix, tokenOf(own));
      if (prefix.weight === Infinity) return undefined;
    }
    return prefix;
  }

  /** The words that may come next, and the probability that the sentence ends here. */
  next(options: NextOptions = {}): NextWords {
    return this.#predictor.next(this.#words, options);
  }
}
