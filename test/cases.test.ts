// Runs every file of test/cases. docs/contributing.md describes them.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { formatTree, Parser, readGrammar } from "../src/index";
import { ENGINES } from "../src/parser/engines";
import { take } from "./helpers/random";

/** `{a b }*3` stands for `a b a b a b `. */
const expand = (text) => text.replace(/\{([^{}]*)\}\*(\d+)/g, (_, part, times) => part.repeat(times));

/** The weight of a probability that is written like `0.5^3 * 0.1`. */
function weightOf(product) {
  const factors = product.split("*").map((factor) => factor.split("^").map(Number));
  return factors.reduce((sum, [base, power = 1]) => sum - power * Math.log2(base), 0);
}

function expectWeight(actual, product) {
  if (product === "0") expect(actual).toBe(Infinity);
  else expect(actual).toBeCloseTo(weightOf(product), 8);
}

const CHECKS = {
  tree: (parser, sentence, tree) => expect(formatTree(parser.parse(sentence).tree)).toBe(expand(tree)),
  best: (parser, sentence, product) => expectWeight(parser.parse(sentence).weight, product),
  trees(parser, sentence, trees) {
    const wanted = trees.split(" ; ");
    expect(take(parser.parses(sentence), wanted.length).map(({ tree }) => formatTree(tree))).toEqual(wanted);
  },
  count: (parser, sentence, count) => expect(String(parser.count(sentence))).toBe(count),
  total: (parser, sentence, product) => expectWeight(parser.inside(sentence), product),
  words(parser, sentence, products) {
    const [rows, wanted] = [parser.surprisal(sentence), expand(products).split(",")];
    expect(rows).toHaveLength(wanted.length);
    for (const [at, { surprisal }] of rows.entries()) expectWeight(surprisal, wanted[at].trim());
  },
  failure(parser, sentence, wanted) {
    const { kind, position, expected } = parser.parse(sentence).failure;
    expect([kind, position, ...expected.toSorted()].join(" ")).toBe(wanted);
  },
};

function readCase(name) {
  const [, grammar, rest] = readFileSync(`test/cases/${name}`, "utf8").split(/^---\n/m);
  const fields = [...rest.matchAll(/^(\w+): ?(.*)$/gm)].map(([, key, value]) => [key, value]);
  const { options = "{}", engines, error } = Object.fromEntries(fields);
  const steps = fields.filter(([key]) => !["options", "engines", "error"].includes(key));
  const { split, maxMemory, ...others } = JSON.parse(options);
  const [reading, parsing] = [
    { file: name.replace(/\.case$/, ""), ...others },
    { split, maxMemory },
  ];
  return {
    text: grammar.replaceAll("␍", "\r"),
    reading,
    parsing,
    engines: engines?.split(" ") ?? ENGINES,
    error,
    steps,
  };
}

describe.each(readdirSync("test/cases"))("%s", (name) => {
  const { text, reading, parsing, engines, error, steps } = readCase(name);
  if (error) {
    test("is refused", () => expect(() => readGrammar(text, reading)).toThrow(error));
    return;
  }
  test.each(engines)("%s", (engine) => {
    expect.hasAssertions();
    const parser = new Parser(readGrammar(text, reading), { ...parsing, engine });
    let sentence = "";
    for (const [key, value] of steps) {
      if (key === "sentence") sentence = expand(value);
      else CHECKS[key](parser, sentence, value);
    }
  });
});
