import { buildTable } from "../grammar/build";
import { Grammar } from "../grammar/grammar";
import type { RuleSymbol } from "../grammar/rule-list";
import { RuleList } from "../grammar/rule-list";
import type { RuleTable } from "../grammar/rules";
import { alternativeNameOf, placeOf, ruleAt } from "../grammar/rules";
import { entryOf } from "../support/collections";
import { withoutStart } from "./start";

const spelledOut = new WeakMap<RuleTable, Grammar>();

/** For text that is split into characters: `'let'` becomes `'l' 'e' 't'`. */
export function spellOut(grammar: Grammar): Grammar {
  return entryOf(spelledOut, grammar.table, () => {
    const rules = withoutStart(grammar.table);
    const { names, categoryCount, conventions, file } = rules;
    const spellings = names.map((name, symbol): RuleSymbol[] => {
      if (symbol < categoryCount) return [name];
      return (conventions.patterns.includes(name) ? [name] : [...name]).map((word) => ({ word }));
    });
    if (spellings.every(({ length }) => length === 1)) return grammar;
    const list = new RuleList();
    for (const id of rules.lhs.keys()) {
      const { lhs, rhs, weight: value } = ruleAt(rules, id);
      list.push({
        ...placeOf(rules, id),
        lhs: names[lhs],
        rhs: rhs.flatMap((child) => spellings[child]),
        value,
        name: alternativeNameOf(rules, id),
      });
    }
    return Grammar.of(
      buildTable(list.view(), { ...grammar.table.startChoice, reading: "cost", conventions, repeats: true, file }),
    );
  });
}
