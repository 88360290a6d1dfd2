// A parse in progress under any grammar: the top of the graph-structured stack, and the way that led there.

import type { PlainModel } from "../fsa/plain-model";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import type { Candidates, Lexeme, Lexer, TokenSource } from "../text/lexer";
import type { Token } from "../tree/token";
import { binaryGrammarOf } from "./binary-grammar";
import type { Top, Vertex } from "./graph-stack";
import { GraphStack } from "./graph-stack";

/** What can come next. */
export interface Expectation {
  readonly words: readonly number[];
  readonly isExpected: ReadonlySet<number>;
  readonly candidates: Candidates;
  readonly canEnd: boolean;
}

/** It never changes, so several ways can go on from it. */
export interface Progress {
  readonly top: Top;
  readonly expected: Expectation;
  /** Where the source is read next. */
  readonly at: number;
  readonly before?: Progress;
  /** What was done last: a token was read or skipped, or one without text was inserted. */
  readonly edit?: Token["mended"];
  readonly token?: Token;
  readonly words: readonly number[];
}

/** What all the texts under one grammar share. */
export class Expectations {
  private readonly known = new Map<bigint, Expectation>();
  private readonly terminals: number[][] = [];

  constructor(
    readonly model: PlainModel,
    readonly lexer: Lexer,
  ) {}

  terminalsOf(word: number): number[] {
    this.terminals[word] ??= binaryGrammarOf(this.model).terminalsOf(this.model.lexicon.entryOfWord(word));
    return this.terminals[word];
  }

  at(stack: GraphStack, top: Top): Expectation {
    const [set, { table }] = [stack.expectedAt(top), stack];
    const { names, categoryCount } = this.model.table;
    const expectation = entryOf(this.known, set, () => {
      const terminals = new Set(table.terminalsIn(set));
      const words = [...names.keys()]
        .slice(categoryCount)
        .filter((word) => this.terminalsOf(word).some((own) => terminals.has(own)));
      return {
        words,
        isExpected: new Set(words),
        candidates: this.lexer.candidatesOf(words),
        canEnd: set >= table.bitOf(table.end),
      };
    });
    // The stack's grammar has no empty sentence.
    const { empty, start } = binaryGrammarOf(this.model).image;
    return top === stack.bottom ? { ...expectation, canEnd: empty[start] < Infinity } : expectation;
  }
}

/** Takes the steps of one text. */
export class Walker {
  readonly start: Progress;
  readonly stack: GraphStack;

  constructor(
    readonly expectations: Expectations,
    readonly source: TokenSource,
    budget: Budget,
  ) {
    this.stack = new GraphStack(binaryGrammarOf(expectations.model).table(), budget);
    const top = this.stack.bottom;
    this.start = { top, expected: expectations.at(this.stack, top), at: 0, words: [] };
  }

  peek({ at, expected }: Progress): Lexeme | undefined {
    return this.source.read(at, expected.candidates);
  }

  /** Undefined if the token cannot stand there. */
  read(before: Progress, { start, next, words: all }: Lexeme): Progress | undefined {
    const words = all.filter((word) => before.expected.isExpected.has(word));
    return words.length > 0
      ? this.after(before, this.reduce(before, words), words, next, this.source.tokenAt(start, next))
      : undefined;
  }

  /** As far as the text goes on without an error, but by at most so many tokens. */
  readOn(first: Progress, most = Infinity): Progress {
    let progress = first;
    for (let count = 0; count < most; count++) {
      const lexeme = this.peek(progress);
      const next = lexeme && this.read(progress, lexeme);
      if (!next) break;
      progress = next;
    }
    return progress;
  }

  isDone(progress: Progress): boolean {
    return progress.expected.canEnd && !this.peek(progress);
  }

  skip(before: Progress, { start, next, words }: Lexeme): Progress {
    const token = this.source.tokenAt(start, next);
    return { top: before.top, expected: before.expected, at: next, before, edit: "skipped", token, words };
  }

  /** `reduced` is what `reduce` gave for the word, or for more. */
  insert(before: Progress, word: number, reduced: readonly Vertex[]): Progress {
    return this.after(before, reduced, [word], before.at, undefined);
  }

  reduce({ top }: Progress, words: readonly number[]): Vertex[] {
    return this.stack.reduce(top, this.terminalsOf(words));
  }

  private after(
    before: Progress,
    reduced: readonly Vertex[],
    words: readonly number[],
    at: number,
    token: Token | undefined,
  ): Progress {
    const top = this.stack.shift(reduced, this.terminalsOf(words));
    return {
      top,
      expected: this.expectations.at(this.stack, top),
      at,
      before,
      edit: token ? undefined : "inserted",
      token,
      words,
    };
  }

  private terminalsOf(words: readonly number[]): number[] {
    const { expectations } = this;
    return words.length === 1
      ? expectations.terminalsOf(words[0])
      : [...new Set(words.flatMap((word) => expectations.terminalsOf(word)))];
  }
}
