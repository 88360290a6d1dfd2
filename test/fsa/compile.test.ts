import fc from "fast-check";
import { expect, test } from "vitest";
import { automataOf, grammarStats, readGrammar } from "../../src/index";
import { membersOf } from "../../src/support/groups";
import { grammarTexts } from "../helpers/random";

test("rules share prefixes in the trie, and suffixes too once weights are pushed", () => {
  const grammar = readGrammar("0.3 ROOT a x y\n0.1 ROOT a x z\n0.45 ROOT b x y\n0.15 ROOT b x z");
  expect(grammarStats(grammar)).toMatchObject({ rules: 4, dottedRules: 16, trieStates: 9, states: 4, arcs: 5 });
});

test("states whose ways on weigh differently stay apart", () => {
  const grammar = readGrammar("0.3 ROOT a x y\n0.1 ROOT a x z\n0.15 ROOT b x y\n0.45 ROOT b x z");
  expect(grammarStats(grammar)).toMatchObject({ states: 6, arcs: 8 });
});

test("each path of an automaton is one rule, with its weight", () => {
  const property = fc.property(grammarTexts, (text) => {
    const grammar = readGrammar(text);
    for (const { category, states } of automataOf(grammar)) {
      const walk = (id, rhs, weight) => {
        const { final, arcs } = states[id];
        if (final !== undefined) {
          const rule = grammar.rules.find(
            (rule) => JSON.stringify([rule.lhs, rule.rhs]) === JSON.stringify([category, rhs]),
          );
          expect(weight + final).toBeCloseTo(rule.weight, 8);
        }
        expect(new Set(arcs.map(({ symbol }) => symbol)).size).toBe(arcs.length);
        for (const arc of arcs)
          walk(arc.target, [...rhs, arc.isWord ? { word: arc.symbol } : arc.symbol], weight + arc.weight);
      };
      walk(0, [], 0);
    }
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["by a millionth", "1 ROOT a x\n1 ROOT a y\n1 ROOT b x\n1.000001 ROOT b y"],
  ["only in the weight of stopping", "1 ROOT A x\n0.5 ROOT A\n1 ROOT B x\n0.25 ROOT B\n1 A a\n1 B b"],
])("states that differ %s stay apart", (_, text) => {
  expect(grammarStats(readGrammar(text, { weights: "probability" })).states).toBe(4);
});

test("each rule that a tree uses is a path, unless it is the lexicon's", () => {
  let checked = 0;
  const property = fc.property(grammarTexts, (text) => {
    const grammar = readGrammar(text);
    const finishing = new Set();
    const finishes = ({ rhs }) => rhs.every((child) => child.word || finishing.has(child));
    const reached = new Set([grammar.start]);
    for (const _ of grammar.categories) for (const rule of grammar.rules) if (finishes(rule)) finishing.add(rule.lhs);
    const automata = automataOf(grammar);
    for (const category of reached) {
      for (const { rhs } of grammar.rules.filter((rule) => rule.lhs === category && finishes(rule))) {
        for (const child of rhs) if (!child.word) reached.add(child);
        if (rhs.length === 1 && rhs[0].word) continue;
        const { states } = automata.find((automaton) => automaton.category === category);
        const end = rhs.reduce(
          (id, child) => states[id].arcs.find(({ symbol }) => symbol === (child.word ?? child)).target,
          0,
        );
        expect(states[end].final).toBeDefined();
        checked++;
      }
    }
  });
  fc.assert(property, { seed: 1 });
  expect(checked).toBeGreaterThan(300);
});

test("a rule leads back to each alternative that it was written as", () => {
  const { table } = readGrammar("S -> 'a' | 'b'+\nS -> 'a'");
  const written = (rule) => Array.from(membersOf(table.alternatives, rule), (id) => [id, table.places.line[id]]);
  expect(written(0)).toEqual([
    [0, 1],
    [2, 2],
  ]);
  expect([1, 2, 3].map(written)).toEqual(Array(3).fill([[1, 1]]));
});
