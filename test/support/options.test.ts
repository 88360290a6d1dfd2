import { expect, test } from "vitest";
import { formatTree, Language, Parser, readGrammar, readTrees } from "../../src/index";

const grammar = readGrammar("S -> 'a'");

test.each([
  [() => new Parser(grammar, { recover: "no" }), 'recover must be true or false, not "no"'],
  [() => new Parser(grammar, { maxMemory: "5" }), "maxMemory must be a number above 0"],
  [() => new Language(grammar).evaluate("a", {}, { recover: 1 }), "recover must be true or false"],
  [() => readGrammar("S -> 'a'", { start: 3 }), "start must be a string"],
  [() => readGrammar("S -> 'a'", "ebnf"), "expected an object of options"],
])("an option of the wrong type is refused: %#", (call, message) => {
  expect(call).toThrow(message);
});

test("the index that map passes is no option", () => {
  expect(readTrees("(S a) (S b)").map(formatTree)).toEqual(["(S a)", "(S b)"]);
});
