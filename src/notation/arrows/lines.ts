// Finds the rules among the lines of a file with arrows.
import { fieldsOf } from "../../support/strings";
import type { Source } from "../source";

export interface ArrowRule {
  readonly lhs: string;
  readonly arrow: string;
  /** What stands before the category, such as a weight. */
  readonly before: string;
  readonly rhs: string;
  readonly line: number;
}

/** An arrow with blanks around it goes first, as a label of NLTK's may hold one: `S|<-RRB->`. */
const SPACED_ARROW = /(?<=\s)(?:-+>|=+>|→|⟶)(?=\s|$)/;
const ANY_ARROW = /(?<=.)(?:-->|->|=>|→|⟶)/;

export function arrowRuleOf(whole: string, line: number): ArrowRule | undefined {
  const text = whole.trimStart();
  const found = SPACED_ARROW.exec(text) ?? ANY_ARROW.exec(text);
  if (!found) return undefined;
  const fields = fieldsOf(text.slice(0, found.index));
  const lhs = fields.pop() as string;
  return {
    lhs,
    arrow: found[0],
    before: fields.join(" "),
    rhs: text.slice(found.index + found[0].length).trim(),
    line,
  };
}

/** The first line of what NLTK prints for a grammar. */
export const NLTK_HEADING: RegExp = /^\s*Grammar with \d+ productions? \(start state = (.+)\)\s*$/;

export interface ArrowFile {
  readonly rules: readonly ArrowRule[];
  /** The lines that are neither rules nor comments. */
  readonly others: readonly { readonly text: string; readonly line: number }[];
  readonly categories: ReadonlySet<string>;
  readonly hasQuotes: boolean;
  /** Whether NLTK printed it, so that words are quoted as Python does. */
  readonly isPrinted: boolean;
}

const QUOTED_WORD = /(?:^|[\s|({])u?(?:'[^'\s|][^']*'|"[^"\s|][^"]*")(?=$|[\s|)}[?*+,;])/;

export function arrowFileOf(source: Source): ArrowFile {
  const rules: ArrowRule[] = [];
  const others: { text: string; line: number }[] = [];
  source.someLine((whole, line) => {
    // Slides and typeset books have their own bars and quotes.
    const text = whole
      .trim()
      .replaceAll("∣", "|")
      .replace(/(?<=^|\s)[‘“]([^\s‘’“”]+)[’”](?=\s|$)/g, '"$1"');
    const last = rules.at(-1);
    if (last?.rhs.endsWith(" |") && /^\s+\S/.test(whole) && !arrowRuleOf(text, line)) {
      rules[rules.length - 1] = { ...last, rhs: `${last.rhs} ${text}` };
      return false;
    }
    const rule =
      text.startsWith("|") && last ? { ...last, before: "", rhs: text.slice(1).trim(), line } : arrowRuleOf(text, line);
    // A treebank has the tag #.
    const isTagRule = rule?.before === "" && /^[#;%]$/.test(rule.lhs);
    if (text === "" || (/^(#|\/\/|;|%(?!\s*start\b))/.test(text) && !isTagRule)) return false;
    if (rule) rules.push(rule);
    else others.push({ text, line });
    return false;
  });
  return {
    rules,
    others,
    categories: new Set(rules.map(({ lhs }) => lhs)),
    hasQuotes: rules.some(({ rhs }) => QUOTED_WORD.test(rhs)),
    isPrinted: others.some(({ text }) => NLTK_HEADING.test(text)),
  };
}
