// A text as a source of tokens, with all that a grammar's directives add to the lexer.

import type { Split } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import type { Budget } from "../support/budget";
import { IndentedSource } from "../text/indentation";
import type { TokenSource } from "../text/lexer";
import { lexerOf } from "../text/lexer";
import type { IgnoredCategories } from "../text/sources";
import { TextSource } from "../text/sources";
import type { Vertex } from "./graph-stack";
import { stackFor } from "./text-parser";

/** Finds the longest text of an ignored category, such as a comment that nests. Inside it, no category is ignored. */
function ignoredCategories(
  grammar: Grammar,
  text: string,
  isByCharacter: boolean,
  budget: Budget,
): IgnoredCategories | undefined {
  const { names, conventions } = grammar.table;
  if (!conventions.ignoredCategories) return undefined;
  const stack = stackFor(grammar, budget);
  const bottoms = conventions.ignoredCategories.map((name) => stack.bottom(names.indexOf(name)));
  const source = new TextSource(grammar, text, isByCharacter, "inside");
  const unclosed = new Set<number>();
  const lexer = lexerOf(grammar);
  const longestFrom = (bottom: Vertex, first: number): number => {
    if (lexer.match(text, first, bottom.state.expected.members, false) === 0) return 0;
    let longest = 0;
    for (let top: Vertex | undefined = bottom, at = first; top; ) {
      const expected = stack.expectedAt(top);
      if (expected.members.has(stack.table.end)) longest = at - first;
      const lexeme = source.read(at, expected);
      if (!lexeme && longest === 0) unclosed.add(first);
      top = lexeme && stack.advance(top, lexeme.words);
      at = lexeme?.next ?? at;
      budget.spend(1);
    }
    return longest;
  };
  return {
    lengthAt: (at) => Math.max(...bottoms.map((bottom) => longestFrom(bottom, at))),
    isUnclosed: (at) => unclosed.has(at),
  };
}

export interface Sources {
  readonly source: TokenSource;
  /** The same without the tokens of indentation. */
  readonly plain: TextSource;
}

/** A text that `goesOn` is still being written, so its end closes no line and no block. */
export function sourcesOf(grammar: Grammar, text: string, split: Split, budget: Budget, goesOn = false): Sources {
  const isByCharacter = split === "characters";
  const plain = new TextSource(grammar, text, isByCharacter, ignoredCategories(grammar, text, isByCharacter, budget));
  const source = grammar.table.conventions.indent ? new IndentedSource(grammar, plain, goesOn) : plain;
  return { source, plain };
}
