// The counts of Columbia University's parsing homework: `4 BINARYRULE S NP VP`, `1 UNARYRULE NP Kim`, `4 NONTERMINAL S`.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import { likelyStart } from "../likely-start";
import type { Draft } from "../source";
import { isComment, type Source } from "../source";

export const COLUMBIA_LINE: RegExp = /^\s*\S+\s+(NONTERMINAL|UNARYRULE|BINARYRULE)\s/;

const NAMES_IN: Readonly<Record<string, number>> = { NONTERMINAL: 1, UNARYRULE: 2, BINARYRULE: 3 };

/** A NONTERMINAL line only repeats the total of its category's rules. */
export function readColumbia(source: Source): Draft {
  const rules = new RuleList();
  source.eachLine((text, line) => {
    if (isComment(text)) return;
    const [count, kind, ...names] = fieldsOf(text);
    const value = source.requireNumber(count, "at the start of the line");
    if (NAMES_IN[kind] !== names.length)
      fault("expected NONTERMINAL and one name, UNARYRULE and two, or BINARYRULE and three");
    const [lhs, ...rhs] = names;
    if (rhs.length > 0)
      rules.push({ lhs, rhs: rhs.length === 1 ? [{ word: rhs[0] }] : rhs, value, file: source.file, line });
  });
  return { rules, start: () => likelyStart(rules, source, true), reading: "count" };
}
