import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Kernel } from "../../src/chart/automaton/kernel-host";
import { compiledOf } from "../../src/fsa/compiled";
import { formatTree, LimitError, Parser, readGrammar, train } from "../../src/index";
import { Budget } from "../../src/support/budget";
import { forRandomGrammars, WORDS } from "../helpers/random";
import { probabilityOf, SUM, treesOf } from "../helpers/reference";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

describe("on random grammars", () => {
  test("inside weights and surprisals are the reference's", () => {
    let parsed = 0;
    forRandomGrammars({ runs: 120, longest: 12 }, (grammar, sentences) => {
      const parser = new Parser(grammar);
      const prefixWeight = (words) => -Math.log2(probabilityOf(grammar, words, SUM, true));
      for (const words of sentences) {
        const [inside, surprisals] = [parser.inside(words), parser.surprisal(words).map((row) => row.surprisal)];
        expect(inside).toBeCloseTo(-Math.log2(probabilityOf(grammar, words, SUM)), 8);
        if (inside === Infinity) continue;
        parsed++;
        const half = Math.ceil(words.length / 2);
        expect(sum(surprisals)).toBeCloseTo(inside - prefixWeight([]), 8);
        expect(sum(surprisals.slice(0, half))).toBeCloseTo(prefixWeight(words.slice(0, half)) - prefixWeight([]), 8);
      }
    });
    expect(parsed).toBeGreaterThan(100);
  });

  test("the next words add up to 1, and agree with feeding them", () => {
    forRandomGrammars({ runs: 150, longest: 12 }, (grammar, [words]) => {
      const parser = new Parser(grammar);
      for (
        let prefix = parser.begin(), at = 0;
        prefix && prefix.weight < Infinity;
        prefix = prefix.feed(words[at++] ?? "?")
      ) {
        const { words: next, end } = prefix.next();
        expect(end + sum(next.map(({ probability }) => probability))).toBeCloseTo(1, 9);
        expect(prefix.isComplete).toBe(!parser.parse(prefix.tokens).failure);
        for (const word of WORDS) {
          const listed = next.find((entry) => entry.word === word)?.probability ?? 0;
          expect(2 ** (prefix.weight - (prefix.feed(word)?.weight ?? Infinity))).toBeCloseTo(listed, 9);
        }
      }
    });
  });

  test("a round of training gives each rule its expected share of all trees", () => {
    let checked = 0;
    forRandomGrammars({ runs: 200, longest: 4 }, (grammar, [words]) => {
      const count = new Parser(grammar).count(words);
      const plain = { rules: grammar.rules, start: grammar.start };
      const trees = count === "infinite" || count === 0n ? [] : treesOf(plain, words, 17);
      if (trees.length === 0 || BigInt(trees.length) !== count) return;
      const uses = (fits) => sum(trees.map(({ weight, used }) => 2 ** -weight * used.filter(fits).length));
      for (const { lhs, rhs, probability } of train(grammar, [words], { iterations: 1 }).rules) {
        const all = uses((rule) => rule.lhs === lhs);
        const own = uses((rule) => rule.lhs === lhs && JSON.stringify(rule.rhs) === JSON.stringify(rhs));
        if (all > 0) expect(probability).toBeCloseTo(own / all, 9);
      }
      if (trees.length > 1) checked++;
    });
    expect(checked).toBeGreaterThan(3);
  });

  // A rule's expected count is the derivative of the sentence's weight by the rule's, whatever cycles there are.
  test.each([
    ["scaled", 0],
    ["logarithmic", 300],
  ])("training and posteriors agree with the reference's derivatives, in the %s arithmetic", (_, wordCost) => {
    let longest = 0;
    forRandomGrammars({ runs: 25, longest: 11 }, (grammar, sentences) => {
      const { rules, start } = grammar;
      const [words] = sentences
        .filter((own) => new Parser(grammar).count(own) !== 0n)
        .sort((a, b) => b.length - a.length);
      if (!words) return;
      longest = Math.max(longest, words.length);
      const total = probabilityOf(grammar, words, SUM);
      const uses = (fits) => {
        const nudged = rules.map((rule) => ({ ...rule, probability: rule.probability * (fits(rule) ? 1 + 1e-6 : 1) }));
        return (probabilityOf({ rules: nudged, start }, words, SUM) / total - 1) * 1e6;
      };
      // A cost for each word changes no expectation, but takes the weights out of the scaled range.
      const lines = rules.map(({ lhs, rhs, weight }) => {
        const cost = weight + wordCost * rhs.filter(({ word }) => word).length;
        return `${cost}\t${lhs}\t${rhs.map((symbol) => symbol.word ?? symbol).join(" ")}`;
      });
      const costly = readGrammar(lines.join("\n"), { weights: "cost", start });
      const trained = train(costly, [words], { iterations: 1 }).rules;
      const posteriors = new Parser(costly).posteriors(words);
      for (const category of new Set(rules.map(({ lhs }) => lhs))) {
        const all = uses(({ lhs }) => lhs === category);
        const first = trained.find(({ lhs }) => lhs === category);
        const isFirst = ({ lhs, rhs }) => lhs === category && JSON.stringify(rhs) === JSON.stringify(first.rhs);
        if (all > 1e-3) expect(first.probability * all).toBeCloseTo(uses(isFirst), 3);
        if (probabilityOf({ rules, start: category }, [], SUM) > 0) continue;
        const own = posteriors.filter(({ label }) => label === category);
        expect(sum(own.map(({ probability }) => probability))).toBeCloseTo(all, 3);
      }
    });
    expect(longest).toBeGreaterThan(8);
  });

  test("training never lowers the likelihood", () => {
    forRandomGrammars({ runs: 60, longest: 10 }, (grammar, sentences) => {
      const corpus = sentences.filter((words) => words.length > 0 && new Parser(grammar).inside(words) < Infinity);
      if (corpus.length === 0) return;
      const entropies = [];
      train(grammar, corpus, { iterations: 5, onRound: ({ crossEntropy }) => entropies.push(crossEntropy) });
      for (let at = 1; at < entropies.length; at++) expect(entropies[at]).toBeLessThan(entropies[at - 1] + 1e-9);
    });
  });
});

describe("a hidden Markov model, written as a grammar", () => {
  const [start, stop] = [
    [0.6, 0.4],
    [0.1, 0.2],
  ];
  const move = [
    [0.7, 0.2],
    [0.3, 0.5],
  ];
  const emit = [
    { x: 0.9, y: 0.1 },
    { x: 0.25, y: 0.75 },
  ];
  const rules = [0, 1].flatMap((state) => [
    `${start[state]} ROOT H${state}`,
    `${stop[state]} H${state} E${state}`,
    ...[0, 1].map((next) => `${move[state][next]} H${state} E${state} H${next}`),
    ...["x", "y"].map((word) => `${emit[state][word]} E${state} ${word}`),
  ]);
  const parser = new Parser(readGrammar(rules.join("\n")));

  test("has the surprisals and entropies of the forward algorithm, past the range of a double", () => {
    const words = Array.from({ length: 1500 }, (_, at) => ((at * at) % 7 < 3 ? "x" : "y"));
    const rows = parser.surprisal(words, { entropy: true });
    let belief = start;
    for (const [at, word] of words.entries()) {
      const joint = belief.map((mass, state) => mass * emit[state][word]);
      expect(rows[at].surprisal).toBeCloseTo(-Math.log2(sum(joint)), 8);
      belief = [0, 1].map((next) => sum(joint.map((mass, state) => mass * move[state][next])) / sum(joint));
      const ahead = [
        1 - sum(belief),
        ...["x", "y"].map((next) => sum(belief.map((mass, state) => mass * emit[state][next]))),
      ];
      expect(rows[at].entropy).toBeCloseTo(sum(ahead.map((mass) => -mass * Math.log2(mass))), 8);
    }
    expect(rows.at(-1).surprisal).toBeCloseTo(-Math.log2(1 - sum(belief)), 8);
  });
});

describe("an attachment ambiguity", () => {
  const parser = new Parser(readGrammar("0.75 ROOT v N\n0.25 ROOT v N p\n0.5 N n\n0.5 N N p"));

  test("splits the posterior", () => {
    const spans = parser
      .posteriors("v n p")
      .map(({ label, start, end, probability }) => [label, start, end, probability.toFixed(9)]);
    expect(spans).toEqual([
      ["ROOT", 0, 3, "1.000000000"],
      ["N", 1, 3, "0.600000000"],
      ["N", 1, 2, "1.000000000"],
    ]);
  });

  test("lies in the constituent that can be built in two ways", () => {
    expect(parser.ambiguities("v n p")).toEqual([{ label: "ROOT", start: 0, end: 3, ways: 2n }]);
  });

  test("is explored word by word, with steps back and a word that is rejected", () => {
    const noun = parser.begin().feed("v").feed("n");
    expect(noun.feed("v")).toBeUndefined();
    expect(noun.feed("p").previous).toBe(noun);
    expect(noun.next().end).toBeCloseTo(0.375, 12);
    expect(noun.previous.next().words).toEqual([{ word: "n", probability: expect.closeTo(1, 12) }]);
  });
});

test("a grammar that loses mass to endless trees counts only those that finish", () => {
  // The finite trees have the mass 1/3, the least root of z = 0.75 z^2 + 0.25.
  const [, end] = new Parser(readGrammar("0.75 ROOT ROOT ROOT\n0.25 ROOT a")).surprisal("a");
  expect(2 ** -end.surprisal).toBeCloseTo(0.75, 9);
});

test("a grammar whose total diverges still parses and counts", () => {
  const parser = new Parser(readGrammar("1 ROOT ROOT ROOT\n1 ROOT a", { weights: "probability" }));
  expect(() => parser.surprisal("a a")).toThrow('`weights: "count"`');
  expect(formatTree(parser.parse("a a").tree)).toBe("(ROOT (ROOT a) (ROOT a))");
  expect(parser.count("a a a")).toBe(2n);
  expect(parser.inside("a a a")).toBeCloseTo(-1, 12);
});

test("prefixes that are fed in any order weigh what the whole prefix weighs", () => {
  const parser = new Parser(readGrammar("S -> S S [0.2] | 'a' S 'b' [0.3] | 'a' [0.3] | 'b' 'a' [0.2]"));
  const prefixes = [parser.begin()];
  for (let turn = 1; turn < 150; turn++) {
    const prefix = prefixes.at(-1 - ((turn * turn) % Math.min(7, prefixes.length))).feed(turn % 3 ? "a" : "b");
    if (!prefix) continue;
    prefixes.push(prefix);
    const rows = new Parser(parser.grammar).surprisal(prefix.tokens).map(({ surprisal }) => surprisal);
    if (turn % 4 === 0) parser.surprisal("a a b");
    expect(prefix.isComplete).toBe(rows.pop() < Infinity);
    expect(prefix.weight).toBeCloseTo(sum(rows), 9);
  }
  expect(Math.max(...prefixes.map(({ length }) => length))).toBeGreaterThan(5);
});

test("feeding a word costs the same however long the prefix is", () => {
  // Reading the whole list again for each word would pass the limit on work.
  let prefix = new Parser(readGrammar("S -> 'a' S | 'a'"), { maxWork: 5 }).begin();
  for (let count = 0; count < 20_000; count++) prefix = prefix.feed("a");
  expect([prefix.weight, prefix.isComplete]).toEqual([expect.closeTo(19_999, 6), true]);
  expect(JSON.stringify(prefix).length).toBeLessThan(100);
});

test("next words can be narrowed to what is typed, and tell regular expressions from words", () => {
  const parser = new Parser(readGrammar("S -> 'from' | 'for' | '/' | /[a-f]+/"));
  expect(parser.next("", { startingWith: "fr" }).words).toEqual([{ word: "from", probability: expect.closeTo(0.25) }]);
  expect(parser.next("", { startingWith: "a" }).words).toMatchObject([{ word: "/[a-f]+/", isPattern: true }]);
});

test("normalize makes the sums of a grammar of costs converge", () => {
  const parser = new Parser(readGrammar("0 ROOT ROOT a\n0 ROOT a", { normalize: true }));
  expect(parser.surprisal("a a").map(({ surprisal }) => surprisal)).toEqual(
    [0, 1, 1].map((bits) => expect.closeTo(bits)),
  );
});

test("a total may be more times its lightest tree than a double holds", () => {
  const rungs = Array.from({ length: 1100 }, (_, at) => `N${at} -> 'a' N${at + 1} | 'b' N${at + 1}`);
  const parser = new Parser(readGrammar(`${rungs.join("\n")}\nN1100 -> N0 | 'c'`));
  expect(parser.surprisal("a")[0].surprisal).toBeCloseTo(1, 9);
});

test("training counts the rules of a sentence whose probability is vastly above 1", () => {
  const grammar = readGrammar("-900 ROOT ROOT a\n-900 ROOT a", { weights: "cost" });
  const { rules } = train(grammar, ["a ".repeat(4000)], { iterations: 1 });
  expect(rules.map(({ probability }) => probability)).toEqual([3999, 1].map((uses) => expect.closeTo(uses / 4000, 7)));
});

test("posteriors are the shares of the Catalan numbers, also after a sentence that was refused", () => {
  const catalan = (n) => (n === 0 ? 1 : (catalan(n - 1) * (4 * n - 2)) / (n + 1));
  const parser = new Parser(readGrammar("S -> S S | 'a'"), { maxMemory: 1 });
  expect(() => parser.posteriors("a ".repeat(100))).toThrow(LimitError);
  const posteriors = parser.posteriors("a ".repeat(30));
  expect(posteriors).toHaveLength((30 * 31) / 2);
  for (const { start, end, probability } of posteriors) {
    expect(probability).toBeCloseTo((catalan(end - start - 1) * catalan(30 - (end - start))) / catalan(29), 12);
  }
});

test("expected counts are read from the right place when the chart is past 2 GB", () => {
  const image = compiledOf(readGrammar("S -> 'a'")).image("training");
  const kernel = new Kernel({
    image,
    arithmetic: "scaled",
    maxBytes: 2 ** 32,
    outOfMemory() {},
    onConstituent() {},
    steer: { steeredLanes() {}, fillPairs() {}, solveInside() {}, solveOutside() {} },
  });
  // These pages are never touched, so they cost nothing.
  const before = kernel.exports.allocate(2 ** 31);
  expect(kernel.doublesAt(kernel.exports.beginOutside(true, 0), 1).byteOffset - before).toBeGreaterThanOrEqual(2 ** 31);
});

test("sums in logarithms, which are slower, meet the limit on work sooner", () => {
  const inside = (cost) =>
    new Parser(readGrammar(`${cost} ROOT ROOT ROOT\n1 ROOT a`, { weights: "cost" }), { maxWork: 2 }).inside(
      "a ".repeat(180),
    );
  expect(inside(1)).toBeLessThan(Infinity);
  expect(() => inside(300)).toThrow(LimitError);
});

test("categories that share a label share a posterior", () => {
  const grammar = readGrammar("0.25 ROOT N^X\n0.75 ROOT N^Y\n1 N^X a\n1 N^Y a", { debinarize: true });
  const nouns = new Parser(grammar).posteriors("a").filter(({ label }) => label === "N");
  expect(nouns).toEqual([{ label: "N", start: 0, end: 1, probability: expect.closeTo(1, 12) }]);
});

test("vast weights of rules that the sentence cannot use do not reach its posteriors", () => {
  const chain = ["ROOT", "A", "B", "C", "D", "E"].map((lhs, at) => `-240 ${lhs} ${"ABCDEz"[at]}`);
  const parser = new Parser(readGrammar(`${chain.join("\n")}\n0 ROOT a`, { weights: "cost" }));
  expect(parser.posteriors("a")).toEqual([{ label: "ROOT", start: 0, end: 1, probability: expect.closeTo(1, 12) }]);
});

test("counting gives up as soon as the forest is seen to be too large", () => {
  const parser = new Parser(readGrammar("S -> S S | 'a'"), { maxWork: 100 });
  const spend = vi.spyOn(Budget.prototype, "spend");
  onTestFinished(() => spend.mockRestore());
  for (const question of ["count", "ambiguities"]) {
    expect(() => parser[question]("a ".repeat(400))).toThrow(LimitError);
    // The limit is worth 3.3 million of these steps.
    expect(sum(spend.mock.calls.splice(0).map(([steps]) => steps))).toBeLessThan(1e6);
  }
});

test("posteriors need no average size of empty trees, but training does", () => {
  const grammar = readGrammar("S -> 'a' E\nE -> E E | ");
  expect(new Parser(grammar).posteriors("a")).toEqual([
    { label: "S", start: 0, end: 1, probability: expect.closeTo(1) },
  ]);
  expect(() => train(grammar, ["a"])).toThrow('the empty trees of "E"');
});

test.each([0.499, 0.49999])(
  "the total of a grammar with a leaf of %d, near divergence, has its closed form",
  (leaf) => {
    // Plain iteration is too slow here, so Newton's method takes over. z = z z / 2 + leaf.
    const parser = new Parser(readGrammar(`S -> S S [0.5] | 'a' [${leaf}]`));
    expect(2 ** -parser.begin().weight).toBeCloseTo(1 - Math.sqrt(1 - 2 * leaf), 11);
  },
);

test("random grammars near divergence keep all their probability in the next words", () => {
  const shares = fc.array(fc.tuple(fc.nat(7), fc.nat(7), fc.nat(7)), { minLength: 1, maxLength: 8 });
  const property = fc.property(shares, fc.constantFrom(0.49, 0.4999, 0.499999), (picks, leaf) => {
    // Every category has half of its probability in pairs, so all have the total of S -> S S | a.
    const name = (pick) => `C${pick % picks.length}`;
    const lines = picks.map(
      ([a, b, c], at) => `C${at} -> ${name(a)} ${name(b)} [0.3] | ${name(c)} C0 'b' [0.2] | 'a' [${leaf}]`,
    );
    const prefix = new Parser(readGrammar(lines.join("\n"))).begin();
    expect(2 ** -prefix.weight).toBeCloseTo(1 - Math.sqrt(1 - 2 * leaf), 9);
    const { words, end } = prefix.feed("a").feed("a")?.next() ?? prefix.feed("a").next();
    expect(sum([end, ...words.map(({ probability }) => probability)])).toBeCloseTo(1, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
