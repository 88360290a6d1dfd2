// From a sentence as it is given to its tokens.

import type { Derivation } from "../forest/derivation";
import type { Split } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import type { MendedError } from "../lr/text-parser";
import { stackFor, TextParser } from "../lr/text-parser";
import { sourcesOf } from "../lr/text-source";
import type { Limits } from "../support/budget";
import { Budget } from "../support/budget";
import type { Mutable } from "../support/collections";
import { refuse } from "../support/errors";
import type { Lattice } from "../text/lattice";
import { latticeOf, tokenOf } from "../text/lattice";
import type { TokenSource } from "../text/lexer";
import { matchingPatterns } from "../text/lexer";
import { anyWord, listSource, type TextSource } from "../text/sources";
import type { Splitter } from "../text/split";
import { splitText, splitterOf } from "../text/split";
import type { Sentence, Token } from "../tree/token";

/** A sentence's tokens after recovery, with the inserted ones. */
export interface Mending {
  readonly tokens: readonly Token[];
  readonly skipped?: Derivation["skipped"];
  readonly errors: readonly MendedError[];
}

export class Tokenizer {
  private readonly splitter?: Splitter;

  /** `viableLength` says with how many of the words some sentence begins. */
  constructor(
    private readonly grammar: Grammar,
    private readonly limits: Limits,
    private readonly split: Split,
    private readonly isWhole: boolean,
    private readonly viableLength: (lattice: Lattice) => number,
  ) {
    this.splitter = splitterOf(grammar, split);
  }

  tokensOf(sentence: Sentence): readonly Token[] {
    if (Array.isArray(sentence)) return sentence.map(tokenOf);
    if (typeof sentence !== "string") refuse("a sentence must be a string or an array");
    const budget = new Budget(this.limits);
    return matchingPatterns(() =>
      this.splitter ? splitText(sentence, this.splitter, this.isWhole, budget) : this.cut(sentence, budget),
    );
  }

  mend(sentence: Sentence): Mending {
    const { grammar } = this;
    const budget = new Budget(this.limits);
    const isCut = typeof sentence !== "string" || this.splitter;
    const source = isCut
      ? listSource(grammar, this.tokensOf(sentence))
      : sourcesOf(grammar, sentence, this.split, budget).source;
    const parser = new TextParser(grammar, source, stackFor(grammar, budget));
    matchingPatterns(() => parser.read(true));
    const { skipped, errors } = parser;
    return { tokens: this.tokensRead(parser, budget), skipped: skipped.size > 0 ? skipped : undefined, errors };
  }

  /**
   * Each token is the longest of the terminals that can stand there. If the longest of all terminals can, that is the same. So
   * the LR parser is asked only where those lead to an error, or where directives need it.
   */
  private cut(text: string, budget: Budget): Token[] {
    const { grammar } = this;
    const { source, plain } = sourcesOf(grammar, text, this.split, budget);
    const { tight, indent } = grammar.table.conventions;
    if (!tight && !indent) {
      const { tokens, choices } = this.cutLongest(source, plain, 0, [], budget);
      if (choices.size === 0 || !choices.has(this.viableLength(latticeOf(grammar, tokens)))) return tokens;
    }
    const parser = new TextParser(grammar, source, stackFor(grammar, budget));
    const failure = parser.read(false);
    const tokens = this.tokensRead(parser, budget);
    const stuck = failure && parser.walker.peek(parser.progress);
    if (!stuck) return tokens;
    tokens.push(this.named(source.tokenAt(stuck.start, stuck.end, stuck.words), stuck.words));
    return this.cutLongest(source, plain, stuck.next, tokens, budget).tokens;
  }

  /** Adds the tokens from `first` on. `choices` are the positions of those that could be cut otherwise. */
  private cutLongest(
    source: TokenSource,
    plain: TextSource,
    first: number,
    tokens: Token[],
    budget: Budget,
  ): { tokens: Token[]; choices: Set<number> } {
    const any = this.grammar.part(anyWord);
    const choices = new Set<number>();
    for (let lexeme = source.read(first, any); lexeme; lexeme = source.read(lexeme.next, any)) {
      const token = source.tokenAt(lexeme.start, lexeme.end, lexeme.words);
      if (plain.hadChoice || /^[\r\n]/.test(token.word)) choices.add(tokens.length);
      budget.holdTokens(tokens.push(this.named(token, lexeme.words)));
    }
    return { tokens, choices };
  }

  private tokensRead(parser: TextParser, budget: Budget): Token[] {
    budget.holdTokens(parser.tokenCount);
    return Array.from({ length: parser.tokenCount }, (_, at) =>
      this.named({ ...parser.tokenAt(at) }, parser.wordsAt(at)),
    );
  }

  /** Notes on a new token what the lexer found it to be, as its text alone may not say. */
  private named(token: Mutable<Token>, words: readonly number[]): Token {
    const { names } = this.grammar.table;
    if (token.terminals) return token;
    if (words.length === 1) token.terminal = names[words[0]];
    else token.terminals = [...new Set(words.map((word) => names[word]))];
    return token;
  }
}
