// Rules with arrows, as courses and people write them: `NP -> Det N 0.4`, `0.4 NP --> Kim`, `N → {cup | hat}`. A symbol is
// a word if it is quoted, or if no rule rewrites it. What could be meant in two ways is refused.

import type { Alternative, Choice } from "../../rewrite/expression";
import { symbolIn } from "../../rewrite/expression";
import { entryOf, lazy } from "../../support/collections";
import { fault, option, quote } from "../../support/errors";
import { fieldsOf } from "../../support/strings";
import { draftOf, EMPTY_STRING } from "../alternatives";
import { likelyStart } from "../likely-start";
import { OperatorReader } from "../operators";
import type { Draft, ReaderSettings, Source } from "../source";
import type { ArrowFile } from "./lines";
import { arrowFileOf, NLTK_HEADING } from "./lines";
import { arrowNotation } from "./notation";
import { ANY_WEIGHT, areNumbering, valueOfWeight, weightPatternOf } from "./weights";

const START_LINE: RegExp = /^(?:%\s*start\s+|start(?: symbol)?\s*[:=]\s*)?(\S+?)(?:\s*[;:]\s*1(?:\.0*)?)?$/i;
const HEADING = /^(grammar|lexicon|rules|words|vocabulary|(non-?|pre-?)?terminals|productions|p?cfg)$|:$|^[-=*_]+$/i;
/** With fewer rules, 1, 2, 3 could as well be their counts. */
const FEWEST_NUMBERED = 5;

/** The start symbol that a line names, if one does. */
function namedStart({ rules, others, categories }: ArrowFile, source: Source): string | undefined {
  let start: string | undefined;
  for (const { text, line } of others) {
    source.attempt(line, () => {
      if (HEADING.test(text) && !categories.has(text)) return;
      const name =
        NLTK_HEADING.exec(text)?.[1] ?? START_LINE.exec(text)?.[1] ?? fault('expected a rule such as "S -> NP VP"');
      const isNamed = name !== text || (categories.has(name) && line < rules[0]?.line);
      start = start === undefined && isNamed ? name : fault(`expected an arrow after ${quote(name)}`);
    });
  }
  return start;
}

/** The right sides, without a mark that ends them all, and with the commas of a list resolved. */
function rightSidesOf({ rules, categories }: ArrowFile, source: Source): string[] {
  const endsAll = (mark: string): boolean =>
    rules.length > 1 && !categories.has(mark) && rules.every(({ rhs }) => rhs.endsWith(mark));
  const sides =
    endsAll(";") || endsAll(".") ? rules.map(({ rhs }) => rhs.slice(0, -1).trim()) : rules.map(({ rhs }) => rhs);
  const isRow = (side: string): boolean =>
    fieldsOf(side).some((name, at, all) => categories.has(name) && categories.has(all[at + 1]));
  const hasRows = lazy(() => sides.some(isRow));
  return sides.map((side, at) => {
    if (!/^(?:[^\s,{]+,\s+)+[^\s,]+$/.test(side) || /,\s+[\d.]+$/.test(side) || /^(['"])[^'"]*\1$/.test(side))
      return side;
    const names = side.split(/,\s+/);
    if (!names.some((name) => categories.has(name))) return `{${names.join("|")}}`;
    if (hasRows())
      source.attempt(rules[at].line, () =>
        fault("these commas could part choices or children; write | or only blanks"),
      );
    return names.join(" ");
  });
}

/** By rule: the weight that stands before it. Numbers that count the rules are none. */
function weightsBefore({ rules }: ArrowFile, source: Source, isDeclared: boolean): (string | undefined)[] {
  const written = rules.map(({ before }) => before);
  if (!isDeclared && areNumbering(written)) {
    if (rules.length >= FEWEST_NUMBERED || written.every((text) => /\D$/.test(text))) return [];
    const message = `the numbers 1, 2 and so on could count the rules or weigh them; write "1." to count, or use ${option("weights", "count")}`;
    if (rules.length > 2) source.attempt(rules[0].line, () => fault(message));
  }
  return written.map((text) => text.replace(/^[[(]\s*|\s*[\]):;]$/g, "") || undefined);
}

/** A choice that is all in round brackets cannot mean that it is optional, if it leads back to its own category. */
function withBracketWords(
  side: string,
  lhs: string,
  file: ArrowFile,
  reaches: (from: string, to: string) => boolean,
): string {
  if (file.hasQuotes || !side.includes("(")) return side;
  return side.replace(/(?<=^|\|\s*)\(([^\s()|][^()|]*)\)(?=\s*(?:$|\||[[\d]))/g, (_, inner: string) => {
    if (fieldsOf(inner).some((name) => reaches(name, lhs))) return `( ${inner} )`;
    return /^[\d.]+$/.test(inner)
      ? `(${inner})`
      : fault(
          `the brackets of ${quote(`(${inner})`)} could be words, or make it optional; put blanks around them, or "?" after them`,
        );
  });
}

function reachability({ rules, categories }: ArrowFile): (from: string, to: string) => boolean {
  const below = lazy(() => {
    const children = new Map<string, string[]>();
    for (const { lhs, rhs } of rules)
      entryOf(children, lhs, () => []).push(...rhs.split(/[\s()|]+/).filter((name) => categories.has(name)));
    return children;
  });
  return (from, to) => {
    const reached = new Set([from]);
    for (const name of reached) for (const child of below().get(name) ?? []) reached.add(child);
    return reached.has(to);
  };
}

/** The one word of a choice, if that is how people write the empty rule. Some spellings could as well be words. */
function isEmptyRule({ pieces }: Choice, side: string): boolean {
  const symbol = pieces.length === 1 && symbolIn(pieces[0]);
  if (typeof symbol !== "object" || side.includes(`'${symbol.word}'`) || side.includes(`"${symbol.word}"`))
    return false;
  if (
    /^(lambda|LAMBDA|empty|EMPTY|NULL|NIL)$/.test(symbol.word) &&
    /\S\s+\S/.test(side.replace(/\s*\|\s*|\s\S*\d\S*/g, "|"))
  )
    fault(`${quote(symbol.word)} could be a word or the empty rule; quote it, or write nothing in its place`);
  return EMPTY_STRING.test(symbol.word);
}

export function readArrows(source: Source, settings: ReaderSettings): Draft {
  const file = arrowFileOf(source);
  const { rules } = file;
  const isDeclared = settings.reading !== undefined;
  const sides = rightSidesOf(file, source);
  const before = weightsBefore(file, source, isDeclared);
  let weight: string | undefined;
  source.attempt(rules[0]?.line ?? 1, () => {
    weight = weightPatternOf(
      sides.filter((_, at) => !before[at]),
      isDeclared,
    );
  });
  const [plain, weighted] = [undefined, weight].map((own) => new OperatorReader(arrowNotation(file, own), source));
  const reaches = reachability(file);
  const anyWeight = new RegExp(String.raw`\s(?=\S*\d\.\d)${ANY_WEIGHT}`, "u");
  const alternatives: Alternative[] = [];
  for (const [at, { lhs, line }] of rules.entries()) {
    source.attempt(line, () => {
      const first = before[at];
      const side = withBracketWords(sides[at], lhs, file, reaches);
      const choices = (first ? plain : weighted).readRightSide(side, lhs, line);
      if (first && choices.length > 1)
        fault("one weight stands before several alternatives; give each a line of its own");
      if (first) choices[0].value = valueOfWeight(first, source);
      if (choices.some(({ value }) => value === undefined) && weight && anyWeight.test(side) && choices.length === 1)
        fault("this weight is written in another way than the others");
      for (const choice of choices)
        alternatives.push({ ...choice, ...(isEmptyRule(choice, side) && { pieces: [] }), lhs, line });
    });
  }
  const start = namedStart(file, source);
  const draft = draftOf(weighted, [...alternatives, ...plain.allAlternatives, ...weighted.allAlternatives], settings);
  const hasWeights = alternatives.some(({ value }) => value !== undefined);
  const unweighted = new Set<string>();
  for (const { lhs, value, line } of hasWeights && source.errors.length === 0 ? alternatives : []) {
    if (unweighted.has(lhs))
      source.attempt(line, () => fault(`the rules of ${quote(lhs)} have no weights, while others do`));
    if (value === undefined) unweighted.add(lhs);
  }
  // Only NLTK's own numbers are known to be probabilities.
  const reading = hasWeights && !file.isPrinted ? undefined : draft.reading;
  return { ...draft, reading, start: start ?? (() => likelyStart(draft.rules, source)) };
}
