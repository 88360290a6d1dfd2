// Our own format for grammars written by hand: NLTK's, with groups, ? * + and regular expressions.

import { weightOf } from "../../algebra/semiring";
import { entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";
import type { Draft, Source, WeightReading } from "../draft";
import { lowerAlternative } from "../ebnf/lower";
import { buildNfa, type NfaState } from "../ebnf/nfa";
import { type Alternative, completeValues, plainSymbols, readRuleText } from "../ebnf/syntax";
import { type DraftRule, RuleList } from "../rule-list";

/** Children that fit several alternatives belong to a plain one if there is one, and else to the first. */
function lowerCategory(alternatives: readonly Alternative[], source: Source, asCosts: boolean): DraftRule[] {
  const rules: DraftRule[] = [];
  const states: NfaState[] = [];
  const plain = alternatives.map(plainSymbols);
  const entries = plain.every(Boolean) ? [] : alternatives.map(({ pieces }, owner) => buildNfa(pieces, owner, states));
  const scaled = (value: number, share: number): number => (asCosts ? value + weightOf(share) : value * share);
  const one = asCosts ? 0 : 1;
  alternatives.forEach((alternative, owner) => {
    const { lhs, value = one, file, line } = alternative;
    const symbols = plain[owner];
    if (symbols) {
      rules.push({ lhs, rhs: symbols, value, file, line });
      return;
    }
    source.attempt(line, () => {
      const rivals = entries.filter((_, other) => other <= owner || plain[other]);
      const { top, hidden } = lowerAlternative(alternative, rivals, owner);
      if (top.length === 0) source.note(line, `an alternative of ${lhs} matches nothing that the others do not`);
      const lowered = [
        ...top.map(({ rhs, share }) => ({ lhs, rhs, value: scaled(value, share), file, line })),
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
  const hidden = new Set(rules.flatMap(({ lhs }) => (categories.has(lhs) ? [] : [lhs])));
  return {
    rules: new RuleList(rules),
    reading: weighted ? "probability" : "count",
    hidden: [...hidden],
  };
}

/** Linguists write `(Det) N` for an optional child, where such a group changes nothing. */
function noteIdleGroups(alternatives: readonly Alternative[], source: Source): void {
  for (const { pieces, line } of alternatives) {
    const shape = pieces.map((piece) => ("symbol" in piece ? "s" : piece.operator)).join("");
    if (!/\(s+\)(?![?*+])/.test(shape)) continue;
    source.note(line, "round brackets only group, so what is in them is needed; write (...)? if it is optional");
    return;
  }
}

export function readEbnf(source: Source, _lexicon?: Source, reading?: WeightReading): Draft {
  const { alternatives, start, patterns } = readRuleText(source, true);
  if (source.errors.length > 0 && /^\s*[\w-]+\s*::=/m.test(source.text)) {
    refuse(`this is EBNF in the W3C's notation, of which only "::=" in place of the arrow is read`, source.errors[0]);
  }
  noteIdleGroups(alternatives, source);
  return { ...lowerAlternatives(alternatives, source, reading), start, patterns: [...patterns] };
}
