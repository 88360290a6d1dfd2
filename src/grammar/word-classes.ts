// Classes that stand in for unknown words. Each function lists the classes that fit a word, closest first.

/** Endings that tell a part of speech in English. Longer ones come before those that they end in. */
const BERKELEY_ENDINGS = ["ed", "ing", "ion", "er", "est", "ly", "ity", "y", "al"];

/** All the ways to keep some of the marks, in order, those that keep the first and the most coming first. */
function subsets(marks: readonly string[]): string[] {
  return marks.reduceRight((rests, mark) => rests.map((rest) => `-${mark}${rest}`).concat(rests), [""]);
}

/** The signatures of the Berkeley and Stanford parsers (level 5), such as `UNK-INITC-KNOWNLC-s`. */
function berkeleyClasses(word: string, isFirst: boolean, knows: (word: string) => boolean): string[] {
  const lower = word.toLowerCase();
  const capitals = word.match(/\p{Lu}/gu)?.length ?? 0;
  const [hasDigit, hasDash] = [/\d/.test(word), word.includes("-")];
  const marks: string[] = [];
  if (/^\p{Lu}/u.test(word) && isFirst && capitals === 1) marks.push("INITC", ...(knows(lower) ? ["KNOWNLC"] : []));
  else if (capitals > 0 && !/^\p{Ll}/u.test(word)) marks.push("CAPS");
  else if (/\p{Ll}/u.test(word)) marks.push("LC");
  if (hasDigit) marks.push("NUM");
  if (hasDash) marks.push("DASH");
  if (word.length >= 3 && lower.endsWith("s")) {
    if (!/[siu]s$/.test(lower)) marks.push("s");
  } else if (word.length >= 5 && !hasDash && !(hasDigit && capitals > 0)) {
    marks.push(...BERKELEY_ENDINGS.filter((ending) => lower.endsWith(ending)).slice(0, 1));
  }
  return [...subsets(marks).map((rest) => `UNK${rest}`), "<unk>", "<UNK>", "_UNK_", "UNKNOWN", "_RARE_"];
}

/** Their signatures for other languages (level 4), such as `UNK-L-H-e`. */
function generalClasses(word: string, isFirst: boolean): string[] {
  const hasLower = /\p{Ll}/u.test(word);
  const capital = hasLower ? (isFirst ? "SC" : "C") : "AC";
  const shape = /^[\p{Lu}\p{Lt}]/u.test(word) ? capital : hasLower ? "L" : /\p{L}/u.test(word) ? "U" : "S";
  const marks = [
    /\p{Nd}/u.test(word) && (/\P{Nd}/u.test(word) ? "n" : "N"),
    word.includes("-") && "H",
    word.includes(".") && "P",
    word.includes(",") && "C",
    word.length > 3 && /\p{L}$/u.exec(word)?.[0].toLowerCase(),
  ].filter((mark) => typeof mark === "string");
  return [...subsets(marks).map((rest) => `UNK-${shape}${rest}`), "UNK"];
}

export const BERKELEY_SCHEMES: Readonly<Record<"berkeley" | "berkeley-general", typeof berkeleyClasses>> = {
  berkeley: berkeleyClasses,
  "berkeley-general": generalClasses,
};

function shapeOf(word: string, isFirst: boolean): string {
  if (/\p{N}/u.test(word)) return /\p{L}/u.test(word) ? "ALNUM" : "NUM";
  if (!/\p{L}/u.test(word)) return "SYM";
  const dash = word.includes("-") ? "DASH" : "";
  if (/^\p{Lu}/u.test(word)) return (/\p{Ll}/u.test(word) ? (isFirst ? "INITC" : "CAP") : "CAPS") + dash;
  return `LC${dash}`;
}

/**
 * The classes of `induce`: a shape, and the last three, two, one or no letters, such as `UNK-LC-ing`. A grammar has
 * those that its treebank supports, so they suit any language. Stored grammars rely on this function: never change it.
 */
export function inducedClasses(word: string, isFirst: boolean): string[] {
  const shape = `UNK-${shapeOf(word, isFirst)}`;
  const letters = Array.from(word.slice(-12).toLowerCase());
  const endings = [3, 2, 1]
    .filter((length) => letters.length >= length + 2)
    .map((length) => letters.slice(-length).join(""))
    .filter((ending) => /^[\p{L}\p{M}]+$/u.test(ending));
  return [...endings.map((ending) => `${shape}-${ending}`), shape, "UNK"];
}

/** Stored models rely on this. */
export function withStraightQuotes(word: string): string {
  return /[‘-‟ʼ]/.test(word) ? word.replace(/[“”„‟]/g, '"').replace(/[‘’‛ʼ]/g, "'") : word;
}

/** The Penn Treebank's opening or closing quotation mark as a straight one. Stored models rely on this too. */
export function withoutPennQuote(word: string): string {
  return word.replace(/^(``|'')$/, '"');
}

/** How trees spell a word that has round brackets. */
export function withNamedBrackets(word: string): string {
  return word.replaceAll("(", "-LRB-").replaceAll(")", "-RRB-");
}

/** Whether a grammar's word is one of the classes above. */
export function isWordClass(name: string): boolean {
  return /^(UNK(-.*)?|<unk>|<UNK>|_UNK_|UNKNOWN|_RARE_)$/.test(name);
}
