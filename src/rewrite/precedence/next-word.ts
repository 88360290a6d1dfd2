// Turns "this rule may not be followed by that word" into plain rules.
//
// A category is *sensitive* to a word if some rule on its right edge bars it. It gets a variant for each kind of word that can
// come next, without the rules that bar that kind. The next word is handed down the right edge from the child that follows.
// If that is a category, it is split too: by the kinds of word that it begins with, and by whether it is empty.
//
//     S -> 'if' S  (not before 'else')  |  'if' S 'else' S  |  'x'
//     becomes      S -> 'if' S | 'if' T 'else' S | 'x'      T -> 'if' T 'else' T | 'x'

import { allOf } from "../../algebra/productions";
import type { TerminalSet } from "../../grammar/lr-items";
import { LrItems } from "../../grammar/lr-items";
import { entryOf } from "../../support/collections";
import { NONE } from "../../support/groups";
import type { Variant, VariantRule } from "./variants";
import { productionsOf, VariantMaker } from "./variants";

/** Among the beginnings of a variant, which are otherwise words, this says that it may be empty. */
const EMPTY = -2;

/** The children from some place of a rule to its end, and the word that they begin with. */
interface Tail {
  readonly children: readonly (Variant | number)[];
  readonly next: number;
}

export class NextWordSplitter {
  private readonly maker = new VariantMaker();
  private readonly items: LrItems;
  private readonly numbers: ReadonlyMap<Variant, number>;
  private readonly bars = new Map<Variant, TerminalSet[]>();
  private readonly beginnings = new Map<Variant | number, TerminalSet>();

  constructor(private readonly variants: readonly Variant[]) {
    const productions = productionsOf(variants);
    this.items = new LrItems(productions, allOf(productions));
    this.numbers = new Map(variants.map((variant, number) => [variant, number]));
  }

  /** The new variants, and those of them that stand for the `roots` at the end of a text. */
  split(roots: readonly Variant[]): { variants: Variant[]; roots: Variant[] } {
    const own = roots.map((root) => this.variantOf(root, this.beginningsOf(root), NONE));
    return { roots: own, variants: this.maker.finish() };
  }

  private beginningsOf(child: Variant | number): TerminalSet {
    return entryOf(this.beginnings, child, () => {
      if (typeof child === "number") return this.items.setOf([child]);
      const number = this.numbers.get(child) as number;
      const words = Array.from(this.items.firstOfSymbol(number).members, (word) => word - this.variants.length);
      return this.items.setOf(this.items.nullable.has(number) ? [...words, EMPTY] : words);
    });
  }

  /** Those of the children that can have the last word, or come after it. */
  private rightEdgeOf(children: readonly (Variant | number)[]): Variant[] {
    const last = children.findLastIndex((child) => !this.beginningsOf(child).members.has(EMPTY));
    return children.slice(Math.max(0, last)).filter((child) => typeof child !== "number");
  }

  /** The same for any two words that the variant's right edge treats alike. */
  private kindOf(word: number, variant: Variant): string {
    const bars = entryOf(this.bars, variant, () => {
      const edge = new Set([variant]);
      for (const { rules } of edge)
        for (const { children } of rules) for (const child of this.rightEdgeOf(children)) edge.add(child);
      return [...new Set([...edge].flatMap(({ rules }) => rules.flatMap(({ barred }) => barred ?? [])))];
    });
    return bars.map(({ members }) => Number(members.has(word))).join("");
  }

  private variantOf(old: Variant, beginnings: TerminalSet, next: number): Variant {
    return this.maker.variant(`${this.numbers.get(old)} ${beginnings.id} ${this.kindOf(next, old)}`, old.category, () =>
      old.rules
        .filter(({ barred }) => !barred?.members.has(next))
        .flatMap(({ origin, children }) =>
          this.rowsOf(children, beginnings, beginnings === this.beginningsOf(old))
            .flatMap((row) => this.tailsOf(children, row, next))
            .map((tail) => ({ origin, children: tail.children })),
        ),
    );
  }

  /** The ways to give each child its beginnings, so that the whole has these. */
  private rowsOf(children: VariantRule["children"], wanted: TerminalSet, isFree: boolean): TerminalSet[][] {
    const own = children.map((child) => this.beginningsOf(child));
    if (isFree) return [own];
    const empty = this.items.setOf([EMPTY]);
    const rows: TerminalSet[][] = [];
    for (const [first, { members }] of own.entries()) {
      const words = [...members].filter((word) => word !== EMPTY && wanted.members.has(word));
      if (words.length > 0) rows.push(own.with(first, this.items.setOf(words)).fill(empty, 0, first));
      if (!members.has(EMPTY)) return rows;
    }
    return wanted.members.has(EMPTY) ? [...rows, own.fill(empty)] : rows;
  }

  /** Goes from right to left, and splits each child as far as those before it are sensitive to its beginning. */
  private tailsOf(children: VariantRule["children"], row: readonly TerminalSet[], last: number): Tail[] {
    let tails: Tail[] = [{ children: [], next: last }];
    for (let at = children.length - 1; at >= 0; at--) {
      const child = children[at];
      const before = this.rightEdgeOf(children.slice(0, at));
      tails = tails.flatMap(({ children: later, next }) => {
        if (typeof child === "number") return { children: [child, ...later], next: child };
        const kinds = new Map<string, number[]>();
        const firstOf = (word: number): number => (word === EMPTY ? next : word);
        for (const word of row[at].members)
          entryOf(kinds, before.map((own) => this.kindOf(firstOf(word), own)).join(), () => []).push(word);
        return Array.from(kinds.values(), (words) => ({
          children: [this.variantOf(child, kinds.size === 1 ? row[at] : this.items.setOf(words), next), ...later],
          next: firstOf(words[0]),
        }));
      });
    }
    return tails;
  }
}
