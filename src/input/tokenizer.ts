import type { Model } from "../fsa/model";
import type { Limits } from "../support/budget";
import { Budget } from "../support/budget";
import { requireChoice } from "../support/check-options";
import { quote, refuse } from "../support/errors";
import type { Sentence, Token } from "../tree/token";
import { matchingPatterns } from "./input";
import { splitPenn } from "./penn";
import type { Splitter } from "./split";
import { splitAtSpaces, splitTagged, terminalSplitter } from "./split";
/**
 * How a line is cut into tokens: at white space; by the grammar's own terminals, longest match first; as the Penn
 * Treebank cuts English; or at white space into `word/TAG`. `text` cuts as `penn` does; the programs then first find
 * the sentences, as `splitSentences` does.
 */
export type Split = "spaces" | "terminals" | "penn" | "tagged" | "text";

export const SPLITS: readonly Split[] = ["spaces", "terminals", "penn", "tagged", "text"];

export function tokenOf(word: string | Token): Token {
  if (typeof word === "string") return { word };
  if (typeof word?.word !== "string") refuse("a token must be a string, or an object with a string `word`");
  if (typeof (word.tag ?? "") !== "string" || typeof (word.terminal ?? "") !== "string") {
    refuse(`the tag and the terminal of the token ${quote(word.word)} must each be a string, or be left out`);
  }
  return word.tag === null ? { ...word, tag: undefined } : word;
}

export type Tokenizer = (sentence: Sentence) => Token[];

export function tokenizerOf({ table, lexicon }: Model, limits: Limits, split: Split = "spaces"): Tokenizer {
  requireChoice("split", split, SPLITS);
  const splitters: Record<Split, () => Splitter> = {
    spaces: () => splitAtSpaces,
    terminals: () => terminalSplitter(table),
    penn: () => (line) => splitPenn(line, lexicon.knows),
    tagged: () => splitTagged,
    text: () => splitters.penn(),
  };
  const splitLine = splitters[split]();
  const tokensOf = (line: string): Token[] => {
    const budget = new Budget(limits);
    const tokens: Token[] = [];
    for (const token of splitLine(line)) budget.holdTokens(tokens.push(token));
    return tokens;
  };
  return (sentence: Sentence): Token[] => {
    if (typeof sentence === "string") return matchingPatterns(() => tokensOf(sentence));
    return Array.isArray(sentence) ? sentence.map(tokenOf) : refuse("a sentence must be a string or an array");
  };
}
