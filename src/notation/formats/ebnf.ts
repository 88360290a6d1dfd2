// Our own format for grammars written by hand: NLTK's, with groups, ? * + and regular expressions.

import { weightOf } from "../../algebra/semiring";
import { type DraftRule, RuleList } from "../../grammar/rule-list";
import { type Alternative, plainSymbols, shapeOf, symbolOf } from "../../rewrite/expression";
import { lowerAlternative } from "../../rewrite/lower";
import { buildNfa, type NfaState } from "../../rewrite/nfa";
import { withPrecedence } from "../../rewrite/precedence";
import { entryOf, lazy } from "../../support/collections";
import { quote } from "../../support/errors";
import { didYouMean, NameIndex } from "../../support/suggest";
import type { Draft, Source, WeightReading } from "../source";
import { completeValues, readRuleText } from "../syntax";

/** Children that fit several alternatives belong to a plain one if there is one, and else to the first. */
function lowerCategory(alternatives: readonly Alternative[], source: Source, asCosts: boolean): DraftRule[] {
  const rules: DraftRule[] = [];
  const states: NfaState[] = [];
  const plain = alternatives.map(plainSymbols);
  const entries = plain.every(Boolean) ? [] : alternatives.map(({ pieces }, owner) => buildNfa(pieces, owner, states));
  const scaled = (value: number, share: number): number => (asCosts ? value + weightOf(share) : value * share);
  const one = asCosts ? 0 : 1;
  alternatives.forEach((alternative, owner) => {
    const { lhs, value = one, name, file, line } = alternative;
    const symbols = plain[owner];
    if (symbols) {
      rules.push({ lhs, rhs: symbols, value, name, file, line });
      return;
    }
    source.attempt(line, () => {
      const rivals = entries.filter((_, other) => other <= owner || plain[other]);
      const { top, hidden } = lowerAlternative(alternative, rivals, owner);
      if (top.length === 0) source.note(line, `an alternative of ${lhs} matches nothing that the others do not`);
      const lowered = [
        ...top.map(({ rhs, share }) => ({ lhs, rhs, value: scaled(value, share), name, file, line })),
        ...hidden.map((rule) => ({ ...rule, value: scaled(one, rule.value ?? 1) })),
      ];
      for (const [at, rule] of lowered.entries()) rules.push({ ...rule, isContinued: at > 0 });
    });
  });
  return rules;
}

/** Plain rules for alternatives that may have operators. */
export function lowerAlternatives(
  alternatives: readonly Alternative[],
  source: Source,
  reading?: WeightReading,
): Draft {
  const weighted = alternatives.some(({ value }) => value !== undefined);
  completeValues(alternatives, source);
  const categories = new Map<string, Alternative[]>();
  for (const alternative of alternatives) entryOf(categories, alternative.lhs, () => []).push(alternative);
  const rules = [...categories.values()].flatMap((own) => lowerCategory(own, source, reading === "cost"));
  const hidden = new Set(
    rules.flatMap(({ lhs }) => (categories.has(lhs) && !categories.get(lhs)?.[0].isHidden ? [] : [lhs])),
  );
  return {
    rules: new RuleList(rules),
    reading: weighted ? "probability" : "count",
    hidden: [...hidden],
  };
}

/** Linguists write `(Det) N` for an optional child, where such a group changes nothing. */
function noteIdleGroups(alternatives: readonly Alternative[], source: Source): void {
  const lines = lazy(() => source.text.split("\n"));
  for (const { pieces, line } of alternatives) {
    // Counts are written out as groups.
    if (!/\(s+\)(?![?*+])/.test(shapeOf(pieces)) || lines()[line - 1]?.includes("{")) continue;
    source.note(line, "round brackets only group, so what is in them is needed; write (...)? if it is optional");
    return;
  }
}

export function noteUndefined(alternatives: readonly Alternative[], source: Source): void {
  const known = new Set(alternatives.map(({ lhs }) => lhs));
  const defined = new NameIndex([...known]);
  for (const { pieces, line } of alternatives) {
    for (const symbol of pieces.map(symbolOf)) {
      if (typeof symbol !== "string" || known.size === known.add(symbol).size) continue;
      source.note(line, `${quote(symbol)} has no rule${didYouMean(defined.nearest(symbol))}`);
    }
  }
}

function noteQuotedEscapes(alternatives: readonly Alternative[], source: Source): void {
  for (const { pieces, line } of alternatives) {
    for (const symbol of pieces.map(symbolOf)) {
      if (typeof symbol === "object" && /^(\\[nrt])+$/.test(symbol.word))
        source.note(line, `in quotes, a backslash is itself; for the character, write ${symbol.word} without them`);
    }
  }
}

export function readEbnf(source: Source, _lexicon?: Source, reading?: WeightReading): Draft {
  const { alternatives, start, patterns, levels, ignored, reserved, split } = readRuleText(source, true);
  if (source.errors.length > 0) return { rules: new RuleList() };
  for (const note of [noteIdleGroups, noteUndefined, noteQuotedEscapes]) note(alternatives, source);
  const isRewritten = levels.length > 0 || alternatives.some(({ precedence }) => precedence);
  if (isRewritten) completeValues(alternatives, source, true);
  return {
    ...lowerAlternatives(isRewritten ? withPrecedence(alternatives, levels, source) : alternatives, source, reading),
    start,
    patterns: [...patterns],
    labels: isRewritten ? "ranked" : undefined,
    lexing: {
      split: split ?? (ignored.length + reserved.length > 0 ? "contextual" : undefined),
      ignored: ignored.length > 0 ? ignored : undefined,
      reserved: reserved.length > 0 ? reserved : undefined,
    },
  };
}
