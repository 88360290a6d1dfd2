/** How a grammar's text is cut into tokens. */
export interface Lexing {
  /** The default. */
  readonly split?: "contextual" | "characters";
  /** Regular expressions for what may stand between tokens. */
  readonly ignored?: readonly string[];
  /** Words and regular expressions, whose text no other regular expression may take. */
  readonly reserved?: readonly string[];
}

/** How a grammar's symbols relate to the user's words and labels. A file's header can declare all of it. */
export interface Conventions extends Lexing {
  /** Categories that trees leave out: their children take their place. */
  readonly hidden: readonly string[];
  /** Words, written `/.../`, that stand for whatever that regular expression matches. The first match counts. */
  readonly patterns: readonly string[];
  /** The scheme of classes that stand in for unknown words: that of `induce`, or the Berkeley parser's for English, or for other languages.
   * `learned` is the first, for a grammar in which all quotation marks are straight. */
  readonly unknownWords?: "induced" | "learned" | "berkeley" | "berkeley-general";
  /** Category names carry binarisation marks and annotations, which trees leave out. `substates` are numbers, as in `NP_3`.
   * `ranked` are the variants that precedence makes, as in `E^2-0-1`. */
  readonly labels?: "induced" | "annotated" | "substates" | "ranked";
}

export const NO_CONVENTIONS: Conventions = { hidden: [], patterns: [] };

/** Protects the characters of a treebank label that would be read as the marks of an induced category. */
export function escapeLabel(label: string): string {
  return /[%^@|]/.test(label) ? label.replace(/[%^@|]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`) : label;
}

function unescapeLabel(label: string): string {
  return label.replace(/%(25|5e|40|7c)/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

function withoutSubstate(name: string): string {
  return name.replace(/(?<=.)_\d+$/, "");
}

/** What a hidden category has in common with the other binarisation nodes of its label: `@NP|7` and `NP|<JJ>` give `@NP` and `NP`. */
export function coarseHiddenName(name: string, { labels }: Conventions): string {
  return labels === "substates" ? withoutSubstate(name) : name.replace(/(?<=.)[\^|].*/, "");
}

/** What trees show for each category; undefined for a hidden one. */
export function treeLabels(categories: readonly string[], { hidden, labels }: Conventions): (string | undefined)[] {
  const isHidden = new Set(hidden);
  return categories.map((name) => {
    if (isHidden.has(name)) return undefined;
    if (!labels) return name;
    if (labels === "ranked") return name.replace(/\^\d+(-\d+-\d+)?$/, "");
    if (labels === "substates") return /^@.+_\d+$/.test(name) ? undefined : withoutSubstate(name);
    if (/^@.|.\|</.test(name)) return undefined;
    const label = name.replace(/(?<=.)\^.*/, "");
    return labels === "induced" ? unescapeLabel(label) : label;
  });
}

/** Compiles a word of `patterns`, so that it matches at `lastIndex` or against a whole token. */
export function patternOf(name: string, extent: "prefix" | "whole"): RegExp {
  const end = name.lastIndexOf("/");
  const [source, flags] = [name.slice(1, end), name.slice(end + 1)];
  // Unicode mode gives \p{L} its meaning, but refuses harmless escapes such as \- and \".
  const mode = /\\[pPu]\{|[\ud800-\udbff]/.test(source) && !flags.includes("u") ? `${flags}u` : flags;
  const alone = new RegExp(source, `${mode}y`);
  return extent === "prefix" ? alone : new RegExp(`^(?:${source})$`, mode);
}
