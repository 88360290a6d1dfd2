// Scores dependencies, as the CoNLL 2018 shared task did: punctuation counts, and a relation's subtype does not.

import { plainWord } from "../../dependency/features";
import { quote, refuse } from "../../support/errors";
import { plural } from "../../support/strings";
import type { Leaf, Tree } from "../../tree/tree";
import { dependentsOf } from "../../tree/tree";

/** The last three are percentages of the words. */
export interface AttachmentScore {
  readonly sentences: number;
  readonly words: number;
  /** Those with the right governor. */
  readonly uas: number;
  /** Those with the right relation too. */
  readonly las: number;
  /** Those with the right universal tag. */
  readonly upos: number;
}

const typeOf = ({ relation = "" }: Leaf): string => relation.split(":")[0];

/** Compares the dependencies of two lists of the same sentences. */
export function scoreDependencies(gold: readonly Tree[], test: readonly Tree[]): AttachmentScore {
  const other = "these are not parses of the same sentences";
  if (gold.length !== test.length)
    refuse(`${other}: there are ${plural(test.length, "parse")} for ${plural(gold.length, "sentence")}`);
  const pairs = gold.flatMap((tree, number) => {
    const wanted = dependentsOf(tree);
    const found = dependentsOf(test[number]);
    const texts = [wanted, found].map((leaves) => leaves.map(({ word }) => word).join(" "));
    if (wanted.length !== found.length || wanted.some(({ word }, at) => plainWord(word) !== plainWord(found[at].word)))
      refuse(
        `${other}: sentence ${number + 1} has other words, or is cut otherwise: ${quote(texts[1])} for ${quote(texts[0])}`,
      );
    return wanted.map((leaf, at) => [leaf, found[at]]);
  });
  const share = (agree: (wanted: Leaf, found: Leaf) => boolean): number =>
    (100 * pairs.filter(([wanted, found]) => agree(wanted, found)).length) / (pairs.length || 1);
  return {
    sentences: gold.length,
    words: pairs.length,
    uas: share((a, b) => a.governor === b.governor),
    las: share((a, b) => a.governor === b.governor && typeOf(a) === typeOf(b)),
    upos: share((a, b) => a.upos === b.upos),
  };
}
