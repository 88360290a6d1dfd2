// What a grammar declares beside its rules. Files hold it by names, which ./symbols.ts turns into columns.

import type { FeatureSetup } from "../features/notations";

/**
 * How a text is cut into tokens:
 * - `spaces`: at white space; `tagged`: there, into `word/TAG`.
 * - `penn`: as the Penn Treebank cuts English. `text` is the same, but the programs first find the sentences.
 * - `contextual`: into the longest of the terminals that can stand there.
 * - `characters`: into single characters.
 */
export type Split = "spaces" | "penn" | "tagged" | "text" | "contextual" | "characters";

export const SPLITS: readonly Split[] = ["spaces", "penn", "tagged", "text", "contextual", "characters"];

/** The terminals of `%indent`. */
export const LAYOUT_WORDS: readonly string[] = ["NEWLINE", "INDENT", "DEDENT"];

/** What the directives of an EBNF file say. */
export interface Directives {
  readonly split?: Split;
  /** Regular expressions, and categories, for what may stand between tokens. */
  readonly ignored?: readonly string[];
  readonly ignoredCategories?: readonly string[];
  /** Words and regular expressions, whose text no other regular expression may take. */
  readonly reserved?: readonly string[];
  /** Categories between whose children nothing is ignored. */
  readonly tight?: readonly string[];
  /** If indentation counts: the brackets inside which it does not, each opening one before its closing one. */
  readonly indent?: readonly string[];
  readonly prefer?: "longest";
}

export interface Conventions extends Directives {
  /** If only the trees count whose features agree. */
  readonly features?: FeatureSetup;
  /** Categories that trees leave out: their children take their place. */
  readonly hidden: readonly string[];
  /** Words, written `/.../`, that stand for whatever that regular expression matches. */
  readonly patterns: readonly string[];
  /** Categories for whose rules the file gives no weights. */
  readonly unweighted?: readonly string[] | "all";
  /**
   * The scheme of classes that stand in for unknown words: that of `induce`, or the Berkeley parser's for English, or for
   * other languages. `learned` is the first, in a grammar whose quotation marks are all straight.
   */
  readonly unknownWords?: "induced" | "learned" | "berkeley" | "berkeley-general";
  /** How names carry marks that trees leave out: `NP^S` and `@NP`; `NP_3` for `substates`; `E^2` for `ranked`. */
  readonly labels?: "induced" | "annotated" | "substates" | "ranked";
}

export const NO_CONVENTIONS: Conventions = { hidden: [], patterns: [] };
