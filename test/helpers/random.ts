// Seeded random grammars, with empty rules, cycles, ties and useless categories, and sentences for them.
import fc from "fast-check";
import { readGrammar } from "../../src/index";

const CATEGORIES = ["S", "A", "B", "C", "D"];
export const WORDS = ["a", "b", "c"];

const symbol = fc.constantFrom(...CATEGORIES, ...WORDS.map((word) => `'${word}'`));
const alternatives = fc.uniqueArray(
  fc.record({ rhs: fc.array(symbol, { maxLength: 4 }), share: fc.constantFrom(1, 1, 1, 2, 3, 0.7) }),
  { minLength: 1, maxLength: 5, selector: ({ rhs }) => rhs.join() },
);

/** Each category's probabilities add up to 0.6, so every sum converges quickly. */
export const grammarTexts = fc.tuple(...CATEGORIES.map(() => alternatives)).map((byCategory) =>
  byCategory
    .map((own, at) => {
      const total = own.reduce((sum, { share }) => sum + share, 0);
      return `${CATEGORIES[at]} -> ${own.map(({ rhs, share }) => `${rhs.join(" ")} [${(0.6 * share) / total}]`).join(" | ")}`;
    })
    .join("\n"),
);

/** Expands the leftmost category as `choices` say. What is left unexpanded becomes a word, which may not fit. */
function sentenceOf({ rules }, choices, longest) {
  let form = ["S"];
  for (const choice of choices) {
    const at = form.findIndex((item) => typeof item === "string");
    if (at < 0) break;
    const own = rules.filter(({ lhs }) => lhs === form[at]);
    const wanted = form.length < longest / 2 ? own : own.toSorted((a, b) => a.rhs.length - b.rhs.length).slice(0, 2);
    form = form.toSpliced(at, 1, ...wanted[choice % wanted.length].rhs);
  }
  return form.slice(0, longest).map((item) => item.word ?? "a");
}

/** Checks a property of a grammar and a few sentences of up to `longest` words, on the same cases each time. */
export function forRandomGrammars({ runs, longest }, check) {
  const sentences = fc.array(fc.array(fc.nat(59), { minLength: 60, maxLength: 60 }), { minLength: 4, maxLength: 4 });
  const property = fc.property(grammarTexts, sentences, (text, choices) => {
    const grammar = readGrammar(text, { format: "nltk" });
    check(
      grammar,
      choices.map((own) => sentenceOf(grammar, own, longest)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: runs, endOnFailure: true });
}

export function take(iterable, count) {
  const taken = [];
  for (const item of iterable) if (taken.push(item) === count) break;
  return taken;
}
