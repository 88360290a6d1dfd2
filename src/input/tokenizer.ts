import type { Model } from "../fsa/model";
import { requireChoice } from "../support/check-options";
import { refuse } from "../support/errors";
import type { Sentence, Token } from "../tree/token";
import { splitPenn } from "./penn";
import { splitAtSpaces, splitTagged, terminalSplitter } from "./split";
/**
 * How a line is cut into tokens: at white space; by the grammar's own terminals, longest match first; as the Penn
 * Treebank cuts English; or at white space into `word/TAG`.
 */
export type Split = "spaces" | "terminals" | "penn" | "tagged";

export const SPLITS: readonly Split[] = ["spaces", "terminals", "penn", "tagged"];

export function tokenOf(word: string | Token): Token {
  if (typeof word === "string") return { word };
  return typeof word?.word === "string" ? word : refuse("a token must be a string, or an object with a string `word`");
}

export type Tokenizer = (sentence: Sentence) => Token[];

export function tokenizerOf({ table, lexicon }: Model, split: Split = "spaces"): Tokenizer {
  requireChoice("split", split, SPLITS);
  const splitters: Record<Split, () => (line: string) => Token[]> = {
    spaces: () => splitAtSpaces,
    terminals: () => terminalSplitter(table),
    penn: () => (line) => splitPenn(line, lexicon.knows),
    tagged: () => splitTagged,
  };
  const splitLine = splitters[split]();
  return (sentence: Sentence): Token[] => {
    if (typeof sentence === "string") return splitLine(sentence);
    return Array.isArray(sentence) ? sentence.map(tokenOf) : refuse("a sentence must be a string or an array");
  };
}
