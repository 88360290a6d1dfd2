// What may be added to the sentence, or put in place of a word that cannot stand.
import { Language } from "../src/index";
import type { Parts, Request } from "./protocol";
import { GRAMMAR, grammarOf, LIMITS, lexingOf, memo, parserOf } from "./reading";

const SHOWN = 12;

const languageOf = memo(
  [...GRAMMAR, "split"],
  (request) => new Language(grammarOf(request), { ...LIMITS, split: lexingOf(request) }),
);

function completionOf(request: Request): Parts["next"] {
  const { offset, endOffset, words, patterns, categories } = languageOf(request).complete(
    request.sentence,
    request.cursor,
  );
  const others = categories.length > 0 ? categories : patterns;
  const choices = [
    ...words.map((word) => ({ name: JSON.stringify(word).slice(1, -1), text: word })),
    ...others.map((name) => ({ name })),
  ];
  return { from: offset, to: endOffset, before: request.sentence.slice(0, offset), choices };
}

export function nextOf(request: Request): Parts["next"] {
  if (lexingOf(request) === "contextual") return completionOf(request);
  const [parser, { sentence }] = [parserOf(request), request];
  const tokens = parser.tokenize(sentence);
  const viable = parser.surprisal(tokens).findIndex(({ surprisal }) => surprisal === Infinity);
  const [prefix, faulty] = viable < 0 ? [tokens] : [tokens.slice(0, viable), tokens[viable]];
  const { offset: from = sentence.length, endOffset: to = from, word: startingWith } = faulty ?? {};
  const completions = startingWith ? parser.next(prefix, { top: SHOWN, startingWith }).words : [];
  const { words, end } = completions.length > 0 ? { words: completions, end: 0 } : parser.next(prefix, { top: SHOWN });
  const gap = faulty || lexingOf(request) || !/\S$/.test(sentence) ? "" : " ";
  const choices = words.map(({ word, probability, isPattern }) => ({
    name: word,
    text: isPattern ? undefined : gap + word,
    probability,
  }));
  return {
    from,
    to,
    before: sentence.slice(0, from),
    choices: end > 0 ? [{ name: "the end", probability: end }, ...choices] : choices,
  };
}
