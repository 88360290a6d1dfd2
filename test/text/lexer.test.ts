import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { firstCharacterPattern, stickyPattern } from "../../src/grammar/patterns";
import { compileGrammar, formatTree, Language, Parser, readGrammar, writeGrammar } from "../../src/index";

const ebnf = (text) => readGrammar(text, { format: "ebnf" });

/** Every front door must give these verdicts, and so must the grammar once it has been stored. */
function judge(text, accepted, rejected) {
  const own = ebnf(text);
  for (const grammar of [own, readGrammar(compileGrammar(own)), readGrammar(writeGrammar(own))]) {
    const [parser, language] = [new Parser(grammar), new Language(grammar)];
    const verdicts = (input) => [
      input,
      !parser.parse(input).failure,
      !language.evaluate(input, { [grammar.start]: () => 0 }).failure,
    ];
    expect([...accepted, ...rejected].map(verdicts)).toEqual([
      ...accepted.map((input) => [input, true, true]),
      ...rejected.map((input) => [input, false, false]),
    ]);
  }
}

test("Parser, Language and Prefix agree about any text", () => {
  const symbol = fc.constantFrom("S", "A", "'a'", "'ab'", "'<'", "'<='", "'='", "/[ab]+/", "/b*/", "/=+/");
  const rules = fc.array(fc.array(symbol, { maxLength: 3 }), { minLength: 1, maxLength: 4 });
  const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aab<= "), maxLength: 5 }), {
    minLength: 30,
    maxLength: 30,
  });
  const heads = fc.constantFrom(
    "%split contextual",
    "%split characters",
    "%split spaces",
    "%reserved 'ab'",
    "%ignore '='",
    "%tight A",
  );
  let accepted = 0;
  const property = fc.property(heads, rules, rules, texts, (head, first, second, inputs) => {
    const line = (lhs, own) => `${lhs} -> ${own.map((rhs) => `${rhs.join(" ")} [0.05]`).join(" | ")}`;
    const grammar = ebnf([head, line("S", first), line("A", second)].join("\n"));
    const [parser, language] = [new Parser(grammar, { whole: true }), new Language(grammar, { prefer: "longest" })];
    for (const text of inputs) {
      const { failure } = parser.parse(text);
      const gist = (own) => own && [own.position, own.offset, own.canEnd, own.expected.toSorted()];
      expect([text, gist(language.evaluate(text, { S: () => 0 }).failure)]).toEqual([text, gist(failure)]);
      const prefix = parser.tokenize(text).reduce((before, token) => before?.feed(token), parser.begin());
      expect(prefix?.isComplete ?? false).toBe(!failure);
      accepted += Number(!failure);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
  expect(accepted).toBeGreaterThan(500);
});

test("a token is every terminal that matches it, in every engine and split", () => {
  const grammar = ebnf("S -> 'if' N\nN -> /[a-z]+/");
  for (const split of ["spaces", "contextual", "penn"]) {
    for (const engine of ["fsa", "flat", "cky", "astar", "glr"])
      expect(formatTree(new Parser(grammar, { split, engine }).parse("if if").tree)).toBe("(S if (N if))");
  }
  expect(new Parser(grammar).begin().feed("if").feed("if").isComplete).toBe(true);
});

test("the tokens after an error are kept", () => {
  expect(new Parser(ebnf("S -> /a+/ '<' 'b' | '<='")).tokenize("a <= b b").map(({ word }) => word)).toEqual([
    "a",
    "<",
    "=",
    "b",
    "b",
  ]);
});

test("the first characters of a regular expression are never too few", () => {
  const atom = fc.constantFrom(
    "a",
    "b",
    "[^a]",
    "\\b",
    "(?=a)",
    "(?!b)",
    "(?<=a)",
    "\\d",
    ".",
    "(a|)",
    "(?:b|1)",
    "(a?)\\1",
    "^",
    "|",
  );
  const source = fc.array(fc.tuple(atom, fc.constantFrom("", "", "?", "*", "{0,2}", "+?")), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.property(
    source,
    fc.string({ unit: fc.constantFrom(..."abB1"), minLength: 1, maxLength: 3 }),
    (parts, text) => {
      const name = `/${parts.map(([own, count]) => own + (/^(\\b|\(\?[=!<]|[|^])/.test(own) ? "" : count)).join("")}/i`;
      if (stickyPattern(name).exec(text)?.[0]) expect(firstCharacterPattern(name).test(text[0])).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(firstCharacterPattern("/(?:0x)?\\d+/").test("x")).toBe(false);
});

describe("the lexer", () => {
  test("skips blanks, unless the grammar ignores something else or can match them", () => {
    judge(String.raw`S -> /\d+/ '+' /\d+/`, ["1+2", " 1 +\n2\n", "\ufeff1+2"], ["1 2+3"]);
    judge(String.raw`S -> /\d+/ ' '? '+'`, ["1+", "1 +", "1+\n"], ["1  +"]);
    judge(String.raw`S -> (/\d+/ '\n')+`, ["1 \n 2\n"], ["1 2\n"]);
    judge("%ignore '_'\nS -> 'a' 'b'", ["a_b"], ["a b"]);
  });

  test("lets a token win a tie with ignored text", () => {
    judge("%ignore /-+/\nS -> 'a' '-' 'b'", ["a-b"], ["a--b"]);
  });

  test("finds no quoted word at the beginning of a longer name", () => {
    judge("E -> Name ('or' Name)*\nName -> /[a-z]+/", ["a or b", "or or or", "order or a"], ["a order"]);
    judge(String.raw`S -> /\d+/ 'px' | '0x' /[\da-f]+/`, ["10px", "0xff"], []);
  });

  test("lets a regular expression match nothing, which actions get as a token", () => {
    const text = `S -> '"' /[^"]*/ '"'`;
    judge(text, ['""', '"a b"'], ['"']);
    expect(new Language(text).evaluate('""', { S: ([, { word, offset }]) => [word, offset] }).value).toEqual(["", 1]);
  });

  test("ignores nothing inside a tight category", () => {
    const text = String.raw`%ignore /\s+/ /#.*/
%tight Text Call
Value -> Name | Text | Call | Name Group
Call -> Mark? Name '(' Value? ')'
Group -> '(' ')' '!'
Mark -> '@'
Text -> '"' (/[^"{]+/ | Inner)* '"'
Inner -> '{' Value '}'
Name -> /[a-z]+/`;
    judge(text, ['"{a}#{ b }" # c', " f(a)", "@f()", "f () !"], ['"a#" "b"\n"', "f (a)", "f( a)", "@ f()"]);
  });

  test("ignores a category, so that comments nest", () => {
    const text = String.raw`%ignore /\s+/ Comment
%tight Comment
S -> ('a' | '(')+
Comment -> '(*' (Comment | /(?:(?!\(\*|\*\))[^])+/)* '*)'`;
    judge(text, ["a (* x (* y *) z *) ( a", `a${"(*".repeat(5000)}${"*)".repeat(5000)}`], ["a (* x (* y *) a"]);
    const { comments } = new Language(text).evaluate("(* a *) a\n (* (* b *) *)", { S: () => 0 }, { comments: true });
    expect(comments.map(({ word, line, column }) => [word, line, column])).toEqual([
      ["(* a *)", 1, 1],
      ["(* (* b *) *)", 2, 2],
    ]);
  });

  test("reads indentation as Python does", () => {
    const text = String.raw`%ignore /[ \t]+/ /#.*/
%indent '(' ')'
File -> Statement*
Statement -> Name ('(' Name* ')')? NEWLINE | 'if' Name ':' NEWLINE INDENT Statement+ DEDENT
Name -> /[a-z]+/`;
    judge(
      text,
      ["", "# c\n", "if a:\n  b\n\n# c\n  if c:\n    d(e\nf)\ng\n", "if a:\r\n\tb", "if \\\n a: # c\n b"],
      ["if a:\nb\n", "if a:\n    b\n  c\n", "  a\n", "if a:\n\tb\n        c\n", "a b"],
    );
  });

  test("takes the code points of a grammar over characters as they are", () => {
    const parser = new Parser(readGrammar("a = %x65 %x301", { format: "abnf" }));
    expect(["e\u0301", "\u00e9"].map((text) => parser.count(text))).toEqual([1n, 0n]);
    expect(new Parser(readGrammar("root ::= [\uf900-\ufaff]", { format: "gbnf" })).count("\uac00")).toBe(0n);
  });
});
