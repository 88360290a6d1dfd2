// The lines of an EBNF file that begin with `%`.

import type { Directives } from "../grammar/conventions";
import { LAYOUT_WORDS, SPLITS } from "../grammar/conventions";
import { patternSource } from "../grammar/patterns";
import type { RuleSymbol } from "../grammar/rule-list";
import type { Alternative, Piece } from "../rewrite/expression";
import { symbolIn } from "../rewrite/expression";
import type { Associativity } from "../rewrite/precedence/lalr";
import type { Level } from "../rewrite/precedence/levels";
import { keyOfSymbol } from "../rewrite/precedence/levels";
import { withPrecedence } from "../rewrite/precedence/rewrite";
import type { Mutable } from "../support/collections";
import { fault, quote } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import { draftOf } from "./alternatives";
import type { OperatorReader } from "./operators";
import type { Draft, ReaderSettings } from "./source";
import type { Terminals } from "./terminals";

const ALL = ["start", "split", "ignore", "reserved", "tight", "indent", "prefer", "left", "right", "nonassoc"];

/** The alternatives, in which the names of `%indent` are terminals. */
function withLayoutWords(alternatives: readonly Alternative[]): Alternative[] {
  const asWord = (piece: Piece): Piece => {
    const name = symbolIn(piece);
    return typeof name === "string" && LAYOUT_WORDS.includes(name) ? { ...piece, symbol: { word: name } } : piece;
  };
  return alternatives.map((alternative) => ({ ...alternative, pieces: alternative.pieces.map(asWord) }));
}

export class Declarations {
  /** Whether there is any directive but `%start`. */
  hasDirectives = false;
  private start?: string;
  private readonly directives: Mutable<Directives> = {};
  /** The loosest first. */
  private readonly levels: Level[] = [];
  private readonly ranked = new Set<string>();
  /** The categories that directives name, each with its line. */
  private readonly named = new Map<string, number>();

  constructor(private readonly known: readonly string[] = ALL) {}

  read(reader: OperatorReader): boolean {
    const { cursor } = reader;
    const line = cursor.lineAt(cursor.at);
    const [whole] = cursor.sees(/%(?:.*\\[^\S\n]*\n)*.*/y) ?? [];
    if (!whole) return false;
    const end = cursor.at + whole.length;
    cursor.skip(1);
    const name =
      this.known.find((own) => cursor.take(new RegExp(`${own}\\b`, "y"))) ??
      cursor.expected(`one of ${this.known.join(", ")} after "%"`);
    const symbols: RuleSymbol[] = [];
    while (cursor.at < end)
      symbols.push(symbolIn(reader.readSymbol()?.[0]) ?? cursor.expected("a category or a terminal"));
    if (symbols.length === 0 && name !== "indent") cursor.expected(`something after %${name}`);
    this.hasDirectives ||= name !== "start";
    this.declare(name, symbols, reader.terminals, line);
    return true;
  }

  private declare(name: string, symbols: readonly RuleSymbol[], terminals: Terminals, line: number): void {
    const { directives } = this;
    const names = symbols.filter((symbol) => typeof symbol === "string");
    const words = symbols.flatMap((symbol) => (typeof symbol === "string" ? [] : symbol.word));
    const add = (key: "ignored" | "ignoredCategories" | "reserved" | "tight" | "indent", more: string[]): void => {
      if (more.length > 0 || key === "indent") directives[key] = [...(directives[key] ?? []), ...more];
    };
    const choiceOf = <Name extends string>(choices: readonly Name[]): Name =>
      choices.find((choice) => symbols.length === 1 && choice === names[0]) ??
      fault(`%${name} takes ${choices.join(" or ")}`);
    if (name === "ignore" || name === "tight") for (const category of names) this.named.set(category, line);
    if (name === "start") this.start = symbols.length === 1 && names[0] ? names[0] : fault("%start takes one category");
    else if (name === "split") directives.split = choiceOf(SPLITS);
    else if (name === "prefer") directives.prefer = choiceOf(["longest"]);
    else if (name === "ignore") {
      const asPattern = (word: string): string => (terminals.patterns.has(word) ? word : `/${patternSource(word)}/u`);
      add("ignored", words.map(asPattern));
      add("ignoredCategories", names);
    } else if (name === "tight") add("tight", words.length > 0 ? fault("%tight takes categories") : names);
    else if (name === "reserved" || name === "indent") {
      if (names.length > 0) fault(`%${name} takes quoted words, and not ${quote(names[0])}`);
      if (name === "indent" && words.length % 2 > 0) fault("%indent takes pairs of an opening and a closing bracket");
      add(name, words);
    } else {
      for (const key of symbols.map(keyOfSymbol)) {
        if (this.ranked.has(key)) fault("this operator has a precedence already");
        this.ranked.add(key);
      }
      this.levels.push({ associativity: name as Associativity, symbols, line });
    }
  }

  draftOf(reader: OperatorReader, settings: ReaderSettings): Draft {
    const { directives, levels, start } = this;
    const { source } = reader;
    const alternatives = directives.indent ? withLayoutWords(reader.allAlternatives) : reader.allAlternatives;
    const defined = new Set(alternatives.map(({ lhs }) => lhs));
    for (const [name, line] of this.named) {
      if (defined.has(name) || source.errors.length > 0) continue;
      source.attempt(line, () => fault(`${quote(name)} has no rule${didYouMean(nearestName(name, [...defined]))}`));
    }
    for (const { precedence, line } of alternatives) {
      if (!precedence || this.ranked.has(keyOfSymbol(precedence))) continue;
      source.attempt(line, () => fault("what follows %prec must stand in a %left, %right or %nonassoc line"));
    }
    const draft = draftOf(reader, alternatives, settings);
    const conventions: Draft["conventions"] = {
      ...draft.conventions,
      ...(this.hasDirectives && { split: "contextual" }),
      ...directives,
      ...(levels.length > 0 && { labels: "ranked" }),
    };
    const finish: Draft["finish"] = (rules, top) => withPrecedence(rules, levels, top);
    return { ...draft, start, conventions, finish: levels.length > 0 ? finish : undefined };
  }
}
