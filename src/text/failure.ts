import type { PlainModel } from "../fsa/plain-model";
import { quote } from "../support/errors";
import { placeAfter } from "../tree/place";
import type { Token } from "../tree/token";
import { vocabularyOf } from "./vocabulary";

/** Why and where a sentence has no parse. */
export interface Failure<Other = never> {
  /**
   * `unknown-word`: the grammar lacks this word. `unexpected-word`: no sentence of the grammar goes on with it.
   * `unexpected-end`: the sentence is unfinished. A steered sentence may also have `constraints`: no tree meets them.
   */
  readonly kind: "unknown-word" | "unexpected-word" | "unexpected-end" | Other;
  /** Of the word, counted from 0; the number of words for `unexpected-end`. */
  readonly position: number;
  /** The words that could stand there: all of them, up to 100. */
  readonly expected: readonly string[];
  /** Whether the sentence could have ended there. */
  readonly canEnd: boolean;
  /** Where that is in the line, if the tokens have offsets. */
  readonly offset?: number;
  /** Counted from 1, where the tokens have them. */
  readonly line?: number;
  readonly column?: number;
  /** A word of the grammar that is close to the unknown one. */
  readonly suggestion?: string;
  /** All of this in a sentence. */
  readonly message: string;
}

export const NO_SENTENCE = "the grammar has no sentence: its start symbol never finishes";
const EXPECTED_IN_MESSAGE = 8;

export function describeExpected(
  model: PlainModel,
  { expected, canEnd }: Pick<Failure, "expected" | "canEnd">,
  whole = "sentence",
): string {
  const names = [...new Set(expected.map((word) => vocabularyOf(model).describe(word)))];
  const most = whole === "sentence" ? EXPECTED_IN_MESSAGE : 2 * EXPECTED_IN_MESSAGE;
  const shown = names.length > most ? [...names.slice(0, most), "..."] : names;
  if (canEnd) shown.push(`${shown.length > 0 ? "or " : ""}the end of the ${whole}`);
  return shown.length > 0 ? `; expected ${shown.join(", ")}` : "";
}

/** For a text, in which a line and a column say more than a word's number. Without a `token`, it ends too soon after `last`. */
export function failureInText(
  model: PlainModel,
  found: Pick<Failure, "position" | "expected" | "canEnd">,
  [last, token]: readonly (Token | undefined)[],
  isKnown: boolean,
): Failure {
  const instead = describeExpected(model, found, "text");
  const { offset, line, column } = token ?? placeAfter(last);
  const place = { ...found, offset, line, column };
  if (!token)
    return { kind: "unexpected-end", ...place, message: instead ? `the text ends too soon${instead}` : NO_SENTENCE };
  const { ignored, split } = model.table.conventions;
  const hint =
    isKnown || ignored || /\S/.test(token.word)
      ? ""
      : split === "characters"
        ? " (white space counts, and so does a last line end)"
        : " (the grammar has no %ignore)";
  const message = instead ? `unexpected ${quote(token.word)}${hint}${instead}` : NO_SENTENCE;
  return { kind: isKnown ? "unexpected-word" : "unknown-word", ...place, message };
}
