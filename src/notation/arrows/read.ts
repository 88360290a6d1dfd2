// Rules with arrows, as courses and people write them: `NP -> Det N 0.4`, `0.4 NP --> Kim`, `N → {cup | hat}`. A symbol is
// a word if it is quoted, or if no rule rewrites it.

import type { Alternative, Operator, Piece } from "../../rewrite/expression";
import { quote } from "../../support/errors";
import { lowerAlternatives } from "../formats/ebnf";
import { likelyStart } from "../likely-start";
import type { Draft, WeightReading } from "../source";
import { fault, type Source } from "../source";
import type { ArrowFile, Part } from "./lines";
import { alternativesOf, arrowFileOf, NLTK_HEADING, partsOf } from "./lines";
import { areNumbering, splitWeight, valueOfWeight, weightStyleOf } from "./weights";

const EMPTY_STRING = /^(ε|ϵ|λ|∅|epsilon)$/;
const CLITIC = /^'(s|ll|re|ve|d|m|t|em|n'?|til|tis|twas|cause|\d0s)$/i;
const START_LINE = /^(?:%\s*start\s+|start(?: symbol)?\s*[:=]\s*)?(\S+?)(?:\s*[;:]\s*1(?:\.0*)?)?$/i;

/** Turns the text of alternatives into the pieces that EBNF has too. */
class PieceReader {
  private readonly told = new Set<string>();

  constructor(
    private readonly file: ArrowFile,
    private readonly source: Source,
  ) {}

  piecesOf(text: string, line: number): Piece[] {
    const parts = partsOf(text, this.file);
    if (parts.length === 1 && EMPTY_STRING.test(text) && !this.file.categories.has(text)) {
      this.tell(line, "empty", `${quote(text)} is read as no word at all; quote it to make it a word`);
      return [];
    }
    const isList = parts.length > 1 && parts.every((part, at) => /[^,],$/.test(part.text) === at < parts.length - 1);
    if (!isList) return parts.flatMap((part) => this.piecesOfPart(part, parts.length === 1, line));
    const names = parts.map((part) => part.text.replace(/,$/, ""));
    if (names.every((name) => this.file.categories.has(name))) {
      this.tell(line, "row", "categories with commas between them are read as a row; part choices with |");
      return names.map((symbol) => ({ symbol }));
    }
    this.tell(line, "list", "commas are read as parting choices; put blanks around a comma that is a word");
    return this.grouped(text.replace(/,(?=\s)/g, " |"), "", line);
  }

  private piecesOfPart({ kind, text }: Part, isAlone: boolean, line: number): Piece[] {
    const { categories, hasQuotes, isPrinted } = this.file;
    if (kind === "bar") return [{ operator: "|" }];
    if (kind === "bare" && categories.has(text)) return [{ symbol: text }];
    const [, stem, repeat] = /^(.+?)([?*+]?)$/s.exec(text) as RegExpExecArray;
    const repeated: Piece[] = repeat ? [{ operator: repeat as Operator }] : [];
    const inner = stem.slice(1, -1);
    if (kind === "quoted") {
      const word = stem.replace(/^u/, "").slice(1, -1);
      return [{ symbol: { word: isPrinted ? word.replace(/\\(['"\\])/g, "$1") : word } }, ...repeated];
    }
    if (kind === "choice") return this.grouped(inner.includes("|") ? inner : inner.replaceAll(",", "|"), repeat, line);
    if (kind === "group" && isAlone && !repeat && !hasQuotes && categories.has(inner)) {
      this.tell(
        line,
        "brackets",
        `the brackets of ${quote(text)} are read as words; write ${inner}? if it is optional`,
      );
      return [{ symbol: { word: "(" } }, { symbol: inner }, { symbol: { word: ")" } }];
    }
    if (kind === "group") {
      const isOptional = !repeat && !inner.includes("|");
      if (isOptional)
        this.tell(line, "optional", `${quote(text)} is read as optional; put blanks around brackets that are words`);
      return this.grouped(inner, isOptional ? "?" : repeat, line);
    }
    if (/^\[.+\]$|^\{.+\}$/.test(text) && categories.has(inner)) {
      const isOptional = text.startsWith("[");
      this.tell(
        line,
        text[0],
        `${quote(text)} is read as ${isOptional ? "optional" : "any number of them"}; put blanks around brackets that are words`,
      );
      return [{ symbol: inner }, { operator: isOptional ? "?" : "*" }];
    }
    if (categories.has(stem)) return [{ symbol: stem }, ...repeated];
    return [{ symbol: isPrinted ? text : { word: this.bareWord(text, line) } }];
  }

  private grouped(inner: string, repeat: string, line: number): Piece[] {
    const pieces = partsOf(inner, this.file).flatMap((part) => this.piecesOfPart(part, false, line));
    return [{ operator: "(" }, ...pieces, { operator: ")" }, ...(repeat ? [{ operator: repeat as Operator }] : [])];
  }

  private bareWord(text: string, line: number): string {
    const { categories, hasQuotes } = this.file;
    if (/^['"][^'"]/.test(text) && (hasQuotes || !CLITIC.test(text)))
      fault(`the quote of ${quote(text)} is not closed`);
    if (/^[({][^)}]+$|^[^({]+[)}]$/.test(text) && /\p{L}/u.test(text))
      this.tell(line, "unmatched", `${quote(text)} is read as one word, bracket and all`);
    if (/^\[[\d.]|[\d.]\]$/.test(text))
      fault(`${quote(text)} looks like a weight, but does not end its alternative as one`);
    if (/^(-->|->|=>|→)$/.test(text))
      this.tell(line, "arrow", `the second arrow is read as a word; each rule needs a line of its own`);
    const capitals = text.match(/[A-Z]/g) ?? [];
    if (
      text.length > 1 &&
      capitals.length > 0 &&
      !/[a-z]{2}/.test(text) &&
      capitals.every((capital) => categories.has(capital))
    ) {
      this.tell(line, "blanks", `${quote(text)} is read as one word; part symbols with blanks`);
    }
    return text;
  }

  /** Each kind of doubt is told once. */
  private tell(line: number, kind: string, message: string): void {
    if (this.told.size < this.told.add(kind).size) this.source.note(line, message);
  }
}

/** The start symbol that a line names, if one does. A heading such as `Lexicon` is passed over. */
function namedStart({ rules, others, categories }: ArrowFile, source: Source): string | undefined {
  let start: string | undefined;
  for (const { text, line } of others) {
    source.attempt(line, () => {
      const name = NLTK_HEADING.exec(text)?.[1] ?? START_LINE.exec(text)?.[1];
      if (name === undefined) fault('expected a rule such as "S -> NP VP"');
      else if (name === text && !categories.has(name)) source.note(line, `${quote(text)} is skipped as a heading`);
      else if (start === undefined && (name !== text || line < rules[0]?.line)) start = name;
      else fault(`expected an arrow after ${quote(name)}`);
    });
  }
  return start;
}

export function readArrows(source: Source, _lexicon?: Source, reading?: WeightReading): Draft {
  const file = arrowFileOf(source);
  const texts = file.rules.map(({ rhs }) => alternativesOf(rhs, file));
  const isWeightFirst = file.rules.some(({ before }) => before !== "");
  const { style, doubt } = isWeightFirst ? {} : weightStyleOf(texts.flat());
  if (doubt) source.note(file.rules[0].line, doubt);
  const endsInMark = [";", "."].some(
    (mark) => file.rules.length > 1 && !file.categories.has(mark) && file.rules.every(({ rhs }) => rhs.endsWith(mark)),
  );
  const cut = file.rules.map(({ before }, rule) =>
    texts[rule].map((whole, at) => {
      const text = endsInMark && at === texts[rule].length - 1 ? whole.slice(0, -1).trim() : whole;
      // Unless they are the weights, numbers after "#" are comments.
      const [rest, after] = splitWeight(
        style === "hash" || style === "blank" ? text : text.replace(/(?<=\S)\s+#\s*\d+$/, ""),
        style,
      );
      return { rest, weight: before === "" ? after : before.replace(/^[[(]\s*|\s*[\]):;]$/g, "") };
    }),
  );
  const isNumbered = cut.length > 2 && areNumbering(cut.map((own) => own[own.length - 1].weight));
  if (isNumbered)
    source.note(
      file.rules[0].line,
      "the numbers 1, 2, 3 and so on are read as numbering the rules, and not as weights",
    );
  const reader = new PieceReader(file, source);
  const alternatives: Alternative[] = [];
  file.rules.forEach(({ lhs, before, line }, rule) => {
    source.attempt(line, () => {
      if (before !== "" && cut[rule].length > 1 && !isNumbered)
        fault("one weight stands before several alternatives; give each a line of its own");
      for (const { rest, weight } of cut[rule]) {
        if (style && weight === undefined && /\s\d*\.\d+$/.test(rest))
          fault("this weight is written in another way than the others");
        const value = weight === undefined || isNumbered ? undefined : valueOfWeight(weight, source);
        alternatives.push({ lhs, pieces: reader.piecesOf(rest, line), value, file: source.file, line });
      }
    });
  });
  // Only NLTK's own numbers are known to be probabilities.
  const isGuessed = !file.isPrinted && alternatives.some(({ value }) => value !== undefined);
  const start = namedStart(file, source);
  const draft = lowerAlternatives(alternatives, source, reading);
  return { ...draft, start: start ?? likelyStart(draft.rules, source), reading: isGuessed ? undefined : draft.reading };
}

/** Whether a file with arrows is more than NLTK's syntax, or our EBNF, can read as it is meant. */
export function needsArrows(source: Source): boolean {
  if (/\\[ \t]*$/m.test(source.text)) return false;
  const file = arrowFileOf(source);
  const { rules, others, categories } = file;
  if (file.isPrinted) return true;
  const unquoted = rules.map(({ rhs }) => rhs.replace(/'[^']*'|"[^"]*"/g, " '' "));
  if (unquoted.some((rhs) => /(^|[\s|(])\/[^\s/*].*\/[a-z]*($|[\s|)?*+])/.test(rhs))) return false;
  const isNltkName = (name: string): boolean => /^[\p{L}\p{N}_/][\p{L}\p{M}\p{N}_/^<>-]*$/u.test(name);
  if (
    rules.some(
      ({ lhs, arrow, before }) => before !== "" || !/^(->|→)$/.test(arrow) || (!isNltkName(lhs) && lhs !== "#"),
    )
  )
    return true;
  if (others.some(({ text }) => !text.startsWith("%") && START_LINE.test(text))) return true;
  if (unquoted.some((rhs) => /\{[^{}|,]*[|,][^{}]*\}/.test(rhs.replace(/#.*/, "")))) return true;
  const { style } = weightStyleOf(rules.slice(0, 1000).flatMap(({ rhs }) => alternativesOf(rhs, file)));
  if (style && style !== "square") return true;
  const isBareWord = (text: string): boolean => /^\p{Ll}+$/u.test(text.trim()) && !categories.has(text.trim());
  if (unquoted.some((rhs) => rhs.split("|").every(isBareWord))) return true;
  const [quoted, bare] = [new Set<string>(), new Set<string>()];
  for (const [at, rhs] of unquoted.entries()) {
    for (const word of rules[at].rhs.match(/'[^']*'|"[^"]*"/g) ?? []) quoted.add(word);
    const names = rhs
      .replace(/#.*|\[[^\]]*\]/g, "")
      .match(file.hasQuotes ? /(?<![\p{L}\p{N}_/^<>-])[\p{Ll}\p{Lo}][^\s|()?*+]*/gu : /[^\s|]+/g);
    for (const name of names ?? []) if (!categories.has(name)) bare.add(name);
  }
  return file.hasQuotes ? bare.size > Math.max(2, quoted.size) : bare.size > 0;
}
