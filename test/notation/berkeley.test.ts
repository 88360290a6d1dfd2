import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatTree, Parser, readGrammar, writeGrammar } from "../../src/index";
import { earley, jsonLines, run, scratchFolder } from "../helpers/programs";

// As exported: with a loop on each substate, and ROOT -> VP for the chain through S.
const RULES = `ROOT_0 -> ROOT_0 1.0
ROOT_0 -> S_0 1.0
ROOT_0 -> VP_0 0.25
S_0 -> S_0 1.0
S_0 -> VP_0 0.25
S_0 -> NN_0 @S_0 0.75
@S_0 -> VP_0 #_0 1.0
VP_0 -> VB_0 NN_1 0.5
VP_0 -> VB_0 NN_0 0.5
VP_0 -> NN_0 NN_0 1.0E-200
`;
const LEXICON = `NN cats [0.5, 0.25]
NN fish [0.001, 0.002]
NN UNK-LC-s [0.001, 1.0E-87]
NN UNK-LC [0.001, 0.001]
VB eat [0.5]
VB UNK-LC [0.001]
# # [1.0]
`;
const grammar = readGrammar(RULES, { format: "berkeley", lexicon: LEXICON });
const parser = new Parser(grammar);
const treeOf = (sentence, own = parser) => formatTree(own.parse(sentence).tree);

test("loops and closed chains are taken out, and trees show plain labels", () => {
  expect(treeOf("eat cats")).toBe("(ROOT (S (VP (VB eat) (NN cats))))");
  expect(treeOf("cats eat cats #")).toBe("(ROOT (S (NN cats) (VP (VB eat) (NN cats)) (# #)))");
  expect(parser.count("eat cats")).toBe(2n);
  expect(2 ** -parser.inside("eat cats")).toBeCloseTo(0.25 * 0.5 * (0.5 * 0.25 + 0.5 * 0.5), 9);
});

test("unknown words go by their class, and a rare word may take its class's tags", () => {
  expect(treeOf("eat zorps")).toBe("(ROOT (S (VP (VB eat) (NN zorps))))");
  expect(parser.count("eat zorps")).toBe(1n);
  expect(treeOf("fish cats")).toBe("(ROOT (S (VP (VB fish) (NN cats))))");
  expect(treeOf("eat 1984")).toContain("(NN 1984)");
});

test("the other scheme of classes is told by its names", () => {
  const general = readGrammar(RULES, {
    format: "berkeley",
    lexicon: "NN UNK-L-s [0.25, 0]\nNN UNK-C [0.125, 0]\nVB eat [0.5]\n# # [1.0]\n",
  });
  const weightOf = (word) => new Parser(general).parse(["eat", word]).weight;
  expect([weightOf("zorps"), weightOf("Zorro")]).toEqual([6, 7]);
});

test("a sentence that needs a very improbable rule has its exact total", () => {
  expect(parser.inside("cats cats")).toBeCloseTo(-Math.log2(0.25 * 1e-200 * 0.25), 6);
});

test("it is the same grammar after conversion", () => {
  const again = new Parser(readGrammar(writeGrammar(grammar)));
  for (const sentence of ["eat zorps", "fish cats"]) expect(again.parse(sentence)).toEqual(parser.parse(sentence));
});

test.each([
  ["S_0 -> NN_0", LEXICON, /11.*expected a rule/],
  ["S_0 -> NN_0 VP_0 much", LEXICON, /11.*at the end of the rule/],
  ["", "NN cats 0.5\n", /1.*expected a line such as/],
  ["", "NN cats [0.5, -1]\n", /1.*negative/],
])("a faulty line is named: %s %#", (rule, lexicon, message) => {
  expect(() => readGrammar(RULES + rule, { format: "berkeley", lexicon })).toThrow(message);
});

test("the programs find the lexicon beside the grammar, compressed or not", () => {
  for (const [ending, pack] of [
    ["", (text) => text],
    [".gz", gzipSync],
  ]) {
    const stem = join(scratchFolder(), "tiny");
    writeFileSync(`${stem}.grammar${ending}`, pack(RULES));
    expect(run("parse2", [`${stem}.grammar${ending}`], "eat cats\n").err).toContain("needs its second file");
    writeFileSync(`${stem}.lexicon${ending}`, pack(LEXICON));
    expect(run("parse2", [`${stem}.grammar${ending}`, "--decode", "mbr", "--prune"], "eat cats\n").out).toContain(
      "(VB eat)",
    );
    expect(jsonLines(earley(["surprisal", `${stem}.grammar${ending}`, "--json"], "eat cats\n").out)).toHaveLength(1);
  }
});

test("pruning goes through a middle grammar where a label has many substates, and a loose threshold is exact", () => {
  const substates = Array.from({ length: 12 }, (_, at) => at);
  const rules = substates.flatMap((at) => [
    `ROOT_0 -> X_${at} ${1 / 12}`,
    `X_${at} -> X_${(at + 5) % 12} X_${(at * 7) % 12} 0.3`,
    `X_${at} -> W_${at} 0.7`,
  ]);
  const shares = substates.map((at) => (at + 1) / 13);
  const lexicon = `W a [${shares.join(", ")}]\nW b [${shares.map((share) => 1 - share).join(", ")}]\n`;
  const refined = readGrammar(rules.join("\n"), { format: "berkeley", lexicon });
  const [exact, loose, ...tight] = [false, 1e-9, 0.02, 0.05, 0.1, 0.2].map((prune) =>
    new Parser(refined, { prune }).inside("a b b a b"),
  );
  expect(loose).toBeCloseTo(exact, 6);
  expect(Math.min(...tight)).toBeGreaterThan(exact - 1e-6);
  expect(Math.max(...tight)).toBeGreaterThan(exact + 0.1);
  expect(Math.max(...tight)).toBeLessThan(Infinity);
});
