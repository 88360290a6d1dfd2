// Finds the rules among the lines of a file with arrows, and cuts their right-hand sides into parts.
import { fieldsOf } from "../../support/decode";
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

/** `choice` is a list in braces, and `group` what stands close inside round brackets. */
export interface Part {
  readonly kind: "bare" | "quoted" | "bar" | "choice" | "group";
  readonly text: string;
  readonly index: number;
}

const FIELD = /\S+/y;
const PARTS: readonly (readonly [Part["kind"], RegExp])[] = [
  ["bar", /\|/y],
  ["choice", /\{[^{}]*\|[^{}]*\}[?*+]?|\{[^\s{}][^{}]*,[^{}]*[^\s{}]\}[?*+]?/y],
  ["group", /\([^\s()](?:[^()]*[^\s()])?\)[?*+]?(?=$|[\s|({[;:])/y],
  ["bare", /[^\s|]+/y],
];
const QUOTED = /u?(?:'[^']+'|"[^"]+")[?*+]?(?=$|[\s|[(;:,#])/y;
const QUOTED_BY_PYTHON = /u?(?:'(?:[^'\\]|\\.)+'|"(?:[^"\\]|\\.)+")(?=$|\s)/y;

/** A category's name stays whole whatever it holds, so `S|<VP-.>` and `''` are one part each. */
export function partsOf(text: string, { categories, hasQuotes, isPrinted }: ArrowFile): Part[] {
  const quotes = hasQuotes ? [["quoted", isPrinted ? QUOTED_BY_PYTHON : QUOTED] as const] : [];
  const parts: Part[] = [];
  for (let index = 0; index < text.length; ) {
    const take = (pattern: RegExp): string | undefined => {
      pattern.lastIndex = index;
      return pattern.exec(text)?.[0];
    };
    if (/\s/.test(text[index])) {
      index++;
      continue;
    }
    // Only what follows a blank is looked up, so that a long row of bars is not read again for each.
    const field = index === 0 || /\s/.test(text[index - 1]) ? (take(FIELD) as string) : "";
    const [kind, pattern] = categories.has(field)
      ? (["bare", FIELD] as const)
      : ([...quotes, ...PARTS].find(([, own]) => take(own)) ?? PARTS[3]);
    parts.push({ kind, text: take(pattern) as string, index });
    index += parts[parts.length - 1].text.length;
  }
  return parts;
}

/** The texts between a rule's outermost bars, without a comment after them. */
export function alternativesOf(rhs: string, file: ArrowFile): string[] {
  if (!/[|#/%]/.test(rhs)) return [rhs];
  const texts: string[] = [];
  let [start, end] = [0, rhs.length];
  for (const { kind, text, index } of partsOf(rhs, file)) {
    const opensComment =
      kind === "bare" &&
      (/^(#|\/\/|\/\*$)/.test(text) || /^% +\p{Ll}+ /u.test(rhs.slice(index, index + 40))) &&
      !file.categories.has(text) &&
      index > start + 1;
    if (opensComment && !/^#\s*[-+\d.,e]+\s*(\||$)/i.test(rhs.slice(index, index + 40))) {
      end = index;
      break;
    }
    if (kind !== "bar") continue;
    texts.push(rhs.slice(start, index).trim());
    start = index + 1;
  }
  return [...texts, rhs.slice(start, end).trim()];
}
