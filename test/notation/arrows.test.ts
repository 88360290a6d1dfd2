// Grammars as courses and people write them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checkGrammar,
  formatTree,
  generate,
  InputError,
  leavesOf,
  Parser,
  readGrammar,
  writeGrammar,
} from "../../src/index";
import { take } from "../helpers/random";

const RULES = [
  ["S", "N V", 1],
  ["N", "owls", 0.25],
  ["N", "bats", 0.75],
  ["V", "hoot", 1],
];
const written = (line) => RULES.map((rule) => line(...rule)).join("\n");

const STYLES = {
  "a blank": written((a, b, p) => `${a} -> ${b} ${p.toFixed(2)}`),
  "a tab and a long arrow": written((a, b, p) => `${a} --> ${b}\t${p}`),
  "a semicolon, under a start line": `# rules\nS ; 1.0\n${written((a, b, p) => `${a} -> ${b} ; ${p}`)}`,
  "a colon and a double arrow": written((a, b, p) => `${a} => ${b} : ${p}`),
  "a hash": written((a, b, p) => `${a} → ${b} # ${p}`),
  "a hash after quoted words": written((a, b, p) => `${a} -> ${b.replace(/[a-z]+/, "'$&'")} # ${p}`),
  "round brackets": written((a, b, p) => `${a} -> ${b} (${p})`),
  "square brackets and no blanks": written((a, b, p) => `${a}->${b}[${p}]`),
  "the weight first": written((a, b, p) => `${p} ${a} -> ${b}`),
  "the weight first, in brackets": written((a, b, p) => `[${p}] ${a} --> ${b}`),
  "the weight first, in columns": written((a, b, p) => `${p}\t${a}\t->\t${b}`),
  "a comma": written((a, b, p) => `${a} ==> ${b}, ${p.toFixed(2)}`),
  fractions: written((a, b, p) => `${a} -> ${b} ${4 * p}/4`),
  percentages: written((a, b, p) => `${a} -> ${b} [${100 * p}%]`),
  "numbered rules and curly quotes": "1. S → N, V\n2. N → ‘owls’ ∣ “bats” ∣ cats ∣ rats\n3. V → hoot",
  "a bar that ends a line": "S -> N V % the top rule\nN -> owls | cats |\n  bats | rats\nV -> hoot /* calls */",
  "no weights, and one quoted word": "S -> [N] V\nN -> owls | 'bats'\nV -> hoot",
  "weights only where there is a choice": "S -> N V\nN -> owls (0.25)\nN -> bats (0.75)\nV -> hoot",
  "weights first and last": "[1.0] S -> N V\nN -> owls [0.25] | bats [0.75]\nV -> hoot [1.0]",
  "counts last": written((a, b, p) => `${a} -> ${b} ${4 * p}`),
  "bars, headings and comments": "Grammar\nS -> N V 1.0 // all\nLexicon\nN -> owls 0.25\n  | bats 0.75\nV -> hoot 1.0",
  "braces, sorted": "N -> {owls | cats | bats | rats}\nS -> N V\nV -> hoot",
  "commas, and a named start": "S\nV --> hoot\nN --> owls, cats, bats, rats\nS --> N V",
  Columbia: "4 NONTERMINAL N\n1 UNARYRULE N owls\n3 UNARYRULE N bats\n2 UNARYRULE V hoot\n2 BINARYRULE S N V",
};

describe.each(Object.entries(STYLES))("with %s", (_, text) => {
  test.each([undefined, "g.txt", "g.pcfg"])("is read, named %s", (file) => {
    const { tree, weight } = new Parser(readGrammar(text, { file })).parse("owls hoot");
    expect([formatTree(tree), weight]).toEqual(["(S (N owls) (V hoot))", expect.closeTo(2, 12)]);
  });

  test("gives a grammar or an InputError, however it is damaged", () => {
    const pieces = [..."\n\t #'\"[](){}|*+?/\\%-=>:;,.0ε", "->", "S", ""];
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(4), fc.constantFrom(...pieces)), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(edits, (changes) => {
      const damaged = changes.reduce(
        (result, [at, cut, piece]) => result.slice(0, at) + piece + result.slice(at + cut),
        text,
      );
      try {
        expect(new Parser(readGrammar(damaged)).parse("owls hoot").weight).not.toBeNaN();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test("what NLTK prints for a binarised treebank grammar is read with its labels", () => {
  const text = `Grammar with 9 productions (start state = S)
    # -> '#' [1.0]
    '' -> "''" [1.0]
    PRP$ -> 'its' [0.99999]
    PRP$ -> '1\\\\/2' [1e-05]
    S|<#-''> -> # S|<''--RRB-> [1.0]
    S|<''--RRB-> -> '' -RRB- [1.0]
    -RRB- -> "n't" [1.0]
    S -> PRP$ S|<#-''> [1.0]`;
  const { tree, weight } = new Parser(readGrammar(text, { debinarize: true })).parse("1\\/2 # '' n't");
  expect([formatTree(tree), 2 ** -weight]).toEqual([
    "(S (PRP$ 1\\/2) (# #) ('' '') (-RRB- n't))",
    expect.closeTo(1e-5, 12),
  ]);
});

test.each([
  ["S -> (D) N\nD -> a\nN -> cat", "cat"],
  ["S -> (D) N\nD -> 'a'\nN -> 'cat'", "cat"],
  ["E -> E + E | (E) | id", "( id + id )"],
  ["E -> (E + E) | id", "( id + id )"],
  ["S -> 0 S 1 | 0 1", "0 0 1 1"],
  ["S -> a 3\nS -> b 1", "a"],
  ...["ε", "#", "eps", "EPSILON", "", "# nothing"].map((empty) => [`S -> a S b | ${empty}`, "a b"]),
  ["S -> 'a' S 'b' | epsilon", "a b"],
  ["S -> # | a S b", "a b"],
  ["# weights: cost\n1,585 ROOT a", "a"],
  ['1\tROOT\t"a , b"', "a , b"],
  ["1 ROOT -> N V\n1\tN\t-> owls\n1 V -> hoot", "owls hoot", "g.gr"],
  ["0.5 S -> X Y\n0.5 S -> S1 Y\n1 S1 -> X S\n1 X -> x\n1 Y -> y", "x y"],
  ["E -> E * F | F\nF -> ( E ) | { E } | x", "{ x * ( x ) }"],
  ["S -> A* N 's\nA -> old\nN -> don't | isn't", "old old isn't 's"],
  ["S -> 'a' # 1\nS -> 'b' # 2", "b"],
  ["1 S --> a | b\n1 S --> c", "a | b"],
  ["S -> /[a-z]/", "x"],
  ["# NP[NUM=?n] -> N\nS -> /a[b=c]/", "a="],
  ["1 ROOT A\n1 A ->\n1 A =>", "=>"],
  ["0,5 ROOT a\n1,500 ROOT b", "b"],
  ['sum ::= "1" ("+" "1")*', "1 + 1", "g.ebnf"],
  ["1 ROOT a --> b", "a --> b", "g.gr"],
  ["1\tROOT\t-> a\n1\tROOT\tb\n1\tROOT\tc", "-> a", "g.gr"],
])("%j takes %j", (text, sentence, file) => {
  const grammar = readGrammar(text, { file });
  expect([new Parser(grammar).parse(sentence).failure, grammar.notes]).toEqual([undefined, []]);
});

test("words that look like another format's marks survive a round trip", () => {
  for (const word of ["%%", "-->", "=>", "{%", "::=", "0.5", "#"]) {
    const grammar = readGrammar(`0.5\tROOT\ta ${word}\n0.5\tROOT\tb ${word}`, { file: "g.gr" });
    for (const format of ["gr", "nltk"])
      expect(readGrammar(writeGrammar(grammar, { format })).rules).toEqual(grammar.rules);
  }
});

test.each([
  ['sum -> digit "+" digit {% add %}\ndigit -> [0-9]', "nearley"],
  ['start: item+\nitem: WORD ","\n%import common.WORD', "Lark"],
  ["grammar Sum;\nsum : INT '+' INT ;", "ANTLR"],
  ["#JSGF V1.0;\ngrammar hello;\npublic <greet> = hi;", "JSGF"],
  ["s --> np, vp.\nnp --> [ada].", "Prolog"],
  ['<sum> ::= <digit> "+" <digit>', "BNF"],
  ["1\tAda\tAda\tPROPN\tNNP\t_\t0\troot\t_\t_", "dependency treebank"],
  ["#BOS 1\nAda\tNE\t--\tSB\t500\n#EOS 1", "NEGRA"],
  ["(S (NP Ada) (VP hums))", "file of trees"],
  ["# weights: count\n1,200 ROOT a\n3 ROOT b", "could be 1.2 or 1200"],
  ["S -> 'a", "not closed"],
  ["S -> V V\n     V\nV -> go", "expected an arrow"],
  ["digits -> [0-9]:+", "nearley"],
  ["0.5 S -> a | b", "several alternatives"],
  ["ROOT N V 1.0\nN owls 0.5", "put weights first"],
  ["S -> aSb | c", "part symbols with blanks"],
  ["S -> XY\nX -> x\nY -> y", "part symbols with blanks"],
  ["S -> N (1.0)\nN -> a\nN -> b", "have no weights"],
  ["S -> 'a' [0.5] | 'b'", "has no weight"],
  ["S -> N V\nN -> a 3\nN -> b 1\nV -> c", "could be weights or words"],
  ["S -> a S | lambda", "could be a word or the empty rule"],
  ["S -> (N)\nN -> a", "could be words, or make it optional"],
  ["S -> N V\nN -> A, V\nA -> a\nV -> b", "choices or children"],
  ["S -> a -> b", "second arrow"],
  ["V -> go S\nS -> V\nN -> a", "the start symbol could be"],
  ["1 S -> a\n2 S -> b\n3 S -> c", "count the rules or weigh them"],
  ["1 ROOT a and a #keep this rare", "could be a word or open a comment"],
  ["0.5 ROOT → a\n0.25 ROOT b\n0.25 ROOT c", "could be an arrow or a word"],
  ["2.3219 ROOT a\n0.7372 ROOT b", "could be costs or counts"],
  ["3 N owls\n2 V hoot", "may be a lexicon"],
])("%j is refused once, as %j", (text, message) => {
  expect(() => readGrammar(text)).toThrow(
    expect.objectContaining({ problems: [expect.objectContaining({ message: expect.stringContaining(message) })] }),
  );
});

test.each([
  [String.raw`/#(.|\s)*#/`, ["exponentially"]],
  [String.raw`/(\w|\d)+!/`, ["exponentially"]],
  ["/([a-z]+-?)+/", ["exponentially"]],
  ["/(a|ab|b)*c/", ["exponentially"]],
  [String.raw`/[0-9]+/ /-?[0-9]+(\.[0-9]*)?/ /"([^"\\]|\\.)*"/ /\p{L}+/ /x(?=y)/`, []],
])("check says of %s: %j", (patterns, warnings) => {
  expect(checkGrammar(readGrammar(`S -> ${patterns}`)).map(({ message }) => message)).toEqual(
    warnings.map((text) => expect.stringContaining(text)),
  );
});

test("writing for NLTK notes the sums that it will refuse", () => {
  const notesOf = (text) => {
    const notes = [];
    writeGrammar(readGrammar(text), { format: "nltk", onNote: ({ message }) => notes.push(message) });
    return notes;
  };
  expect([notesOf("S -> 'a' [0.9]"), notesOf("S -> 'a' [0.995]")]).toEqual([
    [expect.stringContaining("add up to 0.9")],
    [],
  ]);
});

test("rules whose probabilities underflow are still drawn by them", () => {
  const words = take(generate(readGrammar("2000 ROOT a\n2002 ROOT b", { weights: "cost" }), { seed: 1 }), 1000).map(
    (tree) => leavesOf(tree)[0].word,
  );
  expect(words.filter((word) => word === "a").length / 1000).toBeCloseTo(0.8, 1);
});

test("the limit on lines does not count a final line break", () => {
  expect(readGrammar(`1 ROOT a${"\n".repeat(5_000_000)}`).ruleCount).toBe(1);
  expect(() => readGrammar(`1 ROOT a${"\n".repeat(5_000_001)}`)).toThrow("at most 5000000 lines");
});
