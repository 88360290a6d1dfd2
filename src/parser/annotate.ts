// Predictors for a reading study: the measures of tokens, summed up for words as they are written.

import { LimitError, refuse } from "../support/errors";
import { cutAtPause } from "../support/lines";
import { splitSentences } from "../text/sentences";
import type { Token } from "../tree/token";
import type { Tree } from "../tree/tree";
import { isLeaf, isTag, nodesOf } from "../tree/tree";
import type { Parser } from "./parser";

/** What `annotate` says of a written word. A measure is NaN if the grammar cannot give it. */
export interface WordMeasures {
  /** The number of its sentence, from 1. */
  readonly sentence: number;
  /** In bits, under the grammar alone and given only the sentence's earlier words; with the spelling of an unknown word. */
  readonly surprisal: number;
  /** The two parts of `surprisal`: how far the word moves the distribution of its tag, and the rest. */
  readonly syntactic: number;
  readonly lexical: number;
  /** Whether the grammar lacks one of its tokens. */
  readonly unknown: boolean;
  /** The nodes above the tags, the root too, that begin and end with it in the sentence's tree. */
  readonly opened: number;
  readonly closed: number;
  /** Those above its first token that has a letter or a digit, or else above its first. */
  readonly depth: number;
  /** Its sentence was too long, and was measured in parts. */
  readonly isCut?: boolean;
}

interface TokenMeasures extends WordMeasures {
  readonly token: Token;
  readonly offset: number;
}

function nodeCounts(tree: Tree | undefined, length: number): Pick<WordMeasures, "opened" | "closed" | "depth">[] {
  const counts = Array.from({ length }, () =>
    tree ? { opened: 0, closed: 0, depth: 0 } : { opened: NaN, closed: NaN, depth: NaN },
  );
  for (const node of tree ? nodesOf(tree) : []) {
    if (isLeaf(node) || isTag(node) || node.start === node.end) continue;
    counts[node.start].opened++;
    counts[node.end - 1].closed++;
    for (let at = node.start; at < node.end; at++) counts[at].depth++;
  }
  return counts;
}

function measure(parser: Parser, text: string, first: number, sentence: number, isCut?: boolean): TokenMeasures[] {
  try {
    const tokens = parser.tokenize(text);
    const rows = parser.surprisal(tokens, { syntactic: true });
    const counts = nodeCounts(parser.parse(tokens).tree, tokens.length);
    return tokens.map((token, at) => {
      const { surprisal, syntactic = NaN, spelling, terminal } = rows[at];
      const unknown = spelling !== undefined || terminal === undefined;
      const place = { token, offset: first + (token.offset ?? 0), sentence, isCut };
      return { ...place, surprisal, syntactic, lexical: surprisal - syntactic, unknown, ...counts[at] };
    });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const cut = cutAtPause(text);
    if (!cut) return [];
    const before = measure(parser, cut.first, first, sentence, true);
    return before.concat(measure(parser, cut.second, first + cut.pause, sentence, true));
  }
}

function summed(tokens: readonly TokenMeasures[]): WordMeasures {
  const sum = (name: "surprisal" | "syntactic" | "lexical" | "opened" | "closed"): number =>
    tokens.reduce((total, token) => total + token[name], 0);
  const { sentence, depth } = tokens.find(({ token }) => /[\p{L}\p{N}]/u.test(token.word)) ?? tokens[0];
  return {
    sentence,
    surprisal: sum("surprisal"),
    syntactic: sum("syntactic"),
    lexical: sum("lexical"),
    unknown: tokens.some(({ unknown }) => unknown),
    opened: sum("opened"),
    closed: sum("closed"),
    depth,
    ...(tokens.some(({ isCut }) => isCut) && { isCut: true }),
  };
}

/**
 * Measures the words of one text, each as it is written, with its punctuation. The parser's `split` cuts them into tokens, so
 * `text` suits English. A blank word, or one that is past the parser's limits, gets `undefined`.
 */
export function annotate(parser: Parser, words: readonly string[]): (WordMeasures | undefined)[] {
  if (!Array.isArray(words) || words.some((word) => typeof word !== "string"))
    refuse("the words must be a list of strings");
  const written = words.map((word: string) => `${word.replace(/\s/g, " ")} `);
  const tokens = splitSentences(written.join("")).flatMap(({ text, offset, isCut }, at) =>
    measure(parser, text, offset, at + 1, isCut),
  );
  let end = 0;
  let next = 0;
  return written.map(({ length }) => {
    const first = next;
    end += length;
    while (next < tokens.length && tokens[next].offset < end) next++;
    return next > first ? summed(tokens.slice(first, next)) : undefined;
  });
}
