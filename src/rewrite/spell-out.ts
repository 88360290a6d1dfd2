import { childrenOf } from "../algebra/productions";
import type { RuleTable } from "../grammar/rules";
import { marksOf } from "../grammar/rules";
import { LAYOUT, PATTERN } from "../grammar/symbols";
import { entryOf } from "../support/collections";
import { rewrite, withProbability } from "./rewrite";

/** For text that is split into characters: `'let'` becomes `'l' 'e' 't'`. Undefined if no word is longer than one. */
export function spellOut(table: RuleTable): RuleTable | undefined {
  const { names, categoryCount, kindOf } = table;
  const isWhole = (symbol: number): boolean =>
    symbol < categoryCount || (kindOf[symbol] & (PATTERN | LAYOUT)) !== 0 || [...names[symbol]].length === 1;
  if (names.every((_, symbol) => isWhole(symbol))) return undefined;
  return rewrite(table, (rewriting) => {
    const characters = new Map<string, number>();
    for (let word = categoryCount; word < names.length; word++) if (isWhole(word)) characters.set(names[word], word);
    const spellings = names.map((name, symbol) =>
      isWhole(symbol) ? [symbol] : Array.from(name, (own) => entryOf(characters, own, () => rewriting.word(own))),
    );
    const asOneChild = (symbol: number): number => {
      if (isWhole(symbol)) return symbol;
      const category = rewriting.category(names[symbol]);
      rewriting.add(category, spellings[symbol], withProbability(1));
      return category;
    };
    for (const rule of table.lhs.keys()) {
      const children = [...childrenOf(table, rule)];
      // Named children must keep their places.
      const rhs = marksOf(table, rule)?.fields ? children.map(asOneChild) : children.flatMap((own) => spellings[own]);
      rewriting.keep(rule, undefined, rhs);
    }
  });
}
