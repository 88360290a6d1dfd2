import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/algebra/random";
import { checkGrammar, formatTree, Language, Parser, readGrammar, writeGrammar } from "../../src/index";
import { ebnfOf, precedenceGrammars, sentencesOf, yaccParser } from "../helpers/yacc";

const ebnf = (text) => readGrammar(text, { format: "ebnf" });
const treesOf = (text, sentence) => [...new Parser(ebnf(text)).parses(sentence)].map(({ tree }) => formatTree(tree));

test("where yacc is left with no conflict, the same texts have the same trees", () => {
  const seen = { accepted: 0, rejected: 0 };
  const property = fc.property(precedenceGrammars, (rules) => {
    const reference = yaccParser(rules);
    if (!reference) return;
    const grammar = ebnf(ebnfOf(rules));
    const [parser, language] = [new Parser(grammar), new Language(grammar)];
    for (const words of sentencesOf(rules, 25, seededRandom(1))) {
      const wanted = reference(words);
      expect([...parser.parses(words)].map(({ tree }) => formatTree(tree))).toEqual(wanted ? [wanted] : []);
      expect(language.evaluate(words, { S: () => 1 }).value).toBe(wanted && 1);
      seen[wanted ? "accepted" : "rejected"]++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150, endOnFailure: true });
  expect(Math.min(seen.accepted, seen.rejected)).toBeGreaterThan(40);
});

test.each([
  "E -> E Op E | 'n'\nOp -> Add | Mul\nAdd -> '+'\nMul -> '*'",
  "E -> E Op E | 'n'\nOp -> ('+' | '*') | 'not' '+'",
  "E -> E (Add | Mul) E | 'n'\nAdd -> '+'\nMul -> '*'",
  "E -> E ('not' '+' | '+' | '*') E | 'n'",
])("operators may stand in groups and categories: %j", (rules) => {
  const trees = treesOf(`%left '+'\n%left '*'\n${rules}`, "n + n * n + n");
  expect(trees.map((tree) => tree.replace(/(\((Op|Add|Mul) )+(.)\)+/g, "$3"))).toEqual([
    "(E (E (E n) + (E (E n) * (E n))) + (E n))",
  ]);
});

test("an operator of two words needs only its last to be declared", () => {
  expect(treesOf("%left 'in'\n%left '+'\nE -> E 'not' 'in' E | E '+' E | 'n'", "n + n not in n")).toEqual([
    "(E (E (E n) + (E n)) not in (E n))",
  ]);
});

test.each(["('else' S)?", "('elif' 'then' S)* ('else' S)?"])("an optional else goes to the nearest if: %s", (tail) => {
  const text = `%nonassoc 'then'\n%nonassoc 'elif' 'else'\nS -> 'if' 'then' S ${tail} | 'do' S | 'x'`;
  expect(treesOf(text, "if then do if then x else x")).toEqual(["(S if then (S do (S if then (S x) else (S x))))"]);
  expect(treesOf(text, "if then if then x else x else x")).toHaveLength(1);
});

test.each([
  ["%left '+'\nS -> 'a' '+' 'a'", "line 1: this %left has no effect"],
  ["%left '+'\n%left '**'\nE -> E '+' E | E '^' E | 'n'", "line 2: this %left has no effect"],
  ["E -> E '+' E %prec PLUS | 'n'", "what follows %prec"],
])("%j is refused", (text, message) => {
  expect(() => ebnf(text)).toThrow(message);
});

test("its variants are in no message, and survive being written", () => {
  const grammar = ebnf(
    "%nonassoc 'if'\n%nonassoc 'else'\nS -> If | W | 'x'\nIf -> 'if' S | 'if' S 'else' S\nW -> 'do' S | U",
  );
  expect(checkGrammar(grammar).map(({ message }) => message)).toEqual(['"U" has no rule']);
  const again = new Parser(readGrammar(writeGrammar(grammar, { format: "nltk" })));
  expect([...again.parses("if do if x else x")].map(({ tree }) => formatTree(tree))).toEqual([
    "(S (If if (S (W do (S (If if (S x) else (S x)))))))",
  ]);
});
