// The parameter files of EVALB (Sekine and Collins 1997).

import { decodeText } from "../../support/decode";
import { InputError, type Problem, quote } from "../../support/errors";
import { fieldsOf, LINE_BREAK } from "../../support/strings";

export interface Parameters {
  /** Whether they are part of a label. No parameter file can say so. */
  readonly functionTags?: boolean;
  isLabelled: boolean;
  /** The second summary covers the sentences of at most this length. */
  cutoff: number;
  /** EVALB gives up at the error after the one that passes this number. */
  maxErrors: number;
  /** As a tag, such a label takes its word with it. */
  readonly deleted: Set<string>;
  readonly deletedForLength: Set<string>;
  /** The tags under which a quotation mark is put back, if only one of the two trees lost it. */
  readonly quoteTags: Set<string>;
  /** Each pair stands as `first second`, in both orders. */
  readonly equalLabels: Set<string>;
  readonly equalWords: Set<string>;
}

/** What COLLINS.prm sets, but for the root, which is left to the scorer. */
export const COLLINS: string = ["-NONE-", ",", ":", "``", "''", "."]
  .map((tag) => `DELETE_LABEL ${tag}`)
  .concat("DELETE_LABEL_FOR_LENGTH -NONE-", "EQ_LABEL ADVP PRT")
  .join("\n");

/** Returns what is wrong with the line, if anything. */
function adopt(parameters: Parameters, keyword: string, values: readonly string[]): string | undefined {
  const [first, second] = values;
  if (/^(LABELED|CUTOFF_LEN|MAX_ERROR|DEBUG)$/.test(keyword)) {
    if (!/^\d+$/.test(first)) return `expected a whole number after ${keyword}`;
    if (keyword === "LABELED") parameters.isLabelled = Number(first) !== 0;
    else if (keyword !== "DEBUG") parameters[keyword === "MAX_ERROR" ? "maxErrors" : "cutoff"] = Number(first);
  } else if (/^(DELETE_LABEL|DELETE_LABEL_FOR_LENGTH|QUOTE_LABEL)$/.test(keyword)) {
    if (values.length !== 1) return `expected one label after ${keyword}`;
    const { deleted, deletedForLength, quoteTags } = parameters;
    (keyword === "DELETE_LABEL" ? deleted : keyword === "QUOTE_LABEL" ? quoteTags : deletedForLength).add(first);
  } else if (keyword === "EQ_LABEL" || keyword === "EQ_WORD") {
    if (values.length !== 2) return `expected two names after ${keyword}`;
    parameters[keyword === "EQ_LABEL" ? "equalLabels" : "equalWords"]
      .add(`${first} ${second}`)
      .add(`${second} ${first}`);
  } else return `${quote(keyword)} is not a keyword of EVALB`;
  return undefined;
}

export function readParameters(content: string | Uint8Array, file?: string): Parameters {
  const parameters: Parameters = {
    isLabelled: true,
    cutoff: 40,
    maxErrors: 10,
    deleted: new Set(),
    deletedForLength: new Set(),
    quoteTags: new Set(),
    equalLabels: new Set(),
    equalWords: new Set(),
  };
  const problems = decodeText(content, file)
    .split(LINE_BREAK)
    .flatMap((text, index): Problem[] => {
      const [keyword = "#", ...values] = fieldsOf(text);
      const message = keyword.startsWith("#") ? undefined : adopt(parameters, keyword, values);
      return message ? [{ file, line: index + 1, message }] : [];
    });
  if (problems.length > 0) throw new InputError(problems);
  return parameters;
}

export function areEqual(first: string, second: string, pairs: ReadonlySet<string>): boolean {
  return first === second || (pairs.size > 0 && pairs.has(`${first} ${second}`));
}
