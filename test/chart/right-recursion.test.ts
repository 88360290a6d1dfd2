// Leo's chains: the answers stay the same, and the work is linear.
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTree, generate, leavesOf, Parser, readGrammar, train } from "../../src/index";
import { earley, scratchFile } from "../helpers/programs";
import { take } from "../helpers/random";
import { probabilityOf, SUM } from "../helpers/reference";

const CATEGORIES = ["A", "B", "C"];
const category = fc.constantFrom(...CATEGORIES);
const word = fc.constantFrom("'a'", "'a'", "'b'");
/** Mostly rules that end in a category, with now and then one that spoils a chain or makes it ambiguous. */
const alternative = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(word, category) },
  { weight: 1, arbitrary: fc.tuple(word, word, category) },
  { weight: 2, arbitrary: fc.tuple(category) },
  { weight: 1, arbitrary: fc.tuple(word, category, fc.constantFrom("E", "'b'")) },
  { weight: 1, arbitrary: fc.tuple(category, fc.oneof(word, category)) },
);
const rules = fc.uniqueArray(
  alternative.map((rhs) => rhs.join(" ")),
  { minLength: 1, maxLength: 2 },
);
const grammars = fc
  .tuple(fc.constantFrom("A", "A 'a' 'b'", "A 'a'", "A B"), rules, rules, rules)
  .map(([top, ...own]) => {
    const lines = own.map(
      (list, at) =>
        `${CATEGORIES[at]} -> ${list.map((rhs, n) => `${rhs} [${(0.8 - 0.1 * n) / list.length}]`).join(" | ")} | 'a' [0.1]`,
    );
    return [`S -> ${top} [1]`, ...lines, "E -> [0.5]"].join("\n");
  });

function forChains(runs, check) {
  const property = fc.property(grammars, (text) => {
    const grammar = readGrammar(text);
    const sentences = take(generate(grammar, { seed: 1 }), 12).map((tree) => leavesOf(tree).map(({ word }) => word));
    for (const words of sentences.filter(({ length }) => length > 4 && length < 20).slice(0, 2)) check(grammar, words);
  });
  fc.assert(property, { seed: 1, numRuns: runs });
}

const printed = (parses) => parses.map(({ tree, weight }) => `${formatTree(tree)} ${weight}`);

test("trees and counts are those of the textbook's chart, also if the parser is used in between", () => {
  let checked = 0;
  forChains(150, (grammar, words) => {
    const parser = new Parser(grammar);
    const wanted = take(new Parser(grammar, { engine: "flat" }).parses(words), 6);
    const found = [];
    for (const parse of parser.parses(words)) {
      if (found.push(parse) === 6) break;
      parser.parse(words.slice(0, -1));
    }
    expect(printed(found)).toEqual(printed(wanted));
    if (wanted.length < 6) expect(parser.count(words)).toBe(BigInt(wanted.length));
    checked++;
  });
  expect(checked).toBeGreaterThan(150);
});

test("sums, prefixes and posteriors are those of the reference and of all trees", () => {
  let listed = 0;
  forChains(100, (grammar, words) => {
    const parser = new Parser(grammar);
    const weight = -Math.log2(probabilityOf(grammar, words, SUM));
    expect(parser.inside(words)).toBeCloseTo(weight, 8);
    const total = parser.surprisal(words).reduce((sum, { surprisal }) => sum + surprisal, parser.begin().weight);
    expect(total).toBeCloseTo(weight, 8);
    const parses = take(new Parser(grammar, { engine: "flat" }).parses(words), 60);
    if (parses.length === 60) return;
    const wanted = {};
    const add = ({ label, children, start, end }, share) => {
      if (!children || start === end) return;
      wanted[`${label} ${start} ${end}`] = (wanted[`${label} ${start} ${end}`] ?? 0) + share;
      for (const child of children) add(child, share);
    };
    for (const parse of parses) add(parse.tree, 2 ** (weight - parse.weight));
    const found = parser
      .posteriors(words)
      .map(({ label, start, end, probability }) => [`${label} ${start} ${end}`, expect.closeTo(probability, 8)]);
    expect(wanted).toEqual(Object.fromEntries(found));
    listed++;
  });
  expect(listed).toBeGreaterThan(50);
});

const SHAPES = [
  ["its own word follows the list", "S -> L 'x' 'y'\nL -> 'x' L | 'x'", (n) => `${"x ".repeat(n)}y`],
  ["the last comma is optional", "S -> L ','?\nL -> 'x' ',' L | 'x'", (n) => "x , ".repeat(n / 2)],
  ["the tail is optional", "S -> L ','?\nL -> 'x' (',' L)?", (n) => "x , ".repeat(n / 2)],
  [
    "it runs through unary rules and several categories",
    "S -> A 'x' 'y'\nA -> 'x' B | 'x'\nB -> C\nC -> 'x' A | 'x'",
    (n) => `${"x ".repeat(n)}y`,
  ],
  ["an empty category follows", "S -> L 'x' 'y'\nL -> 'x' L E | 'x'\nE ->", (n) => `${"x ".repeat(n)}y`],
  [
    "lists are nested",
    "S -> P 'x' '!'\nP -> L P | L\nL -> 'x' L | ';'",
    (n) => `${`${"x ".repeat(19)}; `.repeat(n / 20)}x !`,
  ],
];

// A quadratic chart of 4,000 words would need 64 MB for the rows of one category alone.
test.each(SHAPES)("the work is linear where %s", (_, text, sentence) => {
  const flags = [scratchFile("g.ebnf", text), "--max-memory", 24, "--max-work", 30];
  const parse = earley(["parse", ...flags], sentence(4000));
  const inside = earley(["inside", "--posteriors", ...flags], sentence(4000));
  expect([parse.err, inside.err]).toEqual(["", ""]);
  const [[tree, weight], [total, ...posteriors]] = [parse, inside].map(({ out }) => out.trimEnd().split("\n"));
  // There is one tree, so it has all the probability.
  expect(Number(total)).toBeCloseTo(Number(weight), 6);
  expect(posteriors.filter((line) => line.startsWith("# 1\t"))).toHaveLength(tree.match(/\([^E]/g).length);
});

test("training counts the rules that a chain passes over", () => {
  const trained = train(readGrammar(SHAPES[0][1]), [SHAPES[0][2](101)], { iterations: 1 });
  expect(trained.rules.map(({ probability }) => probability)).toEqual(
    [1, 0.99, 0.01].map((value) => expect.closeTo(value, 12)),
  );
});
