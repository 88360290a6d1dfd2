import type { Reading } from "../sentence/lexicon";
import type { Token } from "../sentence/token";
import { requirePositive, tokenOf } from "./options";
import type { NextWords, Predictor } from "./predictor";

/** How many of the next words to list. */
export interface NextOptions {
  /** All by default. */
  readonly top?: number;
}

/**
 * The first words of a sentence. A prefix never changes, so keep any that you may come back to. The parser holds the
 * chart of the prefix that was last used, and reads again only the words in which another differs from it.
 */
export class Prefix {
  /** The prefix without its last word; undefined for the empty one. */
  readonly previous: Prefix | undefined;
  /** -log2 of the total probability of the sentences that begin this way. */
  readonly weight: number;
  /** Whether these words are a whole sentence. */
  readonly isComplete: boolean;
  private readonly predictor: Predictor;
  private readonly last?: { readonly token: Token; readonly reading: Reading };

  private constructor(predictor: Predictor, previous?: Prefix, token?: Token) {
    this.predictor = predictor;
    this.previous = previous;
    const words = previous?.path().map(({ reading }) => reading) ?? [];
    if (token) {
      this.last = { token, reading: predictor.model.lexicon.read(token, words.length) };
      words.push(this.last.reading);
    }
    const { prefix, whole } = predictor.weigh(words);
    this.weight = prefix;
    this.isComplete = whole < Infinity;
  }

  /** @internal */
  static empty(predictor: Predictor): Prefix {
    return new Prefix(predictor);
  }

  /** The words so far. */
  get tokens(): Token[] {
    return this.path().map(({ token }) => token);
  }

  /** This prefix with one more word; undefined if no sentence goes on with it. */
  feed(word: string | Token): Prefix | undefined {
    const longer = new Prefix(this.predictor, this, tokenOf(word));
    return longer.weight < Infinity ? longer : undefined;
  }

  /** The words that may come next, and the probability that the sentence ends here. */
  next({ top = Infinity }: NextOptions = {}): NextWords {
    const words = this.path().map(({ reading }) => reading);
    return this.predictor.next(words, requirePositive("top", top));
  }

  private path(): { token: Token; reading: Reading }[] {
    const path: { token: Token; reading: Reading }[] = [];
    for (let prefix: Prefix | undefined = this; prefix?.last; prefix = prefix.previous) path.push(prefix.last);
    return path.reverse();
  }
}
