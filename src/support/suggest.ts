import { entryOf } from "./collections";
import { quote } from "./errors";
import { indicesWhere } from "./groups";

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

/** Finds the name that was probably meant, in a time that does not grow with the number of names. */
export class NameIndex {
  private readonly places = new Map<string, number>();
  /** By their lower case, the names that have a capital. */
  private readonly capitalized = new Map<string, string[]>();
  private readonly alphabet: string[];
  private readonly longest: number;

  constructor(private readonly names: readonly string[]) {
    const seen = new Uint8Array(2 ** 16);
    let longest = 0;
    names.forEach((name, place) => {
      if (!this.places.has(name)) this.places.set(name, place);
      const lower = name.toLowerCase();
      if (lower !== name) entryOf(this.capitalized, lower, () => []).push(name);
      for (let at = 0; at < name.length; at++) seen[name.charCodeAt(at)] = 1;
      longest = Math.max(longest, name.length);
    });
    this.longest = longest;
    this.alphabet = Array.from(
      indicesWhere(seen.length, (code) => seen[code] === 1),
      (code) => String.fromCharCode(code),
    );
  }

  has(name: string): boolean {
    return this.places.has(name);
  }

  /** In another letter case, without punctuation stuck to it, or one slip away. Of several, the first. */
  nearest(text: string): string | undefined {
    if (text.length > this.longest + 18) return undefined;
    const first = (candidates: readonly string[]): string | undefined => {
      let place = Infinity;
      for (const name of candidates) if (name !== text) place = Math.min(place, this.places.get(name) ?? Infinity);
      return this.names[place];
    };
    const inAnyCase = (wanted: string): string[] => [
      wanted.toLowerCase(),
      ...(this.capitalized.get(wanted.toLowerCase()) ?? []),
    ];
    const bare = text.replace(/^[\p{P}\p{S}]{1,9}|[\p{P}\p{S}]{1,9}$/gu, "");
    return (
      first(inAnyCase(text)) ??
      first([bare]) ??
      first(inAnyCase(bare)) ??
      (text.length >= 3 ? first(this.slipsOf(text)) : undefined)
    );
  }

  /** Texts among which are all the names that are one edit away. */
  private slipsOf(text: string): string[] {
    if (this.names.length < 4 * text.length * this.alphabet.length)
      return this.names.filter((name) => oneEditApart(text, name));
    const slips: string[] = [];
    for (let at = 0; at <= text.length; at++) {
      const [before, rest, after] = [text.slice(0, at), text.slice(at), text.slice(at + 1)];
      slips.push(before + after, before + after.slice(0, 1) + rest.slice(0, 1) + after.slice(1));
      for (const letter of this.alphabet) slips.push(before + letter + rest, before + letter + after);
    }
    return slips;
  }
}

/** For one look-up. */
export function nearestName(text: string, names: readonly string[]): string | undefined {
  return new NameIndex(names).nearest(text);
}

/** The end of a message about a name that is missing. */
export function didYouMean(near: string | undefined): string {
  return near ? ` (did you mean ${quote(near)}?)` : "";
}
