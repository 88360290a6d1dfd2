import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { earley, jsonLines, run, scratchFile, scratchFolder } from "../helpers/programs";

const TELESCOPE = "examples/telescope.gr";
const pairs = () => scratchFile("pairs.gr", "0.5 ROOT ROOT ROOT\n0.5 ROOT a\n");

describe("parse and parse2", () => {
  test.each(["parse", "parse2"])("%s prints trees, weights and NONE, and reasons apart", (program) => {
    expect(run(program, [pairs()], "a a\n\nA\n")).toEqual({
      out: "(ROOT (ROOT a) (ROOT a))\n3\nNONE\n",
      err: '<stdin>:3:1: no parse: "A" is not in the grammar (did you mean "a"?); expected "a"\nA\n^\n',
      status: 0,
    });
  });

  test.each(["parse", "parse2"])("%s --trace adds only comments", (program) => {
    const [plain, traced] = [[], ["--trace", "--items"]].map(
      (flags) => run(program, [TELESCOPE, "examples/telescope.sen", ...flags]).out,
    );
    expect(traced).toContain("# column 2, after sleeps");
    expect(traced.replace(/^#.*\n/gm, "")).toBe(plain);
  });

  test("-k and --all end each sentence with an empty line, and --all refuses endless trees", () => {
    expect(run("parse2", [pairs(), "-k", 1], "a\nb\n").out).toBe("(ROOT a)\n1\n\nNONE\n\n");
    expect(jsonLines(run("parse2", [pairs(), "--all", "--json"], "a a a a a").out)[0].parses).toHaveLength(14);
    const endless = run("parse2", [scratchFile("g.gr", ".5 ROOT ROOT\n.5 ROOT a"), "--all"], "a");
    expect(endless).toMatchObject({ status: 1, err: expect.stringContaining("endlessly many") });
  });

  test("reads gzip and UTF-16", () => {
    const grammar = scratchFile("g.gr.gz", gzipSync("1 ROOT né"));
    expect(run("parse2", [grammar, scratchFile("s.sen", Buffer.from("\ufeffné\r\nné", "utf16le"))]).out).toBe(
      "(ROOT né)\n0\n".repeat(2),
    );
  });

  test("answers each line while the input is still open", async () => {
    const child = spawn(process.execPath, ["parse2", pairs()]);
    for (const turn of [1, 2]) {
      child.stdin.write("a\n");
      expect([turn, String((await once(child.stdout, "data"))[0])]).toEqual([turn, "(ROOT a)\n1\n"]);
    }
    child.stdin.end();
    expect(await once(child, "close")).toEqual([0, null]);
  });

  test.each([
    ["a closed pipe", (child) => child.stdout.destroy()],
    ["Ctrl-C", (child) => child.kill("SIGINT")],
  ])("%s ends an endless run quietly", async (_, stop) => {
    const child = spawn(process.execPath, ["parse2", pairs(), scratchFile("s.sen", "a ".repeat(40)), "--all"]);
    let errors = "";
    child.stderr.on("data", (chunk) => (errors += chunk));
    await once(child.stdout, "data");
    stop(child);
    await once(child, "close");
    expect(errors).toBe("");
  });

  test.runIf(process.platform !== "win32").each([20, 600])("Ctrl-C leaves whole lines, of %d words", async (count) => {
    const grammar = scratchFile("g.gr", "0.5 ROOT ROOT a\n0.5 ROOT a");
    const child = spawn(process.execPath, [
      "parse2",
      grammar,
      scratchFile("s.sen", `${"a ".repeat(count)}\n`.repeat(9000)),
      "-j",
      "1",
    ]);
    let out = "";
    child.stdout.on("data", (chunk) => (out += chunk));
    await once(child.stdout, "data");
    child.kill("SIGINT");
    await once(child, "close");
    const lines = out.split("\n");
    expect([lines.pop(), lines.length < 18_000]).toEqual(["", true]);
    expect(
      lines.filter(
        (line, at) => line !== (at % 2 ? `${count}` : `${"(ROOT ".repeat(count)}a)${" a)".repeat(count - 1)}`),
      ),
    ).toEqual([]);
  });

  test("a terminal gets a progress bar, and the output stays the same", () => {
    const terminal = `require("node:tty").isatty = (descriptor) => descriptor === 2;
      process.stderr.isTTY = true;
      let now = 0;
      performance.now = () => (now += 200);`;
    const args = [pairs(), scratchFile("s.sen", "a a\n".repeat(4)), "-j", 1];
    const { out, err } = run("-r", [scratchFile("terminal.cjs", terminal), "./parse2", ...args]);
    expect(err).toContain("100%  4 sentences");
    expect(out).toBe(run("parse2", args).out);
  });

  test("a closed pipe ends the help quietly", async () => {
    const child = spawn(process.execPath, ["earley", "count", "--help"]);
    child.stdout.destroy();
    let errors = "";
    child.stderr.on("data", (chunk) => (errors += chunk));
    expect([await once(child, "close"), errors]).toEqual([[0, null], ""]);
  });
});

describe("bad input", () => {
  test.each([
    [["missing.gr"], 1, "missing.gr: no such file"],
    [["examples"], 1, "examples: this is a folder"],
    [["examples/telescope.sen", TELESCOPE], 1, "name the grammar first"],
    [[TELESCOPE, "--start", "Np"], 1, 'with --start, such as "NP"'],
    [[TELESCOPE, "--start", "`beam`"], 1, 'symbol "`beam`"'],
    [[TELESCOPE, "-k", "0"], 2, "at least 1"],
    [[TELESCOPE, "--nonsense"], 2, "unknown option"],
    [[], 2, "missing required argument"],
  ])("%j ends with status %d", (args, status, message) => {
    const result = run("parse2", args);
    expect(result).toEqual({ out: "", status, err: expect.stringContaining(message) });
    expect(result.err).not.toMatch(/^\s+at /m);
  });

  test.each([
    ["", "empty"],
    ["\x7fELF\0\0", "binary"],
    ["1 ROOT a\nx ROOT b\n1\n", /g\.gr:2: .*\n.*g\.gr:3: /],
  ])("the grammar %j is refused", (text, message) => {
    expect(run("parse2", [scratchFile("g.gr", text)]).err).toMatch(message);
  });

  test.each(["parse", "count", "inside", "surprisal", "next"])(
    "%s refuses a sentence past a limit, and goes on",
    (command) => {
      const { out, err, status } = earley([command, pairs(), "--json", "--max-memory", 2], `${"a ".repeat(5000)}\na\n`);
      expect(jsonLines(out).map(({ failure }) => failure?.kind)).toEqual(["limit", undefined]);
      expect(err).toMatch(/^<stdin>:1: .*2 MB.*--max-memory/);
      expect(status).toBe(1);
    },
  );

  test("a limit that cuts a list of trees short stands in the same object", () => {
    const { out, status } = run("parse2", [pairs(), "--all", "--json", "--max-memory", 1], "a ".repeat(30));
    const [answer, ...others] = jsonLines(out);
    expect([status, answer.failure.kind, answer.parses.length > 0, others]).toEqual([1, "limit", true, []]);
  });

  test.runIf(process.platform === "linux").each(["ulimit -v 4000000;", "NODE_OPTIONS=--max-old-space-size=100"])(
    "after %s a sentence that does not fit costs only itself",
    (cap) => {
      const command = `${cap} "${process.execPath}" parse2 "${scratchFile("g.gr", ".5 ROOT ROOT a\n.5 ROOT a")}"`;
      const { stdout } = spawnSync("sh", ["-c", command], {
        input: `${"a ".repeat(cap.includes("NODE") ? 300_000 : 9)}\na\n`,
      });
      expect(String(stdout)).toMatch(/\n\(ROOT a\)\n1\n$/);
    },
  );

  test("a line past the limit costs only itself", () => {
    const { out, status } = run("parse2", [pairs()], `${"a".repeat(9 * 2 ** 20)}\na\n`);
    expect([status, out]).toEqual([1, expect.stringMatching(/^# .*8 MB.*\nNONE\n\(ROOT a\)/)]);
  });
});

describe("threads", () => {
  const sentences = Array.from({ length: 120 }, (_, at) => (at % 17 === 0 ? "b" : "a ".repeat(1 + (at % 13)))).join(
    "\n",
  );

  test.each([["parse", "-k", 2], ["count"], ["inside"], ["surprisal"], ["next"], ["train", "--iterations", 2]])(
    "do not change what %s prints",
    (command, ...flags) => {
      const grammar = pairs();
      const [one, three] = [1, 3].map((jobs) => earley([command, grammar, ...flags, "--jobs", jobs], sentences));
      expect(three).toEqual(one);
      expect(one.status).toBe(0);
    },
  );

  test("a worker that dies loses only the sentence that kills it", () => {
    const copy = scratchFolder();
    for (const path of ["parse2", "scripts", "dist", "node_modules/tinypool"])
      cpSync(path, join(copy, path), { recursive: true });
    const worker = join(copy, "dist/worker.cjs");
    const trap = `const real = module.exports.answerBatch;
      module.exports = { answerBatch: (batch) => (batch.items.some(({ text }) => text === "fatal") ? new Promise(() => setImmediate(() => { throw new Error("out of memory"); })) : real(batch)) };`;
    writeFileSync(worker, readFileSync(worker, "utf8") + trap);
    const { out, err, status } = run(
      resolve(copy, "parse2"),
      [pairs(), "--jobs", 2, "--json"],
      "a\nfatal\na a\na a a\na\n",
    );
    expect(jsonLines(out).map(({ parses }) => parses[0]?.weight)).toEqual([1, undefined, 3, 5, 1]);
    expect([status, err]).toEqual([1, expect.stringContaining("<stdin>:2: a worker died")]);
  });
});

describe("the other commands", () => {
  test("surprisal prints a table that ends each sentence with <eos>", () => {
    const { out } = earley(["surprisal", scratchFile("g.gr", ".5 ROOT a\n.5 ROOT a b")], "a b\nb\n");
    expect(out).toBe(
      "sentence_id\ttoken_id\ttoken\tsurprisal\n1\t1\ta\t0\n1\t2\tb\t1\n1\t3\t<eos>\t0\n2\t1\tb\tinf\n2\t2\t<eos>\tinf\n",
    );
  });

  test("pretty lays out JSON answers as it does plain ones", () => {
    const [plain, json] = [[], ["--json"]].map(
      (flags) => run("parse2", [pairs(), "-k", 2, ...flags], "a a a\nb\n").out,
    );
    expect(earley(["pretty"], json).out).toBe(earley(["pretty"], plain).out.replaceAll("\n\n", "\n"));
  });

  test("pretty aligns by characters, and passes other lines through", () => {
    expect(earley(["pretty"], "# note\n(é (A x y)\n(B))\n1.5\n").out).toBe(
      "# note\n(é (A x\n      y)\n   (B ))\n1.5\n",
    );
    expect(earley(["pretty"], "(A\n(B x)").err).toBe('<stdin>:1: this tree lacks a ")"\n');
  });

  test("check fails for a missing word, and suggests a near one", () => {
    expect(earley(["check", TELESCOPE, "-"], "Kim sleeps.\n")).toMatchObject({
      status: 1,
      out: expect.stringContaining('did you mean "sleeps"'),
    });
    expect(earley(["check", TELESCOPE])).toEqual({ status: 0, out: "", err: "0 errors, 0 warnings\n" });
  });

  test("stats keeps names as text in a graph", () => {
    expect(earley(["stats", scratchFile("g.gr", '1 ROOT a"b\\ &lt;'), "--dot", "ROOT"]).out).toContain(`"'a\\"b\\\\'"`);
  });

  test("generate cuts a sentence off as randsent does", () => {
    expect(earley(["generate", "-g", scratchFile("g.gr", "1 ROOT A A .\n1 A a"), "-M", 2, "-n", 2, "-t"]).out).toBe(
      "(ROOT (A a) ... .)\n".repeat(2),
    );
  });
});
