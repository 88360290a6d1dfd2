// From a sentence as it is given to its tokens.
import type { Model } from "../fsa/model";
import { Expectations, Walker } from "../lr/progress";
import type { MendedError } from "../lr/recognizer";
import { recognize } from "../lr/recognizer";
import type { Limits } from "../support/budget";
import { Budget } from "../support/budget";
import { lazy } from "../support/collections";
import { refuse } from "../support/errors";
import { matchingPatterns, tokenOf } from "../text/lattice";
import type { TokenSource } from "../text/lexer";
import { Lexer, listSource } from "../text/lexer";
import { splitPenn } from "../text/penn";
import type { Splitter } from "../text/split";
import { splitAtSpaces, splitTagged, terminalSplitter } from "../text/split";
import { Locator } from "../tree/place";
import type { Sentence, Token } from "../tree/token";

/**
 * How a sentence is cut into tokens:
 * - `spaces`: at white space; `tagged`: there, into `word/TAG`.
 * - `penn`: as the Penn Treebank cuts English. `text` is the same, but the programs first find the sentences.
 * - `terminals`: into the longest of the grammar's terminals; `contextual`: of those that can stand there.
 * - `characters`: into single characters.
 */
export type Split = "spaces" | "terminals" | "penn" | "tagged" | "text" | "contextual" | "characters";

export const SPLITS: readonly Split[] = ["spaces", "terminals", "penn", "tagged", "text", "contextual", "characters"];

export class Tokenizer {
  /** Whether the tokens of a text get lines and columns. */
  readonly places: boolean;
  private readonly splitLine?: Splitter;
  private readonly expectations = lazy(
    () => new Expectations(this.model, new Lexer(this.model, this.split === "characters" ? this.split : "contextual")),
  );

  constructor(
    private readonly model: Model,
    private readonly limits: Limits,
    private readonly split: Split = "spaces",
    isWhole = false,
  ) {
    if (split === "spaces") this.splitLine = splitAtSpaces;
    else if (split === "tagged") this.splitLine = splitTagged;
    else if (split === "terminals") this.splitLine = terminalSplitter(model.table);
    else if (split === "penn" || split === "text") this.splitLine = (line) => splitPenn(line, model.lexicon.knows);
    this.places = isWhole || !this.splitLine;
  }

  /** Where the parser guides the cutting, they end with the first that cannot stand. */
  tokensOf(sentence: Sentence): readonly Token[] {
    if (Array.isArray(sentence)) return sentence.map(tokenOf);
    if (typeof sentence !== "string") refuse("a sentence must be a string or an array");
    const { splitLine } = this;
    if (!splitLine) return this.recognize(this.expectations().lexer.sourceOf(sentence), false).tokens;
    const [budget, locator] = [new Budget(this.limits), this.places ? new Locator(sentence) : undefined];
    const tokens: Token[] = [];
    const placed = (token: Token): Token =>
      locator ? { ...locator.tokenAt(token.offset ?? 0, token.endOffset ?? 0), ...token } : token;
    matchingPatterns(() => {
      for (const token of splitLine(sentence)) budget.holdTokens(tokens.push(placed(token)));
    });
    return tokens;
  }

  /** With the tokens that were inserted, and those that were skipped. */
  mend(sentence: Sentence): { readonly tokens: readonly Token[]; readonly errors: readonly MendedError[] } {
    const isCut = typeof sentence !== "string" || this.splitLine;
    return this.recognize(
      isCut ? listSource(this.model, this.tokensOf(sentence)) : this.expectations().lexer.sourceOf(sentence),
      true,
    );
  }

  private recognize(source: TokenSource, recovers: boolean): ReturnType<typeof recognize> {
    return matchingPatterns(() =>
      recognize(new Walker(this.expectations(), source, new Budget(this.limits)), recovers),
    );
  }
}
