// Mark Johnson's cky and inside-outside: `weight LHS --> child...`. A second number, a pseudo-count, is ignored.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import { type Draft, isComment, type Source } from "../source";

export function readJohnson(source: Source): Draft {
  const rules = new RuleList();
  source.eachLine((text, line) => {
    const fields = fieldsOf(text);
    const arrow = fields.indexOf("-->");
    if (isComment(text) && arrow !== 1) return;
    if (arrow < 1 || arrow > 3) fault('expected a weight, a category and "-->"');
    const [value = 1] = fields.slice(0, arrow - 1).map((field) => source.requireNumber(field, "before the category"));
    rules.push({ lhs: fields[arrow - 1], rhs: fields.slice(arrow + 1), value, file: source.file, line });
  });
  return { rules, reading: "count", bareWords: true };
}
