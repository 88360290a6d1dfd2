// What may be put in at the cursor, or in place of a word that cannot stand.
import { isWordClass } from "../src/grammar/word-classes";
import type { Parser, Token } from "../src/index";
import { Language } from "../src/index";
import type { Choice, Focus, Offer, Range, Request } from "./protocol";
import { GRAMMAR, grammarOf, LIMITS, lexingOf, memo, parserOf } from "./reading";
import { analysisOf } from "./trees";

const SHOWN = 12;
/** So many are asked for, as some are classes of words, and some do not fit what follows. */
const TRIED = 48;

const languageOf = memo(
  [...GRAMMAR, "split"],
  (request: Request) => new Language(grammarOf(request), { ...LIMITS, split: lexingOf(request) }),
);

function completionsOf(focus: Focus): Choice[] {
  const { sentence, cursor } = focus;
  const { offset: from, endOffset, words, patterns, categories } = languageOf(focus).complete(sentence, cursor);
  // A token that is only begun is finished, but one that stands after the cursor stays.
  const to = from < cursor ? endOffset : from;
  const gapAfter = (word: string): string => (/\w$/.test(word) && /\w/.test(sentence[to] ?? "") ? " " : "");
  return [
    ...words.map((word) => ({ name: JSON.stringify(word).slice(1, -1), text: word + gapAfter(word), from, to })),
    ...(categories.length > 0 ? categories : patterns).map((name) => ({ name, from, to })),
  ];
}

const BRACKETS: Readonly<Record<string, string>> = { "-LRB-": "(", "-RRB-": ")" };

/** The next words, each with the blanks that it needs in place of the range. */
function choicesAfter(prefix: readonly Token[], range: Range, focus: Focus, startingWith?: string): Choice[] {
  const { words, end } = parserOf(focus).next(prefix, { top: TRIED, startingWith });
  const { isLearned } = grammarOf(focus);
  const gapTo = (neighbour = " "): string => (lexingOf(focus) || /\s/.test(neighbour) ? "" : " ");
  const choices = words
    .filter(({ word }) => !(isLearned && isWordClass(word)))
    .map(({ word, probability, isPattern }): Choice => {
      const name = (isLearned && BRACKETS[word]) || word;
      const text = gapTo(focus.text[range.from - 1]) + name + gapTo(focus.text[range.to]);
      return { name, text: isPattern ? undefined : text, probability, ...range };
    });
  const isLast = focus.text.slice(range.from, focus.offset + focus.sentence.length).trim() === "";
  return end > 0 && isLast ? [{ name: "the end", probability: end, ...range }, ...choices] : choices;
}

const viableLength = (parser: Parser, tokens: readonly (Token | string)[]): number => {
  const first = parser.surprisal(tokens).findIndex(({ surprisal }) => surprisal === Infinity);
  return first < 0 ? tokens.length : first;
};

/** If a word is missing before the faulty one, that is put in. Otherwise the faulty one is replaced, first by what was meant. */
function mendsOf(prefix: readonly Token[], faulty: Token, focus: Focus): Choice[] {
  const from = focus.offset + (faulty.offset ?? 0);
  const range = { from, to: focus.offset + (faulty.endOffset ?? 0) };
  const fits = (...words: (Token | string)[]): boolean =>
    viableLength(parserOf(focus), [...prefix, ...words]) === prefix.length + words.length;
  const insertions = choicesAfter(prefix, { from, to: from }, focus).filter(
    ({ name, text }) => text && fits(name, faulty),
  );
  if (insertions.length > 0) return insertions;
  const meant = analysisOf(focus)
    .unknownWords()
    .find(({ position }) => position === prefix.length)?.suggestion;
  const begun = [meant, faulty.word].flatMap((start) => (start ? choicesAfter(prefix, range, focus, start) : []));
  const all = [...begun.filter(({ name }) => name === meant), ...begun, ...choicesAfter(prefix, range, focus)];
  return all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
}

function wordsAt(focus: Focus): Choice[] {
  const { cursor, offset } = focus;
  const parser = parserOf(focus);
  const tokens = parser.tokenize(focus.sentence).filter((token) => offset + (token.offset ?? 0) < cursor);
  const viable = viableLength(parser, tokens);
  if (viable < tokens.length) return mendsOf(tokens.slice(0, viable), tokens[viable], focus);
  const at = Math.max(cursor, offset + (tokens.at(-1)?.endOffset ?? 0));
  return choicesAfter(tokens, { from: at, to: at }, focus);
}

export function nextOf(focus: Focus): Offer {
  const { text, cursor, offset } = focus;
  const choices = lexingOf(focus) === "contextual" ? completionsOf(focus) : wordsAt(focus).slice(0, SHOWN);
  return { text, cursor, before: text.slice(offset, choices[0]?.from ?? cursor), choices };
}
