// What users are told when something is wrong.
import { expect, test } from "vitest";
import {
  checkGrammar,
  drawTree,
  foldTree,
  formatTree,
  generate,
  InputError,
  induce,
  Parser,
  readGrammar,
  readTrees,
  score,
  tgrep,
  train,
  writeGrammar,
} from "../../src/index";
import { run, scratchFile } from "../helpers/programs";

test.each([
  ['"1"\t"ROOT"\t"a"', "line 1: expected a number"],
  ["100%\tROOT\ta", 'found "100%"'],
  ["0.5;ROOT;a", "a tab or blank"],
  ["S -> /a/g", "only the flags"],
  ["S -> '/a/' | /a/", "both a quoted word and a regular expression"],
  ["./query.ebnf", "the name of a file"],
  [new Uint8Array([0x1f, 0x8b, 8, 0]), "gzip"],
])("the grammar %j is refused with %j", (text, message) => {
  expect(() => readGrammar(text)).toThrow(message);
});

test.each([
  ["1 ROOT a | b", "no operators"],
  ["1 ROOT (Adj) a Adj\n1 Adj b", "no operators"],
])("the grammar %j is doubted with %j", (text, message) => {
  expect(checkGrammar(readGrammar(text))[0].message).toContain(message);
});

test.each([
  ["S -> K Id\nId -> /[a-z]+/\nK -> /go/", "x x", '"x" cannot stand here; expected K'],
  ["S -> 'a' 'b'?", "a a", 'expected "b", or the end'],
  ["S -> ('a' 'b')?", "b", 'expected "a", or the end'],
  ["S -> S 'a'", "a", "the grammar has no sentence"],
  ["S -> 'ab'", "ab\u200b", '"ab\\u200b"'],
  ["S -> N\nN -> 'a'", [{ word: "a", tag: "n" }], 'the tag "n", which is not in the grammar (did you mean "N"?)'],
])("under %j, %j fails with %j", (text, sentence, message) => {
  expect(new Parser(readGrammar(text)).parse(sentence).failure.message).toContain(message);
});

test("what is no tree is refused", () => {
  const failed = new Parser(readGrammar("S -> 'a'")).parse("b");
  for (const call of [
    () => formatTree(failed.tree),
    () => formatTree(failed),
    () => foldTree(null, {}),
    () => induce("(S a)"),
  ]) {
    expect(call).toThrow(InputError);
  }
});

test("an option that a function does not have is refused", () => {
  const grammar = readGrammar("S -> 'a'");
  const parser = new Parser(grammar);
  const { tree } = parser.parse("a");
  for (const call of [
    (options) => readGrammar("S -> 'a'", options),
    (options) => writeGrammar(grammar, options),
    (options) => new Parser(grammar, options),
    (options) => parser.surprisal("a", options),
    (options) => parser.next("a", options),
    (options) => parser.begin().next(options),
    (options) => parser.chart("a", options),
    (options) => parser.trace("a", { strategy: "top-down", ...options }),
    (options) => generate(grammar, options).next(),
    (options) => train(grammar, ["a"], options),
    (options) => induce([tree], options),
    (options) => readTrees("(S a)", options),
    (options) => formatTree(tree, options),
    (options) => drawTree(tree, options),
    (options) => score([tree], [tree], options),
    (options) => tgrep("S", options),
  ]) {
    expect(() => call({ max_memory: 1 })).toThrow('there is no option "max_memory"');
  }
  expect(() => writeGrammar(grammar, "nltk")).toThrow("expected an object of options: format");
  // `map` passes an index in the place of the options.
  expect([tree].map(formatTree)).toEqual(["(S a)"]);
});

test("a tree that a stray bracket closes early is not used", () => {
  expect(run("earley", ["words"], "( (S (A a))\n  (B b))) \n(C c)")).toMatchObject({ out: "c\n", status: 1 });
});

test("a regular expression may look past its token", () => {
  const parser = new Parser(readGrammar("S -> /[a-z]+(?=\\()/ '('"));
  expect(formatTree(parser.parse("f(").tree)).toBe("(S f -LRB-)");
});

test("--beam may stand before the grammar, and a file may end in Ctrl-Z", () => {
  expect(run("parse2", ["--beam", scratchFile("g.gr", "1 ROOT a\r\n\x1a")], "a").out).toBe("(ROOT a)\n0\n");
});

test("a treebank's label can be the start symbol of an induced grammar", () => {
  const text = "# earley-fsa grammar 1\n# labels: induced\n1 ROOT NP^S NP^VP\n1 NP^S a\n1 NP^VP b";
  expect(new Parser(readGrammar(text, { start: "NP" })).parse("b")).toMatchObject({ tree: { label: "NP" }, weight: 1 });
});
