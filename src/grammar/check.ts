// What is doubtful in a grammar that can be read.

import { reachable } from "../algebra/graph";
import { allOf, childGraph, childrenOf, finishing, wordOfRule } from "../algebra/productions";
import { FORMALISMS } from "../features/notations";
import { entryOf } from "../support/collections";
import { byPlace, type Problem, quote } from "../support/errors";
import { firstIndexWhere, groupByKey, membersOf, NONE, pick } from "../support/groups";
import { didYouMean, nearestName } from "../support/suggest";
import { backtracksExponentially } from "./check-patterns";
import { wordlessCycles } from "./cycles";
import { addsUpToOne } from "./expected-counts";
import { type Grammar, tableOf } from "./grammar";
import { stickyPattern } from "./patterns";
import { placeOfAlternative } from "./rule-list";
import { placeOfRule, type RuleTable, ruleAt } from "./rules";
import { MOST_TYPED, undefinedCategories } from "./undefined";

const LARGE_VOCABULARY = 10;
type Report = (rule: number, message: string) => void;

function checkCategories(table: RuleTable, report: Report): void {
  const { names, lhs, labels, categoryCount, conventions } = table;
  const all = allOf(table);
  const own = groupByKey(lhs, categoryCount);
  const finishes = new Set(pick(lhs, finishing(table, all)));
  const roots = [table.start, ...(conventions.ignoredCategories ?? []).map((name) => names.indexOf(name))];
  const reached = reachable(childGraph(table, all), roots);
  // Precedence leaves a category's variants some of its rules, and some twice. They count as that category.
  const isRanked = conventions.labels === "ranked";
  const written = (category: number): string | undefined => (isRanked ? labels[category] : names[category]);
  const reachedNames = new Set(labels.map((_, category) => reached[category] && written(category)));
  const hidden = new Set(conventions.hidden);
  for (const [rule, message] of undefinedCategories(table)) report(rule, message);
  for (let category = 0; category < categoryCount; category++) {
    const rules = membersOf(own, category);
    if (rules.length === 0 || hidden.has(names[category]) || written(category) !== names[category]) continue;
    const name = quote(names[category]);
    const total = rules.reduce((sum, rule) => sum + table.probability[rule], 0);
    if (!addsUpToOne(total) && !isRanked)
      report(rules[0], `the probabilities of ${name} add up to ${Number(total.toPrecision(4))}, not 1`);
    if (!reachedNames.has(names[category]))
      report(rules[0], `${name} cannot be reached from ${quote(names[table.start])}`);
    if (!finishes.has(category))
      report(rules[0], `${name} never finishes: each of its rules needs a category that does not`);
  }
}

/** Where a name's only mark as a category is that a rule rewrites it, a typo makes a word in silence. */
function checkWords({ table, split }: Grammar, report: Report): void {
  const { names, lhs, categoryCount, hasBareWords } = table;
  const categories = categoryCount > MOST_TYPED ? [] : names.slice(0, categoryCount);
  const isCapitalized = (name: string): boolean => /^\p{Lu}/u.test(name);
  const ownWords = new Int32Array(categoryCount);
  const ownPhrases = new Int32Array(categoryCount);
  for (const id of lhs.keys()) (wordOfRule(table, id) === NONE ? ownPhrases : ownWords)[lhs[id]]++;
  const seen = new Set<number>();
  for (const id of lhs.keys()) {
    const rule = ruleAt(table, id);
    for (const word of rule.rhs) {
      if (word < categoryCount || seen.has(word)) continue;
      const name = names[word];
      if (/^$|\s/.test(name) && split === "spaces") {
        seen.add(word);
        report(id, `the word ${quote(name)} can never be matched in a sentence that is split at white space`);
      }
      const isAlone = rule.rhs.length === 1;
      // A word in a large vocabulary is one, whatever it looks like.
      if (!hasBareWords || (isAlone && ownWords[rule.lhs] >= ownPhrases[rule.lhs] + LARGE_VOCABULARY)) continue;
      seen.add(word);
      const operand = /^\((.+)\)$|^(.+)[?*+]$/.exec(name)?.findLast(Boolean);
      if (
        (name === "|" && rule.rhs.every((child) => child >= categoryCount) && !isAlone) ||
        categories.includes(operand ?? "")
      ) {
        report(id, `${quote(name)} is a word: this format has no operators, as ebnf has`);
        continue;
      }
      const near = /^\p{L}/u.test(name) ? nearestName(name, categories) : undefined;
      const looksLikeCategory = /^\p{Lu}(?:[\p{Lu}\d_-]+$|.*[\p{Lu}_])/u.test(name);
      const isSuspect =
        isAlone && ownPhrases[rule.lhs] === 0
          ? near && isCapitalized(name)
          : looksLikeCategory || (near && (isCapitalized(name) || !isCapitalized(near) || near.toLowerCase() === name));
      if (isSuspect) {
        report(id, `${quote(name)} is a word, as no rule rewrites it, but looks like a category${didYouMean(near)}`);
      }
    }
  }
}

function checkPatterns(table: RuleTable, report: Report): void {
  const { names, categoryCount, children, firstChild, conventions } = table;
  for (const name of [...conventions.patterns, ...(conventions.ignored ?? [])]) {
    const use = children.indexOf(names.indexOf(name, categoryCount));
    const rule = use < 0 ? NONE : firstIndexWhere(firstChild.length, (own) => firstChild[own] > use) - 1;
    if (backtracksExponentially(name))
      report(
        rule,
        `${quote(name)} can backtrack exponentially, as it matches some texts in many ways, so a long token may take forever`,
      );
    if (stickyPattern(name).source.startsWith("^"))
      report(rule, `${quote(name)} begins with ^, and so matches only at the very start of a text`);
  }
}

function checkCycles(table: RuleTable, report: Report): void {
  for (const { target, rule: rules } of wordlessCycles(table)) {
    const shownAs = (category: number): string => table.labels[category] ?? table.names[category];
    const members = Array.from(new Set(Array.from(target, shownAs)), quote);
    const kind = rules.every((rule) => childrenOf(table, rule).length === 1)
      ? "a unary cycle"
      : "a cycle with empty rules";
    const shown = members.slice(0, 8).join(", ") + (members.length > 8 ? ", ..." : "");
    report(rules[0], `${kind} runs through ${shown}, so some sentences have endlessly many trees`);
  }
}

/** A feature that is written only once can agree with nothing, and is most likely misspelled. */
function checkFeatures({ conventions: { features }, places }: RuleTable): Problem[] {
  if (!features) return [];
  const formalism = FORMALISMS[features.notation];
  const problems: Problem[] = [];
  // The alternatives of a line each repeat its left side.
  const uses = new Map<string, Map<string, number>>();
  for (const [alternative, { features: text = "" }] of Object.entries(places.alternativeNames ?? {})) {
    const { names, doubts } = formalism.read(text);
    for (const message of doubts?.() ?? [])
      problems.push({ ...placeOfAlternative(places, Number(alternative)), message });
    for (const [at, name] of names.entries())
      entryOf(uses, name, () => new Map()).set(`${places.line[Number(alternative)]} ${at}`, Number(alternative));
  }
  const usual = [...formalism.builtIn, ...[...uses].filter(([, own]) => own.size > 1).map(([name]) => name)];
  for (const [name, own] of uses) {
    const message = `the feature ${quote(name)} is written only here${didYouMean(nearestName(name, usual))}`;
    if (!usual.includes(name)) problems.push({ ...placeOfAlternative(places, [...own.values()][0]), message });
  }
  return problems;
}

/** The reader's notes, and all else that is doubtful in a grammar, in the order of its lines. None stops a parser. */
export function checkGrammar(grammar: Grammar): Problem[] {
  const table = tableOf(grammar);
  const problems = [...table.notes, ...checkFeatures(table)];
  const report: Report = (rule, message) => {
    const { file = table.file, line } = rule === NONE ? {} : placeOfRule(table, rule);
    if (!table.notes.some((note) => note.message === message)) problems.push({ file, line, message });
  };
  checkCategories(table, report);
  checkWords(grammar, report);
  checkPatterns(table, report);
  // Features mostly break the cycles of the bare rules.
  if (!table.conventions.features) checkCycles(table, report);
  return problems.sort(byPlace(table.file));
}
