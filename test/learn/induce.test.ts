import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import {
  checkGrammar,
  formatTree,
  induce,
  leavesOf,
  Parser,
  readGrammar,
  readTrees,
  score,
  stripTree,
  TRANSFORMS,
  writeGrammar,
} from "../../src/index";
import { madeUpTreebank } from "../helpers/made-up-treebank";
import { earley, run, scratchFile, scratchFolder } from "../helpers/programs";
import { take } from "../helpers/random";

const PENN = `( (S
    (NP-SBJ-1 (DT The) (NN cat) )
    (VP (VBD tried)
      (S (NP-SBJ (-NONE- *-1) ) (VP (TO to) (VP (VB sleep) ))))
    (. .) ))
( (S (NP-SBJ (NNP Kim)) (VP (VBD bought) (NP (DT a) (NN CD)) (PP-LOC (IN in) (NP (NNP Rome)))) (. .)) )
( (S (NP-SBJ (PRP She)) (VP (VBZ is) (NP (NP (# #) (CD 1)) (, ,) (NP (DT the) (JJ big) (NN winner)))) (. .)) )
( (S (NP-SBJ=2 (NP (NNP Kim) (POS 's)) (NN cat)) (VP (VBD jumped)) (. .)) )
( (S (NP (DT the) (NN dog)) (VP (VBD walked) (PRN (-LRB- -LRB-) (A^B@|% (NN S)) (-RRB- -RRB-)))) )
`;
const trees = readTrees(PENN);
const wordsOf = (tree) => leavesOf(tree).map(({ word }) => word);
const stored = (grammar) => readGrammar(writeGrammar(grammar), { file: "g.gr" });

describe("reading trees", () => {
  test("strips traces, the phrases over them and function tags, and counts words anew", () => {
    const tree = stripTree(trees[0]);
    expect(formatTree(tree)).toBe(
      "( (S (NP (DT The) (NN cat)) (VP (VBD tried) (S (VP (TO to) (VP (VB sleep))))) (. .)))",
    );
    expect([trees[0].end, tree.end, leavesOf(tree).map(({ start }) => start)]).toEqual([7, 6, [0, 1, 2, 3, 4, 5]]);
  });

  test("skips what parse2 prints between trees, and takes its JSON", () => {
    const text = '# 3 items\n(A a)\n1e-7\nNONE\n\n{"parses":[{"tree":"(B (C) b)"}]}\n';
    expect(readTrees(text).map((tree) => formatTree(tree))).toEqual(["(A a)", "(B (C) b)"]);
  });

  test.each([
    ["(ROOT (A a))\n(ROOT (A a)\n(ROOT (A a))\n(ROOT (A a)))", [2, 4]],
    ["( (A a)\n  (B b)\n( (A a))", [1]],
    ["(S a)\n(S (A a)\n(S a)\nplain text", [2, 4]],
    ["(S\n(A a)", [1]],
  ])("names the line of each broken tree in %j", (text, lines) => {
    const problems = lines.map((line) => expect.objectContaining({ file: "t.mrg", line }));
    expect(() => readTrees(text, { file: "t.mrg" })).toThrow(expect.objectContaining({ problems }));
  });

  test("words reads folders and gzip, and goes on after a broken tree", () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "00"));
    writeFileSync(join(folder, "README"), "Trees :)");
    writeFileSync(join(folder, "00/a.mrg.gz"), gzipSync("(TOP (A a) (-NONE- 0))"));
    writeFileSync(join(folder, "b.mrg"), "(TOP (B b)\r\n(TOP (C c))");
    expect(earley(["words", folder, "--tagged"])).toEqual({
      out: "a/A\nc/C\n",
      err: `${join(folder, "b.mrg")}:1: this tree lacks a ")"\n`,
      status: 1,
    });
  });

  test("every command takes a tree of any depth", () => {
    const deep = scratchFile("deep.mrg", `(ROOT ${"(X (A a) ".repeat(30_000)}(B b)${")".repeat(30_001)}`);
    expect(earley(["tgrep", "X << b !<< c", deep, "--count"]).out).toBe("30000\n");
    expect(JSON.parse(earley(["score", deep, deep, "--json"]).out).f1).toBe(100);
    expect(earley(["induce", deep, "--plain"]).out).toContain(`${1 / 30_000}\tX\tA B\n`);
    expect(earley(["induce", deep]).status).toBe(0);
  });
});

describe("induce", () => {
  test("with plain gives relative frequencies", () => {
    const { rules } = induce(trees, { plain: true });
    const probabilityOf = (lhs, ...rhs) =>
      rules.find((rule) => JSON.stringify([rule.lhs, rule.rhs]) === JSON.stringify([lhs, rhs]))?.probability;
    expect(probabilityOf("S", "NP", "VP", ".")).toBe(4 / 6);
    expect(probabilityOf("NP", "DT", "NN")).toBe(3 / 11);
    expect(probabilityOf("NN", { word: "cat" })).toBe(2 / 6);
    expect(probabilityOf("ROOT", "S")).toBe(1);
  });

  const settings = [
    {},
    { plain: true },
    ...TRANSFORMS.flatMap((name) => [{ plain: true, with: [name] }, { without: [name] }]),
  ];

  test.each(settings)("with %j, the stored grammar adds up to 1 and gives each tree back", (options) => {
    const grammar = stored(induce(trees, options));
    const totals = new Map();
    for (const { lhs, probability } of grammar.rules) totals.set(lhs, (totals.get(lhs) ?? 0) + probability);
    for (const total of totals.values()) expect(total).toBeCloseTo(1, 9);
    expect(checkGrammar(grammar).filter(({ message }) => !message.includes("cycle"))).toEqual([]);
    const parser = new Parser(grammar);
    for (const tree of trees.map(stripTree)) {
      const best = take(parser.parses(wordsOf(tree)), 3).map((parse) => parse.tree);
      expect(best).toContainEqual({ ...tree, label: "ROOT" });
    }
  });

  test.each([
    ["parent", "NP^PP"],
    ["tag-parent", "NN^NP"],
    ["only-child", "NNP^only"],
    ["unary", "VP^unary"],
    ["complement", "VBD^with-S"],
    ["auxiliary", "VBZ^be"],
    ["verb-form", "S^to"],
    ["subject", "S^subject"],
    ["possessive", "NP^possessive"],
    ["base-np", "NP^base"],
  ])("%s makes the category %s", (name, category) => {
    expect(induce(trees, { plain: true, with: [name] }).categories).toContain(category);
  });

  test("a row of children has one set of marks, however the chain is smoothed", () => {
    const nouns = readTrees(
      "(NP (D a) (N b))\n(NP (D a) (NP (N b)) (J c))\n(NP (NP (N b)) (N b) (J c))\n(NP (D a) (J c))",
    );
    const parser = new Parser(induce(nouns, { plain: true, with: ["markov", "base-np", "unary"] }));
    for (const sentence of ["a c", "a b c", "b b c"]) {
      expect(parser.count(sentence)).toBe(BigInt([...parser.parses(sentence)].length));
    }
  });

  test("a tree has one derivation, so the count and the sum are those of the listed trees", () => {
    const parser = new Parser(induce(trees));
    const sentence = "Kim 's cat bought a dog in Rome .";
    const parses = [...parser.parses(sentence)];
    expect(parses.length).toBeGreaterThan(5);
    expect(parser.count(sentence)).toBe(BigInt(parses.length));
    const total = parses.reduce((sum, { weight }) => sum + 2 ** -weight, 0);
    expect(parser.inside(sentence)).toBeCloseTo(-Math.log2(total), 9);
  });

  test("any row of words has a parse, with the user's own words, and a finite surprisal", () => {
    const parser = new Parser(stored(induce(trees)));
    for (const sentence of [", , to . the", "Zoë (x) 3½ 日本", "."]) {
      expect(wordsOf(parser.parse(sentence).tree).join(" ")).toBe(sentence);
      expect(parser.surprisal(sentence).every(({ surprisal }) => surprisal < Infinity)).toBe(true);
    }
    expect(formatTree(parser.parse("the dog hopped .").tree)).toContain("(VP (VBD hopped))");
  });

  test("the English splits leave a treebank with other labels alone, and its root is kept", () => {
    const other = readTrees("(TOP (ip (np (n 猫)) (vp (v 是) (np (n 狗)))))\n(TOP (ip (np 狗) (vp (v is))))");
    const general = { plain: true, with: TRANSFORMS.slice(0, TRANSFORMS.indexOf("unary") + 1) };
    expect(induce(other).rules).toEqual(induce(other, general).rules);
    expect(formatTree(new Parser(stored(induce(other))).parse("狗 is").tree)).toBe("(TOP (ip (np 狗) (vp (v is))))");
  });

  test("refuses a treebank without words, and a transform that it does not know", () => {
    expect(() => induce(readTrees("( (S (-NONE- *)))"))).toThrow("nothing to induce");
    expect(() => induce(trees, { without: ["parents"] })).toThrow("must be one of");
  });
});

describe("real text", () => {
  const grammar = induce(trees);

  test.each([
    ["John isn't happy.", "John is n't happy ."],
    ['"Dr. Lee," she said, "cannot pay $3.50 (yet)!"', '" Dr. Lee , " she said , " can not pay $ 3.50 ( yet ) ! "'],
    ["The U.S. cats' toys weren’t 1,000...", "The U.S. cats ' toys were n’t 1,000 ..."],
  ])("%s is split in the Penn way", (line, words) => {
    const tokens = new Parser(grammar, { split: "penn" }).tokenize(line);
    expect(tokens.map(({ word }) => word).join(" ")).toBe(words);
    for (const { word, offset, endOffset } of tokens) expect(line.slice(offset, endOffset)).toBe(word);
  });

  test("tags are kept, even those that a word never had", () => {
    const parser = new Parser(grammar, { split: "tagged" });
    for (const { tree } of take(parser.parses("the/DT walked/NN cat/VBD 1/2/CD"), 5)) {
      expect(formatTree(tree)).toMatch(/\(DT the\).*\(NN walked\).*\(VBD cat\).*\(CD 1\/2\)/);
    }
    expect(parser.parse("the/ART").failure.message).toContain('the tag "ART"');
  });

  test("the three commands score a treebank against itself", () => {
    const treebank = scratchFile("t.mrg", PENN);
    const induced = scratchFile("g.gr", earley(["induce", treebank]).out);
    for (const flags of [[], ["-k", 3], ["--json"], ["--pretty"]]) {
      const { out } = run("parse2", [induced, ...flags], earley(["words", treebank]).out);
      expect(JSON.parse(earley(["score", treebank, "--json"], out).out)).toMatchObject({ f1: 100, tagging: 100 });
    }
  });
});

test("on unseen trees of a made-up treebank, the transforms find what plain rules miss", () => {
  const [training, unseen] = [madeUpTreebank(1, 400), madeUpTreebank(2, 100)];
  const f1 = (options) => {
    const parser = new Parser(induce(training, options));
    return score(
      unseen,
      unseen.map((tree) => parser.parse(wordsOf(tree)).tree),
    ).f1;
  };
  // The source has one tree for each sentence, so 100 can be had.
  expect(f1({})).toBeGreaterThan(99);
  expect(f1({ plain: true, with: ["word-classes"] })).toBeLessThan(98);
  expect(f1({ plain: true })).toBeLessThan(90);
});

test.each([
  [["parent", "preposition"], "(S (VP (VB go) (PP (IN by) (NP (NN bus)))))", "IN^in-VP"],
  [["has-verb"], "(S (NP (NP (NN tea)) (SBAR (S (VP (VBD spilt))))))", "NP^verb"],
])("%j make a category of their own in %s", (transforms, text, category) => {
  expect(induce(readTrees(text), { plain: true, with: transforms }).categories).toContain(category);
});
