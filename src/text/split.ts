// Ways to cut a line into tokens.
import { patternOf } from "../grammar/conventions";
import type { RuleTable } from "../grammar/rules";
import { composed } from "../support/decode";
import { type Token, tokenAt } from "../tree/token";

/** Tokens come one by one, so that a line with too many can be given up early. */
export type Splitter = (line: string) => Iterable<Token>;

export function* splitAtSpaces(line: string): Generator<Token> {
  const word = /\S+/g;
  for (let match = word.exec(line); match; match = word.exec(line)) yield tokenAt(match[0], match.index);
}

/** `word/TAG`, cut at the last slash. A token without one may take any tag. */
export function* splitTagged(line: string): Generator<Token> {
  for (const token of splitAtSpaces(line)) {
    const slash = token.word.lastIndexOf("/", token.word.length - 2);
    yield slash < 1
      ? token
      : { ...tokenAt(token.word.slice(0, slash), token.offset ?? 0), tag: token.word.slice(slash + 1) };
  }
}

/** Takes the longest of the grammar's terminals at each place. Text that none matches becomes an unknown word. */
export function terminalSplitter({ names, categoryCount, conventions }: RuleTable): Splitter {
  const patterns = conventions.patterns.map((name) => patternOf(name, "prefix"));
  const literals = new Set(names.slice(categoryCount));
  for (const name of conventions.patterns) literals.delete(name);
  const spellings = [...literals].flatMap((word) => [word.length, word.normalize("NFD").length]);
  const lengths = [...new Set(spellings)].sort((a, b) => b - a);

  const wholes = conventions.patterns.map((name) => patternOf(name, "whole"));

  const longestAt = (line: string, at: number): Token | undefined => {
    const fits = (length: number): boolean =>
      at + length <= line.length && literals.has(composed(line.slice(at, at + length)));
    let [longest, matched] = [lengths.find(fits) ?? 0, -1];
    for (const [index, pattern] of patterns.entries()) {
      pattern.lastIndex = at;
      if (pattern.test(line) && pattern.lastIndex - at > longest) [longest, matched] = [pattern.lastIndex - at, index];
    }
    if (longest === 0) return undefined;
    const token = tokenAt(line.slice(at, at + longest), at);
    // An expression that looks around its match would not know the token alone.
    return matched < 0 || wholes[matched].test(token.word)
      ? token
      : { ...token, terminal: conventions.patterns[matched] };
  };
  const stray = /[\p{L}\p{M}\p{N}]+|\S/uy;
  return function* (line: string): Generator<Token> {
    for (let at = 0; at < line.length; ) {
      stray.lastIndex = at;
      const token = longestAt(line, at) ?? tokenAt(stray.exec(line)?.[0] ?? "", at);
      if (token.word !== "") yield token;
      at += token.word.length || 1;
    }
  };
}
