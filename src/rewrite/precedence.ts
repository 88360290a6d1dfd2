// Precedence as a rewriting of the grammar, after Aasa (1995), so that every question about trees obeys it.
//
// An alternative is *open* at an end where it has its own category: `E '+' E` at both, `'-' E` on the right and `E '!'` on
// the left. An operand is bounded by the operators beside it: along its left edge, no alternative that is open on the left may
// be looser than the operator before it, and likewise on the right. So each category gets a variant for each pair of bounds, with
// only the alternatives that they allow. Under `%left '+'` and then `%left '*'`, with the variants named by their loosest operator:
//
//     E -> E '+' E^* | E^* '*' E^none | n        E^* -> E^* '*' E^none | n        E^none -> n
//
// Trees show a variant as its category, and each alternative keeps its weight.

import type { RuleSymbol } from "../grammar/rule-list";
import type { Source } from "../notation/source";
import { fault } from "../notation/source";
import { entryOf } from "../support/collections";
import { quote } from "../support/errors";
import type { Alternative, Piece } from "./expression";
import { operatorOf, plainSymbols, shapeOf, symbolOf } from "./expression";

export interface Level {
  readonly associativity: "left" | "right" | "nonassoc";
  /** Operators, and names for `%prec`. */
  readonly symbols: readonly RuleSymbol[];
  readonly line: number;
}

/** An alternative with its place among the levels, which count from 1. One without a level is open nowhere. */
interface Ranked extends Alternative {
  readonly level: number;
  readonly opensLeft: boolean;
  readonly opensRight: boolean;
}

const keyOf = (symbol: RuleSymbol | undefined): string => JSON.stringify(symbol);

/** The category that an alternative consists of, if it does. It passes bounds on. */
function onlyCategory({ pieces }: Alternative): string | undefined {
  const symbol = pieces.length === 1 && symbolOf(pieces[0]);
  return typeof symbol === "string" ? symbol : undefined;
}

class Rewriting {
  readonly made: Alternative[] = [];
  private readonly written = new Map<string, Alternative[]>();
  private readonly levelOf = new Map<string, number>();
  /** Of the categories that bounds can change. */
  private readonly ranked = new Map<string, Ranked[]>();
  private readonly variants = new Map<string, readonly [category: string, left: number, right: number]>();
  private readonly reached = new Map<string, Set<string>>();

  constructor(
    alternatives: readonly Alternative[],
    private readonly levels: readonly Level[],
    private readonly source: Source,
  ) {
    for (const alternative of alternatives) entryOf(this.written, alternative.lhs, () => []).push(alternative);
    for (const [at, { symbols, line }] of levels.entries()) {
      source.attempt(line, () => {
        for (const symbol of symbols) {
          if (this.levelOf.has(keyOf(symbol)))
            fault(`${quote(typeof symbol === "string" ? symbol : symbol.word)} has a precedence already`);
          this.levelOf.set(keyOf(symbol), at + 1);
        }
      });
    }
    const all = new Map(
      Array.from(this.written, ([category, own]) => [category, own.flatMap((one) => this.rank(one))]),
    );
    for (const [category, own] of all) {
      const isBounded = [...this.reachedFrom(category)].some((other) => all.get(other)?.some(({ level }) => level > 0));
      if (isBounded)
        this.ranked.set(
          category,
          own.map((one) => this.withSharedMiddle(one)),
        );
    }
    for (const category of this.ranked.keys()) this.variants.set(category, [category, 0, 0]);
    // The variants grow in number while they are read.
    const bounded = new Map<string, Alternative[]>();
    for (const [name, [category, left, right]] of this.variants) {
      bounded.set(
        name,
        (this.ranked.get(category) ?? []).flatMap((one) => this.within(one, name, left, right) ?? []),
      );
    }
    this.made = [...new Map([...this.written, ...bounded]).values(), this.made].flat();
  }

  /** The category, and those that it can consist of. */
  private reachedFrom(category: string): Set<string> {
    return entryOf(this.reached, category, () => {
      const reached = new Set([category]);
      for (const own of reached) for (const one of this.written.get(own) ?? []) reached.add(onlyCategory(one) ?? own);
      return reached;
    });
  }

  private rank(alternative: Alternative): Ranked[] {
    const { lhs, pieces, precedence, line } = alternative;
    const isOwn = (symbol: RuleSymbol | undefined): boolean =>
      typeof symbol === "string" && this.reachedFrom(symbol).has(lhs);
    const opensLeft = pieces.length > 1 && isOwn(symbolOf(pieces[0])) && !/[?*+]/.test(operatorOf(pieces[1]) ?? "");
    const opensRight = pieces.length > 1 && isOwn(symbolOf(pieces.at(-1)));
    const named = precedence && this.levelOf.get(keyOf(precedence));
    if (precedence && !named)
      this.source.attempt(line, () => fault("what follows %prec must stand in a %left, %right or %nonassoc line"));
    const found: [Alternative, number][] = named
      ? [[alternative, named]]
      : opensLeft || opensRight
        ? this.byOperator(alternative)
        : [[alternative, 0]];
    return found.map(([own, level]) => ({
      ...own,
      level,
      opensLeft: opensLeft && level > 0,
      opensRight: opensRight && level > 0,
    }));
  }

  /** The last operator decides, as in yacc. A choice of operators, as a group or a category, gives an alternative for each. */
  private byOperator(alternative: Alternative): [Alternative, number][] {
    const { pieces, value = 1 } = alternative;
    const levelOf = (symbol: RuleSymbol | undefined): number => this.levelOf.get(keyOf(symbol)) ?? 0;
    for (let at = pieces.length - 1; at >= 0; at--) {
      const symbol = symbolOf(pieces[at]);
      if (levelOf(symbol) > 0) return [[alternative, levelOf(symbol)]];
      const first = pieces.findLastIndex((piece, before) => before < at && operatorOf(piece) === "(");
      const shape = shapeOf(pieces.slice(first, at + 2));
      const choices =
        operatorOf(pieces[at]) === ")" && /^\(s(\|s)*\)[^?*+]?$/.test(shape)
          ? pieces.slice(first, at).filter(symbolOf)
          : [];
      if (choices.some((choice) => levelOf(symbolOf(choice)) > 0)) {
        return choices.map((choice) => [
          { ...alternative, pieces: pieces.toSpliced(first, at + 1 - first, choice), value: value / choices.length },
          levelOf(symbolOf(choice)),
        ]);
      }
      const own = (typeof symbol === "string" && this.written.get(symbol)) || [];
      const ownLevels = own.map((one) => (one.pieces.length === 1 ? levelOf(symbolOf(one.pieces[0])) : 0));
      if (!ownLevels.some(Boolean) || own.some((one) => one.pieces.length !== 1 || onlyCategory(one))) continue;
      return Array.from(new Set(ownLevels), (level) => {
        const lhs = `${symbol}^${level}`;
        if (!this.made.some((one) => one.lhs === lhs))
          this.made.push(...own.flatMap((one, index) => (ownLevels[index] === level ? { ...one, lhs } : [])));
        return [{ ...alternative, pieces: pieces.with(at, { symbol: lhs }) }, level];
      });
    }
    return [[alternative, 0]];
  }

  /** What has operators is lowered once for all variants, or an LR parser would have to choose among the copies. */
  private withSharedMiddle(alternative: Ranked): Ranked {
    if (plainSymbols(alternative)) return alternative;
    const { pieces, opensLeft, opensRight, file, line } = alternative;
    const [first, end, lhs] = [
      Number(opensLeft),
      pieces.length - Number(opensRight),
      `${alternative.lhs}.middle${this.made.length}`,
    ];
    this.made.push({ lhs, pieces: pieces.slice(first, end), value: 1, isHidden: true, file, line });
    return { ...alternative, pieces: pieces.toSpliced(first, end - first, { symbol: lhs }) };
  }

  /** The alternative in the variant `lhs`, whose bounds are the least levels that may be open on its left and right. */
  private within(alternative: Ranked, lhs: string, left: number, right: number): Alternative | undefined {
    const { pieces, level, opensLeft, opensRight } = alternative;
    if ((opensLeft && level < left) || (opensRight && level < right)) return undefined;
    const bounded = pieces.map((piece, at): Piece => {
      const symbol = symbolOf(piece);
      if (typeof symbol !== "string" || !this.ranked.has(symbol)) return piece;
      if (pieces.length === 1) return { symbol: this.variant(symbol, left, right) };
      if (at === 0 && opensLeft) return { symbol: this.variant(symbol, left, this.boundBeside(level, "left")) };
      if (at === pieces.length - 1 && opensRight)
        return { symbol: this.variant(symbol, this.boundBeside(level, "right"), right) };
      return { symbol: this.variant(symbol, 0, this.danglingBound(alternative, at)) };
    });
    return { ...alternative, lhs, pieces: bounded };
  }

  /** For an operand on this side of an operator. */
  private boundBeside(level: number, side: "left" | "right"): number {
    return level + Number(this.levels[level - 1].associativity !== side);
  }

  /** In `'if' E 'then' S 'else' S`, the first S is bounded by the 'else' if another alternative ends where it does. */
  private danglingBound({ lhs, pieces }: Ranked, at: number): number {
    const [level, start] = [this.levelOf.get(keyOf(symbolOf(pieces[at + 1]))), JSON.stringify(pieces.slice(0, at + 1))];
    const hasRival = this.ranked.get(lhs)?.some((other) => other.opensRight && JSON.stringify(other.pieces) === start);
    return level && hasRival ? this.boundBeside(level, "left") : 0;
  }

  /** Bounds that allow the same trees share a variant. Below the top, only prefix and postfix operators can break one. */
  private variant(category: string, left: number, right: number): string {
    const all = [...this.ranked.values()].flat();
    const barred = (opensLeft: boolean, opensRight: boolean, bound: number): number =>
      all.filter((one) => one.opensLeft === opensLeft && one.opensRight === opensRight && one.level < bound).length;
    const counts = [barred(true, true, Math.max(left, right)), barred(true, false, left), barred(false, true, right)];
    const name = counts.some(Boolean) ? `${category}^${counts.join("-")}` : category;
    entryOf(this.variants, name, () => [category, left, right] as const);
    return name;
  }
}

/** Every alternative must have its probability. The first category stays the first. */
export function withPrecedence(
  alternatives: readonly Alternative[],
  levels: readonly Level[],
  source: Source,
): Alternative[] {
  return new Rewriting(alternatives, levels, source).made;
}
