// `0.5 <tab> NP <tab> Det N`: the format of Jason Eisner's course, with probabilities, costs or counts.

import { type DraftRule, RuleList } from "../../grammar/rule-list";
import { fieldsOf } from "../../support/decode";
import { quote, refuse } from "../../support/errors";
import { type Draft, fault, isComment, numberOf, type Source } from "../source";

const COLUMN_TITLE = /^"?(p|prob\w*|weights?|counts?|costs?|freq\w*|scores?|numbers?|odds|values?)\b/i;

/** Whether this could be the row of titles that a spreadsheet puts first. */
function isTitleRow(fields: readonly string[]): boolean {
  return fields.length >= 3 && (COLUMN_TITLE.test(fields[0]) || /^"?lhs"?$/i.test(fields[1]));
}

/** Also as a spreadsheet may export one, so that the fault is named: `"0.5"`, `50%` or `0.5;NP;Det N`. */
export function beginsWithNumber(field: string): boolean {
  return numberOf(field) !== undefined || /^"?[\d.,]*\d(%$|"|[;,]"?\p{L}[^;,]*[;,])/u.test(field);
}

/** A spreadsheet puts quotes around a cell that holds a comma or a quotation mark. */
const QUOTED_CELL = /\t"(?!\s)(?=[^\t]*(?:, | ,|""))(?:[^"\t]|"")+"\s*$/;

/** Cuts the line at a `#` that a tab or two blanks part from a symbol of the right-hand side. */
function withoutComment(text: string, fieldsBeforeRhs: number): string {
  let [count, previousEnd] = [0, 0];
  for (const { 0: field, index } of text.matchAll(/\S+/g)) {
    const setOff = index - previousEnd > 1 || text[previousEnd] === "\t";
    if (count++ > fieldsBeforeRhs && setOff && field.startsWith("#")) return text.slice(0, index);
    previousEnd = index + field.length;
  }
  return text;
}

/** A `#` before prose was probably meant to open a comment. */
function warnOfComments(rules: RuleList, withHash: readonly DraftRule[], source: Source): void {
  if (withHash.length === 0) return;
  const categories: ReadonlySet<unknown> = rules.rewritten();
  for (const { rhs, line = 0 } of withHash) {
    const at = rhs.findIndex((symbol) => String(symbol).includes("#") && !categories.has(symbol));
    const [hash, next] = [String(rhs[at]), rhs[at + 1]];
    const beforeProse = next !== undefined && !categories.has(next) && /^\p{L}/u.test(String(next));
    if (at < 0 || !((hash.endsWith("#") && beforeProse) || (at > 0 && /^#\p{L}/u.test(hash)))) continue;
    source.note(line, `${quote(hash)} is read as a word; a comment needs a tab or two blanks after the last symbol`);
  }
}

export function readGr(source: Source): Draft {
  const rules = new RuleList();
  const withHash: DraftRule[] = [];
  const numbered = source.someLine((text) => beginsWithNumber(fieldsOf(text)[0] ?? ""));
  const lacksWeightLast = (text: string): boolean =>
    text.trim() !== "" && !isComment(text) && !/\s\d*\.\d+\s*$|\s1\s*$/.test(text);
  if (!numbered && /\.\d/.test(source.text) && !source.someLine(lacksWeightLast)) {
    refuse("each rule ends in a number: put weights first, or an arrow after each category", source);
  }
  const rhsStart = numbered ? 2 : 1;
  let isFirst = true;
  source.eachLine((text, line) => {
    const hasHash = text.includes("#");
    if (hasHash && isComment(text)) return;
    const fields = fieldsOf(hasHash ? withoutComment(text, rhsStart) : text);
    const mayBeTitles = isFirst && numbered;
    isFirst = false;
    if (mayBeTitles && isTitleRow(fields) && numberOf(fields[0]) === undefined) {
      source.note(line, "skipped as a row of column titles");
      return;
    }
    const value = numbered ? source.requireNumber(fields[0], "and a tab or blank to start the rule") : undefined;
    if (fields.length < rhsStart) fault("expected a category after the number");
    const first = fields[rhsStart];
    if (
      (first === "->" || first === "-->" || first === "→") &&
      fields.length > rhsStart + 1 &&
      !text.includes(`\t${first}`)
    ) {
      source.note(line, `${quote(first)} is read as a word; the rules of a .gr file have no arrow`);
    }
    if (text.includes('\t"') && QUOTED_CELL.test(text))
      source.note(line, "the quotes around the children are read as a part of them");
    const rule = { lhs: fields[rhsStart - 1], rhs: fields.slice(rhsStart), value, file: source.file, line };
    rules.push(rule);
    if (hasHash) withHash.push(rule);
  });
  warnOfComments(rules, withHash, source);
  return { rules, start: "ROOT", bareWords: true };
}
