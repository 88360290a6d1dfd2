// Reads a text's tokens under any grammar, up to its first error or mending them all.

import type { PlainModel } from "../fsa/plain-model";
import { quote } from "../support/errors";
import type { Failure } from "../text/failure";
import { failureInText } from "../text/failure";
import { vocabularyOf } from "../text/vocabulary";
import { placeAfter } from "../tree/place";
import type { Token } from "../tree/token";
import type { Progress, Walker } from "./progress";
import { Repairer } from "./repair";

/** An error that recovery mended. It stands where the text was changed, which may be a little before it could not go on. */
export interface MendedError extends Failure {
  /** The text of the tokens that were left out. */
  readonly skipped: readonly string[];
  /** The grammar's words that were put in. */
  readonly inserted: readonly string[];
}

export interface Recognition {
  /** In order, the skipped ones too. Each names the terminals that can stand there. Without recovery they end at the error. */
  readonly tokens: readonly Token[];
  /** The same before they were given terminals. */
  readonly plain: readonly Token[];
  readonly errors: readonly MendedError[];
  readonly failure?: Failure;
}

const MOST_LISTED = 100;
const MOST_IN_MESSAGE = 5;

function failureAt(walker: Walker, progress: Progress, last: Token | undefined): Failure {
  const { model } = walker.expectations;
  const [{ words, canEnd }, lexeme] = [progress.expected, walker.peek(progress)];
  const expected = words.slice(0, MOST_LISTED).map((word) => model.table.names[word]);
  const found = { position: progress.top[0].position, expected, canEnd };
  return failureInText(
    model,
    found,
    [last, lexeme && walker.source.tokenAt(lexeme.start, lexeme.next)],
    lexeme?.words.length !== 0,
  );
}

/** `edits` follow each other. */
function errorOf(walker: Walker, edits: readonly Progress[], last: Token | undefined): MendedError {
  const { model } = walker.expectations;
  const before = edits[0].before as Progress;
  const skipped = edits.flatMap(({ token }) => token?.word ?? []);
  const inserted = edits.flatMap(({ token, words }) => (token ? [] : model.table.names[words[0]]));
  const listed = (verb: string, names: readonly string[]): string[] =>
    names.length === 0
      ? []
      : [`${verb} ${names.slice(0, MOST_IN_MESSAGE).join(" ")}${names.length > MOST_IN_MESSAGE ? " ..." : ""}`];
  const done = [
    ...listed("skipped", skipped.map(quote)),
    ...listed(
      "inserted",
      inserted.map((word) => vocabularyOf(model).describe(word)),
    ),
  ].join(" and ");
  const failure = failureAt(walker, before, last);
  const wasStuck = walker.readOn(before, 1) === before;
  return {
    ...failure,
    message: wasStuck ? `${failure.message} (${done})` : `${done} here, for what follows`,
    skipped,
    inserted,
  };
}

function insertedToken({ table }: PlainModel, word: number, last: Token | undefined): Token {
  const terminal = table.names[word];
  return {
    word: table.conventions.patterns.includes(terminal) ? "" : terminal,
    terminal,
    ...placeAfter(last),
    mended: "inserted",
  };
}

/** Up to the end of the text; or, unless `recovers`, to its first error. The end itself is mended only if `mustEnd`. */
export function walk(walker: Walker, recovers: boolean, mustEnd: boolean): Progress {
  const repairer = new Repairer(walker, mustEnd);
  let progress = walker.readOn(walker.start);
  while (recovers && !walker.isDone(progress) && (mustEnd || walker.peek(progress))) {
    const mended = repairer.repair(progress);
    if (mended === progress) break;
    progress = walker.readOn(mended);
  }
  return progress;
}

export function recognize(walker: Walker, recovers: boolean): Recognition {
  const { model } = walker.expectations;
  const end = walk(walker, recovers, true);
  const steps: Progress[] = [];
  for (let step = end; step.before; step = step.before) steps.push(step);
  const failure = walker.isDone(end) ? undefined : failureAt(walker, end, end.token);
  const offending = walker.peek(end);
  if (offending) steps.unshift({ ...walker.skip(end, offending), edit: undefined });
  const [plain, tokens, errors]: [Token[], Token[], MendedError[]] = [[], [], []];
  let [edits, lastRead]: [Progress[], Token?] = [[]];
  for (const [at, step] of steps.reverse().entries()) {
    const { token, words, edit } = step;
    const own = token ? (edit ? { ...token, mended: edit } : token) : insertedToken(model, words[0], plain.at(-1));
    const names = words.map((word) => model.table.names[word]);
    plain.push(own);
    tokens.push(
      Object.assign(
        {},
        own,
        names.length === 1
          ? { terminal: names[0], ...(own.terminals && { terminals: undefined }) }
          : { terminals: names },
      ),
    );
    if (!edit) lastRead = own;
    else if (edits.push(step) && !steps[at + 1]?.edit) {
      errors.push(errorOf(walker, edits, lastRead));
      edits = [];
    }
  }
  return { tokens, plain, errors, failure };
}
