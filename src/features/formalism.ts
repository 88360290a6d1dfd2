// What a notation for features must offer ../agreement/. Nothing here ever changes.

import type { Features } from "../tree/features";

/** All that the rules can see of a constituent. */
export interface Sign {
  /** The same for signs that every rule treats alike. */
  readonly key: string;
  features(): Features;
}

/** Why a child does not fit. */
export interface Clash {
  readonly feature: string;
  /** What the rule and its earlier children ask for, and what this child has. */
  readonly wanted: string;
  readonly found: string;
}

/** A written rule that has found its first children. */
export interface RuleProgress {
  /** The same for all progress of that rule, by as many children, that will go on alike. */
  readonly key: string;
  /** Undefined if the child does not fit. Without one, whatever the rule asks of it is left open. */
  next(child: Sign | undefined): RuleProgress | undefined;
  /** Of a child that does not fit. */
  clashWith(child: Sign): Clash;
  /** These two need all children. Rules with the same `identity` make one analysis of them, and not two. */
  result(): Sign;
  identity(): string | undefined;
}

export interface FeatureRule {
  /** Each feature, as often as it is written. */
  readonly names: readonly string[];
  /** Those whose values can make the rule fail, or change another feature; "all" if any could. */
  readonly tested: readonly string[] | "all";
  /** What is most likely a slip. */
  doubts?(): string[];
  /** It leaves out the features of `untested`, which none of the grammar's rules tests. Undefined if it contradicts itself. */
  begin(untested: ReadonlySet<string>): RuleProgress | undefined;
}

export interface Formalism {
  /** Of a text that its reader has stored. */
  read(text: string): FeatureRule;
  /** The text of a rule that takes a whole sentence of this category as its only child. */
  ruleOver(category: string): string;
  word(text: string, untested: ReadonlySet<string>): Sign;
  /** The features that every word has. */
  readonly builtIn: readonly string[];
}

/** The features that merely carry a result up the tree, as meanings mostly do. */
export function untestedOf(rules: readonly FeatureRule[], { builtIn }: Formalism): string[] {
  if (rules.some(({ tested }) => tested === "all")) return [];
  const tested = new Set(rules.flatMap((rule) => rule.tested));
  return [...new Set([...builtIn, ...rules.flatMap(({ names }) => names)])].filter((name) => !tested.has(name));
}
