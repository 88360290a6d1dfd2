import { FCFG } from "./fcfg/formalism";
import type { Formalism } from "./formalism";
import { GRA } from "./gra/formalism";

/** What a grammar with features declares beside the text of each rule. */
export interface FeatureSetup {
  readonly notation: "gra" | "fcfg";
  /** See `untestedOf`. */
  readonly untested: readonly string[];
  /** The start symbol that the file names, and that category as it is written there. */
  readonly start?: { readonly name: string; readonly written: string };
}

export const FORMALISMS: Readonly<Record<FeatureSetup["notation"], Formalism>> = { gra: GRA, fcfg: FCFG };
