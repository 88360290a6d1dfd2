// NLTK's .cfg and .pcfg files.
import type { Draft, Source } from "../draft";
import { plainSymbols } from "../ebnf/expression";
import { completeValues, readRuleText } from "../ebnf/syntax";
import { RuleList } from "../rule-list";

export function readNltk(source: Source): Draft {
  const { alternatives, start } = readRuleText(source, false);
  completeValues(alternatives, source);
  const rules = alternatives.map((alternative) => ({ ...alternative, rhs: plainSymbols(alternative) ?? [] }));
  return { rules: new RuleList(rules), start, reading: "probability" };
}
