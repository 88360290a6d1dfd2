// What may be typed at a cursor.

import type { Split } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import type { TerminalSet } from "../grammar/lr-items";
import { unfinishedPattern, wholePattern } from "../grammar/patterns";
import type { RuleTable } from "../grammar/rules";
import { LAYOUT, PATTERN } from "../grammar/symbols";
import type { Budget } from "../support/budget";
import type { Lexeme, TokenSource } from "../text/lexer";
import { lengthAt } from "../text/lexer";
import type { Token } from "../tree/token";
import { stackFor, TextParser } from "./text-parser";
import { sourcesOf } from "./text-source";
import type { Progress, Walker } from "./walker";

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

function categoriesOf({ labels }: RuleTable, { stack }: Walker, { top }: Progress, words: readonly number[]): string[] {
  const found = new Set<string | undefined>();
  for (const { state } of words.length > 0 ? stack.reduce(top, words) : []) {
    const beginning = new Set(words);
    for (const symbol of beginning)
      for (const { lhs, dot } of state.moves.get(symbol)?.keys() ?? []) if (dot === 1) beginning.add(lhs);
    for (const symbol of beginning) found.add(labels[symbol]);
  }
  return [...found].filter((label) => label !== undefined);
}

/** The words of the source, up to a string or comment that its text ends in. `isInside` says whether it came to one. */
class UntilOpen implements TokenSource {
  readonly likelyCount = 0;
  isInside = false;
  private readonly unfinished: ReadonlyMap<string, RegExp>;

  /** `whole` is the text up to the cursor, of which the source lacks the word that is being typed. */
  constructor(
    private readonly grammar: Grammar,
    private readonly sources: ReturnType<typeof sourcesOf>,
    private readonly whole: string,
  ) {
    const { patterns, ignored = [] } = grammar.table.conventions;
    this.unfinished = new Map([...patterns, ...ignored].map((name) => [name, unfinishedPattern(name)]));
  }

  read(at: number, expected: TerminalSet): Lexeme | undefined {
    const { source, plain } = this.sources;
    const { names, conventions } = this.grammar.table;
    const lexeme = source.read(at, expected);
    const start = lexeme?.start ?? plain.text.length;
    const comments = conventions.ignored ?? [];
    const isLast = !lexeme || lexeme.end === plain.text.length;
    const isStuck = !lexeme?.words.some((word) => expected.members.has(word));
    if (isLast)
      for (const [first] of plain.gapsIn(plain.lastStart, start)) this.isInside ||= this.isOpen(comments, first);
    const strings = isLast || isStuck ? Array.from(expected.members, (word) => names[word]) : [];
    if (lexeme) this.isInside ||= this.isOpen([...comments, ...strings], start) || plain.isUnclosed(start);
    return this.isInside ? undefined : lexeme;
  }

  tokenAt(start: number, end: number, words: readonly number[]): Token {
    return this.sources.source.tokenAt(start, end, words);
  }

  /** Whether one of these expressions begins here and would take a further blank and letter, as no name or number would. */
  private isOpen(names: readonly string[], start: number): boolean {
    if (this.whole.slice(start, start + 1).trim() === "") return false;
    return names.some((name) => {
      const pattern = this.unfinished.get(name);
      if (!pattern || lengthAt(pattern, this.whole, start) < this.whole.length - start) return false;
      return ["x x", "1 1"].some(
        (more) => start + lengthAt(pattern, this.whole + more, start) === this.whole.length + more.length,
      );
    });
  }
}

/** What is being typed is a name; or else a longer beginning of a word with punctuation, such as `font-s`, if that fits. */
export function complete(grammar: Grammar, text: string, cursor: number, split: Split, budget: Budget): Completion {
  const before = text.slice(Math.max(0, cursor - LONGEST_WORD), cursor);
  const [name] = /[\p{L}\p{M}\p{N}_$]*$/u.exec(before) as RegExpExecArray;
  const { words } = grammar;
  for (let first = before.search(/\S*$/); first < before.length - name.length; first++) {
    const typed = before.slice(first);
    if (words.includes(typed) || !words.some((word) => word.startsWith(typed))) continue;
    const completion = completeTyped(grammar, text, cursor, typed, split, budget);
    if (completion.words.length > 0) return completion;
  }
  return completeTyped(grammar, text, cursor, name, split, budget);
}

function completeTyped(
  grammar: Grammar,
  text: string,
  cursor: number,
  typed: string,
  split: Split,
  budget: Budget,
): Completion {
  const [rest] = /^[\p{L}\p{M}\p{N}_$]*/u.exec(text.slice(cursor, cursor + LONGEST_WORD)) as RegExpExecArray;
  const offset = cursor - typed.length;
  const { table } = grammar;
  const source = new UntilOpen(
    grammar,
    sourcesOf(grammar, text.slice(0, offset), split, budget, true),
    text.slice(0, cursor),
  );
  const parser = new TextParser(grammar, source, stackFor(grammar, budget));
  parser.read(true, false);
  const { walker, progress } = parser;
  const words = new Set<string>();
  const patterns = new Set<string>();
  const fitting: number[] = [];
  for (const word of source.isInside ? [] : walker.expectedWords(progress)) {
    const name = table.names[word];
    if (table.kindOf[word] & LAYOUT) continue;
    const pattern = table.kindOf[word] & PATTERN ? wholePattern(name) : undefined;
    const spellings = pattern ? keywordsOf(name) : [name];
    const fold = (own: string): string => (pattern?.ignoreCase ? own.toLowerCase() : own);
    const own = spellings?.filter((spelling) => fold(spelling).startsWith(fold(typed)));
    if (own ? own.length === 0 : typed !== "" && !pattern?.test(typed)) continue;
    fitting.push(word);
    if (own) for (const spelling of own) words.add(spelling);
    else patterns.add(name);
  }
  return {
    offset,
    endOffset: cursor + rest.length,
    words: [...words].sort(),
    patterns: [...patterns],
    categories: categoriesOf(table, walker, progress, fitting),
    canEnd: walker.canEnd(progress),
  };
}
