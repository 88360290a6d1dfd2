// NLTK's .cfg and .pcfg files.

import { RuleList } from "../../grammar/rule-list";
import { plainSymbols } from "../../rewrite/expression";
import type { Draft, Source } from "../source";
import { completeValues, readRuleText } from "../syntax";

export function readNltk(source: Source): Draft {
  const { alternatives, start } = readRuleText(source, false);
  completeValues(alternatives, source);
  const rules = alternatives.map((alternative) => ({ ...alternative, rhs: plainSymbols(alternative) ?? [] }));
  return { rules: new RuleList(rules), start, reading: "probability" };
}
