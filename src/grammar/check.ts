// What is doubtful in a grammar that can be read.
import { allOf, childrenOf, finishing } from "../algebra/productions";
import { addsUpToOne } from "../notation/weights";
import { byPlace, type Problem, quote } from "../support/errors";
import { firstIndexWhere, groupByKey, membersOf, NONE, pick } from "../support/groups";
import { didYouMean, NameIndex } from "../support/suggest";
import { patternWarnings } from "./check-patterns";
import { wordlessCycles } from "./cycles";
import { type Grammar, tableOf } from "./grammar";
import { placeOf, type RuleTable, reachedCategories, ruleAt, wordOfRule } from "./rules";

const LARGE_VOCABULARY = 10;

type Report = (rule: number, message: string) => void;

function checkCategories(table: RuleTable, report: Report): void {
  const { names, lhs, categoryCount, conventions } = table;
  const all = allOf(table);
  const own = groupByKey(lhs, categoryCount);
  const defined = new NameIndex(Array.from(new Set(lhs), (category) => names[category]));
  const finishes = new Set(pick(lhs, finishing(table, all)));
  const reached = reachedCategories(table, all);
  const firstUse = new Int32Array(names.length).fill(NONE);
  for (const rule of all.reverse()) for (const child of childrenOf(table, rule)) firstUse[child] = rule;
  const shownWhereReached = new Set(table.labelOf.filter((_, at) => reached[at] && conventions.labels === "ranked"));
  const hidden = new Set(conventions.hidden);
  for (let category = 0; category < categoryCount; category++) {
    const [name, ownRules] = [quote(names[category]), membersOf(own, category)];
    if (ownRules.length === 0) {
      report(firstUse[category], `${name} has no rule${didYouMean(defined.nearest(names[category]))}`);
      continue;
    }
    // A variant that precedence made lacks some of its category's rules, and has the faults of the others.
    const isVariant = conventions.labels === "ranked" && table.labelNames[table.labelOf[category]] !== names[category];
    if (hidden.has(names[category]) || isVariant) continue;
    const total = ownRules.reduce((sum, rule) => sum + table.probability[rule], 0);
    if (!addsUpToOne(total) && !(conventions.labels === "ranked" && total > 1))
      report(ownRules[0], `the probabilities of ${name} add up to ${Number(total.toPrecision(4))}, not 1`);
    if (!reached[category] && !shownWhereReached.has(table.labelOf[category]))
      report(ownRules[0], `${name} cannot be reached from ${quote(names[table.start])}`);
    if (!finishes.has(category))
      report(ownRules[0], `${name} never finishes: each of its rules needs a category that does not`);
  }
}

/** Where a name's only mark as a category is that a rule rewrites it, a typo makes a word in silence. */
function checkWords(table: RuleTable, report: Report): void {
  const { names, lhs, categoryCount, conventions, hasBareWords } = table;
  const categories = new NameIndex(names.slice(0, categoryCount));
  const isCapitalized = (name: string): boolean => /^\p{Lu}/u.test(name);
  const [ownWords, ownPhrases] = [new Int32Array(categoryCount), new Int32Array(categoryCount)];
  for (const id of lhs.keys()) (wordOfRule(table, id) === NONE ? ownPhrases : ownWords)[lhs[id]]++;
  const seen = new Set<number>();
  for (const id of lhs.keys()) {
    const rule = ruleAt(table, id);
    for (const word of rule.rhs) {
      if (word < categoryCount || seen.has(word)) continue;
      const name = names[word];
      if (/^$|\s/.test(name) && !conventions.patterns.includes(name) && !conventions.split) {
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
        categories.has(operand ?? "")
      ) {
        report(id, `${quote(name)} is a word: this format has no operators, as ebnf has`);
        continue;
      }
      const near = /^\p{L}/u.test(name) ? categories.nearest(name) : undefined;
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
  patternWarnings(conventions.patterns, !conventions.split).forEach((warnings, at) => {
    for (const warning of warnings) {
      const use = children.indexOf(names.indexOf(conventions.patterns[at], categoryCount));
      report(use < 0 ? NONE : firstIndexWhere(firstChild.length, (rule) => firstChild[rule] > use) - 1, warning);
    }
  });
}

function checkCycles(table: RuleTable, report: Report): void {
  for (const { target, rule: rules } of wordlessCycles(table)) {
    const members = Array.from(new Set(target), (category) => quote(table.names[category]));
    const kind = rules.every((rule) => childrenOf(table, rule).length === 1)
      ? "a unary cycle"
      : "a cycle with empty rules";
    const shown = members.slice(0, 8).join(", ") + (members.length > 8 ? ", ..." : "");
    report(rules[0], `${kind} runs through ${shown}, so some sentences have endlessly many trees`);
  }
}

/** The reader's notes, and all else that is doubtful in a grammar, in the order of its lines. None stops a parser. */
export function checkGrammar(grammar: Grammar): Problem[] {
  const table = tableOf(grammar);
  const problems = [...table.notes];
  const report: Report = (rule, message) => {
    const { file = table.file, line } = rule === NONE ? {} : placeOf(table, rule);
    if (!table.notes.some((note) => note.message === message)) problems.push({ file, line, message });
  };
  checkCategories(table, report);
  checkWords(table, report);
  checkPatterns(table, report);
  checkCycles(table, report);
  return problems.sort(byPlace(table.file));
}
