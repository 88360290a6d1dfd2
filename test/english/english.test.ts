import { readFileSync, statSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { loadEnglish } from "../../src/english/browser";
import { loadEnglish as loadInNode } from "../../src/english/node";
import { formatTree, Parser } from "../../src/index";
import { earley, jsonLines } from "../helpers/programs";

afterEach(() => vi.unstubAllGlobals());

const serve = (content) => vi.stubGlobal("fetch", async () => new Response(content));

test("the model parses short sentences that it was not trained on, whatever their quotation marks", async () => {
  serve(readFileSync("models/english.model"));
  const parser = new Parser(await loadEnglish(), { split: "text" });
  const treeOf = (text) => formatTree(parser.parse(text).tree);
  expect(treeOf("The dog barks.")).toBe("(ROOT (S (NP (DT The) (NN dog)) (VP (VBZ barks)) (. .)))");
  expect(treeOf("Please close the door.")).toMatch(/^\(ROOT \(S .*\(VP \(VB close\) \(NP \(DT the\) \(NN door\)\)\)/);
  expect(treeOf("Where did you put the keys?")).toMatch(/^\(ROOT \(SBARQ \(WHADVP/);
  const [curly, straight] = ["“It isn’t Kim’s,” she said.", `"It isn't Kim's," she said.`].map((text) =>
    parser.parse(text),
  );
  expect(curly.weight).toBe(straight.weight);
});

test("a page in the model's place is named", async () => {
  serve("<!doctype html>");
  await expect(loadEnglish({ url: "/m" })).rejects.toThrow("the model is not here");
});

test("the model leaves room in a package of 12 MB", () => {
  expect(statSync("models/english.model").size).toBeLessThan(8.8e6);
});

test("it reads running text, unless it is told that the input is tokens", () => {
  const words = (...flags) =>
    jsonLines(earley(["parse", "english", "--json", ...flags], "We left. It rains.").out).map((own) =>
      own.words.join("|"),
    );
  expect([words(), words("--split", "spaces")]).toEqual([["We|left|.", "It|rains|."], ["We|left.|It|rains."]]);
});

test("a bare --prune is the model's own default, and a beam is refused", () => {
  const text = "The committee has approved the plan that the mayor proposed.";
  const [plain, bare, looser] = [[], ["--prune"], ["--prune", 0.05]].map((flags) =>
    earley(["inside", "english", "--posteriors", ...flags], text)
      .out.split("\n")
      .slice(1),
  );
  expect(bare).toEqual(plain);
  expect(looser).not.toEqual(plain);
  expect(earley(["parse", "english", "--beam"], text)).toMatchObject({
    status: 1,
    err: expect.stringContaining("--grammar-only"),
  });
});

test("in Node, the url names the model's file", async () => {
  expect((await loadInNode({ url: "test/stored/model-1.bin" })).ruleCount).toBeLessThan(5000);
});

test("CoNLL-U has the text as it was written, where a full stop serves twice", () => {
  const lines = earley(["parse", "english", "--output", "conllu"], "“We left the U.S.”").out.split("\n");
  expect(lines[1]).toBe("# text = “We left the U.S.”");
  expect(lines.slice(6, 9).map((line) => line.replace(/^(\S+)\t(\S+).*\t/, "$1 $2 "))).toEqual([
    "5-6 U.S. SpaceAfter=No",
    "5 U.S. _",
    "6 . _",
  ]);
});

test("a tagger's round brackets are read, and --tagged refuses another split", () => {
  expect(earley(["parse", "english", "--tagged"], "Dogs/NNS (/( pugs/NNS )/) bark/VBP").out).toContain("(-LRB- -LRB-)");
  expect(earley(["parse", "english", "--tagged", "--split", "text"], "Dogs/NNS").status).toBe(2);
});
