import type { Analysis } from "../index";
import { type Failure, type Grammar, InputError, LimitError, type Problem, type Token, type Tree } from "../index";
import type { Line } from "../node/index";
import { badBytesMessage, hasBadBytes } from "../support/bad-bytes";
import { SteeringError } from "../support/errors";
import { cutAtPause, LONGEST_LINE } from "../support/lines";
import { fieldsOf, LINE_BREAK } from "../support/strings";
import { writtenIdOf } from "./json-input";
import type { SentenceFlags } from "./options";
import { jsonLine, withFlags } from "./output";

/** A line that is not blank, or a sentence of running text. */
export interface SentenceLine extends Line {
  /** Counts the sentences from 1. */
  readonly id: number;
  /** A letter for each time that it was cut in two. */
  readonly part?: string;
  /** In running text: where the sentence begins in the whole input. */
  readonly offset?: number;
}

/** With an `offset`, the place is shown with a caret. Its `line` counts from the sentence's first. */
export interface Note extends Pick<Problem, "message" | "line" | "column"> {
  readonly offset?: number;
}

export interface Outcome {
  /** For standard error. */
  readonly note?: Note;
  /** What recovery mended. */
  readonly errors?: readonly Note[];
  /** Whether the run is to end with status 1. */
  readonly isRefused?: boolean;
}

export interface Answer extends Outcome {
  /** Whole lines. Where it is made piece by piece, the task must run on the main thread. */
  readonly output: string | Iterable<string>;
  /** For output that is made piece by piece, and so is known only afterwards. */
  outcome?(): Outcome;
}

/** Why a sentence was given up: it is past a limit, or its line of JSON is faulty. */
export interface Refusal {
  readonly kind: "limit" | "input";
  readonly position: number;
  readonly expected: readonly never[];
  readonly message: string;
}

export function refusalOf({ message, position }: Pick<LimitError, "message" | "position">): Refusal {
  return { kind: "limit", position, expected: [], message: withFlags(message) };
}

export interface Task<Flags extends SentenceFlags = SentenceFlags> {
  readonly name: string;
  /** What to compile before threads are started. */
  readonly purpose: "search" | "sums";
  /** Printed once, before the first answer. */
  header?(flags: Flags): string;
  /** Whether answers may be too large to hold. */
  streams?(flags: Flags): boolean;
  /** Throws if the grammar does not suit the task. */
  start(grammar: Grammar, flags: Flags): (line: SentenceLine) => Answer;
  /** What stands in for the answer to a sentence that was given up. */
  refusal(line: SentenceLine, words: readonly string[], failure: Refusal, flags: Flags): string;
}

export function wordsOf(tokens: readonly Token[]): string[] {
  return tokens.map(({ word }) => word);
}

/** The first fields of an answer in JSON. */
export function headOf({ number, offset: first, text }: SentenceLine, tokens: readonly Token[]): object {
  const head = { line: number, words: wordsOf(tokens) };
  if (first === undefined) return head;
  return {
    ...head,
    text: text.slice(tokens[0]?.offset, tokens.at(-1)?.endOffset),
    tokens: tokens.map(({ word, offset = 0, endOffset = 0 }) => ({
      word,
      offset: first + offset,
      endOffset: first + endOffset,
    })),
  };
}

/**
 * The usual stand-in: a comment and `NONE`, or an object with `failure` and the task's empty `fields`. `isList` says
 * whether an empty line ends each answer.
 */
export function plainRefusal<Flags extends SentenceFlags>(
  fields: object,
  isList: (flags: Flags) => boolean = () => false,
): Task<Flags>["refusal"] {
  return (line, words, failure, flags) =>
    flags.json
      ? jsonLine({ line: line.number, words, ...fields, failure })
      : `# ${failure.message}\nNONE\n${isList(flags) ? "\n" : ""}`;
}

export function noteOf({ message, offset, line, column }: Failure<"constraints">): Note {
  return { message: `no parse: ${message}`, offset, line, column };
}

/** Why a sentence that another question found impossible has no parse. */
export function failureOf(analysis: Analysis): Pick<Answer, "note"> & { failure?: Failure<"constraints"> } {
  const { failure } = analysis.parse();
  return { failure, note: failure && noteOf(failure) };
}

/** A labelled span, with enough of its words to recognise it. */
export function describeSpan({ label, start, end }: Omit<Tree, "children">, words: readonly string[]): string {
  const shown =
    end - start > 8 ? [...words.slice(start, start + 4), "...", ...words.slice(end - 3, end)] : words.slice(start, end);
  return `${label}\t${start}\t${end}\t${shown.join(" ")}`;
}

/** For a line of short words, as a list and as the rows of an answer. */
const BYTES_PER_CHARACTER = 100;

/** Whatever one sentence throws is its own failure. Only a fault of the grammar ends the run. */
export function refusalFor(error: unknown): Refusal {
  if (error instanceof SteeringError) return { ...refusalOf({ message: error.message, position: 0 }), kind: "input" };
  if (error instanceof InputError) throw error;
  if (error instanceof LimitError) return refusalOf(error);
  const { message } = error as Error;
  const isTooLong = error instanceof RangeError && /string length/.test(message);
  return refusalOf({
    position: 0,
    message: isTooLong
      ? "the answer is longer than the limit of 512 MB; ask for less"
      : `the sentence was given up: ${message}`,
  });
}

export function refuseLine(task: Task, line: SentenceLine, flags: SentenceFlags, reason: string | Refusal): Answer {
  const refusal = typeof reason === "string" ? refusalOf({ message: reason, position: 0 }) : reason;
  // The list would cost what the limit has just refused.
  const isListed =
    line.text.length * BYTES_PER_CHARACTER <= (flags.maxMemory ?? Infinity) * 2 ** 20 || line.text.length < 2 ** 20;
  const words = isListed && flags.input !== "json" ? fieldsOf(line.text.toWellFormed()) : [];
  const output = task.refusal(line, words, refusal, flags);
  return { output, note: { message: refusal.message }, isRefused: true };
}

/** Why a line cannot be read at all, if so. */
export function faultOfLine({ text, isTooLong }: Line): Refusal | undefined {
  if (isTooLong)
    return refusalOf({
      message: `the line is longer than the limit of ${LONGEST_LINE / 2 ** 20} MB; split it`,
      position: 0,
    });
  return hasBadBytes(text) ? { ...refusalOf({ message: badBytesMessage(), position: 0 }), kind: "input" } : undefined;
}

/** Gives the line's own `id` back, as the second field of its answer. */
export function withId(answer: Answer, line: Line, { input, json }: SentenceFlags): Answer {
  const id = input === "json" && json ? writtenIdOf(line) : undefined;
  if (id === undefined) return answer;
  const named = (text: string): string => text.replace(/^\{"line":\d+/, (head) => `${head},"id":${id}`);
  const { output } = answer;
  function* pieces(): Generator<string> {
    for (const piece of output) yield named(piece);
  }
  return { ...answer, output: typeof output === "string" ? named(output) : pieces() };
}

/** Starts a task such that a sentence past a limit gets an answer like any other. */
export function startTask(task: Task, grammar: Grammar, flags: SentenceFlags): (line: SentenceLine) => Answer {
  let answer = task.start(grammar, flags);
  const attempt = (line: SentenceLine): Answer => {
    const lineFault = faultOfLine(line);
    if (lineFault) return refuseLine(task, line, flags, lineFault);
    try {
      return answer(line);
    } catch (error) {
      const refusal = refusalFor(error);
      // Nothing is known of the state that another kind of error leaves behind.
      if (!(error instanceof LimitError || error instanceof SteeringError)) answer = task.start(grammar, flags);
      const halves = error instanceof LimitError ? halvesOf(line) : undefined;
      return halves ? joinedAnswer(halves.map(attempt)) : refuseLine(task, line, flags, refusal);
    }
  };
  return (line) => withId(attempt(line), line, flags);
}

/** A sentence of running text is of bounded length, and its ends are our own guess, so it may be cut again. */
function halvesOf(line: SentenceLine): SentenceLine[] | undefined {
  const { text, offset, number, part = "" } = line;
  if (offset === undefined) return undefined;
  const cut = cutAtPause(text);
  if (!cut) return undefined;
  const { first, second, pause } = cut;
  const later = number + text.slice(0, pause).split(LINE_BREAK).length - 1;
  return [
    { ...line, text: first, part: `${part}a` },
    { ...line, text: second, part: `${part}b`, offset: offset + pause, number: later },
  ];
}

function joinedAnswer(parts: readonly Answer[]): Answer {
  const outputs = parts.map(({ output }) => output);
  const refused = parts.find(({ isRefused }) => isRefused);
  function* pieces(): Generator<string> {
    for (const output of outputs) yield* typeof output === "string" ? [output] : output;
  }
  return {
    output: outputs.every((output) => typeof output === "string") ? outputs.join("") : pieces(),
    note: refused?.note ?? {
      message: "note: the sentence is past a limit, so it is cut at pauses and answered in parts",
    },
    isRefused: refused?.isRefused,
  };
}
