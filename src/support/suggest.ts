import { distance } from "fastest-levenshtein";
import { quote } from "./errors";

/** Whether one letter added, dropped, changed or swapped with the next turns one text into the other. */
function isOneSlipApart(first: string, second: string): boolean {
  if (Math.abs(first.length - second.length) > 1) return false;
  const edits = distance(first, second);
  if (edits !== 2 || first.length !== second.length) return edits === 1;
  const at = first.split("").findIndex((letter, place) => letter !== second[place]);
  return first[at] === second[at + 1] && first[at + 1] === second[at];
}

/** The name that was probably meant: in another letter case, without punctuation stuck to it, or one slip away. */
export function nearestName(text: string, names: readonly string[]): string | undefined {
  const bare = text.replace(/^[\p{P}\p{S}]{1,9}|[\p{P}\p{S}]{1,9}$/gu, "");
  const first = (fits: (name: string) => boolean): string | undefined =>
    names.find((name) => fits(name) && name !== text);
  const inAnyCase = (wanted: string): string | undefined =>
    first((name) => name.length === wanted.length && name.toLowerCase() === wanted.toLowerCase());
  return (
    inAnyCase(text) ??
    (bare === text ? undefined : (first((name) => name === bare) ?? inAnyCase(bare))) ??
    (text.length >= 3 ? first((name) => isOneSlipApart(text, name)) : undefined)
  );
}

/** The end of a message about a name that is missing. */
export function didYouMean(near: string | undefined): string {
  return near ? ` (did you mean ${quote(near)}?)` : "";
}
