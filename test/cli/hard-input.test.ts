// No input ends a run, or hangs it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatTree, InputError, Parser, readGrammar } from "../../src/index";
import { earley, jsonLines, run, scratchFile } from "../helpers/programs";

const isLinux = process.platform === "linux";
const list = () => scratchFile("list.gr", "0.5 ROOT ROOT a\n0.5 ROOT a\n");
const withHeap = (megabytes, args, input) => run(`--max-old-space-size=${megabytes}`, args, input);

test.each([[[]], [["--json", "--tokenize"]], [["--split", "contextual", "-k", 2]]])(
  "with %j, lines of any length cost only themselves on a small heap",
  (flags) => {
    const lines = [4_000_000, 250_000, 60_000].map((count) => "a ".repeat(count));
    const { out, err, status } = withHeap(96, ["parse2", list(), "-j", 1, ...flags], `${lines.join("\n")}\na\n`);
    expect([status, err.includes("FATAL"), out.slice(-60)]).toEqual([1, false, expect.stringContaining("(ROOT a)")]);
  },
);

test("a token that overflows a regular expression costs only its line", () => {
  const grammar = scratchFile("g.ebnf", String.raw`S -> /"([^"\\]|\\.)*"/i`);
  for (const split of ["contextual", "spaces"]) {
    const { out, status } = run("parse2", [grammar, "--split", split], `"${"a".repeat(8e6)}"\n"b"`);
    expect([status, out]).toEqual([1, expect.stringMatching(/^# a token is too long.*\nNONE\n\(S "b"\)/)]);
  }
});

test("an expression that backtracks exponentially still answers", () => {
  expect(run("parse2", [scratchFile("g.ebnf", "S -> /(a+-?)+/")], `${"a".repeat(60)}!`).out).toBe("NONE\n");
});

test("a count that no integer holds is refused", () => {
  const squares = Array.from({ length: 40 }, (_, at) => `E${at} -> E${at + 1} E${at + 1} |`);
  const grammar = scratchFile("g.cfg", ["S -> 'a' E0 | 'b'", ...squares, "E40 ->"].join("\n"));
  expect(earley(["count", grammar], "a\nb").out).toMatch(/^# .*ten million digits\nNONE\n1\n$/);
});

test("the different trees of a hidden cycle come to an end, each at its lightest", () => {
  const text = "1 ROOT @X\n0.5 @X @Y\n0.125 @X A\n0.25 @X @X\n0.5 @Y @X\n0.25 @Y B\n0.5 @Y A\n1 A a\n1 B a";
  const parses = [...new Parser(readGrammar(text, { debinarize: true, weights: "probability" })).parses("a")];
  expect(parses.map(({ tree, weight }) => `${formatTree(tree)} ${weight}`)).toEqual([
    "(ROOT (A a)) 2",
    "(ROOT (B a)) 3",
  ]);
});

test("a hidden cycle beside an empty category ends at the limit", () => {
  const grammar = scratchFile("g.gr", "1 ROOT @X\n0.5 @X @X @E\n0.5 @X a\n1 @E");
  expect(run("parse2", [grammar, "--debinarize", "-k", 2, "--max-work", 200], "a").out).toMatch(
    /^\(ROOT a\)\n1\n# .*limit/,
  );
});

test("a hard beginning with an easy rest is not refused on a forecast", () => {
  const parser = new Parser(readGrammar("T -> S L\nS -> S S | 'a'\nL -> L 'b' | 'b'"), { maxWork: 20 });
  expect(parser.parse(`${"a ".repeat(300)}${"b ".repeat(30_000)}`).failure).toBeUndefined();
  expect(() => parser.parse("a ".repeat(30_000))).toThrow(
    expect.objectContaining({ position: expect.toSatisfy((at) => at < 300) }),
  );
});

test.each([
  Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"),
  Buffer.from("%PDF-1.7\n1 0 obj\n"),
  Buffer.from(Array.from({ length: 999 }, (_, at) => (at % 9 ? 1 + ((at * 37) % 255) : 10))),
])("binary file %# is refused as sentences", (bytes) => {
  expect(run("parse2", [list()], bytes)).toEqual({
    out: "",
    status: 1,
    err: expect.stringMatching(/^<stdin>: this is a binary file, not text;.*\n$/),
  });
});

test("gzip is told when its first byte comes alone", async () => {
  const child = spawn(process.execPath, ["parse2", list()]);
  const zipped = gzipSync("a\n");
  child.stdin.write(zipped.subarray(0, 1));
  await setTimeout(700);
  child.stdin.end(zipped.subarray(1));
  expect(String((await once(child.stdout, "data"))[0])).toBe("(ROOT a)\n1\n");
});

test.each([{ tag: ["N"] }, { terminal: 3 }])("a token with %j is an InputError", (fields) => {
  expect(() => new Parser(readGrammar("S -> 'a'")).parse([{ word: "a", ...fields }])).toThrow(InputError);
});

test.runIf(isLinux)("a full disk is named, and no worker is blamed", () => {
  const full = openSync("/dev/full", "w");
  const { stderr, status } = spawnSync(
    process.execPath,
    ["parse2", list(), scratchFile("s.sen", "a a a\n".repeat(50_000)), "-j", "2"],
    { stdio: ["ignore", full, "pipe"] },
  );
  closeSync(full);
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/^cannot write the output: ENOSPC[^\n]*\n$/)]);
});

test.runIf(isLinux).each(["SIGTERM", "SIGINT"])(
  "under ulimit -v, threads can be asked for, and %s ends everything",
  async (signal) => {
    const sentences = scratchFile("s.sen", `${"a ".repeat(100)}\n`.repeat(30_000));
    const child = spawn("sh", [
      "-c",
      `ulimit -v 4000000; exec "${process.execPath}" parse2 "${list()}" "${sentences}" -j 2`,
    ]);
    let length = 0;
    child.stdout.on("data", (chunk) => (length += chunk.length));
    await once(child.stdout, "data");
    child.kill(signal);
    // The output closes only once no process holds it, and all answers would be 27 MB.
    expect([(await once(child, "close"))[1], length < 20e6]).toEqual([signal, true]);
  },
);

test("control characters reach no terminal, and no message", () => {
  const terminal = scratchFile("terminal.cjs", 'require("node:tty").isatty = (descriptor) => descriptor === 1;');
  const input = "(S \x1b[2Jé\x9b)\n";
  expect(run("-r", [terminal, "./earley", "words"], input).out).toBe("\\u001b[2Jé\\u009b\n");
  expect(earley(["words"], input).out).toBe("\x1b[2Jé\x9b\n");
  expect(earley(["words", "no\x1b.mrg"]).err).toBe("no\\u001b.mrg: no such file\n");
});

test("surprisal --csv keeps words as text", () => {
  const { out } = earley(["surprisal", scratchFile("g.gr", '1\tROOT\t=1+1 "a,b" -'), "--csv"], '=1+1 "a,b" -');
  expect(out).toBe(
    `"sentence_id","token_id","token","surprisal"\n1,1,"'=1+1",0\n1,2,"""a,b""",0\n1,3,"'-",0\n1,4,"<eos>",0\n`,
  );
});

test("an old Node is told so", () => {
  const old = scratchFile("old.cjs", 'Object.defineProperty(process.versions, "node", { value: "18.20.4" });');
  expect(run("-r", [old, "./parse2"])).toEqual({
    out: "",
    status: 1,
    err: expect.stringMatching(/^parse2 needs Node 20.19.*18.20.4\n$/),
  });
});

test("score and induce fit 20,000 trees into a heap that could not hold them", () => {
  const trees = scratchFile("t.mrg", readFileSync("examples/tiny.mrg", "utf8").repeat(3334));
  expect(jsonLines(withHeap(56, ["earley", "score", trees, trees, "--json"]).out)[0]).toMatchObject({
    f1: 100,
    sentences: 20_004,
  });
  expect(withHeap(56, ["earley", "induce", trees, "--plain"]).out).toBe(
    earley(["induce", "examples/tiny.mrg", "--plain"]).out,
  );
});

test.each([0, 600])(
  "prefixes under 150 mutually left-recursive categories have their closed form, with a rule of %d bits",
  (bits) => {
    // All categories are alike, so together they act as C -> C b [0.5] | a [0.5].
    const rules = Array.from({ length: 150 }, (_, at) => {
      const corners = Array.from({ length: 16 }, (_, n) => `C${(at * 7 + n * n + 3 * n + 1) % 150} 'b' [5]`);
      return `C${at} -> ${corners.join(" | ")} | 'a' [1]${bits ? ` | C${(at + 75) % 150} 'c' [${bits}]` : ""}`;
    });
    const grammar = readGrammar(rules.join("\n"), { weights: "cost" });
    expect(new Parser(grammar).surprisal("a b b").map(({ surprisal }) => surprisal)).toEqual(
      [0, 1, 1, 1].map((value) => expect.closeTo(value, 9)),
    );
    expect(new Parser(grammar, { beam: 30 }).parse("a b b").weight).toBeCloseTo(
      new Parser(grammar).parse("a b b").weight,
      9,
    );
  },
);

test("an id comes back as it was written, at any depth", () => {
  const ids = ["9007199254740993", `${"[".repeat(9000)}${"]".repeat(9000)}`];
  const lines = ids.map((id) => `{"id":${id},"words":["Kim","sleeps"]}\n`).join("");
  const { out } = earley(["parse", "examples/telescope.gr", "--input", "json", "--json"], lines);
  for (const id of ids) expect(out).toContain(`"id":${id}`);
});

test("score says when its files are not of the same sentences", () => {
  const other = scratchFile("other.mrg", "(S (NP (NN rain)) (VP (VBZ falls)))\n".repeat(6));
  expect(earley(["score", "examples/tiny.mrg", other])).toMatchObject({
    status: 1,
    err: expect.stringMatching(/not parses of the sentences/),
  });
});

test("a trace with a case in a CorpusSearch treebank is no word", () => {
  const path = scratchFile("t.psd", "( (IP-MAT (NP-SBJ *pro*-A) (VB rains)) (ID T,1))");
  expect(earley(["words", path]).out).toBe("rains\n");
});
