// What may be typed at a cursor.

import type { PlainModel } from "../fsa/plain-model";
import { patternOf } from "../grammar/conventions";
import type { Progress, Walker } from "./progress";
import { walk } from "./recognizer";

/** What fits at a cursor, given the text before it. */
export interface Completion {
  /** The range of the text that a choice replaces: the word at the cursor, or nothing. */
  readonly offset: number;
  readonly endOffset: number;
  /** The quoted words that begin with what is typed, sorted. A regular expression that only spells a word, as `/select/i`, is one too. */
  readonly words: readonly string[];
  /** The other regular expressions that fit, and match what is typed: each as `/.../`. */
  readonly patterns: readonly string[];
  /** The categories that can begin with one of these. */
  readonly categories: readonly string[];
  /** Whether the text could end before the range. */
  readonly canEnd: boolean;
}

const LONGEST_WORD = 200;

/** The words that a regular expression spells, if it does nothing else. */
function keywordsOf(pattern: string): string[] | undefined {
  const [, source] = /^\/(?:\(\?:|\()?([\w |-]+?)\)?\/[isu]*$/.exec(pattern.replaceAll("\\b", "")) ?? [];
  return source?.split("|");
}

function categoriesOf({ labels }: PlainModel, walker: Walker, progress: Progress, words: readonly number[]): string[] {
  const found = new Set<string | undefined>();
  for (const { state } of words.length > 0 ? walker.reduce(progress, words) : []) {
    const beginning = new Set(words.flatMap((word) => walker.expectations.terminalsOf(word)));
    for (const symbol of beginning)
      for (const { lhs, dot } of state.moves.get(symbol)?.keys() ?? []) if (dot === 1) beginning.add(lhs);
    for (const symbol of beginning) found.add(labels[symbol]);
  }
  return [...found].filter((label) => label !== undefined);
}

/** `walkerOf` reads the first so many code units of the text. */
export function complete(text: string, cursor: number, walkerOf: (length: number) => Walker): Completion {
  const [typed] = /[\p{L}\p{M}\p{N}_$]*$/u.exec(
    text.slice(Math.max(0, cursor - LONGEST_WORD), cursor),
  ) as RegExpExecArray;
  const [rest] = /^[\p{L}\p{M}\p{N}_$]*/u.exec(text.slice(cursor, cursor + LONGEST_WORD)) as RegExpExecArray;
  const offset = cursor - typed.length;
  const walker = walkerOf(offset);
  const { model, lexer } = walker.expectations;
  const { names, conventions } = model.table;
  const progress = walk(walker, true, false);
  let isInComment = false;
  for (let at = progress.at, length = 1; at < cursor && length > 0; at += length) {
    length = lexer.ignoredAt(text, at);
    // A comment that ends at the cursor is still open if it would take another letter.
    const reaches =
      at + length > cursor || (at + length === cursor && lexer.ignoredAt(`${text.slice(at, cursor)}x`, 0) > length);
    isInComment = reaches && text.slice(at, cursor).trim() !== "";
  }
  const [words, patterns, fitting]: [Set<string>, string[], number[]] = [new Set(), [], []];
  for (const word of isInComment ? [] : progress.expected.words) {
    const name = names[word];
    const pattern = conventions.patterns.includes(name) ? patternOf(name, "whole") : undefined;
    const spellings = pattern ? keywordsOf(name) : [name];
    const fold = (own: string): string => (pattern?.ignoreCase ? own.toLowerCase() : own);
    const own = spellings?.filter((spelling) => fold(spelling).startsWith(fold(typed)));
    if (own ? own.length === 0 : typed !== "" && !pattern?.test(typed)) continue;
    fitting.push(word);
    if (own) for (const spelling of own) words.add(spelling);
    else patterns.push(name);
  }
  const categories = categoriesOf(model, walker, progress, fitting);
  return {
    offset,
    endOffset: cursor + rest.length,
    words: [...words].sort(),
    patterns,
    categories,
    canEnd: progress.expected.canEnd,
  };
}
