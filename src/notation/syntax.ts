// NLTK's rule syntax, `NP -> Det N [0.6] | 'John' [0.4]`, and its extension by groups, repetition,
// /patterns/ and directives.

import type { Conventions } from "../grammar/conventions";
import type { RuleSymbol } from "../grammar/rule-list";
import type { Alternative, Operator } from "../rewrite/expression";
import { COUNTS, countsOf, ESCAPE, groupOf, patternSource, repeated, unescaped } from "../rewrite/expression";
import type { Level } from "../rewrite/precedence";
import { quote } from "../support/errors";
import { requirePattern } from "./header";
import { fault, isComment, type Source } from "./source";

export interface RuleText {
  readonly alternatives: Alternative[];
  readonly patterns: Set<string>;
  readonly literals: Set<string>;
  /** Of precedence, the loosest first. */
  readonly levels: Level[];
  readonly ignored: string[];
  readonly reserved: string[];
  start?: string;
  split?: Conventions["split"];
}

const NAME = /[\p{L}\p{N}_/](?:(?!->)[\p{L}\p{M}\p{N}_/^<>-])*/uy;
/** On the right of the arrow "->" is part of a name, as in NLTK: `NP|<A->` is never split. */
const CHILD_NAME = /[\p{L}\p{N}_/][\p{L}\p{M}\p{N}_/^<>-]*/uy;
const WORD = /'[^']*'|"[^"]*"/y;
const PATTERN = /\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*/y;
const WEIGHT = /\[[^\]]*\]/y;

class Scanner {
  private at = 0;

  constructor(private readonly text: string) {
    this.take(/\s*/y);
  }

  get column(): number {
    return this.at + 1;
  }

  /** The next character, or "" at the end of the line and at a comment. */
  get next(): string {
    return this.text[this.at] === "#" ? "" : this.text.charAt(this.at);
  }

  take(token: RegExp): string | undefined {
    token.lastIndex = this.at;
    const found = token.exec(this.text)?.[0];
    if (found === undefined) return undefined;
    for (this.at += found.length; /\s/.test(this.text.charAt(this.at)); ) this.at++;
    return found;
  }

  expected(what: string): never {
    const [found] = this.text.slice(this.at).split(/\s/, 1);
    return fault(`expected ${what}, found ${found ? quote(found) : "the end of the line"}`, this.column);
  }
}

function readSymbol(scanner: Scanner, extended: boolean, { patterns, literals }: RuleText): RuleSymbol {
  const { next, column } = scanner;
  const terminal = (word: string, own: Set<string>, others: Set<string>): RuleSymbol => {
    if (others.has(word)) fault(`${quote(word)} cannot be both a quoted word and a regular expression`, column);
    own.add(word);
    return { word };
  };
  if (next === "'" || next === '"') {
    const quoted = scanner.take(WORD) ?? fault(`the quote ${next} is not closed`, column);
    return terminal(quoted.slice(1, -1), literals, patterns);
  }
  if (extended && next === "/") {
    const word = requirePattern(scanner.take(PATTERN) ?? fault("the regular expression is not closed", column), column);
    return terminal(word, patterns, literals);
  }
  const escaped = extended ? scanner.take(ESCAPE) : undefined;
  if (escaped) return terminal(unescaped(escaped), literals, patterns);
  const hint = "()?*+".includes(next) ? " (groups and repetition need the ebnf format)" : "";
  return scanner.take(CHILD_NAME) ?? scanner.expected(`a category or a quoted word${hint}`);
}

/** A group that is being read. */
interface Group {
  readonly column: number;
  /** Where its "(" is among the pieces. */
  readonly first: number;
  /** Where each choice but the last ends. */
  readonly bars: number[];
  /** By choice. */
  readonly weights: number[];
}

/** A group with weights becomes a category of its own, whose alternatives they belong to. */
function closeGroup(
  { first, bars, weights }: Group,
  { lhs, pieces, file, line }: Alternative,
  { alternatives }: RuleText,
): void {
  if (weights.length === 0) {
    pieces.push({ operator: ")" });
    return;
  }
  const name = `${lhs}.group${alternatives.length}`;
  for (const [at, end] of [...bars, pieces.length].entries()) {
    const value = weights[at] ?? fault("in a group, each choice needs a weight if one has it");
    alternatives.push({
      lhs: name,
      pieces: pieces.slice((bars[at - 1] ?? first) + 1, end),
      value,
      isHidden: true,
      file,
      line,
    });
  }
  pieces.splice(first, Infinity, { symbol: name });
}

function readWeight(scanner: Scanner, source: Source): number {
  const weight = scanner.take(WEIGHT) ?? fault('the "[" is not closed', scanner.column);
  return source.requireNumber(weight.slice(1, -1).trim(), "between the square brackets");
}

/** What may follow an alternative's children, in any order: `[0.3]`, `@name` and `%prec NAME`. */
function readMarks(scanner: Scanner, alternative: Alternative, extended: boolean, source: Source): void {
  while (!/^\|?$/.test(scanner.next)) {
    if (scanner.next === "[" && alternative.value === undefined) alternative.value = readWeight(scanner, source);
    else if (extended && !alternative.name && scanner.take(/@/y))
      alternative.name = scanner.take(CHILD_NAME) ?? scanner.expected("the alternative's name");
    else if (extended && !alternative.precedence && scanner.take(/%prec\b/y))
      alternative.precedence = readSymbol(scanner, true, emptyText());
    else
      scanner.expected(
        `"|" or the end of the line after ${alternative.value === undefined ? "an alternative" : "a weight"}`,
      );
  }
}

function readChildren(
  scanner: Scanner,
  alternative: Alternative,
  extended: boolean,
  text: RuleText,
  source: Source,
): void {
  const { pieces } = alternative;
  const open: Group[] = [];
  const ends = extended ? "|[@%" : "|[";
  /** Where the operand of a repetition would begin. */
  let operand: number | undefined;
  while (scanner.next !== "" && (open.length > 0 || !ends.includes(scanner.next))) {
    const [{ column }, group] = [scanner, open[open.length - 1]];
    if (scanner.next === "[") {
      group.weights[group.bars.length] = readWeight(scanner, source);
      if (!/^[|)]$/.test(scanner.next)) scanner.expected('"|" or ")" after a weight');
      continue;
    }
    const mark = extended ? (scanner.take(/[()|?*+]/y) ?? scanner.take(COUNTS)) : undefined;
    if (mark === undefined) operand = pieces.push({ symbol: readSymbol(scanner, extended, text) }) - 1;
    else if (mark === "(" || mark === "|") {
      if (mark === "(") open.push({ column, first: pieces.length, bars: [], weights: [] });
      else group.bars.push(pieces.length);
      pieces.push({ operator: mark });
      operand = undefined;
    } else if (mark === ")") {
      closeGroup(open.pop() ?? fault('this ")" closes no group', column), alternative, text);
      operand = group.first;
    } else if (operand === undefined) fault(`nothing stands before "${mark}"`, column);
    else if (mark.length === 1) pieces.push({ operator: mark as Operator });
    else for (const piece of groupOf([repeated(pieces.splice(operand), ...countsOf(mark), column)])) pieces.push(piece);
  }
  if (open.length > 0) fault('this "(" is not closed; a line that ends in \\ goes on in the next', open.pop()?.column);
}

function readDirective(scanner: Scanner, extended: boolean, text: RuleText, line: number): void {
  const name = scanner.take(extended ? /(start|split|ignore|reserved|left|right|nonassoc)\b/y : /start\b/y);
  if (!name)
    scanner.expected(`${extended ? "start, split, ignore, reserved, left, right or nonassoc" : '"start"'} after "%"`);
  if (name === "start") text.start = scanner.take(CHILD_NAME) ?? scanner.expected("the start symbol");
  else if (name === "split")
    text.split =
      (scanner.take(/(contextual|characters)\b/y) as Conventions["split"]) ??
      scanner.expected("contextual or characters");
  else {
    const [symbols, named]: [RuleSymbol[], RuleText] = [[], emptyText()];
    do symbols.push(readSymbol(scanner, true, named));
    while (scanner.next !== "");
    if (name === "left" || name === "right" || name === "nonassoc")
      text.levels.push({ associativity: name, symbols, line });
    else {
      for (const symbol of symbols) {
        const { word } =
          typeof symbol === "string"
            ? fault(`%${name} takes quoted words and /expressions/, and not ${quote(symbol)}`)
            : symbol;
        if (name === "reserved") text.reserved.push(word);
        else text.ignored.push(named.patterns.has(word) ? word : `/${patternSource(word)}/u`);
      }
    }
  }
  if (scanner.next !== "") scanner.expected("the end of the line");
}

function emptyText(): RuleText {
  return { alternatives: [], patterns: new Set(), literals: new Set(), levels: [], ignored: [], reserved: [] };
}

export function readRuleText(source: Source, extended: boolean): RuleText {
  const result = emptyText();
  let lhs: string | undefined;
  const readLine = (text: string, line: number): void => {
    const scanner = new Scanner(text);
    if (scanner.take(/%/y)) {
      readDirective(scanner, extended, result, line);
      return;
    }
    if (lhs === undefined || !scanner.take(/\|/y)) {
      lhs = scanner.take(/[\p{L}\p{N}_/][\p{L}\p{M}\p{N}_/^<>-]*(?=\s+->)/uy) ?? scanner.take(NAME);
      if (lhs === undefined) scanner.expected("a category");
      if (!scanner.take(extended ? /->|→|::=/y : /->|→/y)) scanner.expected('"->"');
    }
    do {
      const alternative: Alternative = { lhs: lhs as string, pieces: [], file: source.file, line };
      // The first alternative names the start symbol, so it comes before those of its groups.
      result.alternatives.push(alternative);
      readChildren(scanner, alternative, extended, result, source);
      readMarks(scanner, alternative, extended, source);
    } while (scanner.take(/\|/y));
  };

  let held: { text: string; line: number } | undefined;
  source.eachLine((part, partLine) => {
    if (isComment(part)) return;
    const [text, line] = held ? [`${held.text} ${part}`, held.line] : [part, partLine];
    held = text.trimEnd().endsWith("\\") ? { text: text.trimEnd().slice(0, -1), line } : undefined;
    if (!held) source.attempt(line, () => readLine(text, line));
  });
  const unfinished = held;
  if (unfinished) source.attempt(unfinished.line, () => readLine(unfinished.text, unfinished.line));
  return result;
}

/** Gives each alternative a number. A category that has none shares its probability equally. */
export function completeValues(alternatives: readonly Alternative[], source: Source, evenIfNone = false): void {
  const weighted = new Set(alternatives.flatMap(({ lhs, value }) => (value === undefined ? [] : [lhs])));
  const counts = new Map<string, number>();
  for (const { lhs } of alternatives) counts.set(lhs, (counts.get(lhs) ?? 0) + 1);
  for (const alternative of alternatives) {
    const { lhs, value, line } = alternative;
    if (value !== undefined || (weighted.size === 0 && !evenIfNone)) continue;
    alternative.value = weighted.has(lhs) ? 0 : 1 / (counts.get(lhs) ?? 1);
    if (weighted.has(lhs)) source.note(line, `an alternative of ${lhs} has no weight while others do; it is left out`);
  }
}
