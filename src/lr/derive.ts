import type { Derivation } from "../forest/derivation";
import type { Grammar } from "../grammar/grammar";
import type { Budget } from "../support/budget";
import type { Failure } from "../text/failure";
import type { TokenSource } from "../text/lexer";
import type { Token } from "../tree/token";
import { Chooser } from "./ambiguity";
import { PackedForest } from "./packed-forest";
import { stackFor, TextParser } from "./text-parser";

/** Of several trees, take the one whose earlier children are longer, and then the earlier alternative. */
export type Preference = "longest";

export type Derived =
  | { readonly derivation: Derivation; readonly parser: TextParser; readonly failure?: undefined }
  | { readonly failure: Failure<"ambiguous"> };

/** The one derivation of a text, or why there is none. */
export function derive(
  grammar: Grammar,
  source: TokenSource,
  budget: Budget,
  {
    recover = false,
    prefer = grammar.table.conventions.prefer,
  }: { readonly recover?: boolean; readonly prefer?: Preference },
): Derived {
  const forest = new PackedForest(grammar.table, source.likelyCount);
  const chooser = new Chooser(forest, prefer !== undefined);
  forest.judge = chooser;
  const parser = new TextParser(grammar, source, stackFor(grammar, budget), forest);
  const failure = parser.read(recover);
  if (failure) return { failure };
  const { moves, tied } = forest.movesOf(parser.finish(), budget);
  const tokenAt = (position: number): Token => parser.tokenAt(position);
  // A text with errors has them to report, and what is made of it is a guess in any case.
  if (tied.length > 0 && parser.errors.length === 0)
    return { failure: chooser.failureOf(tied, (at) => (at >= 0 && at < parser.tokenCount ? tokenAt(at) : undefined)) };
  return { derivation: { moves, tokenAt, skipped: parser.skipped.size > 0 ? parser.skipped : undefined }, parser };
}
