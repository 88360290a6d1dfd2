import { describe, expect, test } from "vitest";
import { formatTree, LimitError, leavesOf, Parser, readGrammar } from "../../src/index";
import { ENGINES } from "../../src/parser/engines";
import { forRandomGrammars, take } from "../helpers/random";
import { BEST, probabilityOf, treesOf, weighTree } from "../helpers/reference";

const printed = (parses) => parses.map(({ tree, weight }) => `${formatTree(tree)} ${weight}`);

describe("on random grammars", () => {
  test("the best tree has the reference's weight, and is the same in every engine", () => {
    let [long, failed] = [0, 0];
    forRandomGrammars({ runs: 200, longest: 18 }, (grammar, sentences) => {
      const [fast, ...others] = ENGINES.map((engine) => new Parser(grammar, { engine }));
      for (const words of sentences) {
        const result = fast.parse(words);
        expect(result.weight ?? Infinity).toBeCloseTo(-Math.log2(probabilityOf(grammar, words, BEST)), 7);
        for (const other of others) expect(other.parse(words)).toEqual(result);
        if (result.failure) failed++;
        else {
          expect(weighTree(grammar, result.tree)).toBe(result.weight);
          expect(leavesOf(result.tree).map(({ word }) => word)).toEqual(words);
          if (words.length > 8) long++;
        }
      }
    });
    expect(Math.min(long, failed)).toBeGreaterThan(30);
  });

  test("the k best are the lightest of all trees, each once, in every engine", () => {
    let ambiguous = 0;
    forRandomGrammars({ runs: 200, longest: 4 }, (grammar, sentences) => {
      const parsers = ENGINES.map((engine) => new Parser(grammar, { engine }));
      for (const words of sentences) {
        const [found, ...others] = parsers.map((parser) => take(parser.parses(words), 12));
        for (const other of others) expect(printed(other)).toEqual(printed(found));
        const bound = Math.min(15, found.length === 12 ? found[11].weight : Infinity) - 1e-6;
        const within = found.filter(({ weight }) => weight <= bound).map(({ tree }) => formatTree(tree));
        expect(within.toSorted()).toEqual(
          treesOf(grammar, words, bound)
            .map(({ text }) => text)
            .toSorted(),
        );
        for (let rank = 1; rank < found.length; rank++)
          expect(found[rank].weight).toBeGreaterThan(found[rank - 1].weight - 1e-8);
        const count = parsers[0].count(words);
        if (found.length < 12) expect(count).toBe(BigInt(found.length));
        else expect(count === "infinite" || count >= 12n).toBe(true);
        if (within.length > 2) ambiguous++;
      }
    });
    expect(ambiguous).toBeGreaterThan(30);
  });

  test("a beam loses no parse and prints true weights, and a wide one is exact", () => {
    let missed = 0;
    forRandomGrammars({ runs: 200, longest: 22 }, (grammar, sentences) => {
      const [exact, narrow, wide] = [false, 1, 500].map((beam) => new Parser(grammar, { beam }));
      for (const words of sentences) {
        const [best, rough] = [exact.parse(words), take(narrow.parses(words), 3)];
        expect(wide.parse(words)).toEqual(best);
        expect(rough.length > 0).toBe(!best.failure);
        for (const { tree, weight } of rough) expect(weighTree(grammar, tree)).toBe(weight);
        for (const { weight } of rough) expect(weight).toBeGreaterThan(rough[0].weight - 1e-8);
        if (rough[0]?.weight > best.weight) missed++;
      }
    });
    expect(missed).toBeGreaterThan(0);
  });
});

describe("one parser", () => {
  const grammar = readGrammar("0.4 ROOT ROOT ROOT\n0.3 ROOT a\n0.3 ROOT b");
  const many = (count) => Array(count).fill("a");

  test("lists the trees of two sentences in turns", () => {
    const parser = new Parser(grammar);
    const [first, second] = ["a b a b", "b b b a a"].map((sentence) => parser.parses(sentence));
    const inTurns = Array.from({ length: 5 }, () => [first.next().value, second.next().value][0]);
    expect(printed(inTurns)).toEqual(printed([...new Parser(grammar).parses("a b a b")]));
  });

  test("gives the first few of 10^30 trees", () => {
    expect(new Set(printed(take(new Parser(grammar).parses(many(56)), 20))).size).toBe(20);
  });

  test.each(
    ENGINES.flatMap((engine) => [
      [engine, "maxMemory"],
      [engine, "maxWork"],
    ]),
  )("%s goes on after %s is passed", (engine, option) => {
    const parser = new Parser(grammar, { engine, [option]: 1 });
    expect(() => parser.parse(many(2000))).toThrow(expect.objectContaining({ option, constructor: LimitError }));
    expect(parser.parse(many(10)).weight).toBeCloseTo(-9 * Math.log2(0.4) - 10 * Math.log2(0.3), 9);
  });
});

test("the flat chart is the textbook's", () => {
  const parser = new Parser(readGrammar("0.5 ROOT ROOT b\n0.5 ROOT a"), { engine: "flat" });
  expect(
    parser.chart("a b").map(({ start, label, end, weight, step }) => `${start} ${label} ${end} ${weight} ${step}`),
  ).toEqual([
    "0 ROOT -> . ROOT b 0 1 predict",
    "0 ROOT -> . a 0 1 predict",
    "0 ROOT -> a . 1 1 scan",
    "0 ROOT -> ROOT . b 1 2 attach",
    "0 ROOT -> ROOT b . 2 2 scan",
    "0 ROOT -> ROOT . b 2 3 attach",
  ]);
});

test("parse2 finishes only constituents that the textbook's chart has too, at the same weight", () => {
  let checked = 0;
  forRandomGrammars({ runs: 60, longest: 8 }, (grammar, sentences) => {
    for (const words of sentences) {
      const textbook = new Parser(grammar, { engine: "flat" })
        .chart(words, { allRules: true })
        .filter(({ label }) => label.endsWith("."));
      for (const { label, start, end, weight } of new Parser(grammar).chart(words)) {
        if (label.includes(":")) continue;
        const same = textbook.filter((item) => item.start === start && item.end === end && item.label[0] === label);
        expect(weight).toBe(Math.min(...same.map((item) => item.weight)));
        checked++;
      }
    }
  });
  expect(checked).toBeGreaterThan(200);
});

test("a constituent with many rules lists each of them once", () => {
  const rules = Array.from({ length: 150 }, (_, at) => `${at + 1} ROOT C${at}\n1 C${at} a`);
  const labels = [...new Parser(readGrammar(rules.join("\n"))).parses("a")].map(({ tree }) => tree.children[0].label);
  expect(labels).toEqual(rules.map((_, at) => `C${149 - at}`));
});

test("trees stay in order when a beam has dropped a lighter way to a constituent that it kept", () => {
  const text = "S -> B S [6] | B B [1] | 'a' [6] | A [3]\nA -> 'b' [6] | B [3]\nB -> A S [4] | S S [2] | A 'a' [3]";
  const parser = new Parser(readGrammar(text, { weights: "cost" }), { beam: 2 });
  const weights = take(parser.parses("a a a a"), 4).map(({ weight }) => weight);
  expect([weights.length, weights]).toEqual([4, weights.toSorted((a, b) => a - b)]);
});

test("a word may be read as hundreds of symbols", () => {
  const rules = Array.from({ length: 300 }, (_, at) => `1 ROOT L${at} T${at}\n1 L${at} a${at % 100}\n1 T${at} b`);
  const parses = [...new Parser(readGrammar(rules.join("\n"))).parses("a99 b")];
  expect(parses.map(({ tree }) => tree.children[1].label).sort()).toEqual(["T199", "T299", "T99"]);
});
