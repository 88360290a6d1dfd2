import { quote } from "./errors";

/** Whether one letter added, dropped, changed or swapped with the next turns one text into the other. */
function oneEditApart(first: string, second: string): boolean {
  if (Math.abs(first.length - second.length) > 1) return false;
  let at = 0;
  while (at < first.length && first[at] === second[at]) at++;
  const restsMatch = (skipFirst: number, skipSecond: number): boolean =>
    first.slice(at + skipFirst) === second.slice(at + skipSecond);
  const swapped = first[at] === second[at + 1] && first[at + 1] === second[at] && restsMatch(2, 2);
  return swapped || restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1);
}

/** The name that was probably meant: in another letter case, without punctuation stuck to it, or one slip away. */
export function nearestName(text: string, names: readonly string[]): string | undefined {
  const bare = text.replace(/^[\p{P}\p{S}]{1,9}|[\p{P}\p{S}]{1,9}$/gu, "");
  const others = names.filter((name) => name !== text && Math.abs(name.length - bare.length) <= 18);
  const inAnyCase = (wanted: string): string | undefined => {
    const lower = wanted.toLowerCase();
    return others.find((name) => name.length === wanted.length && name.toLowerCase() === lower);
  };
  return (
    inAnyCase(text) ??
    others.find((name) => name === bare) ??
    inAnyCase(bare) ??
    (text.length >= 3 ? others.find((name) => oneEditApart(text, name)) : undefined)
  );
}

/** The end of a message about a name that is missing. */
export function didYouMean(near: string | undefined): string {
  return near ? ` (did you mean ${quote(near)}?)` : "";
}
