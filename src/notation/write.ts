import { allOf, finishing } from "../algebra/productions";
import { categoryTotals } from "../grammar/expected-counts";
import { type Grammar, tableOf } from "../grammar/grammar";
import type { NumberedRule, RuleTable } from "../grammar/rules";
import { placeOfRule, ruleAt } from "../grammar/rules";
import { option, type Problem, quote, refuse } from "../support/errors";
import { CALLBACK, checkOptions, oneOf } from "../support/options";
import { plural } from "../support/strings";
import { writeHeader } from "./header";

/** How to write a grammar. */
export interface WriteGrammarOptions {
  /** `gr` by default. */
  readonly format?: "gr" | "nltk";
  /** Is told of each symbol that the format cannot spell, of rules that are left out, and of sums that NLTK refuses. */
  readonly onNote?: (note: Problem) => void;
}

/** What a format can spell. Each function returns the nearest name that it can, which may be the name itself. */
interface Spelling {
  category(name: string): string;
  word(name: string): string;
  /** Whether a word and a category must be spelled differently. */
  readonly sharesNames: boolean;
}

const withoutBlanks = (name: string): string => name.replace(/\s/g, "_") || "_";

const SPELLINGS: Readonly<Record<"gr" | "nltk", Spelling>> = {
  gr: { category: withoutBlanks, word: withoutBlanks, sharesNames: true },
  nltk: {
    category: (name) =>
      name
        .replace(/[^\p{L}\p{N}_/^<>-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}_`)
        .replace(/^(?![\p{L}\p{N}_])/u, "_"),
    word: (name) => (name.includes('"') ? name.replaceAll("'", "_") : name).replace(/[\r\n]/g, "_"),
    sharesNames: false,
  },
};

/** A distinct spelling for every symbol. Words choose first, since other programs match them against sentences. */
function spell({ names, categoryCount }: RuleTable, spelling: Spelling): string[] {
  const takenByWords = new Set<string>();
  const takenByCategories = spelling.sharesNames ? takenByWords : new Set<string>();
  const nearest = names.map((name, symbol) => (symbol < categoryCount ? spelling.category(name) : spelling.word(name)));
  const rank = (symbol: number): number =>
    Number(symbol < categoryCount) + 2 * Number(nearest[symbol] !== names[symbol]);
  const spelled = nearest.slice();
  const clashing = [...names.keys()]
    .sort((a, b) => rank(a) - rank(b))
    .filter((symbol) => {
      const taken = symbol < categoryCount ? takenByCategories : takenByWords;
      const isTaken = taken.has(nearest[symbol]);
      taken.add(nearest[symbol]);
      return isTaken;
    });
  for (const symbol of clashing) {
    const taken = symbol < categoryCount ? takenByCategories : takenByWords;
    while (taken.has(spelled[symbol])) spelled[symbol] += "^T";
    taken.add(spelled[symbol]);
  }
  return spelled;
}

/** NLTK reads no exponent. */
function plainDecimal(value: number): string {
  const [digits, exponent] = String(value).split("e");
  if (exponent === undefined) return digits;
  return value < 1 ? `0.${"0".repeat(-Number(exponent) - 1)}${digits.replace(".", "")}` : BigInt(value).toString();
}

/** A `.gr` file would take a category without rules for a word, so the rules that can never finish have to go. */
function rulesForGr(table: RuleTable, onNote: WriteGrammarOptions["onNote"]): Int32Array {
  const rewritten = new Set(table.lhs);
  if (table.children.every((symbol) => symbol >= table.categoryCount || rewritten.has(symbol))) return allOf(table);
  const rules = finishing(table, allOf(table));
  onNote?.({
    file: table.file,
    message: `left out ${plural(table.lhs.length - rules.length, "rule")} that no tree can use`,
  });
  return rules;
}

function noteSums(table: RuleTable, onNote: WriteGrammarOptions["onNote"]): void {
  const wrong = [...categoryTotals(table).entries()].filter(([, total]) => total > 0 && !(Math.abs(total - 1) < 0.01));
  if (wrong.length === 0) return;
  const [[category, total]] = wrong;
  const others = wrong.length > 1 ? `, and so it is with ${wrong.length - 1} more` : "";
  const sum = `the probabilities of ${quote(table.names[category])} add up to ${Number(total.toPrecision(4))}, not 1${others}`;
  onNote?.({ file: table.file, message: `NLTK will refuse this grammar: ${sum}; ${option("normalize")} mends that` });
}

/**
 * Writes a grammar with all the digits of its probabilities. A name that the format cannot hold is changed, and the
 * file's header records the real one, so `readGrammar` gives the same grammar back.
 */
export function writeGrammar(grammar: Grammar, options: WriteGrammarOptions = {}): string {
  checkOptions(options, { format: oneOf(Object.keys(SPELLINGS)), onNote: CALLBACK });
  const { format = "gr", onNote } = options;
  const table = tableOf(grammar);
  const { names, categoryCount, conventions, file, probability } = table;
  if (conventions.features) onNote?.({ file, message: "only the bare rules are written, without their features" });
  const rules = format === "gr" ? rulesForGr(table, onNote) : allOf(table);
  if (!rules.some((rule) => table.lhs[rule] === table.start))
    refuse("the grammar has no sentence, so there is nothing to write", table);
  const tiny = rules.find((rule) => probability[rule] < 1e-300);
  const asCosts = tiny !== undefined;
  if (asCosts && format === "nltk")
    refuse("this rule's probability is too small for the nltk format", placeOfRule(table, tiny));

  const spelled = spell(table, SPELLINGS[format]);
  const [categories, words] = [new Map<string, string>(), new Map<string, string>()];
  spelled.forEach((spelling, symbol) => {
    if (spelling === names[symbol]) return;
    const [kind, renamed] = symbol < categoryCount ? ["category", categories] : ["word", words];
    renamed.set(spelling, names[symbol]);
    onNote?.({ file, message: `the ${kind} ${quote(names[symbol])} is written as ${quote(spelling)}` });
  });
  if (conventions.patterns.length > 0) {
    onNote?.({ file, message: "other programs will read the regular expressions as plain words" });
  }
  if (Object.values(table.places.alternativeNames ?? {}).some(({ name, fields }) => name || fields))
    onNote?.({ file, message: "the names of alternatives and children are left out" });
  if (format === "nltk") noteSums(table, onNote);
  const start = format === "gr" && spelled[table.start] !== "ROOT" ? names[table.start] : undefined;
  const header = writeHeader({ reading: asCosts ? "cost" : "probability", start, conventions, categories, words });

  const quoted = (symbol: number): string => {
    const mark = symbol < categoryCount ? "" : spelled[symbol].includes("'") ? '"' : "'";
    return mark + spelled[symbol] + mark;
  };
  const grLine = ({ id, lhs, rhs, weight }: NumberedRule): string =>
    `${asCosts ? weight : probability[id]}\t${spelled[lhs]}\t${rhs.map((symbol) => spelled[symbol]).join(" ")}\n`;
  const nltkLine = ({ id, lhs, rhs }: NumberedRule): string =>
    `${[spelled[lhs], "->", ...rhs.map(quoted)].join(" ")} [${plainDecimal(probability[id])}]\n`;
  const lineOf = format === "gr" ? grLine : nltkLine;
  const lines = Array.from(rules, (rule) => lineOf(ruleAt(table, rule))).join("");
  return format === "gr" ? header + lines : `${header}%start ${spelled[table.start]}\n${lines}`;
}
