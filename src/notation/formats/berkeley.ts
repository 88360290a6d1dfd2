// The Berkeley parser's text export: `NP_8 -> DT_1 NN_4 5.5E-21` in NAME.grammar, and `NN cat [0.1, 0.0]`, with a number
// for each substate, in NAME.lexicon. Any line may begin with #, which is a tag.

import { buildRules } from "../../grammar/build";
import { NO_CONVENTIONS } from "../../grammar/conventions";
import { categoryTotals, expectedCounts } from "../../grammar/expected-counts";
import type { DraftRule } from "../../grammar/rule-list";
import { RuleList } from "../../grammar/rule-list";
import { withStart } from "../../rewrite/start";
import { entryOf } from "../../support/collections";
import { fault } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import type { Draft, ReaderSettings, Source } from "../source";
import type { LexiconLine } from "./berkeley-lexicon";
import { backOffLines } from "./berkeley-lexicon";

export const BERKELEY_LINE: RegExp = /^\S+_\d+ -> \S+_\d+( \S+_\d+)? \d[\d.E-]*\s*$/;

const START = "ROOT_0";
/** What the export writes for 0 in a class of unknown words. */
const ZERO_IN_CLASS = 1e-87;
const ROUNDING = 1e-9;

interface ExportedRule extends DraftRule {
  readonly rhs: readonly string[];
  readonly value: number;
}

/**
 * The export has the closure of the unary rules: a loop on every substate, and a line for every chain. A line that is no
 * likelier than a chain of two others is one, and would count the chain twice and hide its middle node.
 */
function unclosed(unary: readonly ExportedRule[]): ExportedRule[] {
  const byParent = new Map<string, Map<string, number>>();
  for (const { lhs, rhs, value } of unary) entryOf(byParent, lhs, () => new Map()).set(rhs[0], value);
  return unary.filter(({ lhs, rhs: [child], value }) => {
    for (const [middle, first] of byParent.get(lhs) ?? []) {
      if (first * (byParent.get(middle)?.get(child) ?? 0) >= value * (1 - ROUNDING)) return false;
    }
    return true;
  });
}

function readRules(source: Source): RuleList {
  const [rules, unary]: [RuleList, ExportedRule[]] = [new RuleList(), []];
  source.eachLine((text, line) => {
    const [lhs, arrow, ...rhs] = fieldsOf(text);
    if (arrow !== "->" || rhs.length < 2 || rhs.length > 3) fault('expected a rule such as "NP_0 -> DT_1 NN_2 0.5"');
    const value = source.requireNumber(rhs.pop(), "at the end of the rule");
    const rule = { lhs, rhs, value, file: source.file, line };
    if (rhs.length === 2) rules.push(rule);
    else if (rhs[0] !== lhs && value !== 0) unary.push(rule);
  });
  for (const rule of unclosed(unary)) rules.push(rule);
  return rules;
}

function readLexicon(lexicon: Source): LexiconLine[] {
  const lines: LexiconLine[] = [];
  lexicon.eachLine((text, line) => {
    const [, tag, word, numbers] =
      /^(\S+)\s+(\S+)\s+\[(.*)\]\s*$/.exec(text) ?? fault('expected a line such as "NN cat [0.1, 0.2]"');
    const values = numbers.split(/,\s+/).map((number) => lexicon.requireNumber(number, "between the square brackets"));
    if (values.some((value) => value < 0)) fault("a probability cannot be negative");
    lines.push({ tag, word, values: values.map((value) => (value === ZERO_IN_CLASS ? 0 : value)), line });
  });
  return lines;
}

export function readBerkeley(source: Source, { lexicon }: ReaderSettings): Draft {
  const rules = readRules(source);
  const lines = lexicon ? readLexicon(lexicon) : [];
  const add = ({ tag, word, values, line }: LexiconLine): void => {
    const rhs = [{ word }];
    let isContinued = false;
    values.forEach((value, substate) => {
      if (value === 0) return;
      rules.push({ lhs: `${tag}_${substate}`, rhs, value, file: lexicon?.file, line, isContinued });
      isContinued = true;
    });
  };
  lines.forEach(add);
  const unknownWords = lines.some(({ word }) => /^UNK-(AC|SC|C|L|U|S)(-|$)/.test(word))
    ? "berkeley-general"
    : "berkeley";
  if (source.errors.length === 0 && rules.rewritten().has(START)) {
    const built = buildRules(rules.view(), { reading: "count", repeats: true, conventions: NO_CONVENTIONS });
    const table = withStart(built, { start: START });
    const counts = expectedCounts(table);
    const expected = new Map(Array.from(counts, (count, category) => [table.names[category], count]));
    backOffLines(lines, expected, unknownWords).forEach(add);
  }
  // Rounding, lost chains and the back-off leave some totals above 1, with which sums could diverge.
  const { names, parents, values } = rules.view();
  const totals = categoryTotals({ categoryCount: names.length, lhs: parents, probability: values });
  for (let rule = 0; rule < values.length; rule++) values[rule] /= Math.max(1, totals[parents[rule]]);
  return { rules, start: START, reading: "probability", conventions: { labels: "substates", unknownWords } };
}
