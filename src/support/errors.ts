/** Something wrong or doubtful in a text, and where it is. Lines and columns count from 1. */
export interface Problem {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Writes a problem as `FILE:LINE: message`. */
export function formatProblem({ file, line, column, message }: Problem): string {
  const place = [file ?? (line === undefined ? undefined : "line"), line, column].filter((part) => part !== undefined);
  return place.length > 0 ? `${place.join(":").replace(/^line:/, "line ")}: ${message}` : message;
}

/** Orders problems by line, those of the file `first` before any other's. */
export function byPlace(first: string | undefined): (a: Problem, b: Problem) => number {
  return (a, b) => Number(a.file !== first) - Number(b.file !== first) || (a.line ?? 0) - (b.line ?? 0);
}

const PROBLEMS_SHOWN = 10;

/** A grammar, tree, pattern or option that cannot be used. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** Every fault that was found. The message shows the first ten. */
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    const lines = problems.slice(0, PROBLEMS_SHOWN).map(formatProblem);
    if (problems.length > PROBLEMS_SHOWN) lines.push(`... and ${problems.length - PROBLEMS_SHOWN} more`);
    super(lines.join("\n"));
    this.problems = problems;
  }
}

/** A sentence that needs more than the parser may spend. The parser stays usable. */
export class LimitError extends Error {
  override readonly name = "LimitError";

  constructor(
    message: string,
    /** The option that raises the limit. */
    readonly option: "maxMemory" | "maxWork",
    /** The word at which the parser gave up, counted from 0. */
    readonly position: number,
  ) {
    super(message);
  }
}

export function refuse(message: string, place: Omit<Problem, "message"> = {}): never {
  throw new InputError([{ file: place.file, line: place.line, column: place.column, message }]);
}

/** A character as JSON can spell any: `\u200b`. */
export function jsonEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Quotes a user's text for a message: on one line, with nothing invisible, and short. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  return quoted.replace(/[\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, jsonEscape);
}

/** Names an option in a message, as the library spells it: `maxMemory`, or `weights: "count"`. */
export function option(name: string, value?: string): string {
  return value === undefined ? `\`${name}\`` : `\`${name}: "${value}"\``;
}

/** A fault of one sentence's steering. The grammar is sound, so a run can go on to the next. */
export class SteeringError extends InputError {
  constructor(message: string) {
    super([{ message }]);
  }
}

/** A fault in one line of a grammar. Whoever reads the lines records it, and goes on with the next. */
export class LineFault extends Error {
  constructor(
    message: string,
    readonly place: Pick<Problem, "line" | "column"> = {},
  ) {
    super(message);
  }
}

export function fault(message: string, place?: LineFault["place"]): never {
  throw new LineFault(message, place);
}
