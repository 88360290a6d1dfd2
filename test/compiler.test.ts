import fc from "fast-check";
import { expect, test } from "vitest";
import { automataOf, grammarStats, readGrammar } from "../src/index";
import { grammarTexts } from "./support/random";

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
