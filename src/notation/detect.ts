// How a file's format is told: by its ending, and by what most of its lines look like.

import { fieldsOf } from "../support/decode";
import type { ArrowRule } from "./arrows/lines";
import { arrowFileOf, arrowRuleOf } from "./arrows/lines";
import { needsArrows } from "./arrows/read";
import { weightStyleOf } from "./arrows/weights";
import { refuseForeign } from "./foreign";
import type { GrammarFormat } from "./format-table";
import { BERKELEY_LINE } from "./formats/berkeley";
import { LEXICON_DIVIDER } from "./formats/bubs";
import { COLUMBIA_LINE } from "./formats/columbia";
import { beginsWithNumber } from "./formats/gr";
import { isComment, numberOf, Source } from "./source";
import { readRuleText } from "./syntax";

const LINES_SAMPLED = 200;

/** The format that one line speaks for, if any. `nltk` stands for every kind of arrow but Johnson's. */
function voteOf(text: string): GrammarFormat | undefined {
  const fields = fieldsOf(text);
  if (fields[1] === "->" && /%%\s*[-+.\d][^\s'"[\]]*\s*$/.test(text)) return "cs224n";
  if (text.includes("->[") && /\]\s*:/.test(text)) return "earleyx";
  if (COLUMBIA_LINE.test(text)) return "columbia";
  const rule = arrowRuleOf(text, 0);
  const isWeighted = beginsWithNumber(fields[0]);
  // In a rule of a .gr file, a tab parts the category from its first child, which may be any word.
  const isGr =
    isWeighted &&
    (/^\S+\t\S+\t(?!(-->|->|=>|→)\t)/.test(text) ||
      (rule?.before !== "" && !fields.includes(rule?.arrow ?? "") && !/^\S+\s+[\w$]+[-=]+>\w/.test(text)));
  if (
    rule &&
    !isGr &&
    !(isWeighted && rule.rhs === "" && rule.arrow !== "-->") &&
    fieldsOf(rule.before).every((field) => numberOf(field.replace(/^[[(]|[\]):;]$/g, "") || "0") !== undefined)
  ) {
    return rule.arrow === "-->" ? "johnson" : "nltk";
  }
  if (/^\s*%\s*start\s/.test(text)) return "nltk";
  return isWeighted ? "gr" : undefined;
}

function usesOperators(text: string): boolean {
  const bare = text.replace(/'[^']*'|"[^"]*"|#.*/g, " ");
  return /[()?*+]/.test(bare.replace(/\[[^\]/]*\]/g, " ")) || /[\s>|]\/\S.*\//.test(bare);
}

/** Johnson's own files have no bars, quotes or braces as marks, and no weights after their rules. */
function isJohnsons(source: Source): boolean {
  const { rules, others, hasQuotes } = arrowFileOf(source);
  if (others.length > 0 || rules.some(({ arrow, before }) => arrow !== "-->" || /[[(:;]/.test(before))) return false;
  if (rules.some(({ before }) => before !== "")) return true;
  const isPlain = ({ rhs }: ArrowRule): boolean => !/\S\s*\|\s*\S|\(\w+\)/.test(rhs);
  return (
    !hasQuotes &&
    rules.every(isPlain) &&
    !/\S-->|-->\S/.test(source.text) &&
    !weightStyleOf(rules.map(({ rhs }) => rhs)).style
  );
}

/** Our own EBNF may have "::=" as its arrow, and a file that it reads keeps that meaning. */
function publishedFormat(source: Source, ending: string | undefined): GrammarFormat | undefined {
  if (ending === "abnf" || ending === "gbnf") return ending;
  if (ending !== undefined && !/^(ebnf|bnf|txt)$/.test(ending)) return undefined;
  const start = source.text.slice(0, 100_000);
  const bare = start.replace(
    /"[^"\n]*"|'[^'\n]*'|\(\*[\s\S]*?\*\)|\/\*[\s\S]*?\*\/|^[ \t]*(?:;|#(?!x)|\/\/).*/gm,
    (text) => (/^["']/.test(text) ? "''" : ""),
  );
  const [, arrow] = /^\s*(?:\[\d+\w?\]\s*)?\p{L}[\p{L}\p{N}_. -]*\s*(::=|=(?![=>]))/u.exec(bare) ?? [];
  if (arrow === "=") {
    if (/%[xdb][\dA-F]|=\/|\s\d*\*\d*[\w("]/.test(bare) && !/;\s*$/.test(bare)) return "abnf";
    return bare.includes("''") && (ending === "ebnf" || /[;.]\s*$/.test(bare)) ? "iso" : undefined;
  }
  if (arrow === undefined) return undefined;
  const trial = new Source(source.text, source.file, [], []);
  readRuleText(trial, true);
  if (trial.errors.length === 0 && !/#x[\da-f]/i.test(bare)) return "ebnf";
  if (/^[ \t]*%|->/m.test(bare)) return undefined;
  return /^root\s*::=/m.test(bare) && ending !== "ebnf" ? "gbnf" : "w3c";
}

/** Undefined if nothing in the file looks like a rule. */
export function detectFormat(source: Source, hasLexicon: boolean): GrammarFormat | undefined {
  const ending = /\.(\w+)(?:\.gz)?$/.exec(source.file ?? "")?.[1].toLowerCase();
  const lines = source.text.split("\n", 50 * LINES_SAMPLED).filter((text) => text.trim() !== "");
  const sample = lines.filter((text) => !isComment(text));
  if (
    /^#\s*earley-fsa\s+grammar\s/.test(lines[0]) &&
    ending !== "ebnf" &&
    /^%start /.test(sample[0]) &&
    !sample.some(usesOperators)
  )
    return "nltk";
  if (ending === "gra") return ending;
  const published = hasLexicon ? undefined : publishedFormat(source, ending);
  if (published) return published;
  if (
    ending !== "gr" &&
    sample.some((text) => /^\s*%(ignore|reserved|split|left|right|nonassoc)\s/.test(text)) &&
    sample.some((text) => /^\s*\S+\s*(->|→|::=)/.test(text))
  )
    return "ebnf";
  const first = lines.slice(0, LINES_SAMPLED);
  if (
    (hasLexicon || ending === "grammar") &&
    2 * first.filter((text) => BERKELEY_LINE.test(text)).length > first.length
  )
    return "berkeley";
  if (!hasLexicon) refuseForeign(source, first, ending);
  if (ending === "ebnf") return ending;
  const votes = sample.slice(0, LINES_SAMPLED).map(voteOf);
  const support = (format: GrammarFormat | undefined): number => votes.filter((vote) => vote === format).length;
  const ranked = [...new Set(votes)].filter(Boolean).sort((a, b) => support(b) - support(a));
  // The ending counts for more than words that look like arrows, unless no rule at all fits it.
  const leader = ending === "gr" && support("gr") > 0 ? "gr" : ranked[0];
  if (
    leader !== "gr" &&
    (/(^|\s)format=\w/.test(sample[0] ?? "") || source.someLine((text) => LEXICON_DIVIDER.test(text)))
  )
    return "bubs";
  if (leader === "johnson") return isJohnsons(source) ? leader : "arrows";
  if (leader === "nltk") {
    if (hasLexicon) return "cs224n";
    if (needsArrows(source)) return "arrows";
    return source.someLine(usesOperators) ? "ebnf" : "nltk";
  }
  if (leader !== undefined && leader !== "gr") return leader;
  if (hasLexicon) return "bitpar";
  if (leader === undefined) {
    if (ending === "cfg" || ending === "pcfg") return "nltk";
    return ending === "gr" || sample.some((text) => fieldsOf(text)[0] === "ROOT") ? "gr" : undefined;
  }
  return ending !== "gr" && sample.some((text) => /\S\[[^\]]*=[^\]]*\s/.test(text)) ? "gra" : "gr";
}
