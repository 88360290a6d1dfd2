// Stanford's CS224N: `s -> np vp %% 1.0`, with the rules for words in a lexicon of the same form.
import { fieldsOf } from "../../text/decode";
import { type Draft, type DraftRule, fault, isComment, requireNumber, type Source } from "../draft";

function rulesOf(source: Source, areWords: boolean): DraftRule[] {
  const rules: DraftRule[] = [];
  source.eachLine((text, line) => {
    if (isComment(text)) return;
    const mark = text.lastIndexOf("%%");
    const [lhs, arrow, ...names] = fieldsOf(mark < 0 ? text : text.slice(0, mark));
    if (arrow !== "->") fault('expected a rule such as "s -> np vp %% 1.0"');
    const value = mark < 0 ? 1 : requireNumber(text.slice(mark + 2).trim(), 'after "%%"');
    rules.push({ lhs, rhs: areWords ? names.map((word) => ({ word })) : names, value, file: source.file, line });
  });
  return rules;
}

export function readCs224n(source: Source, lexicon?: Source): Draft {
  const rules = rulesOf(source, false).concat(lexicon ? rulesOf(lexicon, true) : []);
  return { rules, reading: "count", bareWords: !lexicon };
}
