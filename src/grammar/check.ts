// What is doubtful in a grammar that can be read.
import { finishing } from "../algebra/derivations";
import { entryOf } from "../support/collections";
import { byPlace, type Problem, quote } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import { wordlessCycles } from "./cycles";
import { type Grammar, tableOf } from "./grammar";
import { isLexical, type NumberedRule, type RuleTable, reachedCategories } from "./rules";
import { addsUpToOne } from "./weights";

const LARGE_VOCABULARY = 10;

type Report = (rule: NumberedRule | undefined, message: string) => void;

function checkCategories(table: RuleTable, report: Report): void {
  const { names, rules, categoryCount, conventions } = table;
  const own = new Map<number, NumberedRule[]>();
  for (const rule of rules) entryOf(own, rule.lhs, () => []).push(rule);
  const defined = [...own.keys()].map((category) => names[category]);
  const finishes = new Set(finishing(rules, categoryCount).map(({ lhs }) => lhs));
  const reached = reachedCategories(rules, table);
  const hidden = new Set(conventions.hidden);
  for (let category = 0; category < categoryCount; category++) {
    const [name, ownRules] = [quote(names[category]), own.get(category)];
    if (!ownRules) {
      const use = rules.find(({ rhs }) => rhs.includes(category));
      report(use, `${name} has no rule${didYouMean(nearestName(names[category], defined))}`);
      continue;
    }
    if (hidden.has(names[category])) continue;
    const total = ownRules.reduce((sum, { probability }) => sum + probability, 0);
    if (!addsUpToOne(total))
      report(ownRules[0], `the probabilities of ${name} add up to ${Number(total.toPrecision(4))}, not 1`);
    if (!reached[category]) report(ownRules[0], `${name} cannot be reached from ${quote(names[table.start])}`);
    if (!finishes.has(category))
      report(ownRules[0], `${name} never finishes: each of its rules needs a category that does not`);
  }
}

/** Where a name's only mark as a category is that a rule rewrites it, a typo makes a word in silence. */
function checkWords(table: RuleTable, report: Report): void {
  const { names, rules, categoryCount, conventions, hasBareWords } = table;
  const categories = names.slice(0, categoryCount);
  const isCapitalized = (name: string): boolean => /^\p{Lu}/u.test(name);
  const [ownWords, ownPhrases] = [new Int32Array(categoryCount), new Int32Array(categoryCount)];
  for (const rule of rules) (isLexical(rule, table) ? ownWords : ownPhrases)[rule.lhs]++;
  const seen = new Set<number>();
  for (const rule of rules) {
    for (const word of rule.rhs) {
      if (word < categoryCount || seen.has(word)) continue;
      const name = names[word];
      if (/^$|\s/.test(name) && !conventions.patterns.includes(name)) {
        seen.add(word);
        report(rule, `the word ${quote(name)} can never be matched in a sentence that is split at white space`);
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
        report(rule, `${quote(name)} is a word: this format has no operators, as ebnf has`);
        continue;
      }
      const near = /^\p{L}/u.test(name) ? nearestName(name, categories) : undefined;
      const looksLikeCategory = /^\p{Lu}(?:[\p{Lu}\d_-]+$|.*[\p{Lu}_])/u.test(name);
      const isSuspect =
        isAlone && ownPhrases[rule.lhs] === 0
          ? near && isCapitalized(name)
          : looksLikeCategory || (near && (isCapitalized(name) || !isCapitalized(near) || near.toLowerCase() === name));
      if (isSuspect) {
        report(rule, `${quote(name)} is a word, as no rule rewrites it, but looks like a category${didYouMean(near)}`);
      }
    }
  }
}

function checkCycles(table: RuleTable, report: Report): void {
  for (const component of wordlessCycles(table)) {
    const members = [...new Set(component.map(({ target }) => quote(table.names[target])))];
    const kind = component.every(({ rule }) => rule.rhs.length === 1) ? "a unary cycle" : "a cycle with empty rules";
    const shown = members.slice(0, 8).join(", ") + (members.length > 8 ? ", ..." : "");
    report(component[0].rule, `${kind} runs through ${shown}, so some sentences have endlessly many trees`);
  }
}

/** The reader's notes, and all else that is doubtful in a grammar, in the order of its lines. None stops a parser. */
export function checkGrammar(grammar: Grammar): Problem[] {
  const table = tableOf(grammar);
  const problems = [...table.notes];
  const report: Report = (rule, message) =>
    problems.push({ file: rule?.file ?? table.file, line: rule?.line, message });
  checkCategories(table, report);
  checkWords(table, report);
  checkCycles(table, report);
  return problems.sort(byPlace(table.file));
}
