// What each symbol is, as columns. Only this file reads that off names.

import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import type { Conventions } from "./conventions";
import { LAYOUT_WORDS } from "./conventions";

/** Bits of a word's kind. A word without any stands for its own text. */
export const PATTERN = 1;
/** It must touch the token before it. Another word of the same name need not. */
export const TIGHT = 4;
/** Indentation makes it, and no text. */
export const LAYOUT = 8;

export interface SymbolColumns {
  /** By category: what trees show; undefined for a hidden one. */
  readonly labels: readonly (string | undefined)[];
  /** The same as an index into `labelNames`, or NONE. */
  readonly labelOf: Int32Array;
  readonly labelNames: readonly string[];
  /**
   * By category: its label's number; or that plus the number of labels, for a node that binarises the label. Any other
   * hidden category has a higher number, of its own.
   */
  readonly coarseOf: Int32Array;
  /** By symbol; 0 for a category. */
  readonly kindOf: Uint8Array;
}

/** Protects the characters of a treebank label that would be read as the marks of an induced category. */
export function escapeLabel(label: string): string {
  return /[%^@|]/.test(label) ? label.replace(/[%^@|]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`) : label;
}

/** The label that a name refines or binarises: `NP` for `NP^S`, `NP_3`, `@NP|7` and `NP|<JJ>`. */
function stemOf(name: string, { labels }: Conventions): string {
  if (!labels) return name;
  if (labels === "ranked") return name.replace(/\^\d+(-\d+-\d+)?$/, "");
  if (labels === "substates") return name.replace(/^@(?=.+_\d+$)|(?<=.)_\d+$/g, "");
  const stem = /^@./.test(name) ? name.slice(1).replace(/(?<=.)[\^|].*/, "") : name.replace(/(?<=.)(\^|\|<).*/, "");
  if (labels === "annotated") return stem;
  return stem.replace(/%(25|5e|40|7c)/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

function isBinarizing(name: string, { labels }: Conventions): boolean {
  if (labels === "substates") return /^@.+_\d+$/.test(name);
  return labels !== undefined && labels !== "ranked" && /^@.|.\|</.test(name);
}

export function substateOf(name: string, { labels }: Conventions): number {
  return labels === "substates" ? Number(/_(\d+)$/.exec(name)?.[1] ?? 0) : 0;
}

export function labelsOf(categories: readonly string[], conventions: Conventions): (string | undefined)[] {
  const hidden = new Set(conventions.hidden);
  return categories.map((name) =>
    hidden.has(name) || isBinarizing(name, conventions) ? undefined : stemOf(name, conventions),
  );
}

export function kindsOf(names: readonly string[], categoryCount: number, conventions: Conventions): Uint8Array {
  const kindOf = new Uint8Array(names.length);
  const mark = (kind: number, words: readonly string[] = []): void => {
    const marked = new Set(words);
    for (let word = categoryCount; marked.size > 0 && word < names.length; word++)
      if (marked.has(names[word])) kindOf[word] |= kind;
  };
  mark(PATTERN, conventions.patterns);
  mark(LAYOUT, conventions.indent && LAYOUT_WORDS);
  return kindOf;
}

/** A rewriting knows the `labels` and kinds of its symbols, whatever their names. */
export function symbolColumns(
  { names, categoryCount }: { readonly names: readonly string[]; readonly categoryCount: number },
  conventions: Conventions,
  labels: SymbolColumns["labels"] = labelsOf(names.slice(0, categoryCount), conventions),
  kindOf: Uint8Array = kindsOf(names, categoryCount, conventions),
): SymbolColumns {
  const numbers = new Map<string, number>();
  const labelOf = Int32Array.from(labels, (label) =>
    label === undefined ? NONE : entryOf(numbers, label, () => numbers.size),
  );
  let next = 2 * numbers.size;
  const coarseOf = labelOf.map((label, category) => {
    if (label !== NONE) return label;
    const name = names[category];
    const owner = isBinarizing(name, conventions) ? numbers.get(stemOf(name, conventions)) : undefined;
    return owner === undefined ? next++ : numbers.size + owner;
  });
  return { labels, labelOf, labelNames: [...numbers.keys()], coarseOf, kindOf };
}
