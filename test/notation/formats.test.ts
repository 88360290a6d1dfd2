import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checkGrammar,
  formatTree,
  generate,
  grammarStats,
  InputError,
  leavesOf,
  Parser,
  readGrammar,
  writeGrammar,
} from "../../src/index";
import { grammarTexts, take } from "../helpers/random";

const ln = Math.log;

/** One grammar in every format. */
const SAMPLES = {
  "probabilities.gr": ["1\tROOT\tN V\n0.25\tN\towls\n0.75\tN\tcafés\n1\tV\thoot\n"],
  "costs.gr": [`0 ROOT N V\n2 N owls\n${-Math.log2(0.75)} N cafés\n0 V hoot\n`],
  "counts.gr": ["# counts\n5 ROOT N V\n1 N owls\n3 N cafés  # more\n2 V hoot\n"],
  "attributes.gra": ['1 ROOT[sem="2(1)"] N[n=[pl]] V\n1 N[n=pl] owls\n1 N[a=b] cafés\n2 N[a=c] cafés\n1 V hoot\n'],
  "nltk.pcfg": ["ROOT -> N V [1.0]\nN -> 'owls' [0.25] | \"cafés\" [0.75]\nV -> 'hoot' [1.0]\n"],
  "own.ebnf": ["ROOT -> (N) V\nN -> 'owls' [0.25]\n  | 'cafés' [0.75]\nV -> 'hoot'\n"],
  bitpar: ["4 ROOT N V\n", "owls\tN 1\ncafés\tN 3\nhoot\tV 4\n"],
  bubs: [
    `format=BUBS start=ROOT\nROOT => N V 0\n===== LEXICON =====\nN => owls ${ln(0.25)}\nN => cafés ${ln(0.75)}\nV => hoot 0\n`,
  ],
  johnson: ["1 ROOT --> N V\n1 N --> owls\n3 N --> cafés\nV --> hoot\n"],
  earleyx: ["ROOT->[N V] : 1.0\nN->[_owls] : 0.25\nN->[_cafés] : 0.75\nV->[_hoot] : 1.0\n"],
  cs224n: ["ROOT -> N V %% 1.0\n", "N -> owls %% 1\nN -> cafés %% 3\nV -> hoot %% 1\n"],
};

const SAVED = {
  "as it is": (text) => text,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "with a comment in Latin-1": (text) =>
    /^\s*#/.test(text) ? Buffer.concat([Buffer.from("# é\n", "latin1"), Buffer.from(text)]) : text,
  "with decomposed accents": (text) => text.normalize("NFD"),
  "with spaces for tabs": (text) => text.replaceAll("\t", "    "),
  "with no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "with decimal commas": (text) => text.replace(/(\d)\.(\d)/g, "$1,$2"),
  "with trailing tabs and blank lines": (text) => text.replaceAll("\n", "\t\t\n\n"),
  "without a final newline": (text) => text.trimEnd(),
};

const rulesOf = ({ rules }) => rules.map(({ lhs, rhs, probability }) => JSON.stringify([lhs, rhs, probability])).sort();

describe.each(Object.entries(SAMPLES))("%s", (file, [text, lexicon]) => {
  test.each(Object.entries(SAVED))("is read %s", (_, save) => {
    const { tree, weight } = new Parser(readGrammar(save(text), { file, lexicon: lexicon && save(lexicon) })).parse(
      "cafés hoot",
    );
    expect(formatTree(tree)).toBe("(ROOT (N cafés) (V hoot))");
    expect(2 ** -weight).toBeCloseTo(0.75, 12);
  });

  test("gives a grammar or a located error, however it is damaged", () => {
    const pieces = [..."\n\t #'\"[]()|*+?/\\%-=>:_.,0e", "->", "-1", "1e999", "inf", "ROOT", "N", "\0", "\ud800", ""];
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...pieces)), { minLength: 1, maxLength: 4 });
    const property = fc.property(edits, fc.boolean(), (changes, inLexicon) => {
      const damage = (whole) =>
        changes.reduce(
          (result, [at, cut, piece]) =>
            result.slice(0, at % (result.length + 1)) + piece + result.slice((at % (result.length + 1)) + cut),
          whole,
        );
      const [first, second] = lexicon && inLexicon ? [text, damage(lexicon)] : [damage(text), lexicon];
      let grammar;
      try {
        grammar = readGrammar(first, { file, lexicon: second });
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.problems.every((problem) => problem.file)).toBe(true);
        return;
      }
      checkGrammar(grammar);
      expect(new Parser(grammar).parse("owls hoot").weight).not.toBeNaN();
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe.each(["gr", "nltk"])("a round trip through %s", (format) => {
  const reread = (grammar) => readGrammar(writeGrammar(grammar, { format }));

  test("keeps every digit of random grammars", () => {
    const property = fc.property(grammarTexts, (text) => {
      const grammar = readGrammar(text);
      expect(rulesOf(reread(grammar))).toEqual(rulesOf(grammar));
      expect(reread(grammar).start).toBe("S");
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    ["S -> S 'S' 'two words' [1e-20] | '#' '#x' [0.5] | \"it's\" [0.5]", {}],
    ["0.5 ROOT , PRP$ \"'\n0.5 ROOT\t-> a #\n1 , ;\n1 PRP$ |", { format: "gr" }],
    ["S -> (/[a-z]+ ?/ | '\"')+ T?\nT -> /\\d/", {}],
  ])("keeps the names of %j", (text, options) => {
    const grammar = readGrammar(text, options);
    expect(rulesOf(reread(grammar))).toEqual(rulesOf(grammar));
  });
});

describe("ebnf", () => {
  test("keeps a rule with 40 optional parts small", () => {
    const grammar = readGrammar(`S -> ${Array.from({ length: 40 }, (_, at) => `'w${at}'?`).join(" ")}`);
    expect(grammarStats(grammar).rules).toBeLessThan(1000);
    expect(formatTree(new Parser(grammar).parse("w3 w17 w39").tree)).toBe("(S w3 w17 w39)");
  });

  test("matches what the same regular expression matches, in one way", () => {
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("a", "b"),
        fc.tuple(tie("expression"), fc.constantFrom(" ", "|"), tie("expression")).map((parts) => `(${parts.join("")})`),
        fc.tuple(tie("expression"), fc.constantFrom("?", "*", "+")).map(([inner, mark]) => `(${inner})${mark}`),
      ),
    }));
    const property = fc.property(
      expression,
      fc.array(fc.array(fc.constantFrom("a", "b"), { maxLength: 5 })),
      (source, sentences) => {
        const parser = new Parser(readGrammar(`S -> ${source.replace(/[ab]/g, "'$&'")}`, { format: "ebnf" }));
        const pattern = new RegExp(`^(${source.replaceAll(" ", "")})$`);
        for (const words of sentences) expect(parser.count(words)).toBe(BigInt(pattern.test(words.join(""))));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("keeps offsets, and the fields of a caller's own tokens", () => {
    const parser = new Parser(readGrammar("S -> /\\d+/ ('<' | '<=') /\\d+/"));
    expect(leavesOf(parser.parse("10<= 2").tree).map(({ offset, endOffset }) => [offset, endOffset])).toEqual([
      [0, 2],
      [2, 4],
      [5, 6],
    ]);
    expect(parser.parse("10 << 2").failure).toMatchObject({ kind: "unexpected-word", offset: 4 });
    const { tree } = parser.parse(["1", { word: "lt", terminal: "<", row: 7 }, "2"]);
    expect(tree.children[1]).toEqual({ word: "lt", terminal: "<", row: 7, start: 1, end: 2 });
  });
});

test("check finds each kind of doubt at its line", () => {
  const text =
    "0.5 ROOT Noun VERB\n0.25 ROOT Loop\n1 Noun cats\n1 Verb purr\n1 Loop Loop x\n0.5 Noun Noun\n0.5 Noun Noun";
  const found = checkGrammar(readGrammar(text, { weights: "probability" })).map(
    ({ line, message }) => `${line}: ${message}`,
  );
  for (const pattern of [
    /^1: .*add up to 0.75/,
    /^1: "VERB".*"Verb"/,
    /^4: .*cannot be reached/,
    /^5: .*never finishes/,
    /^6: a unary cycle/,
    /^7: .*repeats line 6/,
  ]) {
    expect(found).toContainEqual(expect.stringMatching(pattern));
  }
});

test("generate draws rules at their probabilities, the same for the same seed", () => {
  const grammar = readGrammar(SAMPLES["probabilities.gr"][0]);
  const draw = (seed) => take(generate(grammar, { seed }), 4000).map((tree) => leavesOf(tree)[0].word);
  expect(draw(1).filter((word) => word === "owls").length / 4000).toBeCloseTo(0.25, 1.5);
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
});

test("check takes capitals in a large vocabulary for words, even under a category that has phrases", () => {
  const nouns = Array.from({ length: 12 }, (_, at) => `1 ROOT PC${at}\n`).join("");
  expect(checkGrammar(readGrammar(`${nouns}1 ROOT ROOT ROOT`, { weights: "count" }))).toEqual([]);
});

test.each(["1 ROOT NP VP\n1 NP Kim\n1 VP sees Np", "1 ROOT NP X\n1 NP Kim\n1 X Np"])(
  "check finds the misspelt category in %j",
  (text) => {
    expect(checkGrammar(readGrammar(text))).toEqual([
      expect.objectContaining({ line: 3, message: expect.stringContaining('mean "NP"') }),
    ]);
  },
);
