// NLTK's rule syntax, `NP -> Det N [0.6] | 'John' [0.4]`, and its extension by groups, ? * + and /patterns/.
import { quote } from "../../support/errors";
import { fault, isComment, type Source } from "../draft";
import { requirePattern } from "../header";
import type { RuleSymbol } from "../rule-list";

export type Operator = "(" | ")" | "|" | "?" | "*" | "+";

export type Piece = { readonly symbol: RuleSymbol } | { readonly operator: Operator };

/** One of the choices that the outermost bars part. Its brackets balance, and each operator has its operand. */
export interface Alternative {
  readonly lhs: string;
  readonly pieces: Piece[];
  value?: number;
  readonly file?: string;
  readonly line: number;
}

export interface RuleText {
  readonly alternatives: Alternative[];
  readonly patterns: Set<string>;
  readonly literals: Set<string>;
  start?: string;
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
  const hint = "()?*+".includes(next) ? " (groups and repetition need the ebnf format)" : "";
  return scanner.take(CHILD_NAME) ?? scanner.expected(`a category or a quoted word${hint}`);
}

function readAlternative(
  scanner: Scanner,
  alternative: Alternative,
  extended: boolean,
  text: RuleText,
  source: Source,
): void {
  const { pieces } = alternative;
  const openColumns: number[] = [];
  let hasOperand = false;
  while (scanner.next !== "" && (scanner.next !== "|" || openColumns.length > 0)) {
    const { column, next } = scanner;
    if (next === "[") {
      if (openColumns.length > 0) fault("a weight belongs to a whole alternative, and cannot stand in a group", column);
      const weight = scanner.take(WEIGHT) ?? fault('the "[" is not closed', column);
      alternative.value = source.requireNumber(weight.slice(1, -1).trim(), "between the square brackets");
      if (!/^\|?$/.test(scanner.next)) scanner.expected('"|" or the end of the line after a weight');
      return;
    }
    const operator = extended ? (scanner.take(/[()|?*+]/y) as Operator | undefined) : undefined;
    if (operator === "(") openColumns.push(column);
    else if (operator === ")" && openColumns.pop() === undefined) fault('this ")" closes no group', column);
    else if (operator && "?*+".includes(operator) && !hasOperand) fault(`nothing stands before "${operator}"`, column);
    pieces.push(operator ? { operator } : { symbol: readSymbol(scanner, extended, text) });
    hasOperand = operator !== "(" && operator !== "|";
  }
  if (openColumns.length > 0)
    fault('this "(" is not closed; a line that ends in \\ goes on in the next', openColumns.pop());
}

export function readRuleText(source: Source, extended: boolean): RuleText {
  const result: RuleText = { alternatives: [], patterns: new Set(), literals: new Set() };
  let lhs: string | undefined;
  const readLine = (text: string, line: number): void => {
    const scanner = new Scanner(text);
    if (scanner.take(/%/y)) {
      if (!scanner.take(/start\b/y)) scanner.expected('"start" after "%"');
      result.start = scanner.take(CHILD_NAME) ?? scanner.expected("the start symbol");
      if (scanner.next !== "") scanner.expected("the end of the line");
      return;
    }
    if (lhs === undefined || !scanner.take(/\|/y)) {
      lhs = scanner.take(/[\p{L}\p{N}_/][\p{L}\p{M}\p{N}_/^<>-]*(?=\s+->)/uy) ?? scanner.take(NAME);
      if (lhs === undefined) scanner.expected("a category");
      if (!scanner.take(extended ? /->|→|::=/y : /->|→/y)) scanner.expected('"->"');
    }
    do {
      const alternative: Alternative = { lhs: lhs as string, pieces: [], file: source.file, line };
      readAlternative(scanner, alternative, extended, result, source);
      result.alternatives.push(alternative);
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

/** The alternative's symbols, if it has no operator. */
export function plainSymbols({ pieces }: Alternative): RuleSymbol[] | undefined {
  const symbols = pieces.flatMap((piece) => ("symbol" in piece ? [piece.symbol] : []));
  return symbols.length === pieces.length ? symbols : undefined;
}

/** Gives each alternative a number. A category that has none shares its probability equally. */
export function completeValues(alternatives: readonly Alternative[], source: Source): void {
  const weighted = new Set(alternatives.flatMap(({ lhs, value }) => (value === undefined ? [] : [lhs])));
  const counts = new Map<string, number>();
  for (const { lhs } of alternatives) counts.set(lhs, (counts.get(lhs) ?? 0) + 1);
  for (const alternative of alternatives) {
    const { lhs, value, line } = alternative;
    if (value !== undefined || weighted.size === 0) continue;
    alternative.value = weighted.has(lhs) ? 0 : 1 / (counts.get(lhs) ?? 1);
    if (weighted.has(lhs)) source.note(line, `an alternative of ${lhs} has no weight while others do; it is left out`);
  }
}
