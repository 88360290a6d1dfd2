// BUBS: a header, `S => NP VP -0.69` with natural logarithms, and the lexicon after a divider.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import { type Draft, isComment, type Source } from "../source";

export const LEXICON_DIVIDER: RegExp = /^[^\S\n]*=+\s*LEXICON\s*=+[^\S\n]*$/m;

export function readBubs(source: Source): Draft {
  const rules = new RuleList();
  let start: string | undefined;
  let inLexicon = false;
  source.eachLine((text, line) => {
    const fields = fieldsOf(text);
    const mayBeHeader = rules.length === 0 && start === undefined;
    if (LEXICON_DIVIDER.test(text)) inLexicon = true;
    else if (isComment(text) && !(inLexicon && /^[-=]>$/.test(fields[1]))) return;
    else if (mayBeHeader && /(^|\s)(format|start)=/.test(text)) start = /(?:^|\s)start=(\S+)/.exec(text)?.[1] ?? "TOP";
    else if (mayBeHeader && fields.length === 1) [start] = fields;
    else {
      if (fields.length < 4) fault("expected a category, an arrow, children and a log probability");
      if (inLexicon && fields.length > 4) fault("expected one word in a rule of the lexicon");
      const value = 0 - source.requireNumber(fields.at(-1), "at the end of the rule") * Math.LOG2E;
      const rhs = inLexicon ? [{ word: fields[2] }] : fields.slice(2, -1);
      rules.push({ lhs: fields[0], rhs, value, file: source.file, line });
    }
  });
  return { rules, start: start ?? "TOP", reading: "cost" };
}
