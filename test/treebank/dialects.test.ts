// Treebanks and text as they are distributed.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatTree, induce, Parser, readGrammar, readTrees, score, stripTree, tgrep } from "../../src/index";
import { earley, scratchFile } from "../helpers/programs";

const stripped = (text, options) => readTrees(text, options).map((tree) => formatTree(stripTree(tree)));

const PSD = `/~*
Found (by a search).
*~/
( (CODE <P_12>))
( (IP-MAT (NP-SBJ;{MAN} *pro*) (CODE {COM:torn}) (VBD-1 told)
    (CP-THT (C 0) (IP-SUB (NP-SBJ *T*-2) (NP (NUM 0) (N lies)))))
  (ID TALE,3.14))`;

test.each([
  [PSD, ["()", "( (IP (VBD told) (CP (IP (NP (NUM 0) (N lies))))))"]],
  ["(IP (NP-SBJ *con*) (VBD ran) (X *))", ["(IP (VBD ran))"]],
  ["(S (CD 0) (SYM *) (UH *sigh*) (META (NN x)) (-NONE- *T*-1))", ["(S (CD 0) (SYM *) (UH *sigh*) (META (NN x)))"]],
  [
    "(S (NP-SBJ (*)) (VP (VB (naik)) (NN (kereta api))) (Z (.)))\n(NP (CD (7)))",
    ["(S (VP (VB naik) (NN kereta api)) (Z .))", "(NP (CD 7))"],
  ],
  ["(S (A (E)) (B (C x)))\n(s (a (e)) (b x))\n(S (A x)\n   (B ))", ["(S (B (C x)))", "(s (b x))", "(S (A x))"]],
  [
    "(S (-LRB- () (N a) (-RRB- )) (SYM :() (N pal(s)) (N (s)he))",
    ["(S (-LRB- -LRB-) (N a) (-RRB- -RRB-) (SYM :-LRB-) (N pal-LRB-s-RRB-) (N -LRB-s-RRB-he))"],
  ],
  [
    "(S (( () (N a) () )) ($( -) (X () (X )))",
    ["(S (-LRB- -LRB-) (N a) (-RRB- -RRB-) ($-LRB- -) (X -LRB-) (X -RRB-))"],
  ],
  ["(S (NP (Det)) (VP (V runs)))\n(S (A a (A (nothing))))", ["(S (VP (V runs)))", "(S (A a))"]],
  ["(S(NP(D a)(N b))(V c))", ["(S (NP (D a) (N b)) (V c))"]],
  ["(S (NP-SUJ##h=1## (N##lem=a-b|n=p## as)) (P##lem=(## -LRB-))", ["(S (NP (N as)) (P -LRB-))"]],
  ["<DOC>\n<DATE>(1998)</DATE>\n<S ID=1>\n(S (N a))\n</S>\n<S ID=2> (S (N b)) </S>", ["(S (N a))", "(S (N b))"]],
])("%j is read as %j", (text, trees) => {
  expect(stripped(text)).toEqual(trees);
});

test("a CorpusSearch tree is searched as it is written, and scored as it is meant", () => {
  const [, gold] = readTrees(PSD);
  expect(tgrep("ID")(gold)).toHaveLength(1);
  const { tree } = new Parser(induce([gold], { plain: true })).parse("told 0 lies");
  expect(score([gold], [tree])).toMatchObject({ f1: 100, tagging: 100 });
});

test("pretty keeps a bracket that is a word", () => {
  expect(earley(["pretty"], "(S (PU () (PU )))").out).toBe("(S (PU -LRB-)\n   (PU -RRB-))\n");
});

test("lemmas can be dropped", () => {
  const text = "( (IP (NP *T*-1) (N hesta-hestur) (N e-mails-e-mail) (, ---) (. .-.)) (ID A-1))";
  expect(earley(["words", "--drop-lemmas"], text).out).toBe("hesta e-mails - .\n");
});

test.each([
  ["# sent_id = 1\n1\tAda\tAda\tPROPN\tNNP\t_\t0\troot\t_\t_\n2\t.\t.\tX\tX\t_\t1\tdep\t_\t_", "dependency treebank"],
  ["%% word tag\n#BOS 1\nAda\tNE\t--\tSB\t500\n#EOS 1", "NEGRA"],
  ['<corpus>\n<s id="1"><graph root="x">', "XML"],
  ["<html>\n<p>no trees</p>", "no trees in brackets"],
  ["(S (N a) (V b))\n/* open\n(S (N c))", "not closed"],
])("%j gets one message, of %j", (text, message) => {
  const { err, status } = earley(["words"], text);
  expect([status, err.split("\n")]).toEqual([1, [expect.stringContaining(message), ""]]);
});

describe("encodings", () => {
  const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const GBK = bytes("(S (N ", [0xcb, 0xae], ") (V ", [0xc1, 0xf7], "))\n");

  test("bytes that do not fit cost their tree, and none in a comment", () => {
    expect(earley(["words"], bytes("# ", [0xe9], "\n(S (A é))\n(S\n(A ", [0x93, 0x80], "))\n(S (A b))"))).toEqual({
      out: "é\nb\n",
      err: expect.stringMatching(/^<stdin>:4: these bytes .*--encoding.*\n$/),
      status: 1,
    });
    expect(earley(["words"], "(S (A \ufffd))").out).toBe("\ufffd\n");
  });

  test("the grammar and the sentences each have their option, and a byte-order mark goes before it", () => {
    expect(earley(["words", "--encoding", "gb2312"], GBK)).toEqual({ out: "水 流\n", err: "", status: 0 });
    expect(earley(["words", "--encoding", "gb2312"], "\ufeff(S 水)").out).toBe("水\n");
    const grammar = scratchFile("g.gr", "1 ROOT 水\n1 ROOT 河 水 流\n");
    expect(earley(["parse", grammar, "--encoding", "gbk"], bytes([0xcb, 0xae])).out).toBe("(ROOT 水)\n1\n");
    const old = scratchFile("g.gr", bytes("1 ROOT a\n1 ROOT ", [0x8c, 0x63]));
    expect(earley(["parse", old], "a").err).toMatch(/g\.gr:2: .*--grammar-encoding/);
    expect(earley(["parse", old, "--grammar-encoding", "windows-949"], "똠").out).toBe("(ROOT 똠)\n1\n");
    expect(earley(["parse", grammar], bytes([0xff, 10], "水"))).toMatchObject({
      out: expect.stringMatching(/NONE\n\(ROOT 水/),
      status: 1,
    });
  });

  test("an unknown name is refused", () => {
    expect(earley(["words", "--encoding", "klingon"]).status).toBe(2);
    expect(() => readTrees(Buffer.from("(S a)"), { encoding: "klingon" })).toThrow("must have a name such as");
  });
});

describe("gzip", () => {
  const zipped = gzipSync("(S a)\n");

  test("of several members and padding is read whole", () => {
    expect(earley(["words"], Buffer.concat([zipped, zipped, Buffer.alloc(9)]))).toEqual({
      out: "a\na\n",
      status: 0,
      err: "",
    });
  });

  test.each([
    ["trailing bytes", [zipped, Buffer.from("signature")], /other bytes follow/],
    ["a cut", [zipped, zipped.subarray(0, 12)], /cut short/],
    ["a wrong checksum", [zipped.with(-6, zipped.at(-6) ^ 1)], /damaged/],
  ])("with %s is an error", (_, parts, err) => {
    expect(earley(["words"], Buffer.concat(parts))).toMatchObject({ status: 1, err: expect.stringMatching(err) });
  });

  test("of many blocks comes out whole", () => {
    const lines = Array.from({ length: 60_000 }, (_, at) => `w${Math.imul(at, 0x9e3779b1)}`);
    expect(earley(["words"], gzipSync(lines.map((word) => `(S ${word})\n`).join(""))).out).toBe(
      `${lines.join("\n")}\n`,
    );
  });
});

test("a treebank's stray words do not undo its usual cuts, but a grammar's own contraction stays whole", () => {
  const cut = (words, line) =>
    new Parser(readGrammar(`1\tROOT\t${words}`, { format: "gr" }), { split: "penn" })
      .tokenize(line)
      .map(({ word }) => word);
  expect(cut("it 's it's n't T - T- shirt", "it's it’s T-shirt T-").join(" ")).toBe("it 's it ’s T - shirt T-");
  expect(cut("it 's it's", "it's")).toEqual(["it's"]);
});

test.each([
  ["We use C++ and C#.", "We use C++ and C# ."],
  ["A U.K.-led, 40%-owned firm rose .25", "A U.K.-led , 40%-owned firm rose .25"],
  ["Fish 'n' chips, he said 'twice'.", "Fish 'n' chips , he said ` twice ' ."],
  ["We like the U.K.", "We like the U.K. ."],
  ["He said no.", "He said no ."],
])("%j is cut into the grammar's words", (line, words) => {
  const parser = new Parser(readGrammar(`1\tROOT\t${words}\n1\tROOT\tno.`, { format: "gr" }), { split: "penn" });
  expect(parser.tokenize(line).map(({ word, terminal = word }) => terminal)).toEqual(words.split(" "));
});

test.each([
  ["/^[[:digit:]]+$/", 1],
  ["/^[[:upper:]][[:lower:]\\-]+$/", 1],
  ["/\\<the\\>/", 2],
  ["/^[]x]$/", 1],
  ["NP @< VB", 1],
])("tgrep finds %s in %d nodes", (pattern, count) => {
  expect(
    tgrep(pattern)(readTrees("(NP (DT the) (CD 42) (NN Été) (NN of-the-day) (NN theme) (SYM ]))")[0]),
  ).toHaveLength(count);
});

test.each([
  ["@NP", "Tregex"],
  ["S < @NP", "Tregex"],
  ["/[:digit:]/", "inside a list"],
  ["/[[:number:]]/", "no class"],
])("tgrep refuses %s", (pattern, message) => {
  expect(() => tgrep(pattern)).toThrow(message);
});

test("QUOTE_LABEL pairs quotation marks across a trace", () => {
  const [gold, parse] = readTrees("(S (NP (N a) (-NONE- *) (POS ')) (V b)) (S (NP (N a) ('' ')) (V b))");
  const params = "DELETE_LABEL ''\nDELETE_LABEL -NONE-\nQUOTE_LABEL ''\nQUOTE_LABEL POS";
  expect(score([gold], [parse], { params })).toMatchObject({ errors: 0, f1: 100 });
});
