import { describe, expect, test } from "vitest";
import { THRESHOLD } from "../../src/guide/minimum-risk";
import { compileGrammar, formatTree, induce, leavesOf, Parser, readGrammar } from "../../src/index";
import { ENGINES } from "../../src/parser/engines";
import { madeUpTreebank } from "../helpers/made-up-treebank";
import { earley, jsonLines, scratchFile } from "../helpers/programs";
import { forRandomGrammars, take } from "../helpers/random";
import { treesOf } from "../helpers/reference";

/** The same rules, where C is a second kind of A, and D is hidden. */
const RENAMED = { C: "A^c", D: "S|<D>" };
function refined({ rules }) {
  const name = (symbol) => symbol.word ?? RENAMED[symbol] ?? symbol;
  const lines = rules.map(({ lhs, rhs, probability }) => `${probability} ${name(lhs)} ${rhs.map(name).join(" ")}`);
  return readGrammar(lines.join("\n"), { format: "gr", start: "S", debinarize: true });
}

function bracketsOf(tree, start = 0, brackets = []) {
  let end = start;
  for (const child of tree.children) {
    if (child.children) bracketsOf(child, end, brackets);
    end += child.children ? leavesOf(child).length : 1;
  }
  if (end > start) brackets.push(`${tree.label} ${start} ${end}`);
  return brackets;
}

describe("on random refined grammars", () => {
  test("no tree has better expected brackets than the decoded one, in any engine", () => {
    let [compared, unlikeBest] = [0, 0];
    forRandomGrammars({ runs: 400, longest: 5 }, (plain, sentences) => {
      const grammar = refined(plain);
      const [exact, ...decoders] = [
        new Parser(grammar),
        ...ENGINES.map((engine) => new Parser(grammar, { engine, decode: "mbr" })),
      ];
      for (const words of sentences) {
        const [decoded, ...others] = decoders.map((parser) => parser.parse(words));
        for (const other of others) expect(other).toEqual(decoded);
        expect(decoded.failure).toEqual(exact.parse(words).failure);
        if (decoded.failure) continue;
        const posteriors = new Map(
          exact
            .posteriors(words)
            .map(({ label, start, end, probability }) => [`${label} ${start} ${end}`, probability]),
        );
        const gainOf = (brackets) =>
          [...new Set(brackets)].reduce(
            (sum, bracket) => sum + Math.min(1, posteriors.get(bracket) ?? 0),
            -THRESHOLD * brackets.length,
          );
        const own = bracketsOf(decoded.tree);
        for (const { nodes, weight } of treesOf(grammar, words, 14)) {
          const shown = nodes.filter(({ label, start, end }) => label !== RENAMED.D && end > start);
          const brackets = shown.map(({ label, start, end }) => `${label[0]} ${start} ${end}`);
          expect(gainOf(brackets)).toBeLessThan(gainOf(own) + 1e-3);
          if (brackets.toSorted().join() === own.toSorted().join())
            expect(weight).toBeGreaterThan(decoded.weight - 1e-7);
          compared++;
        }
        unlikeBest += decoded.weight > exact.parse(words).weight + 1e-6;
      }
    });
    expect(compared).toBeGreaterThan(1000);
    expect(unlikeBest).toBeGreaterThan(5);
  });

  test("pruning loses no parse and adds nothing, and a loose threshold is exact", () => {
    let pruned = 0;
    forRandomGrammars({ runs: 150, longest: 10 }, (plain, sentences) => {
      const grammar = refined(plain);
      const [exact, tight, loose] = [false, 0.6, 1e-9].map((prune) => new Parser(grammar, { prune }));
      for (const words of sentences) {
        const [best, rough, total] = [exact.parse(words), tight.parse(words), exact.inside(words)];
        expect(rough.failure).toEqual(best.failure);
        if (best.failure) continue;
        expect(loose.parse(words).weight).toBe(best.weight);
        expect(loose.inside(words)).toBeCloseTo(total, 4);
        expect(rough.weight).toBeGreaterThanOrEqual(best.weight - 1e-9);
        expect(tight.inside(words)).toBeGreaterThan(total - 1e-9);
        expect(tight.inside(words)).toBeLessThan(rough.weight + 1e-9);
        expect(tight.count(words)).not.toBe(0n);
        expect(take(tight.analyze(words).samples({ seed: 1 }), 1)).toHaveLength(1);
        pruned += tight.inside(words) > total + 0.01;
      }
    });
    expect(pruned).toBeGreaterThan(30);
  });
});

test("under pruning, each weight in the chart is that of a tree that is left", () => {
  let listed = 0;
  forRandomGrammars({ runs: 100, longest: 9 }, (plain, sentences) => {
    const parsers = [0.5, 0.1].map((prune) => new Parser(plain, { prune }));
    for (const analysis of sentences.flatMap((words) => parsers.map((parser) => parser.analyze(words)))) {
      const parses = take(analysis.parses(), 200);
      if (parses.length === 0 || parses.length === 200) continue;
      const total = parses.reduce((sum, { weight }) => sum + 2 ** -weight, 0);
      expect(analysis.inside()).toBeCloseTo(-Math.log2(total), 7);
      listed += parses.length > 1;
    }
  });
  expect(listed).toBeGreaterThan(20);
});

test("the decoded tree sums over annotations that the lightest derivation keeps apart", () => {
  const text = "S -> X^1 [0.3] | X^2 [0.3] | Y [0.4]\nX^1 -> 'a' [1]\nX^2 -> 'a' [1]\nY -> 'a' [1]";
  const grammar = readGrammar(text, { format: "nltk", debinarize: true });
  const { tree, weight } = new Parser(grammar, { decode: "mbr" }).parse("a");
  expect([formatTree(new Parser(grammar).parse("a").tree), formatTree(tree)]).toEqual(["(S (Y a))", "(S (X a))"]);
  expect(weight).toBeCloseTo(-Math.log2(0.3), 9);
});

test("a compiled grammar prunes and decodes as its source does, under steering too", () => {
  const grammar = induce(madeUpTreebank(1, 200));
  const [source, compiled] = [grammar, readGrammar(compileGrammar(grammar))].map(
    (own) => new Parser(own, { prune: true, decode: "mbr" }),
  );
  for (const tree of madeUpTreebank(2, 20)) {
    const words = leavesOf(tree).map(({ word }) => word);
    expect(compiled.parse(words)).toEqual(source.parse(words));
    const forbidden = { label: "PP", start: words.indexOf("near"), end: words.length, forbid: true };
    if (forbidden.start < 0) continue;
    const steered = compiled.parse({ words, spans: [forbidden] });
    expect(steered.tree ? bracketsOf(steered.tree) : []).not.toContain(`PP ${forbidden.start} ${words.length}`);
  }
});

test("--min-posterior leaves out the unlikely spans", () => {
  const grammar = scratchFile("g.pcfg", "S -> X [0.9] | Y [0.1]\nX -> 'a' [1]\nY -> 'a' [1]\n");
  const labels = (...args) =>
    jsonLines(earley(["inside", grammar, "--json", ...args], "a\n").out)[0]
      .posteriors.map(({ label }) => label)
      .sort();
  expect([labels("--posteriors"), labels("--min-posterior", 0.2)]).toEqual([
    ["S", "X", "Y"],
    ["S", "X"],
  ]);
});
