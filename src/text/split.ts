// Ways to cut a line into tokens.

import type { Split } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import type { Budget } from "../support/budget";
import { Locator } from "../tree/place";
import { type Token, tokenAt } from "../tree/token";
import { lexiconOf } from "./lexicon";
import { splitPenn } from "./penn";

/** Tokens come one by one, so that a line with too many can be given up early. */
export type Splitter = (line: string) => Iterable<Token>;

export function* splitAtSpaces(line: string): Generator<Token> {
  const word = /\S+/g;
  for (let match = word.exec(line); match; match = word.exec(line)) yield tokenAt(match[0], match.index);
}

/** `word/TAG`, cut at the last slash. A token without one may take any tag. */
function* splitTagged(line: string): Generator<Token> {
  for (const token of splitAtSpaces(line)) {
    const slash = token.word.lastIndexOf("/", token.word.length - 2);
    yield slash < 1
      ? token
      : { ...tokenAt(token.word.slice(0, slash), token.offset ?? 0), tag: token.word.slice(slash + 1) };
  }
}

/** Undefined where the lexer cuts the text. */
export function splitterOf(grammar: Grammar, split: Split): Splitter | undefined {
  if (split === "penn" || split === "text") return (line) => splitPenn(line, lexiconOf(grammar).knows);
  return split === "spaces" ? splitAtSpaces : split === "tagged" ? splitTagged : undefined;
}

/** The tokens of a text, which have lines and columns if it is `whole`. */
export function splitText(text: string, splitter: Splitter, isWhole: boolean, budget: Budget): Token[] {
  const locator = isWhole ? new Locator(text) : undefined;
  const tokens: Token[] = [];
  for (const token of splitter(text))
    budget.holdTokens(
      tokens.push(locator ? { ...locator.tokenAt(token.offset ?? 0, token.endOffset ?? 0), ...token } : token),
    );
  return tokens;
}
