// `1 VP[=1 sem="1(2)"] V[arg=np] NP`: the course's counts with attributes, which are dropped as `delattrs` drops them.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import type { Draft, Source } from "../source";

function withoutAttributes(text: string): string {
  let kept = "";
  let depth = 0;
  for (const character of text.replace(/#.*/, "").replace(/"[^"]*"/g, "")) {
    if (character === "[") depth++;
    else if (character === "]" && depth > 0) depth--;
    else if (depth === 0) kept += character;
  }
  if (depth > 0) fault('a "[" is not closed');
  return kept;
}

export function readGra(source: Source): Draft {
  const rules = new RuleList();
  source.eachLine((text, line) => {
    const [count, lhs, ...rhs] = fieldsOf(withoutAttributes(text));
    if (count === undefined) return;
    const value = source.requireNumber(count, "at the start of the rule");
    if (lhs === undefined) fault("expected a category after the count");
    rules.push({ lhs, rhs, value, file: source.file, line });
  });
  return { rules, start: "ROOT", reading: "count", bareWords: true, repeats: true };
}
