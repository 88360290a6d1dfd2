// `A - B`: the characters of A that are not B's. Of anything longer it would not be context-free.

import type { RuleSymbol } from "../grammar/rule-list";
import type { Alternative, Piece } from "../rewrite/expression";
import { symbolIn } from "../rewrite/expression";
import { entryOf } from "../support/collections";
import { fault, quote } from "../support/errors";
import type { Source } from "./source";
import type { CodeRange } from "./terminals";
import { codeOf, complementOf, type Terminals } from "./terminals";

const DEEPEST = 200;

interface Exception {
  readonly sides: readonly (readonly Piece[])[];
  readonly line: number;
}

export class Exceptions {
  /** By the terminal that stands for each, which gets its word once all rules are known. */
  private readonly all = new Map<{ word: string }, Exception>();
  private readonly byCategory = new Map<string, Alternative[]>();
  private readonly known = new Map<RuleSymbol, readonly CodeRange[]>();

  constructor(private readonly terminals: Terminals) {}

  add(kept: readonly Piece[], excluded: readonly Piece[], line: number): Piece {
    const symbol = { word: "" };
    this.all.set(symbol, { sides: [kept, excluded], line });
    return { symbol };
  }

  resolve(alternatives: readonly Alternative[], source: Source): void {
    if (this.all.size > 0) for (const own of alternatives) entryOf(this.byCategory, own.lhs, () => []).push(own);
    for (const [symbol, { line }] of this.all) {
      source.attempt(line, () => {
        const [piece] = this.terminals.characters(this.charactersOf(symbol, 0));
        Object.assign(symbol, symbolIn(piece));
      });
    }
  }

  private charactersOf(symbol: RuleSymbol, depth: number): readonly CodeRange[] {
    return entryOf(this.known, symbol, () => {
      if (typeof symbol === "string") {
        const own = this.byCategory.get(symbol) ?? fault(`${quote(symbol)} has no rule`);
        return complementOf(complementOf(own.flatMap(({ pieces }) => this.charactersIn(pieces, depth))));
      }
      const [kept, excluded] = this.all.get(symbol)?.sides.map((side) => this.charactersIn(side, depth)) ?? [];
      if (kept) return complementOf([...complementOf(kept), ...excluded]);
      const code = codeOf(symbol.word);
      return this.terminals.patterns.get(symbol.word) ?? ([...symbol.word].length === 1 ? [[code, code]] : tooLong());
    });
  }

  private charactersIn(pieces: readonly Piece[], depth: number): CodeRange[] {
    // With an "s" for each symbol, a choice of single symbols is like (s|s|(s)).
    const shape = pieces.map((piece) => ("operator" in piece ? piece.operator : "s")).join("");
    if (depth > DEEPEST || !/^\(*s\)*(\|\(*s\)*)*$/.test(shape)) tooLong();
    return pieces.flatMap((piece) => ("symbol" in piece ? this.charactersOf(piece.symbol, depth + 1) : []));
  }
}

function tooLong(): never {
  return fault(
    'an exception, "A - B", is read only where both sides are single characters; in general it is not context-free',
  );
}
