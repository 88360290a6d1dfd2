// BitPar: `count LHS child...` in the grammar, and `word <tab> TAG count <tab> TAG count` in the lexicon.

import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import type { ReaderSettings } from "../source";
import { type Draft, numberOf, type Source } from "../source";

/** A word ends at the first tab and may hold blanks. Without a tab it ends at the first blank. */
function splitEntry(text: string): [word: string, tags: string[]] {
  const entry = text.trim();
  const end = entry.includes("\t") ? entry.indexOf("\t") : entry.search(/\s|$/);
  return [entry.slice(0, end).trim(), fieldsOf(entry.slice(end))];
}

export function readBitpar(source: Source, { lexicon }: ReaderSettings): Draft {
  const rules = new RuleList();
  const counted = source.someLine((text) => numberOf(fieldsOf(text)[0] ?? "") !== undefined);
  source.eachLine((text, line) => {
    const fields = fieldsOf(text);
    const value = counted ? source.requireNumber(fields.shift(), "at the start of the rule") : 1;
    const [lhs, ...rhs] = fields;
    if (lhs === undefined) fault("expected a category after the count");
    rules.push({ lhs, rhs, value, file: source.file, line });
  });
  lexicon?.eachLine((text, line) => {
    const [word, tags] = splitEntry(text);
    if (tags.length === 0) fault("expected a tab, a tag and a count after the word");
    for (let at = 0; at < tags.length; at += 2) {
      const value = lexicon.requireNumber(tags[at + 1], `after the tag ${tags[at]}`);
      rules.push({ lhs: tags[at], rhs: [{ word }], value, file: lexicon.file, line });
    }
  });
  return { rules, reading: "count", repeats: true };
}
