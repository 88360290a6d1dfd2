// earleyx: `VP->[V _up] : 0.2`, where `_` marks a word. A number before the category, a prior, is ignored.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import { type Draft, isComment, type Source } from "../source";

export function readEarleyx(source: Source): Draft {
  const rules = new RuleList();
  source.eachLine((text, line) => {
    const open = text.indexOf("->[");
    const close = text.lastIndexOf("]");
    if (open < 0 && isComment(text)) return;
    const before = fieldsOf(text.slice(0, open));
    const after = text.slice(close + 1).trim();
    if (open < 0 || close < open || before.length === 0 || before.length > 2 || !after.startsWith(":")) {
      fault('expected a rule such as "VP->[V NP] : 0.2"');
    }
    if (before.length === 2) source.requireNumber(before[0], "before the category");
    const rhs = fieldsOf(text.slice(open + 3, close)).map((name) =>
      /^_./.test(name) ? { word: name.slice(1) } : name,
    );
    const value = source.requireNumber(after.slice(1).trim(), "after the colon");
    rules.push({ lhs: before[before.length - 1], rhs, value, file: source.file, line });
  });
  return { rules, start: "ROOT", reading: "probability" };
}
