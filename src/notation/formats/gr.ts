// `0.5 <tab> NP <tab> Det N`: the format of Jason Eisner's course, with probabilities, costs or counts.

import { type DraftRule, RuleList } from "../../grammar/rule-list";
import { fault, quote, refuse } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import { type Draft, isComment, numberOf, type Source } from "../source";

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
const QUOTED_CELL = /\t"(?!\s)(?=[^\t]*(?:, | ,|""))((?:[^"\t]|"")+)"\s*$/;

/** Cuts the line at a `#` that a tab or two blanks part from a symbol of the right-hand side. */
function withoutComment(text: string, fieldsBeforeRhs: number): string {
  let count = 0;
  let previousEnd = 0;
  for (const { 0: field, index } of text.matchAll(/\S+/g)) {
    const setOff = index - previousEnd > 1 || text[previousEnd] === "\t";
    if (count++ > fieldsBeforeRhs && setOff && field.startsWith("#")) return text.slice(0, index);
    previousEnd = index + field.length;
  }
  return text;
}

/** A `#` before prose is most likely meant to open a comment, but a treebank has it as a word. */
function refuseLooseComments(rules: RuleList, withHash: readonly DraftRule[], source: Source): void {
  if (withHash.length === 0) return;
  const categories: ReadonlySet<unknown> = rules.rewritten();
  for (const { rhs, line = 0 } of withHash) {
    const at = rhs.findIndex((symbol) => String(symbol).includes("#") && !categories.has(symbol));
    const hash = String(rhs[at]);
    const next = rhs[at + 1];
    const beforeProse = next !== undefined && !categories.has(next) && /^\p{L}/u.test(String(next));
    if (at < 0 || !((hash.endsWith("#") && beforeProse) || (at > 0 && /^#\p{L}/u.test(hash)))) continue;
    const message = `${quote(hash)} could be a word or open a comment; put a tab or two blanks before a comment`;
    source.attempt(line, () => fault(`${message}, and give such a word a rule of its own`));
  }
}

export function readGr(source: Source): Draft {
  const rules = new RuleList();
  const withHash: DraftRule[] = [];
  const withArrow: { line: number; isInColumn: boolean }[] = [];
  const numbered = source.someLine((text) => beginsWithNumber(fieldsOf(text)[0] ?? ""));
  const lacksWeightLast = (text: string): boolean =>
    text.trim() !== "" && !isComment(text) && !/\s\d*\.\d+\s*$|\s1\s*$/.test(text);
  if (!numbered && /\.\d/.test(source.text) && !source.someLine(lacksWeightLast)) {
    refuse("each rule ends in a number: put weights first, or an arrow after each category", source);
  }
  const rhsStart = numbered ? 2 : 1;
  // What we wrote ourselves has no slips.
  const isTyped = !/^#\s*earley-fsa\s/.test(source.text);
  let isFirst = true;
  source.eachLine((written, line) => {
    const cell = isTyped && written.includes('\t"') && QUOTED_CELL.exec(written);
    const text = cell ? `${written.slice(0, cell.index)}\t${cell[1].replaceAll('""', '"')}` : written;
    const hasHash = text.includes("#");
    if (hasHash && isComment(text)) return;
    const fields = fieldsOf(hasHash ? withoutComment(text, rhsStart) : text);
    const mayBeTitles = isFirst && numbered;
    isFirst = false;
    if (mayBeTitles && isTitleRow(fields) && numberOf(fields[0]) === undefined) return;
    const value = numbered ? source.requireNumber(fields[0], "and a tab or blank to start the rule") : undefined;
    if (fields.length < rhsStart) fault("expected a category after the number");
    const first = fields[rhsStart];
    if (isTyped && (first === "->" || first === "-->" || first === "→") && fields.length > rhsStart + 1)
      withArrow.push({ line, isInColumn: text.includes(`\t${first}`) });
    const rule = { lhs: fields[rhsStart - 1], rhs: fields.slice(rhsStart), value, file: source.file, line };
    rules.push(rule);
    if (hasHash && isTyped) withHash.push(rule);
  });
  refuseLooseComments(rules, withHash, source);
  // After a tab any word can be the first child, unless most rules look as if they had arrows.
  const doubtful = withArrow.find(({ isInColumn }) => !isInColumn || 2 * withArrow.length > rules.length);
  const message = "this could be an arrow or a word; give all rules an arrow, or put a tab before a word";
  if (doubtful) source.attempt(doubtful.line, () => fault(message));
  return { rules, start: "ROOT", bareWords: true };
}
