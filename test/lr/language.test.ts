import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/algebra/random";
import {
  actionTypes,
  checkGrammar,
  compileGrammar,
  formatFailure,
  formatTree,
  Language,
  leavesOf,
  Parser,
  readGrammar,
  writeGrammar,
} from "../../src/index";
import { earley, jsonLines, scratchFile } from "../helpers/programs";
import { forRandomGrammars, take, WORDS } from "../helpers/random";

const SCRIPT = readFileSync("examples/script.ebnf", "utf8");
const ebnf = (text) => readGrammar(text, { format: "ebnf" });
const treeOf = (grammar, text, options) => {
  const { tree, failure } = new Parser(ebnf(grammar), options).parse(text);
  return tree ? formatTree(tree) : failure.message;
};
/** Actions that write the tree. */
const printing = (labels) =>
  Object.fromEntries(
    labels.map((label) => [
      label,
      (children) => `(${[label, ...children.map((child) => child.word ?? child)].join(" ")})`,
    ]),
  );

describe("on random grammars", () => {
  test("evaluating gives the parser's tree or its failure, from text and from tokens", () => {
    const seen = { value: 0, ambiguous: 0, failure: 0 };
    forRandomGrammars({ runs: 500, longest: 6 }, (grammar, sentences) => {
      const parser = new Parser(grammar, { whole: true, split: "contextual" });
      const language = new Language(grammar, { split: "contextual" });
      const actions = printing(grammar.categories);
      for (const words of sentences) {
        const [best, second] = take(parser.parses(words), 2);
        const isTied = Math.abs(second?.weight - best?.weight) < 1e-9;
        for (const input of [words.join(""), words.map((word) => ({ word, line: 1 }))]) {
          const { tree, failure } = parser.parse(input);
          const result = language.evaluate(input, actions);
          const gist = (own) => own && [own.kind, own.position, own.canEnd, own.expected.toSorted()];
          if (isTied) expect(result.failure.kind).toBe("ambiguous");
          else expect([result.value, gist(result.failure)]).toEqual([tree && formatTree(tree), gist(failure)]);
        }
        seen[isTied ? "ambiguous" : best ? "value" : "failure"]++;
      }
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });

  test("without weights, a text is ambiguous just where it has several trees, and prefer picks one of them", () => {
    forRandomGrammars({ runs: 300, longest: 5 }, (weighted, sentences) => {
      const text = weighted.rules
        .map(({ lhs, rhs }) => `${lhs} -> ${rhs.map((own) => (own.word ? `'${own.word}'` : own)).join(" ")}`)
        .join("\n");
      const grammar = ebnf(text);
      const [parser, language, actions] = [new Parser(grammar), new Language(grammar), printing(grammar.categories)];
      for (const words of sentences) {
        const count = parser.count(words);
        expect(language.evaluate(words, actions).failure?.kind === "ambiguous").toBe(count !== 0n && count !== 1n);
        const { value } = language.evaluate(words, actions, { prefer: "longest" });
        expect(value === undefined).toBe(count === 0n);
        if (count > 0n && count < 200n)
          expect([...parser.parses(words)].map(({ tree }) => formatTree(tree))).toContain(value);
      }
    });
  });

  test("recovery in a short text makes as few edits as any", () => {
    const neighbours = (words) => [
      ...words.map((_, at) => words.toSpliced(at, 1)),
      ...[...Array(words.length + 1).keys()].flatMap((at) => WORDS.map((word) => words.toSpliced(at, 0, word))),
    ];
    let mended = 0;
    forRandomGrammars({ runs: 150, longest: 4 }, (grammar, sentences) => {
      const [exact, parser] = [new Parser(grammar), new Parser(grammar, { recover: true })];
      for (const words of sentences) {
        const rings = [[words], neighbours(words), neighbours(words).flatMap(neighbours)];
        const least = rings.findIndex((ring) => ring.some((own) => exact.count(own) !== 0n));
        if (least < 0) continue;
        const { tree, errors } = parser.parse(words);
        expect(errors.flatMap(({ skipped, inserted }) => [...skipped, ...inserted]).length).toBe(least);
        expect(leavesOf(tree).flatMap(({ word, mended }) => (mended === "inserted" ? [] : word))).toEqual(words);
        mended += Math.sign(least);
      }
    });
    expect(mended).toBeGreaterThan(50);
  });
});

describe("tokens", () => {
  const KEYWORDS = "%ignore ' ' /\\/\\/.*/\nS -> 'if' N | N '/' N\nN -> /[a-z]+/";

  test("a keyword is a name where the parse says so, unless it is reserved", () => {
    expect(["if if", "if / x // y", "iffy/x"].map((text) => treeOf(KEYWORDS, text))).toEqual([
      "(S if (N if))",
      "(S (N if) / (N x))",
      "(S (N iffy) / (N x))",
    ]);
    expect(treeOf(`%reserved 'if'\n${KEYWORDS}`, "if if")).toBe('"if" cannot stand here; expected N');
    expect(treeOf("%reserved /let/i\n%ignore ' '\nS -> /let/i /\\w+/", "LETx")).toMatch(/^"LETx" cannot/);
  });

  test("a reserved word does not match inside a longer one", () => {
    expect(treeOf(SCRIPT, "printx;")).toMatch(/^"printx" cannot stand here/);
  });

  test.each(["fsa", "flat", "cky", "astar", "glr"])(
    "a character is every terminal that matches it, in %s",
    (engine) => {
      expect(treeOf("S -> /[a-f]/ /[c-z]/ 'dd' \\n", "dddd\n", { split: "characters", engine })).toBe("(S d d d d _)");
    },
  );

  test("tokens and nodes have their places", () => {
    const { tree } = new Parser(ebnf(SCRIPT)).parse("\r\n  print\n x;");
    expect(tree.children[0]).toMatchObject({ offset: 4, endOffset: 13, line: 2, column: 3 });
    expect(leavesOf(tree)[1]).toMatchObject({ word: "x", offset: 11, line: 3, column: 2 });
  });

  test("an error is the first place that cannot go on, with a caret", () => {
    const text = "let a = 1;\n\tlet b = 2 3;\nlet c = @;";
    const { failure } = new Language(SCRIPT).evaluate(text, {});
    expect(formatFailure(failure, text)).toMatch(
      /^line 2:12: "3" cannot stand here; expected .*";".*\n\tlet b = 2 3;\n\t {10}\^$/,
    );
    const { out, err } = earley(["parse", "examples/script.ebnf", "--whole", "--json"], text);
    expect(jsonLines(out)[0].failure).toMatchObject({ line: 2, column: 12 });
    expect(err).toMatch(/^<stdin>:2:12: no parse: "3" cannot.*\n\tlet b/);
  });

  test("directives outlast converting and compiling, and names outlast compiling", () => {
    const text = "let a = 1 - 2 - 3 * b; # let";
    const grammar = ebnf(SCRIPT);
    const copies = [grammar, readGrammar(writeGrammar(grammar)), readGrammar(compileGrammar(grammar))];
    expect(new Set(copies.map((own) => formatTree(new Parser(own).parse(text).tree))).size).toBe(1);
    expect(new Language(copies[2]).evaluate(text, { let: () => "named", Expression: () => 0 }).value).toBe("named");
  });
});

describe("operators of EBNF", () => {
  test("counts", () => {
    const counts = ["{2}", "{1,3}", "{2,}", "{,1}"].map((own) =>
      [0, 1, 2, 3, 4].map((n) => new Parser(ebnf(`S -> ('a' 'b')${own}`)).count("a b ".repeat(n))).join(""),
    );
    expect(counts).toEqual(["00100", "01110", "00111", "11000"]);
    expect(() => ebnf("S -> 'a'{2001}")).toThrow("a count may be at most 2000");
    const long = new Parser(ebnf("S -> 'a'{600,1500}"));
    expect([599, 600, 1100, 1500, 1501].map((n) => long.parse("a ".repeat(n)).weight)).toEqual([
      undefined,
      1,
      501,
      900,
      undefined,
    ]);
  });

  test("weights inside groups", () => {
    const parser = new Parser(ebnf("S -> 'x' ('a' [0.75] | 'b' ('c' [0.5] | [0.5]) [0.25])"));
    expect(["x a", "x b"].map((words) => 2 ** -parser.inside(words))).toEqual(
      [0.75, 0.125].map((own) => expect.closeTo(own, 12)),
    );
    expect(formatTree(parser.parse("x b c").tree)).toBe("(S x b c)");
  });

  test("a category without a rule gets a note", () => {
    expect(ebnf("S -> Nome+\nName -> 'a'").notes[0].message).toBe('"Nome" has no rule (did you mean "Name"?)');
  });
});

describe("precedence", () => {
  const bracketed = (tree) =>
    tree.word ??
    (tree.children.length === 1 ? bracketed(tree.children[0]) : `(${tree.children.map(bracketed).join("")})`);

  /** Precedence climbing (Pratt 1973), where each operator has a level of its own. */
  function climb(tokens, levels) {
    const operand = (least) => {
      const first = tokens.shift();
      let left = first === "~" ? `(~${operand(levels.indexOf("~"))})` : first;
      while (levels.indexOf(tokens[0]) >= least) {
        const operator = tokens.shift();
        left =
          operator === "!"
            ? `(${left}!)`
            : `(${left}${operator}${operand(levels.indexOf(operator) + Number(operator !== "^"))})`;
      }
      return left;
    };
    return operand(0);
  }

  test.each([
    "E -> E '+' E | E '*' E | E '^' E | '~' E | E '!' | 'n'",
    "E -> E ('+' | '*' | '^') E | '~' E | E '!' | 'n'",
    "E -> Binary | Unary | 'n'\nBinary -> E Op E\nOp -> '+' | '*' | '^'\nUnary -> '~' E | E '!'",
  ])("leaves the one tree of precedence climbing under %j", (rules) => {
    const operand = fc.tuple(
      fc.constantFrom("", "", "~", "~~"),
      fc.constantFrom("n", "n", "n!"),
      fc.constantFrom(..."+*^"),
    );
    const property = fc.property(
      fc.shuffledSubarray([..."+*^~!"], { minLength: 5 }),
      fc.array(operand, { minLength: 1, maxLength: 6 }),
      (levels, parts) => {
        const grammar = ebnf(
          `%split contextual\n${levels.map((own) => `%${own === "^" ? "right" : "left"} '${own}'\n`).join("")}${rules}`,
        );
        const [parser, text] = [new Parser(grammar), parts.flat().join("").slice(0, -1)];
        expect([parser.count(text), bracketed(parser.parse(text).tree)]).toEqual([1n, climb([...text], levels)]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test("nonassoc refuses a chain, and completion knows it", () => {
    expect(treeOf(SCRIPT, "print 1 < 2 < 3;")).toMatch(/^"<" cannot stand here/);
    expect(new Language(SCRIPT).complete("print 1 < 2 ").words.toSorted()).toEqual(["*", "+", "-", "/", ";"]);
  });

  test("%prec gives a level, and a group's operators share its weight", () => {
    const parser = new Parser(
      ebnf(
        "%left '-' '+'\n%left '*'\n%right N\nE -> E ('-' | '+') E [0.25] | E '*' E [0.25] | '-' E %prec N [0.25] | 'n' [0.25]",
      ),
    );
    expect([bracketed(parser.parse("- n * n").tree), parser.parse("n + n").weight]).toEqual(["((-n)*n)", 7]);
  });

  test("settles a dangling else, and leaves weights as they are written", () => {
    const rules = "S -> 'if' S [0.25] | 'if' S 'else' S [0.25] | 'x' [0.5]";
    const parser = new Parser(ebnf(`%nonassoc 'if'\n%nonassoc 'else'\n${rules}`));
    expect([...parser.parses("if if x else x")].map(({ tree, weight }) => [formatTree(tree), weight])).toEqual([
      ["(S if (S if (S x) else (S x)))", 6],
    ]);
  });
});

describe("actions", () => {
  test("run once, only for the chosen tree, at any depth", () => {
    const calls = [];
    const language = new Language("S -> A 'x' 'y' | B 'x' 'z'\nA -> 'a'\nB -> 'a'");
    language.evaluate("a x z", { A: () => calls.push("A"), B: () => calls.push("B"), S: () => calls.push("S") });
    expect(calls).toEqual(["B", "S"]);
    const nested = new Language("S -> '(' S ')' @more | @none", { split: "contextual" });
    expect(
      nested.evaluate("(".repeat(1e5) + ")".repeat(1e5), { more: ([, depth]) => depth + 1, none: () => 0 }).value,
    ).toBe(1e5);
  });

  test.each([
    ["contextual", "%ignore ' '\nV -> '[' (V (',' V)*)? ']' @list | 'no'+ @word"],
    ["characters", "%split characters\nV -> '[' (V (',' V)*)? ']' @list | 'no'+ @word"],
    ["precedence", "%split contextual\n%left '+'\nV -> V '+' V | '[' (V (',' V)*)? ']' @list | 'no'{1,3} @word"],
  ])("of a named alternative run for the whole of it, and not for its repetitions: %s", (_, text) => {
    const actions = { list: (children) => children.filter((child) => !child.word), word: () => 0 };
    for (const grammar of [ebnf(text), readGrammar(compileGrammar(ebnf(text)))])
      expect(new Language(grammar).evaluate("[nono,[no,no],[]]", actions).value).toEqual([0, [0, 0], []]);
  });

  test("get a caller's own tokens, and their place", () => {
    const tokens = [{ word: "7", terminal: "N", value: 7 }];
    expect(new Language("S -> 'N'").evaluate(tokens, { S: ([token]) => token }).value).toBe(tokens[0]);
    const places = new Language("%ignore /\\s/\nS -> 'a' E 'b'\nE ->").evaluate("\n a b", {
      S: ([, empty], own) => [own, empty],
      E: (_, own) => own,
    });
    expect(places.value).toEqual([
      { offset: 2, endOffset: 5, line: 2, column: 2 },
      { offset: 3, endOffset: 3, line: 2, column: 3 },
    ]);
  });

  test("with a wrong name are refused", () => {
    expect(() => new Language(SCRIPT).evaluate("", { binery: () => 0 })).toThrow('did you mean "binary"');
  });

  test("the JSON example agrees with JSON.parse", async () => {
    const { parseJson } = await import("../../examples/json.mjs");
    fc.assert(
      fc.property(fc.json(), (text) => void expect(parseJson(text)).toEqual(JSON.parse(text))),
      { seed: 1 },
    );
    for (const text of ["[1,]", "01", '"\\x"', "", "nul"]) expect(() => parseJson(text)).toThrow(SyntaxError);
  });
});

describe("ambiguity", () => {
  const grammar = "%ignore /\\s+/\nP -> (E ';')*\nE -> E '-' E | /\\d/";
  const actions = { ...printing(["E"]), P: (children) => children.at(-2) };

  test("is a failure that has its place and both readings", () => {
    const { failure } = new Language(grammar).evaluate("1;\n 2 - 3 - 4;", actions);
    expect(failure).toMatchObject({ kind: "ambiguous", line: 2, column: 2 });
    expect(failure.readings.toSorted()).toEqual(["(E (E 2 - 3) - (E 4))", "(E (E 2) - (E 3 - 4))"]);
  });

  test("is settled by the option or the directive", () => {
    const wanted = "(E (E (E 2) - (E 3)) - (E 4))";
    expect(new Language(grammar).evaluate("2-3-4;", actions, { prefer: "longest" }).value).toBe(wanted);
    expect(new Language(`%prefer longest\n${grammar}`).evaluate("2-3-4;", actions).value).toBe(wanted);
    expect(earley(["parse", scratchFile("g.ebnf", grammar), "--prefer", "longest"], "2-3-4;").out).toContain(wanted);
  });
});

describe("named children", () => {
  const grammar = "%ignore ' '\nCall -> open:'pub'? name:N '(' (with:N (',' with:N)*)? ')'\nN -> /[a-z]+/";

  test("are a value, an optional one, or an array", () => {
    const actions = { N: ([{ word }]) => word, Call: (call) => ({ ...call, open: call.open?.word }) };
    expect(["pub f(a, b)", "g()"].map((text) => new Language(grammar).evaluate(text, actions).value)).toEqual([
      { open: "pub", name: "f", with: ["a", "b"] },
      { open: undefined, name: "g", with: [] },
    ]);
  });

  test("have their types, and the example's are up to date", () => {
    expect(actionTypes(ebnf(grammar))).toContain('{ open?: Token; name: Value["N"]; with: Value["N"][] }');
    expect(earley(["types", "examples/script.ebnf"]).out).toBe(readFileSync("examples/script-actions.d.mts", "utf8"));
  });
});

test.each([
  ["S -> 'a' Nam\nName -> 'b'", '"Nam"'],
  ["S -> 'a' | 'b' [0.1]", "weight"],
])("a Language of %j is refused", (text, cause) => {
  expect(() => new Language(text)).toThrow(cause);
});

test("comments come with their places", () => {
  const { comments } = new Language(SCRIPT).evaluate("# a\nprint 1; # b", { Program: () => 0 }, { comments: true });
  expect(comments.map(({ word, line, column }) => [word, line, column])).toEqual([
    ["# a", 1, 1],
    ["# b", 2, 10],
  ]);
});

describe("recovery", () => {
  const parser = new Parser(ebnf(SCRIPT), { recover: true });

  test("marks what it mended", () => {
    expect(formatTree(parser.parse("print 1 ?").tree)).toBe(
      "(Program (Statement print (Expression (Number 1)) (SKIPPED ?) (MISSING ;)))",
    );
    expect(parser.parse("print 1;").errors).toEqual([]);
  });

  test("finds each of hundreds of errors, and keeps the statements between", () => {
    const random = seededRandom(1);
    const faults = [
      "let a = 1 2;",
      "let a = ;",
      "print (1 + 2;",
      "let = 3;",
      "print 1 @@ + 2;",
      "let a 1;",
      "print 1 = 2;",
    ];
    const lines = Array.from({ length: 900 }, (_, at) =>
      at % 3 === 1 ? faults[Math.floor(random() * faults.length)] : `let sound = ${at};`,
    );
    const { tree, errors } = parser.parse(lines.join("\n"));
    expect([...new Set(errors.map(({ line }) => line))]).toEqual(
      [...lines.keys()].filter((at) => at % 3 === 1).map((at) => at + 1),
    );
    expect(formatTree(tree).match(/\(Name sound\) = \(Expression \(Number \d+\)\) ;/g).length).toBe(600);
  });

  test("in a long text edits before the error if that is cheaper, and looks ahead to break a tie", () => {
    const edits = (grammar, text) =>
      new Parser(ebnf(`%split characters\n${grammar}`), { recover: true })
        .parse(text)
        .errors.map(({ offset, skipped, inserted }) => [offset, skipped, inserted]);
    const tail = "x".repeat(20);
    expect(edits("S -> 'a' 'b' 'c' 'd' 'e' 'x'* | 'b' 'y' 'x'*", `aby${tail}`)).toEqual([[0, ["a"], []]]);
    expect(edits("S -> 'a' 'x'* 'a' | 'b' 'x'* 'b'", `${tail}b`)).toEqual([[0, [], ["b"]]]);
  });

  test("counts a statement that breaks off as one error, and two missing commas as two", () => {
    const language = new Language(
      "%reserved 'if' 'then' 'end'\nB -> (/[a-z]+/ '(' (/\\d/ (',' /\\d/)*)? ')' | I)*\nI -> 'if' /\\d/ 'then' B ('else' B)* 'end'",
    );
    const insertions = (text) =>
      language
        .evaluate(`${text}\n${"f()\n".repeat(30)}`, { B: () => 0 }, { recover: true })
        .errors.map(({ inserted }) => inserted);
    expect(insertions("f()\nif 1")).toEqual([["then", "end"]]);
    expect(insertions("f(1\n2, 3, 4, 5, 6\n7)")).toHaveLength(2);
  });

  test("closes whatever is open, and gets through junk", () => {
    expect(
      parser
        .parse(`while 1 { print ${"(".repeat(300)}`)
        .errors.flatMap(({ inserted, skipped }) => [...inserted, ...skipped]).length,
    ).toBeLessThanOrEqual(303);
    expect(formatTree(parser.parse(`${") = ".repeat(2000)}; print 6; print 7;`).tree)).toContain(
      "(Statement print (Expression (Number 7)) ;)",
    );
  });

  test("on the command line has status 0", () => {
    const { out, err, status } = earley([
      "parse",
      "examples/script.ebnf",
      scratchFile("in", "print 1\nprint 2;"),
      "--whole",
      "--recover",
      "--json",
    ]);
    expect([status, jsonLines(out)[0].errors]).toMatchObject([
      0,
      [{ line: 2, column: 1, inserted: [";"], skipped: [] }],
    ]);
    expect(err).toContain('(inserted ";")');
  });
});

describe("completion", () => {
  const at = (grammar, marked) => new Language(grammar).complete(marked.replace("|", ""), marked.indexOf("|"));

  test("gives words, categories and the range, also after an error", () => {
    expect(at(SCRIPT, "let = 1 1;\nwh|le x {}")).toEqual({
      offset: 11,
      endOffset: 15,
      words: ["while"],
      patterns: [],
      categories: ["Statement"],
      canEnd: true,
    });
    expect(at(SCRIPT, "print |").categories.toSorted()).toEqual(["Expression", "Name", "Number"]);
    expect(at(SCRIPT, "print 1; # wh|").words).toEqual([]);
  });

  test("says where the text cannot end", () => {
    expect(["print 1|", "print 1;|"].map((text) => at(SCRIPT, text).canEnd)).toEqual([false, true]);
  });

  test("offers nothing inside an open string or comment", () => {
    const grammar = String.raw`%ignore /\s+/ /\/\*[^]*?\*\//${"\n"}S -> ('say' /"[^"]*"/)*`;
    expect(['say "a s|', 'say "a" /* s|', 'say "a" s|'].map((text) => at(grammar, text).words)).toEqual([
      [],
      [],
      ["say"],
    ]);
  });

  test("spells a keyword that ignores case", () => {
    expect(at("%ignore ' '\nQ -> /select/i /\\w+/ | /update/i", "SEL|").words).toEqual(["select"]);
  });
});

describe("indentation and comments", () => {
  const BLOCKS = `%indent '(' ')' '{' '}'
    %ignore / +/ /#.*/
    %tight Str
    P -> S*
    S -> E NEWLINE | E ':' NEWLINE INDENT S+ DEDENT @block
    E -> /[a-z]+/ | Str | '(' E+ ')' | '{' E+ '}'
    Str -> '"' (/[^"$]+/ | '\${' E '}')* '"'`;
  const errorsOf = (text) =>
    new Language(BLOCKS).evaluate(text, { P: () => 1 }, { recover: true }).errors.map(({ line }) => line);

  test("a string's brackets open and close nothing", () => {
    for (const text of ['"("\nb\n', `{"\${a}"\nb}\n`, '(")"\nb)\n']) expect(errorsOf(text)).toEqual([]);
  });

  test("an unclosed bracket, or an uneven line, is one error", () => {
    expect(errorsOf(`(a:\n  b\n${"c\n".repeat(30)}`).length).toBe(1);
    expect(errorsOf("a:\n    b\n  c\n  d\ne\n")).toEqual([3]);
  });

  test("a margin is deeper only if it is so with tabs of 8 and of 1, as in Python", () => {
    expect(errorsOf("a:\n  b:\n\t\t\tc\n")).toEqual([]);
    expect(errorsOf(`a:\n\tb\n${" ".repeat(8)}c\n`)).toEqual([3]);
  });

  test("a block ends before the comments of what follows", () => {
    const text = "a:\n  b\n\n# about c\nc\n";
    const { value } = new Language(BLOCKS).evaluate(text, {
      block: (_, { offset, endOffset }) => text.slice(offset, endOffset),
      P: ([first]) => first,
    });
    expect(value).toBe("a:\n  b");
  });

  const COMMENTS = String.raw`%ignore /\s+/ /\/\/.*/ C
    P -> /\d/*
    C -> '/*' (C | /[^*\/]+/ | '*' | '/')* '*/'`;

  test("one kind of comment is mere text in another, and an open one is named", () => {
    const evaluate = (text) => new Language(COMMENTS).evaluate(text, { P: (digits) => digits.length });
    expect(evaluate("/* http://x */ 1\n2 /* b */").value).toBe(2);
    expect(evaluate("1 /* a 1").failure.message).toContain('"/* a 1" is not closed');
  });

  test("a comment needs no action", () => {
    expect(actionTypes(new Language(COMMENTS).grammar)).not.toContain("{ C:");
  });
});

test("completion takes the punctuation of a word that is begun", () => {
  const language = new Language(String.raw`P -> ('@import' | 'font-size' | /\d/ ('<' | '<=' | '&&')) /\d/`);
  const found = ["@im", "font-", "1 &", "1 <"].map((text) => language.complete(text, text.length));
  expect(found.map(({ offset, words }) => `${offset} ${words}`)).toEqual(["0 @import", "0 font-size", "2 &&", "3 "]);
});

test("actions may be the methods of an object that has fields too", () => {
  class Counter {
    count = 0;
    P() {
      return ++this.count;
    }
  }
  expect(new Language("P -> /x/").evaluate("x", new Counter()).value).toBe(1);
});

test("^ and $ around an expression are its token's edges, and check warns of a lone ^", () => {
  const language = new Language("S -> N '=' N\nN -> /^[a-z]+$|^[$]$/");
  expect(language.evaluate("ab = $", { N: ([{ word }]) => word, S: ([a, , b]) => a + b }).value).toBe("ab$");
  const warnings = (pattern) => checkGrammar(readGrammar(`S -> ${pattern}`, { format: "ebnf" })).length;
  expect(["/^a+/", "/^a+$/", "/[^a]/"].map(warnings)).toEqual([1, 0, 0]);
});
