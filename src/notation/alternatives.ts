// From the alternatives that a notation with operators was read into, to plain rules.

import { weightOf } from "../algebra/semiring";
import type { DraftRule } from "../grammar/rule-list";
import { RuleList } from "../grammar/rule-list";
import type { Alternative } from "../rewrite/expression";
import { plainChildren, symbolIn } from "../rewrite/expression";
import type { Lowered } from "../rewrite/lower";
import { lowerAlternative } from "../rewrite/lower";
import type { NfaState } from "../rewrite/nfa";
import { buildNfa } from "../rewrite/nfa";
import { entryOf, lazy } from "../support/collections";
import { fault } from "../support/errors";
import type { OperatorReader } from "./operators";
import type { Draft, ReaderSettings } from "./source";

/** How people write "no word at all". */
export const EMPTY_STRING: RegExp = /^(\u03b5|\u03f5|\u03bb|\u2205|[eE]psilon|EPSILON|eps|EPS|<eps(ilon)?>|<empty>)$/;

/** Children that fit several alternatives belong to a plain one if there is one, and else to the first. */
function lowererOf(alternatives: readonly Alternative[]): (owner: number) => Lowered {
  const plain = alternatives.map(plainChildren);
  const entries = lazy(() => {
    const states: NfaState[] = [];
    return alternatives.map(({ pieces }, owner) => buildNfa(pieces, owner, states));
  });
  return (owner) => {
    const children = plain[owner];
    if (children?.every(({ field }) => !field))
      return { top: [{ children, weight: 0 }], hidden: [], fields: undefined };
    const rivals = entries().filter((_, other) => other === owner || (!children && (other < owner || plain[other])));
    return lowerAlternative(alternatives[owner].lhs, rivals, owner);
  };
}

/** `share` is the alternative's count or probability, if it has no number of its own. */
function rulesOf(
  alternative: Alternative,
  share: number,
  { top, hidden, fields }: Lowered,
  asCosts: boolean,
): DraftRule[] {
  const { lhs, value = asCosts ? weightOf(share) : share, name, precedence, line } = alternative;
  return [...top, ...hidden].map(({ children, weight }, at) => {
    const own = at < top.length ? value : Number(!asCosts);
    const fieldOf = fields && children.map(({ field = "" }) => field);
    return {
      lhs: hidden[at - top.length]?.lhs ?? lhs,
      rhs: children.map(({ symbol }) => symbol),
      value: asCosts ? own + weight : own * 2 ** -weight,
      marks: name || precedence || fields ? { name, precedence, fields, fieldOf } : undefined,
      line,
      isContinued: at > 0 && !fields,
    };
  });
}

/** A category without any weight shares its probability equally. */
export function draftOf(reader: OperatorReader, all: readonly Alternative[], { reading }: ReaderSettings): Draft {
  const { source, terminals } = reader;
  const defined = new Set(all.map(({ lhs }) => lhs));
  const alternatives = all.map((alternative) => {
    const symbol = alternative.pieces.length === 1 && symbolIn(alternative.pieces[0]);
    const isEmpty = typeof symbol === "string" && EMPTY_STRING.test(symbol) && !defined.has(symbol);
    return isEmpty ? { ...alternative, pieces: [] } : alternative;
  });
  const categories = new Map<string, Alternative[]>();
  const owners = alternatives.map((own) => entryOf(categories, own.lhs, () => []).push(own) - 1);
  const lowerers = new Map(Array.from(categories, ([lhs, own]) => [lhs, lowererOf(own)]));
  const weighted = new Set(alternatives.flatMap(({ lhs, value }) => (value === undefined ? [] : lhs)));
  const unweighted = [...defined].filter((name) => !weighted.has(name));
  const rules = new RuleList();
  for (const [at, alternative] of source.errors.length > 0 ? [] : alternatives.entries()) {
    const { lhs, value, line } = alternative;
    source.attempt(line, () => {
      if (value === undefined && weighted.has(lhs))
        fault("this alternative has no weight, while others of its category do");
      const lowered = lowerers.get(lhs)?.(owners[at]) as Lowered;
      const share = weighted.size === 0 && !reading ? 1 : 1 / (categories.get(lhs)?.length ?? 1);
      for (const rule of rulesOf(alternative, share, lowered, reading === "cost"))
        rules.push({ ...rule, file: source.file });
    });
  }
  const hidden = [...rules.rewritten()].filter((name) => categories.get(name)?.[0].isHidden ?? !categories.has(name));
  const { names, isWord } = rules.view();
  const patterns = names.filter((name, symbol) => isWord[symbol] && terminals.patterns.has(name));
  if (unweighted.length === categories.size)
    return { rules, reading: "count", conventions: { hidden, patterns, unweighted: "all" } };
  unweighted.push(...hidden.filter((name) => !categories.has(name)));
  return { rules, reading: "probability", conventions: { hidden, patterns, unweighted } };
}
