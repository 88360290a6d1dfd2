// `NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n] | 'Kim'`: NLTK's feature grammars. They have no weights, so each alternative counts once.

import { FCFG, fcfgRule, testedByTwins } from "../../features/fcfg/formalism";
import {
  ARROW,
  type Category,
  CategoryReader,
  cursorOver,
  type Production,
  readProduction,
} from "../../features/fcfg/read";
import { Describer } from "../../features/fcfg/values";
import type { FeatureRule } from "../../features/formalism";
import { untestedOf } from "../../features/formalism";
import type { FeatureSetup } from "../../features/notations";
import { RuleList } from "../../grammar/rule-list";
import { entryOf } from "../../support/collections";
import type { Cursor } from "../../support/cursor";
import { InputError, LineFault, option, refuse } from "../../support/errors";
import { formatFeature } from "../../tree/features";
import type { Sample } from "../sample";
import type { Draft, ReaderSettings, Source } from "../source";

/** `bare` has no comments and no quoted words. In a file of that ending, a slash is enough. */
export function showsFeatures({ bare, ending }: Sample): boolean {
  if (ending === "fcfg" || ending === "fcf") return /[\p{L}\d_][[/]/u.test(bare);
  return /^(?=.*->)(?!.*->\[).*?\w\[\s*([A-Za-z_]\w*\s*=|[+-][A-Za-z])/m.test(
    bare.replace(/#.*|(?<=[\s(|])\/[^\s/*].*\//g, ""),
  );
}

/** Calls `read` for each line, together with those that it continues on. */
function eachStatement(source: Source, read: (cursor: Cursor, line: number) => void): void {
  let begun: { text: string; line: number } | undefined;
  const finish = (): void => {
    const { text = "", line = 0 } = begun ?? {};
    const cursor = cursorOver(text, line);
    begun = undefined;
    if (!cursor.isAtEnd) source.attempt(line, () => read(cursor, line));
  };
  source.someLine((text, line) => {
    begun = { text: `${begun?.text ?? ""}${text}\n`, line: begun?.line ?? line };
    if (!/^(?!\s*#).*\\\s*$/.test(text)) finish();
    return source.isHopeless;
  });
  finish();
}

/** As in NLTK, the first left side is the start, with its features. But no sentence's meaning is to be held against its term. */
function withOnlyAtoms({ name, node }: Category): string {
  const atoms = Object.entries(new Describer().structureOf(node).features).filter(
    ([, value]) => typeof value !== "object",
  );
  return `${name}[${atoms.map(([own, value]) => `${own}=${typeof value === "string" ? JSON.stringify(value) : formatFeature(value)}`)}]`;
}

export function readFcfg(source: Source, { ignoresFeatures }: ReaderSettings): Draft {
  const rules = new RuleList();
  const withFeatures: FeatureRule[] = [];
  const twins = new Map<string, Production[]>();
  let start: FeatureSetup["start"];
  const readStatement = (cursor: Cursor, line: number): void => {
    const { text } = cursor;
    if (cursor.take(/%/y)) {
      cursor.need(/start\b/y, '"start", the only directive of this format');
      const first = cursor.at;
      start = { name: new CategoryReader(ignoresFeatures).category(cursor).name, written: text.slice(first).trim() };
      if (!cursor.isAtEnd) cursor.expected("the end of the line");
      return;
    }
    const category = new CategoryReader(ignoresFeatures).category(cursor);
    start ??= { name: category.name, written: withOnlyAtoms(category) };
    cursor.need(ARROW, '"->"');
    const head = text.slice(0, cursor.at).trimStart();
    do {
      const first = cursor.at;
      const production = readProduction(cursorOver(head), cursor, ignoresFeatures);
      const { lhs, children } = production;

      withFeatures.push(fcfgRule(production));
      const marks = ignoresFeatures ? undefined : { features: (head + text.slice(first, cursor.at)).trimEnd() };
      const rhs = children.map((child) => ("word" in child ? child : child.name));
      entryOf(twins, JSON.stringify([lhs.name, rhs]), () => []).push(production);
      rules.push({ lhs: lhs.name, rhs, marks, file: source.file, line });
    } while (cursor.take(/\|/y));
  };
  try {
    eachStatement(source, readStatement);
  } catch (error) {
    // The logic's own refusal stands for all its lines.
    if (!(error instanceof InputError)) throw error;
    const [{ message, ...place }] = error.problems;
    refuse(`${message}; ${option("ignoreFeatures")} reads the bare rules`, { ...place, file: source.file });
  }
  if (ignoresFeatures || !start || source.errors.length > 0) return { rules, start: start?.name, repeats: true };
  const tested = new Set([...twins.values()].flatMap(testedByTwins));
  const untested = untestedOf([...withFeatures, FCFG.read(FCFG.ruleOver(start.written))], FCFG).filter(
    (name) => !tested.has(name),
  );
  return { rules, start: start.name, repeats: true, conventions: { features: { notation: "fcfg", untested, start } } };
}

/** A start that the caller chose, such as `VP/NP`, takes the place of the file's. */
export function withChosenStart(features: FeatureSetup, written: string | undefined): FeatureSetup {
  if (written === undefined || features.notation !== "fcfg") return { ...features, start: undefined };
  try {
    const { tested } = FCFG.read(FCFG.ruleOver(written));
    return {
      ...features,
      untested: features.untested.filter((name) => !tested.includes(name)),
      start: { name: bareCategory(written), written },
    };
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    return refuse(`in ${option("start")}: ${error.message}`);
  }
}

export const bareCategory = (written: string): string => written.replace(/\s*[[/].*/s, "");
