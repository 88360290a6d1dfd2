import { describe, expect, test } from "vitest";
import { drawTree, Parser, readGrammar, readTrees } from "../../src/index";
import { earley, jsonLines, scratchFile } from "../helpers/programs";
import { forRandomGrammars } from "../helpers/random";

const STRATEGIES = ["top-down", "shift-reduce", "left-corner"];
const parserOf = (text) => new Parser(readGrammar(text));
const rows = ({ moves }) =>
  moves.map(({ operation, stack, input }) => `${stack.join(" ")}|${input.join(" ")}|${operation}`);

describe("the moves to the best tree", () => {
  const parser = parserOf("S -> N 'naps' Gap\nN -> 'Bo'\nGap ->");

  test.each([
    [
      "top-down",
      "[N] [naps] [Gap]|Bo naps|expand",
      "[Bo] [naps] [Gap]|Bo naps|expand",
      "[naps] [Gap]|naps|pop",
      "[Gap]||pop",
      "||expand",
    ],
    [
      "shift-reduce",
      "[S] Bo|naps|shift",
      "[S] N|naps|reduce",
      "[S] N naps||shift",
      "[S] N naps Gap||reduce",
      "||reduce-attach",
    ],
    [
      "left-corner",
      "Bo [S]|naps|shift",
      "N [S]|naps|leftcorner",
      "[naps] [Gap]|naps|leftcorner-attach",
      "[Gap]||pop",
      "||leftcorner-attach",
    ],
  ])("%s", (strategy, ...moves) => {
    expect(rows(parser.trace("Bo naps", { strategy }))).toEqual(["[S]|Bo naps|begin", ...moves, "||halt"]);
  });
});

test("on random grammars the oracle uses the best tree's rules, and a search that ends is right", () => {
  let [found, refuted] = [0, 0];
  forRandomGrammars({ runs: 60, longest: 4 }, (grammar, sentences) => {
    const parser = new Parser(grammar);
    const weights = new Map(
      grammar.rules.map(({ lhs, rhs, weight }) => [
        [lhs, "->", ...rhs.map((child) => child.word ?? child)].join(" "),
        weight,
      ]),
    );
    for (const [words, strategy] of sentences.flatMap((words) => STRATEGIES.map((strategy) => [words, strategy]))) {
      const { weight, failure } = parser.parse(words);
      const { moves } = parser.trace(words, { strategy });
      if (failure) expect(moves).toEqual([]);
      else expect(moves.reduce((sum, { rule }) => sum + (weights.get(rule) ?? 0), 0)).toBeCloseTo(weight, 9);
      const search = parser.trace(words, { strategy, search: true, maxSteps: 200 });
      if (search.stopped) continue;
      expect(search.moves.at(-1).operation === "halt").toBe(!failure);
      if (failure) refuted++;
      else found++;
    }
  });
  expect(Math.min(found, refuted)).toBeGreaterThan(20);
});

describe("a search", () => {
  test("shows dead ends, and goes back", () => {
    const { moves } = parserOf("S -> 'a' 'b' | 'a' 'c'").trace("a c", { strategy: "top-down", search: true });
    expect(moves.map(({ depth, operation, isDeadEnd }) => `${depth} ${operation}${isDeadEnd ? "!" : ""}`).join()).toBe(
      "0 begin,1 expand,2 pop!,1 expand,2 pop,3 pop,4 halt",
    );
  });

  test.each([
    ["top-down", "S -> E T 'b' | 'a'\nT -> S\nE ->", 'the left recursion "S -> E T b", "T -> S"'],
    ["shift-reduce", "S -> A 'b'\nA -> B | 'a'\nB -> A", 'the cycle "A -> B", "B -> A"'],
    ["left-corner", "S -> 'a' 'a' E\nE ->", 'the empty rule "E ->"'],
  ])("%s names what makes it endless", (strategy, text, trap) => {
    const { moves, stopped } = parserOf(text).trace("a", { strategy, search: true, maxSteps: 50 });
    expect([moves.length, stopped]).toEqual([50, expect.stringContaining(trap)]);
  });

  test("that is stopped costs only its sentence", () => {
    const grammar = scratchFile("g.cfg", "S -> 'a' | S 'b'");
    const { out, status } = earley(["trace", grammar, "--strategy", "top-down", "--search", "--json"], "b\na b\n");
    expect([status, jsonLines(out).map(({ failure }) => failure?.kind)]).toEqual([1, ["limit", undefined]]);
  });
});

test("A* builds fewer items than CKY where the estimate rules some out", () => {
  const grammar = readGrammar("S -> 'a' B [0.99] | C 'c' [0.01]\nB -> 'b' 'c' [1]\nC -> 'a' 'b' [1]");
  const labels = (engine) =>
    new Parser(grammar, { engine })
      .chart("a b c")
      .map(({ label }) => label)
      .sort();
  expect([labels("cky"), labels("astar")]).toEqual([
    ["B", "C", "S"],
    ["B", "S"],
  ]);
});

describe("drawing", () => {
  test("centres each label over its outer children, and counts wide characters twice", () => {
    expect(drawTree(readTrees("(S (LONGER a) 日本 (E))")).split("\n")).toEqual([
      "        S",
      "   ┌────┴─┬───┐",
      "LONGER  日本  E",
      "   │",
      "   a",
      "",
    ]);
  });

  test("keeps words as text in SVG", () => {
    const svg = drawTree(readTrees("(<S> a&b \u0007)"), { format: "svg" });
    expect([...svg.matchAll(/>([^<]*)<\/text>/g)].map(([, text]) => text)).toEqual(["&lt;S&gt;", "a&amp;b", "\ufffd"]);
  });

  test("takes what parse2 prints, and goes on after a tree that is too large", () => {
    const deep = `${"(X a ".repeat(20_000)}${")".repeat(20_000)}`;
    expect(earley(["draw"], `(A a)\n1.5\nNONE\n${deep}\n(B b)\n`)).toEqual({
      out: "A\n│\na\n1.5\n\nNONE\n\n\nB\n│\nb\n",
      err: expect.stringMatching(/^<stdin>:4: .*too large/),
      status: 1,
    });
    expect(earley(["draw", "--svg"], deep).out.match(/<text/g)).toHaveLength(40_000);
  });
});
