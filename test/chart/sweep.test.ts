import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { seededRandom } from "../../src/algebra/random";
import { SWEEP_POLICY } from "../../src/chart/automaton/swept-chart";
import { Forest } from "../../src/forest/forest";
import { formatTree, induce, leavesOf, Parser, readGrammar } from "../../src/index";
import { madeUpTreebank } from "../helpers/made-up-treebank";
import { forRandomGrammars, take } from "../helpers/random";

const usual = { ...SWEEP_POLICY };
beforeAll(() => void Object.assign(SWEEP_POLICY, { fewestSteps: 0, fewestWords: 1, leastDensity: 0 }));
afterAll(() => void Object.assign(SWEEP_POLICY, usual));

const printed = (parses) => parses.map(({ tree, weight }) => `${formatTree(tree)} ${weight}`);

/** Compares the first trees with the plain engine's. Gives how many sentences were swept, and how many others have a parse. */
function compare(grammar, sentences, count = 6) {
  const [fast, plain] = ["fsa", "flat"].map((engine) => new Parser(grammar, { engine }));
  const roots = vi.spyOn(Forest.prototype, "root", "get");
  const tally = { swept: 0, other: 0 };
  for (const words of sentences) {
    const wanted = plain.parse(words);
    roots.mockClear();
    expect(fast.parse(words)).toEqual(wanted);
    if (!wanted.failure) tally[roots.mock.contexts.some(({ horizon }) => horizon < Infinity) ? "swept" : "other"]++;
    expect(printed(take(fast.parses(words), count))).toEqual(printed(take(plain.parses(words), count)));
  }
  roots.mockRestore();
  return tally;
}

function withCosts({ rules }, costOf) {
  const symbolOf = (symbol) => (symbol.word ? `'${symbol.word}'` : symbol);
  const lines = rules.map((rule, at) => `${rule.lhs} -> ${rule.rhs.map(symbolOf).join(" ")} [${costOf(rule, at)}]`);
  return readGrammar(lines.join("\n"), { format: "nltk", weights: "cost" });
}

test.each([
  ["ties, empty rules and cycles", ({ weight }) => weight, 0],
  ["weights that differ by less than a unit", (_, at) => 1 + (at % 5) / 1000, 0],
  ["weights that saturate", ({ weight }) => 25 * weight, 30],
  ["negative weights", ({ rhs, weight }) => (rhs.some(({ word }) => word) ? weight - 3 : weight), 30],
])("with %s, the sweep gives the plain engine's trees", (_, costOf, fewestOthers) => {
  const total = { swept: 0, other: 0 };
  forRandomGrammars({ runs: 100, longest: 20 }, (grammar, sentences) => {
    const { swept, other } = compare(withCosts(grammar, costOf), sentences);
    total.swept += swept;
    total.other += other;
  });
  expect(total.swept).toBeGreaterThan(5);
  expect(total.other).toBeGreaterThanOrEqual(fewestOthers);
});

test("so it does under a treebank grammar, past the trees that it lists itself", () => {
  const sentences = madeUpTreebank(2, 12).map((tree) => leavesOf(tree).map(({ word }) => word));
  expect(compare(induce(madeUpTreebank(1, 150)), sentences, 60)).toEqual({ swept: 12, other: 0 });
});

test("and for sentences whose positions wrap around in its masks", () => {
  const random = seededRandom(1);
  const grammar = readGrammar("0.3 ROOT ROOT ROOT\n0.2 ROOT a ROOT b\n0.1 ROOT ROOT b a\n0.2 ROOT a\n0.2 ROOT b");
  const sentences = [63, 64, 65, 80].map((length) => Array.from({ length }, () => (random() < 0.5 ? "a" : "b")));
  expect(compare(grammar, sentences, 2)).toEqual({ swept: 4, other: 0 });
});

test("a list of trees goes on past the weight at which bounds saturate", () => {
  const grammar = readGrammar("S -> A [1]\nA -> A [300] | 'a' 'a' [1]", { weights: "cost" });
  expect(compare(grammar, [["a", "a"]], 8).swept).toBe(1);
});
