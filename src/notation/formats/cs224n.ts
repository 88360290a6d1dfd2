// Stanford's CS224N: `s -> np vp %% 1.0`, with the rules for words in a lexicon of the same form.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import type { ReaderSettings } from "../source";
import { type Draft, isComment, type Source } from "../source";

function readRules(source: Source, areWords: boolean, rules: RuleList): void {
  source.eachLine((text, line) => {
    if (isComment(text)) return;
    const mark = text.lastIndexOf("%%");
    const [lhs, arrow, ...names] = fieldsOf(mark < 0 ? text : text.slice(0, mark));
    if (arrow !== "->") fault('expected a rule such as "s -> np vp %% 1.0"');
    const value = mark < 0 ? 1 : source.requireNumber(text.slice(mark + 2).trim(), 'after "%%"');
    rules.push({ lhs, rhs: areWords ? names.map((word) => ({ word })) : names, value, file: source.file, line });
  });
}

export function readCs224n(source: Source, { lexicon }: ReaderSettings): Draft {
  const rules = new RuleList();
  readRules(source, false, rules);
  if (lexicon) readRules(lexicon, true, rules);
  return { rules, reading: "count", bareWords: !lexicon };
}
