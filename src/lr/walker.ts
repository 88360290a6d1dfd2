// A parse in progress that can go back and try other ways, as mending an error needs.

import type { Lexeme, TokenSource } from "../text/lexer";
import type { Token } from "../tree/token";
import type { GraphStack, Vertex } from "./graph-stack";

/** It never changes, so several ways can go on from it. */
export interface Progress {
  readonly top: Vertex;
  /** Where the source is read next. */
  readonly at: number;
  readonly before?: Progress;
  /** What was done last: a token was read or skipped, or one without text was inserted. */
  readonly edit?: Token["mended"];
  /** That token. An inserted one has only its `words`. */
  readonly lexeme?: Lexeme;
}

export class Walker {
  constructor(
    readonly stack: GraphStack,
    readonly source: TokenSource,
  ) {}

  /** Without the end. */
  expectedWords({ top }: Progress): number[] {
    return [...this.stack.expectedAt(top).members].filter((word) => word !== this.stack.table.end);
  }

  canEnd({ top }: Progress): boolean {
    return this.stack.expectedAt(top).members.has(this.stack.table.end);
  }

  peek({ at, top }: Progress): Lexeme | undefined {
    return this.source.read(at, this.stack.expectedAt(top));
  }

  /** As far as the text goes on without an error, but by at most so many tokens. */
  readOn(first: Progress, most: number): Progress {
    let progress = first;
    for (let count = 0; count < most; count++) {
      const lexeme = this.peek(progress);
      const top = lexeme && this.stack.advance(progress.top, lexeme.words);
      if (!top) break;
      progress = { top, at: lexeme.next, before: progress, lexeme };
    }
    return progress;
  }

  isDone(progress: Progress): boolean {
    return this.canEnd(progress) && !this.peek(progress);
  }

  skip(before: Progress, lexeme: Lexeme): Progress {
    return { top: before.top, at: lexeme.next, before, edit: "skipped", lexeme };
  }

  /** The word must be an expected one. */
  insert(before: Progress, word: number): Progress {
    const { at } = before;
    const lexeme = { start: at, end: at, next: at, words: [word] };
    return { top: this.stack.advance(before.top, lexeme.words) as Vertex, at, before, edit: "inserted", lexeme };
  }
}
