// What a file's format is told by: its ending, and the shape that most of its first lines have.

import { fieldsOf } from "../support/strings";
import { arrowRuleOf } from "./arrows/lines";
import { COLUMBIA_LINE } from "./formats/columbia";
import { beginsWithNumber } from "./formats/gr";
import { withoutIsoComments } from "./formats/published";
import { isComment, numberOf, type Source } from "./source";

/** `arrow` is any kind of arrow, and `number` a number at the start of a line that has none. */
export type LineShape = "columbia" | "earleyx" | "arrow" | "::=" | "=" | "number";

const LINES_SAMPLED = 200;

export interface Sample {
  readonly source: Source;
  readonly ending?: string;
  readonly hasLexicon: boolean;
  /** The first lines that are not blank, and those of them that are no comment. */
  readonly lines: readonly string[];
  readonly rules: readonly string[];
  /** The start of the text without comments, and with `''` for each quoted word. */
  readonly bare: string;
  readonly shape?: LineShape;
}

function isArrowRule(text: string): boolean {
  const rule = arrowRuleOf(text, 0);
  if (!rule) return /^\s*%\s*start\s/.test(text);
  const isNumber = (field: string): boolean => numberOf(field.replace(/^[[(]|[\]):;]$/g, "") || "0") !== undefined;
  if (!beginsWithNumber(fieldsOf(text)[0])) return fieldsOf(rule.before).every(isNumber);
  // After a number, an arrow may be a word or a part of one, as in a .gr file.
  const standsAlone = fieldsOf(text).includes(rule.arrow) || /^\S+\s+[\w$]+[-=]+>\w/.test(text) || rule.before === "";
  return standsAlone && (rule.rhs !== "" || rule.arrow === "-->") && fieldsOf(rule.before).every(isNumber);
}

function shapeOfLine(text: string): LineShape | undefined {
  if (COLUMBIA_LINE.test(text)) return "columbia";
  if (text.includes("->[") && /\]\s*:/.test(text)) return "earleyx";
  if (isArrowRule(text)) return "arrow";
  return beginsWithNumber(fieldsOf(text)[0]) ? "number" : undefined;
}

function shapeOf(rules: readonly string[], bare: string, ending: string | undefined): LineShape | undefined {
  // These notations have comments and rules of several lines, so their first rule says more than their lines do.
  const [, sign] =
    /^\s*(?:%.*\s*)*(?:\[\d+\w?\]\s*)?[A-Za-z_\xc0-\uffff][\w\xc0-\u2000. -]*\s*(::=|=(?![=>]))/.exec(bare) ?? [];
  if (sign && ending !== "gr" && !/^\s*\w+=\S+(\s+\w+=\S+)*\s*$/.test(rules[0] ?? "")) return sign as LineShape;
  const shapes = rules.map(shapeOfLine).filter((shape) => shape !== undefined);
  // The ending counts for more than words that look like arrows, unless no rule at all fits it.
  if (ending === "gr" && shapes.includes("number")) return "number";
  const support = (shape: LineShape): number => shapes.filter((own) => own === shape).length;
  return [...new Set(shapes)].sort((a, b) => support(b) - support(a))[0];
}

export function sampleOf(source: Source, hasLexicon: boolean): Sample {
  const { text, ending } = source;
  const all = text.split("\n", 50 * LINES_SAMPLED).filter((line) => line.trim() !== "");
  const rules = all.filter((line) => !isComment(line)).slice(0, LINES_SAMPLED);
  const head = text.slice(0, 30_000);
  const bare = (/^\s*\(\*/.test(head) ? withoutIsoComments(head).text : head).replace(
    /"[^"\n]*"|'[^'\n]*'|\(\*[\s\S]*?\*\)|\/\*[\s\S]*?\*\/|^[ \t]*(?:;|#(?!x)|\/\/).*/gm,
    (part) => (/^["']/.test(part) ? "''" : ""),
  );
  const lines = all.slice(0, LINES_SAMPLED);
  return { source, ending, hasLexicon, lines, rules, bare, shape: shapeOf(rules, bare, ending) };
}
