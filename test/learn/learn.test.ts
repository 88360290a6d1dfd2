import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { seededRandom } from "../../src/algebra/random";
import { readCompiledFile, writeCompiledFile } from "../../src/grammar/compiled-file";
import {
  checkGrammar,
  compileGrammar,
  formatTree,
  induce,
  learn,
  leavesOf,
  Parser,
  readGrammar,
  readTrees,
  score,
} from "../../src/index";
import { compact } from "../../src/learn/spans/compact";
import { corpusOf } from "../../src/learn/spans/corpus";
import { regimeFor } from "../../src/learn/spans/regime";
import { tune } from "../../src/learn/spans/tune";
import { madeUpTreebank } from "../helpers/made-up-treebank";
import { earley, jsonLines, scratchFile, scratchFolder } from "../helpers/programs";
import { take } from "../helpers/random";

/** The preposition alone decides the attachment, and the tags do not tell: a grammar can only guess. */
function attachments(seed, count) {
  const random = seededRandom(seed);
  const pick = (words) => words[Math.floor(random() * words.length)];
  const noun = () => `(甲 (冠 ${pick(["ta", "tu"])}) (名 ${pick([..."犬猫鳥魚山川"])}))`;
  const lines = Array.from({ length: count }, () => {
    const isLow = random() < 0.5;
    const phrase = `(丙 (介 ${pick(isLow ? ["no", "na"] : ["de", "ni"])}) ${noun()})`;
    const rest = isLow ? `(甲 ${noun()} ${phrase})` : `${noun()} ${phrase}`;
    return `(ROOT (文 ${noun().replace("甲", "甲-SBJ-1")} (乙 (動 ${pick(["miru", "kau"])}) ${rest})))`;
  });
  return readTrees(lines.join("\n").replace(/\(介 (\w+)\)/g, "(副 (介 $1) (助 ka))"));
}
const wordsOf = (tree) => leavesOf(tree).map(({ word }) => word);
const f1Of = (parser, trees, options) =>
  score(
    trees,
    trees.map((tree) => parser.parse(wordsOf(tree)).tree),
    options,
  ).f1;

describe("a learned model", () => {
  const [training, dev, held] = [attachments(1, 150), attachments(2, 12), attachments(3, 40)];
  const [words, progress] = [wordsOf(held[0]), []];
  let model;
  beforeAll(async () => {
    model = await learn(training, { dev, epochs: 16, onProgress: (now) => progress.push(now) });
  }, 60_000);

  test("gets right what its grammar must guess, in any engine and with any decoder", () => {
    expect(f1Of(new Parser(model, { grammarOnly: true }), held)).toBeLessThan(98);
    for (const options of [{}, { decode: "best" }, { prune: false }, { engine: "flat" }])
      expect(f1Of(new Parser(model, options), held)).toBe(100);
  });

  test("reports each epoch, and then the tuning", () => {
    expect([...new Set(progress.map(({ epoch }) => epoch))].filter(Boolean)).toEqual(
      Array.from({ length: 16 }, (_, at) => at + 1),
    );
    expect(progress.at(-1)).toMatchObject({ stage: "tuning", f1: 100 });
  });

  test("leaves totals, counts and predictions to its grammar", () => {
    const [both, alone] = [new Parser(model), new Parser(model, { grammarOnly: true })];
    for (const question of ["inside", "count", "surprisal", "next"])
      expect(both[question](words)).toEqual(alone[question](words));
  });

  test("lists trees by the weight that it prints for the decoded one", () => {
    const parser = new Parser(model);
    const [decoded, listed] = [parser.parse(words), take(parser.parses(words), 3)];
    expect(listed[0].tree).toEqual(decoded.tree);
    expect(listed[0].weight).toBeCloseTo(decoded.weight, 6);
    expect(parser.posteriors(words).find(({ label }) => label === "乙").probability).toBeGreaterThan(0.99);
  });

  test("decodes as the kernel does, which an idle span makes it use", () => {
    const random = seededRandom(4);
    const parser = new Parser(model, { prune: 0.00002 });
    for (const tree of held) {
      const scrambled = wordsOf(tree).map((word, _, all) =>
        random() < 0.2 ? all[Math.floor(random() * all.length)] : word,
      );
      const [own, other] = [scrambled, { words: scrambled, spans: [{ start: 0, end: 1, weight: 0 }] }].map((given) =>
        parser.parse(given),
      );
      expect(formatTree(own.tree)).toBe(formatTree(other.tree));
      expect(own.weight).toBeCloseTo(other.weight, 6);
    }
  });

  test("obeys steering against its own opinion, and parses any words", () => {
    const parser = new Parser(model);
    const high = "ta 犬 miru ta 猫 de ka tu 山".split(" ");
    const { tree } = parser.parse({ words: high, spans: [{ start: 3, end: 9, label: "甲", require: true }] });
    expect([parser.parse(high).tree, tree].map((own) => formatTree(own).includes("(甲 (甲"))).toEqual([false, true]);
    for (const odd of ["ka", "ka ka de de ?! miru 𠮷 ta", "ta ".repeat(60)])
      expect(wordsOf(parser.parse(odd).tree)).toEqual(odd.trim().split(" "));
  });

  test("keeps its span model through compiling, options and threads, and says when it loses it", () => {
    const path = scratchFile("m.model", compileGrammar(model));
    expect(f1Of(new Parser(readGrammar(readFileSync(path), { normalize: true })), held)).toBe(100);
    const input = held.map((tree) => `${wordsOf(tree).join(" ")}\n`).join("");
    const answers = jsonLines(earley(["parse", path, "--jobs", 2, "--json"], input).out);
    expect(
      score(
        held,
        answers.map(({ parses }) => readTrees(parses[0].tree)[0]),
      ).f1,
    ).toBe(100);
    const converted = earley(["convert", path]);
    expect(converted.err).toContain("without its span model");
    expect(readGrammar(converted.out).isLearned).toBe(false);
  });

  test("of a later version is refused", () => {
    const { table } = readCompiledFile(compileGrammar(model));
    const later = writeCompiledFile(table, new Map([["span model 2", new Uint8Array(8)]]));
    expect(() => readGrammar(later)).toThrow("format version 2; update");
  });
});

test("the same seed gives the same file, and a small treebank gets notes", async () => {
  const [trees, notes] = [attachments(1, 5), []];
  const fileOf = async (seed) =>
    Buffer.from(compileGrammar(await learn(trees, { seed, epochs: 1, onNote: ({ message }) => notes.push(message) })));
  const [first, again, other] = [await fileOf(1), await fileOf(1), await fileOf(2)];
  expect([first.equals(again), first.equals(other)]).toEqual([true, false]);
  expect(notes.join()).toMatch(/treebank is small, at 45 words.*too few development trees/);
});

test("without development trees, a twentieth is held out of the training", () => {
  const { trees, short, dev } = corpusOf(attachments(1, 400), undefined, false, () => {});
  expect([trees.size, short.size, dev.length]).toEqual([380, 380, 20]);
});

test("tuning climbs to the best settings", () => {
  const trials = [...tune(({ share, threshold }) => 90 - 10 * Math.abs(share - 0.7) - 10 * Math.abs(threshold - 0.35))];
  expect(trials.at(-1).tuning).toEqual({ share: expect.closeTo(0.7), threshold: expect.closeTo(0.35) });
});

test("development trees with unseen labels get a note", async () => {
  const notes = [];
  const dev = readTrees("(ROOT (ODD (名 犬)))".repeat(10));
  await learn(attachments(1, 5), { dev, epochs: 1, onNote: ({ message }) => notes.push(message) });
  expect(notes.at(-1)).toMatch(/1 label that no training tree has.*"ODD"/);
});

test("function tags are kept and counted on request, without their indices", async () => {
  const trees = attachments(1, 5);
  const [plain, tagged] = [false, true].map((functionTags) => new Parser(induce(trees, { functionTags })));
  expect(formatTree(tagged.parse(wordsOf(trees[0])).tree)).toContain("(甲-SBJ (");
  const [gold, bare, kept] = ["A-SBJ=2", "A", "A-SBJ"].map((label) => readTrees(`(S (${label} (N a)) (N b))`));
  expect([bare, kept].map((found) => score(gold, found, { functionTags: true }).f1)).toEqual([50, 100]);
  expect(formatTree(plain.parse(wordsOf(trees[0])).tree)).not.toContain("SBJ");
  expect((await learn(trees, { epochs: 1, functionTags: true })).categories.join()).toContain("甲-SBJ");
});

test.each([false, true])("Ctrl-C leaves the best model so far, and any older one: %s", async (hasOlder) => {
  const output = hasOlder ? scratchFile("m.model", "older") : join(scratchFolder(), "m.model");
  const child = spawn(process.execPath, ["earley", "learn", "examples/tiny.mrg", "-o", output, "--epochs", "9999"]);
  let said = "";
  child.stderr.on("data", (text) => {
    said += text;
    if (!child.killed && said.includes("epoch 1 of")) child.kill("SIGINT");
  });
  expect(await new Promise((resolve) => child.on("close", resolve))).toBe(130);
  const saved = hasOlder ? /\S+interrupted[^\s",;]*/.exec(said)[0].replace('"', "") : output;
  expect(earley(["parse", saved], "Kim left .").out).toMatch(/^\(ROOT /);
  expect(readFileSync(output, "utf8") === "older").toBe(hasOlder);
});

test("a path that cannot be written is refused before any work", () => {
  expect(earley(["learn", "examples/tiny.mrg", "-o", "no/such/folder"])).toMatchObject({
    status: 1,
    err: expect.stringMatching(/^no.such.folder: cannot write/),
  });
  expect(earley(["learn", "examples/tiny.mrg", "-o", "examples/tiny.mrg"]).status).toBe(2);
});

test.each([
  [1, "Kim saw a star ."],
  [2, "uma to inu neko miru"],
])("a model that format version %i stored still gives the same tree and weight", (version, sentence) => {
  const { out } = earley(["parse", `test/stored/model-${version}.bin`], sentence);
  const [tree, weight] = readFileSync(`test/stored/model-${version}.par`, "utf8").split("\n");
  expect(out.split("\n")[0]).toBe(tree);
  expect(Number(out.split("\n")[1])).toBeCloseTo(Number(weight), 9);
});

test("two threads learn the same file as one", () => {
  const [one, two] = [1, 2].map((jobs) => {
    const output = join(scratchFolder(), "m.model");
    earley(["learn", "examples/tiny.mrg", "-o", output, "--epochs", 2, "--jobs", jobs]);
    return readFileSync(output);
  });
  expect(one.equals(two)).toBe(true);
});

test("a larger treebank gets a wider network, less dropout and fewer epochs, and a small one what it always had", () => {
  const [small, middle, large] = [70_000, 400_000, 2_000_000].map(regimeFor);
  expect(small).toMatchObject({ widths: { embedding: 96, state: 128 }, dropout: 1, epochs: 20, thrift: 1 });
  expect([small, middle, large].map(({ widths }) => widths.state)).toEqual([128, 160, 192]);
  expect(large).toMatchObject({ dropout: expect.closeTo(0.4), epochs: 4, hasNumber: true });
});

test("a counted lexicon keeps each probability to an eighth of a bit twice over, and comes back from its file", () => {
  const induced = induce(madeUpTreebank(1, 100));
  const counted = compact(induced);
  const weights = new Map(induced.rules.map(({ lhs, rhs, weight }) => [JSON.stringify([lhs, rhs]), weight]));
  const errors = counted.rules.map(({ lhs, rhs, weight }) =>
    Math.abs(weight - weights.get(JSON.stringify([lhs, rhs]))),
  );
  expect([errors.length, Math.max(...errors) <= 0.25]).toEqual([weights.size, true]);
  expect(checkGrammar(counted).filter(({ message }) => /add up/.test(message))).toEqual([]);
  expect(readGrammar(compileGrammar(counted)).rules).toEqual(counted.rules);
});
