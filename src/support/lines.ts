// Lines of input, and what messages call their source.
import { refuse } from "./errors";

/** A line of input. Numbers count from 1. */
export interface Line {
  readonly text: string;
  readonly number: number;
  /** Whether the line was longer than 8 MB, and its text is lost. */
  readonly isTooLong?: boolean;
}

export const LONGEST_LINE: number = 8 * 2 ** 20;

export function isStandardInput(path: string | undefined): path is "-" | undefined {
  return path === undefined || path === "-";
}

/** What messages call the input. */
export function nameOf(path: string | undefined): string {
  return isStandardInput(path) ? "<stdin>" : path;
}

/** For readers that cannot skip a line and go on. */
export function requireWhole(line: Line, path: string | undefined): string {
  if (line.isTooLong)
    refuse(`a line may have at most ${LONGEST_LINE / 2 ** 20} MB`, { file: nameOf(path), line: line.number });
  return line.text;
}

/** Where to cut a text that is too long: at the strongest pause of its middle half. */
export function pauseIn(text: string): number {
  const first = Math.ceil(text.length / 4);
  const middle = text.slice(first, 3 * first);
  for (const pause of [/[;:]\s/g, /[\r\n]/g, /,\s/g, /\s/g]) {
    const last = [...middle.matchAll(pause)].at(-1);
    if (last) return first + last.index + last[0].length;
  }
  return 2 * first + Number(/[\udc00-\udfff]/.test(text[2 * first] ?? ""));
}

/** The text's two parts at that pause, and where the second begins. Undefined if that would cut a word. */
export function cutAtPause(text: string): { first: string; second: string; pause: number } | undefined {
  const pause = pauseIn(text);
  if (!/\s/.test(text[pause - 1] ?? "")) return undefined;
  return { first: text.slice(0, pause).trimEnd(), second: text.slice(pause), pause };
}
