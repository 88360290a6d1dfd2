import type { Conventions } from "../grammar/conventions";
import type { RuleList } from "../grammar/rule-list";
import type { Rules, WeightReading } from "../grammar/rules";
import { fault, LimitError, LineFault, type Problem, quote, refuse } from "../support/errors";

/** What a format's reader makes of a file: rules as they are written, before any check across lines. */
export interface Draft {
  readonly rules: RuleList;
  /** Left out where the first rule names the start symbol. A function is asked only if nothing else names it. */
  readonly start?: string | (() => string);
  /** Left out where only the numbers themselves can tell. */
  readonly reading?: WeightReading;
  /** Whether a name that no rule rewrites is a word. */
  readonly bareWords?: boolean;
  /** Whether a repeated rule is normal in this format, and needs no warning. */
  readonly repeats?: boolean;
  readonly conventions?: Partial<Conventions>;
  /** A rewriting that must follow once the start symbol is known. */
  finish?(rules: Rules, start: string): Rules;
}

/** What a reader is told beside its text. */
export interface ReaderSettings {
  readonly lexicon?: Source;
  /** How the caller or the header says that the numbers are meant. */
  readonly reading?: WeightReading;
  /** Whether the caller named the format. */
  readonly isNamed?: boolean;
  readonly ignoresFeatures?: boolean;
}

export type Reader = (source: Source, settings: ReaderSettings) => Draft;

/** After this many faulty lines, the file is not of the format that it is read as. */
const MOST_ERRORS = 100;
const MOST_LINES = 5_000_000;

/** One file's lines, and the problems found in them. A line is cut out only when it is read, as there may be millions. */
export class Source {
  /** With a line feed for every line break. */
  readonly text: string;
  /** The line that is being read. */
  private currentLine = 0;
  private doubtfulComma?: { readonly text: string; readonly line: number };
  private hasDecimalComma = false;

  constructor(
    text: string,
    readonly file: string | undefined,
    readonly errors: Problem[] = [],
  ) {
    this.text = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
    if (text.length >= MOST_LINES && this.someLine((last, line) => line > MOST_LINES + Number(last === ""))) {
      refuse(`a grammar may have at most ${MOST_LINES} lines`, { file });
    }
  }

  /** Of the file's name, in small letters. */
  get ending(): string | undefined {
    return /\.(\w+)(?:\.gz)?$/.exec(this.file ?? "")?.[1].toLowerCase();
  }

  /** Whether any line passes the test. They are tried in order, and numbered from 1. */
  someLine(passes: (text: string, line: number) => boolean): boolean {
    const { text } = this;
    for (let start = 0, line = 1; start <= text.length; line++) {
      const found = text.indexOf("\n", start);
      const end = found < 0 ? text.length : found;
      if (passes(text.slice(start, end), line)) return true;
      start = end + 1;
    }
    return false;
  }

  /** Calls `read` for each line that is not blank, and records the faults that it raises. */
  eachLine(read: (text: string, line: number) => void): void {
    this.someLine((text, line) => {
      this.currentLine = line;
      try {
        if (this.errors.length < MOST_ERRORS && text.trim() !== "") read(text, line);
      } catch (error) {
        this.record(error, line);
      }
      return this.errors.length >= MOST_ERRORS;
    });
  }

  attempt(line: number, read: () => void): void {
    if (this.errors.length >= MOST_ERRORS) return;
    this.currentLine = line;
    try {
      read();
    } catch (error) {
      this.record(error, line);
    }
  }

  /** Whether reading on is of no use. */
  get isHopeless(): boolean {
    return this.errors.length >= MOST_ERRORS;
  }

  /** Keeps a `LineFault`, which is on this line unless it knows better, and throws anything else again. */
  record(error: unknown, line: number): void {
    if (!(error instanceof LineFault || error instanceof LimitError)) throw error;
    this.errors.push({ file: this.file, line, ...(error as LineFault).place, message: error.message });
  }

  /** `where` says where the number was expected, for the message. */
  requireNumber(text: string | undefined, where: string): number {
    if (text?.includes(",")) {
      if (/^[1-9]\d{0,2},\d{3}$/.test(text)) this.doubtfulComma ??= { text, line: this.currentLine };
      else this.hasDecimalComma = true;
    }
    return requireNumber(text, where);
  }

  /** `1,200` is 1.2 where other numbers show that the comma is a decimal one. Otherwise a count could be either. */
  settleCommas(reading: WeightReading): void {
    if (!this.doubtfulComma || this.hasDecimalComma || reading !== "count") return;
    const { text, line } = this.doubtfulComma;
    const readings = `${Number(text.replace(",", "."))} or ${text.replace(",", "")}`;
    this.attempt(line, () => fault(`the count ${text} could be ${readings}; write it without the comma`));
  }
}

export function isComment(text: string): boolean {
  return text.trimStart().startsWith("#");
}

const NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?$/i;
const INFINITY = /^([-+]?)inf(?:inity)?$/i;

/** Reads a decimal number, with a point or a comma; undefined for anything else. */
export function numberOf(text: string): number | undefined {
  if (NUMBER.test(text)) return Number(text.includes(",") ? text.replace(",", ".") : text);
  const sign = INFINITY.exec(text)?.[1];
  return sign === undefined ? undefined : Number(`${sign}Infinity`);
}

function requireNumber(text: string | undefined, where: string): number {
  // The common case, without a regular expression. The other forms that `Number` takes, such as 0x10, are whole.
  const plain = Number(text);
  if (plain > 0 && (plain < 1 || String(plain) === text)) return plain;
  const value = numberOf(text ?? "") ?? fault(`expected a number ${where}, found ${text ? quote(text) : "nothing"}`);
  if (value === 0 && /^[^e]*[1-9]/i.test(text ?? "")) fault(`${text} is too small to hold; write the rules as costs`);
  return value;
}
