import type { NextOptions, NextWords } from "../measures/next-words";
import type { Predictor, WordList } from "../measures/predictor";
import { appended } from "../measures/predictor";
import { entryOfToken, tokenOf } from "../text/lattice";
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
  readonly #last?: { readonly previous: Prefix; readonly token: Token };
  readonly #words?: WordList;

  private constructor(predictor: Predictor, previous?: Prefix, token?: Token) {
    this.#predictor = predictor;
    this.length = previous ? previous.length + 1 : 0;
    if (previous && token) {
      const word = entryOfToken(predictor.model, token, previous.length);
      this.#last = { previous, token };
      this.#words = appended(previous.#words, word);
      this.weight = predictor.weightWith(previous.#words, word);
    } else this.weight = predictor.total;
  }

  /** @internal */
  static empty(predictor: Predictor): Prefix {
    return new Prefix(predictor);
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

  /** This prefix with one more word; undefined if no sentence goes on with it. */
  feed(word: string | Token): Prefix | undefined {
    const longer = new Prefix(this.#predictor, this, tokenOf(word));
    return longer.weight < Infinity ? longer : undefined;
  }

  /** The words that may come next, and the probability that the sentence ends here. */
  next(options: NextOptions = {}): NextWords {
    return this.#predictor.next(this.#words, options);
  }
}
