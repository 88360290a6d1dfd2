import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  drawTree,
  formatConllu,
  formatTree,
  hasDependencies,
  headWordOf,
  leavesOf,
  Parser,
  readConllu,
  readGrammar,
  readTrees,
  scoreDependencies,
  stripTree,
  tgrep,
  withDependencies,
} from "../../src/index";
import { earley, jsonLines, scratchFile, scratchFolder } from "../helpers/programs";

const conllu = (...sentences) =>
  sentences
    .map((words) =>
      words
        .split(", ")
        .map((row, at) => {
          const [word, upos, head, relation] = row.split(" ");
          return `${[at + 1, word, "_", upos, "_", "_", head, relation, "_", "_"].join("\t")}\n`;
        })
        .join(""),
    )
    .join("\n");

/** A language whose verb comes last, and whose conjunction hangs on the noun after it. */
const NOUNS = ["inu", "neko", "tori", "uma", "saru"];
const sentence = (a, b, c) => [
  `(ROOT (文 (名句 (名 ${a}) (接 to) (名 ${b})) (動句 (名句 (名 ${c})) (動 miru))))`,
  `${a} NOUN 5 nsubj, to CCONJ 3 cc, ${b} NOUN 1 conj, ${c} NOUN 5 obj, miru VERB 0 root`,
];
const CORPUS = NOUNS.flatMap((a) => NOUNS.map((b) => sentence(a, b, a)));

describe("a model with dependencies", () => {
  const folder = mkdtempSync(join(tmpdir(), "earley-"));
  const [path, trees, dependencies] = ["m.model", "t.mrg", "t.conllu"].map((name) => join(folder, name));
  afterAll(() => rmSync(folder, { recursive: true }));
  const [bracketed, rows] = sentence("uma", "inu", "neko");
  const gold = readConllu(conllu(rows));
  let model;
  beforeAll(() => {
    writeFileSync(trees, CORPUS.map(([tree]) => tree).join("\n"));
    writeFileSync(dependencies, conllu(...CORPUS.map(([, own]) => own).reverse()));
    expect(earley(["learn", trees, "--dependencies", dependencies, "-o", path, "--epochs", 3]).status).toBe(0);
    model = readGrammar(readFileSync(path));
  });

  test("gives each word its governor, and each phrase the head that agrees with that", () => {
    const { tree } = new Parser(model).parse("uma to inu neko miru");
    expect(scoreDependencies(gold, [tree])).toEqual({ sentences: 1, words: 5, uas: 100, las: 100, upos: 100 });
    expect([tree, ...tree.children[0].children].map((node) => headWordOf(node).word)).toEqual(["miru", "uma", "miru"]);
    expect(new Parser(model, { dependencies: false }).parse("uma miru").tree.head).toBeUndefined();
  });

  test("makes one rooted tree of dependencies of any tree, however odd or deep", () => {
    const odd = [
      "(A a (B) (C b c) (D (E d)) e)",
      `(A ${"(名 inu) ".repeat(300)})`,
      `${"(A x ".repeat(5000)}${")".repeat(5000)}`,
    ];
    for (const tree of readTrees(odd.join("\n"))) {
      const headed = withDependencies(tree, model);
      const leaves = leavesOf(headed);
      const reached = new Set([headWordOf(headed).start]);
      for (const governor of reached)
        for (const leaf of leaves) if (leaf.governor === governor) reached.add(leaf.start);
      expect([reached.size, leaves.filter(({ relation }) => relation === "root").length]).toEqual([leaves.length, 1]);
    }
  });

  test("prints CoNLL-U that is scored, drawn, and keeps a sentence without a parse", () => {
    const { out } = earley(["parse", path, "--output", "conllu"], "uma to inu neko miru");
    expect(out).toMatch(/^# sent_id = 1\n# text = uma to inu neko miru\n1\tuma\t_\tNOUN\t名\t_\t5\tnsubj\t_\t_\n/);
    const wrong = scratchFile(
      "g.conllu",
      conllu(rows.replace("1 conj", "1 appos").replace("3 cc", "1 cc").replace("obj", "obj:x")),
    );
    expect(JSON.parse(earley(["score", wrong, "--json"], out).out)).toMatchObject({ uas: 80, las: 60 });
    expect(earley(["draw"], out).out).toBe(drawTree(gold, { dependencies: true }));
    const refused = earley(["parse", path, "--output", "conllu", "--max-work", 1e-6], "uma miru").out;
    expect(leavesOf(readConllu(refused)[0]).map(({ relation }) => relation)).toEqual(["root", "dep"]);
  });

  test("makes no trace a head, and writes a phrase as a sentence of its own", () => {
    const tree = withDependencies(readTrees("(文 (名句 (-NONE- *) (名 inu) (-NONE- *)) (動句 (動 miru)))")[0], model);
    expect(headWordOf(tree.children[0]).word).toBe("inu");
    expect(leavesOf(readConllu(formatConllu(tree.children[0]))[0])[1].relation).toBe("root");
    expect(hasDependencies(stripTree(tree))).toBe(false);
  });

  test("lets tgrep ask for heads", () => {
    const found = (pattern) =>
      tgrep(pattern)(withDependencies(readTrees(bracketed)[0], model)).map((node) => node.label);
    expect(["* <# 動", "* <<# miru", "* ># 文", "名 >># 名句"].map(found)).toEqual([
      ["動句"],
      ["ROOT", "文", "動句", "動"],
      ["動句"],
      ["名", "名"],
    ]);
    expect(() => tgrep("* <# 動")(readTrees(bracketed)[0])).toThrow("asks for heads");
    expect(earley(["tgrep", "名句 <<# uma", "-t", "--heads", path], bracketed).out).toBe("uma to inu\n");
    expect(earley(["tgrep", "名句 <<# uma"], bracketed).err).toMatch(/english has no label .*--heads/);
  });
});

test("the tag # can still be searched for", () => {
  const [tree] = readTrees("(NP (QP (# #) (CD 5)))");
  for (const pattern of ["QP < #", "QP <#", "NP < (QP <#)", "QP <# < CD"]) expect(tgrep(pattern)(tree).length).toBe(1);
});

test("a grammar without dependencies refuses, and says how to get them", () => {
  expect(earley(["parse", "examples/telescope.gr", "--output", "conllu"], "Kim sleeps")).toMatchObject({
    status: 1,
    err: expect.stringContaining("learn --dependencies"),
  });
});

test("dependencies of other sentences are refused before any training", () => {
  const other = scratchFile("o.conllu", conllu("x X 0 root"));
  const { err } = earley(["learn", "examples/tiny.mrg", "--dependencies", other, "-o", join(scratchFolder(), "m")]);
  expect(err).toContain("1 of 1 sentences with dependencies have no tree");
});

describe("CoNLL-U", () => {
  const plain = conllu("de ADP 2 case, le DET 0 root", "oui INTJ 0 root");

  test("is read past ranges, empty nodes, comments and Windows line ends", () => {
    const busy = `\ufeff# a\n1-2\tdu${"\t_".repeat(8)}\n${plain.replace("\n\n", `\n2.1\tx${"\t_".repeat(8)}\n\n`)}`;
    expect(readConllu(busy.replaceAll("\n", "\r\n"))).toEqual(readConllu(plain));
  });

  test.each([
    [plain.replace("\t2\t", "\t_\t"), /^1: expected the number of the word's head/],
    [plain.replace("\t2\t", "\t9\t"), /past the end/],
    [plain.replace("\t0\t", "\t1\t"), /does not lead to a root/],
    [plain.replace("2\tle", "3\tle"), /^2: expected word 2/],
    [plain.replace("\tINTJ", " INTJ"), /^4: expected 10 columns/],
  ])("names a faulty line: %#", (text, message) => {
    expect(() => readConllu(text, { file: "f" })).toThrow(new RegExp(message.source.replace("^", "^f:")));
  });

  test("marks words that touch, so that the text can be had again", () => {
    const children = [
      ["Hi", 0, 2],
      ["!", 2, 3],
      ["a\tb", 5, 8],
    ].map(([word, offset, endOffset], start) => ({ word, offset, endOffset, start, end: start + 1, relation: "dep" }));
    const text = formatConllu({ label: "S", children, start: 0, end: 3 });
    expect(text.split("\n").map((line) => line.split("\t").at(-1))).toEqual([
      "# text = Hi! a b",
      "SpaceAfter=No",
      "_",
      "_",
      "",
      "",
    ]);
  });

  test("is drawn as arcs, whose words stay text", () => {
    const [tree] = readConllu(conllu("a DET 2 det, <b&c> NOUN 3 nsubj, ran VERB 0 root"));
    expect(drawTree(tree, { dependencies: true })).toBe(
      "a      DET   det    <┐\n<b&c>  NOUN  nsubj  <┤\nran    VERB  root   ─┘\n",
    );
    expect(drawTree(tree, { dependencies: true, format: "svg" })).toContain(">&lt;b&amp;c&gt;<");
    expect(drawTree(tree, { dependencies: true, format: "latex" })).toContain(
      "{\\textless{}b\\char38{}c\\textgreater{}}",
    );
  });
});

test("--output trees prints a line for each sentence, and nothing else", () => {
  const { out } = earley(["parse", "examples/telescope.gr", "--output", "trees"], "Kim sleeps\nKim Kim");
  expect(
    readTrees(out)
      .map((tree) => formatTree(tree))
      .join("\n"),
  ).toBe(out.trim());
  expect(out.split("\n")[1]).toBe("(NONE (X Kim) (X Kim))");
});

test("tgrep --json gives a phrase as its running text has it", () => {
  const text = "Well, hello. The  old\nferry (a wreck) sank.";
  const matches = jsonLines(earley(["tgrep", "NP", "--json"], earley(["parse", "english", "--json"], text).out).out);
  expect(matches.map((match) => match.text)).toContain("The  old\nferry");
  for (const { offset, endOffset, text: own } of matches) expect(text.slice(offset, endOffset)).toBe(own);
});

test("a dependency model that its version 1 stored still gives the treebank's analysis", () => {
  const { out } = earley(["parse", "test/stored/model-2.bin", "--output", "conllu"], "uma to inu neko miru");
  const scores = scoreDependencies(readConllu(conllu(sentence("uma", "inu", "neko")[1])), readConllu(out));
  expect(scores.las).toBe(100);
});
