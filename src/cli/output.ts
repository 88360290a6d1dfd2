// Standard output and standard error. Writes block, so a slow reader slows the parser down and nothing piles up.
import { writeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { isatty } from "node:tty";
import { formatProblem, type Problem } from "../index";
import { lazy } from "../support/collections";
import { jsonEscape, refuse } from "../support/errors";

/** A pipe takes this many bytes in one piece, so no signal can cut them. */
const ATOMIC_BYTES = 4096;
const BUFFER_LENGTH = 2 ** 16;
const LONGEST_HELD = 2 ** 20;

const isTerminal = [1, 2].map((descriptor) => lazy(() => isatty(descriptor)));

/** A terminal would obey the control characters of a user's text, so they are shown as JSON spells them. */
function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, jsonEscape);
}

function writeAll(descriptor: 1 | 2, bytes: Uint8Array): void {
  if (isTerminal[descriptor - 1]()) {
    // A Windows console takes plain bytes to be in its own code page. Node's stream converts them, and blocks too.
    (descriptor === 1 ? process.stdout : process.stderr).write(withoutControls(Buffer.from(bytes).toString()));
    return;
  }
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      else if (descriptor === 2) return;
      else if (code === "EPIPE" || code === "ECONNRESET") process.exit();
      else refuse(`cannot write the output: ${message}`);
    }
  }
}

/** Holds Ctrl-C back until a line that is too long for one piece is written. */
async function writeLongLine(bytes: Buffer): Promise<void> {
  const interrupt = (): never => process.exit(130);
  process.once("SIGINT", interrupt);
  writeAll(1, bytes);
  // The first turn may have begun before the signal came.
  await setImmediate();
  await setImmediate();
  process.off("SIGINT", interrupt);
}

/** Writes whole lines at a time, so that Ctrl-C, which ends the process at once, cuts none. */
export async function print(text: string): Promise<void> {
  const bytes = Buffer.from(text);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.length - start <= ATOMIC_BYTES ? bytes.length : bytes.lastIndexOf("\n", start + ATOMIC_BYTES - 1) + 1;
    if (end > start) writeAll(1, bytes.subarray(start, end));
    else {
      end = bytes.indexOf("\n", start) + 1 || bytes.length;
      await writeLongLine(bytes.subarray(start, end));
    }
  }
}

/** Prints many small pieces in few writes, each of which ends a line unless that is too long to hold. What came before an error is printed too. */
export async function printAll(pieces: Iterable<string>): Promise<void> {
  let buffer = "";
  try {
    for (const piece of pieces) {
      buffer += piece;
      if (buffer.length < (piece.includes("\n") ? BUFFER_LENGTH : LONGEST_HELD)) continue;
      const end = buffer.lastIndexOf("\n") + 1 || buffer.length;
      const lines = buffer.slice(0, end);
      buffer = buffer.slice(end);
      await print(lines);
    }
  } finally {
    await print(buffer);
  }
}

/** For what need not end at a line if it is interrupted: the help, or a binary file. */
export function printNow(output: string | Uint8Array): void {
  writeAll(1, typeof output === "string" ? Buffer.from(output) : output);
}

/** Respells the options that a message of the library names, such as `maxMemory`. What it quotes is the user's own. */
export function withFlags(message: string): string {
  return message.replace(
    /"(?:[^"\\\n]|\\.)*"|`([a-z][A-Za-z]+)(?:: "([^"]*)")?`/g,
    (quoted, name?: string, value?: string) => {
      if (name === undefined) return quoted;
      const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
      return value === undefined ? flag : `${flag} ${value}`;
    },
  );
}

export function printError(text: string): void {
  writeAll(2, Buffer.from(`${withoutControls(withFlags(text))}\n`));
}

const NOTES_SHOWN = 10;

export function printNote(note: Problem): void {
  printError(formatProblem({ ...note, message: `note: ${note.message}` }));
}

export function printNotes(notes: readonly Problem[], rest: string): void {
  for (const note of notes.slice(0, NOTES_SHOWN)) printNote(note);
  if (notes.length > NOTES_SHOWN) printError(`... and ${notes.length - NOTES_SHOWN} more notes; ${rest}`);
}

/** JSON has no Infinity: it becomes null. */
export function jsonLine(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}
