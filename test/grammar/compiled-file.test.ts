// Compiled grammars: the same answers from the bytes, and none from damaged ones.
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { IMAGE_VERSION } from "../../src/fsa/layout";
import { readCompiledFile, writeCompiledFile } from "../../src/grammar/compiled-file";
import {
  checkGrammar,
  compileGrammar,
  formatTree,
  InputError,
  Parser,
  readGrammar,
  writeGrammar,
} from "../../src/index";
import { earley, scratchFile, scratchFolder } from "../helpers/programs";
import { forRandomGrammars, take } from "../helpers/random";

const TELESCOPE = "examples/telescope.gr";

test("on random grammars the compiled one has the same rules, warnings and answers", () => {
  forRandomGrammars({ runs: 60, longest: 8 }, (grammar, sentences) => {
    const answers = (own) => {
      const parser = new Parser(own);
      const bySentence = sentences.map((words) => [
        parser.parse(words),
        take(parser.parses(words), 3),
        parser.inside(words),
      ]);
      return [own.rules, checkGrammar(own), bySentence];
    };
    expect(answers(readGrammar(compileGrammar(grammar)))).toEqual(answers(grammar));
  });
});

test("bytes may lie anywhere in a buffer", () => {
  const bytes = compileGrammar(readGrammar("S -> 'a'"));
  expect(new Parser(readGrammar(Uint8Array.of(0, ...bytes).subarray(1))).parse("a").weight).toBe(0);
});

describe("options", () => {
  const text = "# weights: probability\n0.5 ROOT N^a @V\n0.25 N^a x\n0.5 N^b x\n1 @V y\n1 @V UNK";

  test.each([
    [{}, { start: "N^a" }],
    [{}, { anyStart: true }],
    [{}, { normalize: true, unknownWords: true }],
    [{ debinarize: true }, { start: "N" }],
    [{ anyStart: true }, { debinarize: true }],
    [{ start: "N", debinarize: true }, { start: "ROOT" }],
  ])("compiled with %j and read with %j give the grammar that the text does with both", (first, second) => {
    const again = readGrammar(compileGrammar(readGrammar(text, first)), second);
    expect(writeGrammar(again)).toBe(writeGrammar(readGrammar(text, { ...first, ...second })));
  });

  test.each([{ weights: "cost" }, { lexicon: "x N 1" }])("%j needs the text", (options) => {
    expect(() => readGrammar(compileGrammar(readGrammar(text)), options)).toThrow("applies only to its text");
  });
});

describe("a file that is not as it was written", () => {
  const bytes = compileGrammar(readGrammar(readFileSync(TELESCOPE)));
  const place = fc.oneof(fc.nat(40), fc.nat(bytes.length - 1));
  const changes = fc.uniqueArray(fc.tuple(place, fc.integer({ min: 1, max: 255 })), {
    minLength: 1,
    maxLength: 4,
    selector: ([at]) => at,
  });
  const changed = changes.map((list) => list.reduce((copy, [at, mask]) => copy.with(at, copy[at] ^ mask), bytes));
  const cut = place.map((end) => bytes.slice(0, end));
  const spliced = fc
    .tuple(place, fc.uint8Array({ minLength: 1 }))
    .map(([at, extra]) => Buffer.concat([bytes.subarray(0, at), extra, bytes.subarray(at)]));

  test("is always refused, by name", () => {
    const property = fc.property(fc.oneof(changed, cut, spliced), (content) => {
      expect(() => readGrammar(content, { file: "g.bin" })).toThrow(
        expect.objectContaining({ constructor: InputError, message: expect.stringMatching(/^g\.bin/) }),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  test.each([
    ["is cut short", bytes.slice(0, 500)],
    ["is damaged", bytes.with(500, bytes[500] ^ 1)],
    ["has format version 3; update", bytes.with(16, 3)],
  ])("ends a run with status 1 if it %s", (message, content) => {
    expect(earley(["parse", scratchFile("g.bin", content)], "Kim sleeps")).toEqual({
      out: "",
      status: 1,
      err: expect.stringContaining(`g.bin: this compiled grammar ${message}`),
    });
  });
});

describe("the file that format version 1 stored", () => {
  const bytes = readFileSync("test/stored/compiled-1.bin");
  const { table, attachments } = readCompiledFile(bytes);

  test.each([
    ["as it is", bytes],
    [
      "from its rules, where its image is of another release",
      writeCompiledFile(table, new Map([["search 0", new Uint8Array(8)]])),
    ],
  ])("opens %s", (_, content) => {
    const { tree, weight } = new Parser(readGrammar(content)).parse("[12,né]");
    expect(formatTree(tree)).toBe("(List [ (Item 12) , (Item né) ])");
    // Three even choices inside the list, and the two items.
    expect(weight).toBeCloseTo(3 + 1 + 2, 12);
  });

  test("has the image that the compiler makes now, or IMAGE_VERSION has risen", () => {
    const fresh = readCompiledFile(compileGrammar(readGrammar(writeCompiledFile(table, new Map())))).attachments;
    const name = `search ${IMAGE_VERSION}`;
    expect([...fresh.keys()]).toContain(name);
    expect(!attachments.has(name) || Buffer.compare(attachments.get(name), fresh.get(name)) === 0).toBe(true);
  });
});

describe("earley compile", () => {
  const compiled = () => {
    const path = join(scratchFolder(), "g.bin");
    expect(earley(["compile", TELESCOPE, "-o", path])).toEqual({ out: "", err: "", status: 0 });
    return path;
  };

  test("gives a file that every command takes", () => {
    const path = compiled();
    const calls = [
      "parse -k 2 --jobs 2",
      "parse --engine flat --trace",
      "count",
      "surprisal",
      "next",
      "check -",
      "stats --dump",
      "convert",
      "generate --seed 1 -s NP",
      "train --iterations 1",
      "trace --strategy top-down",
    ];
    for (const [command, ...flags] of calls.map((call) => call.split(" "))) {
      const [fromText, fromBytes] = [TELESCOPE, path].map((grammar) =>
        earley([command, grammar, ...flags], "Kim saw Sandy on a hill\nKim sleep\n"),
      );
      expect(fromBytes).toEqual(fromText);
    }
    expect(earley(["parse", "-", "examples/telescope.sen"], gzipSync(readFileSync(path))).out).toContain("(ROOT");
  });

  test("leaves the old file if it fails, and nothing beside it", () => {
    const path = compiled();
    const before = readFileSync(path);
    expect(earley(["compile", "-", "-o", path], "S -> ('a'").status).toBe(1);
    expect([readFileSync(path), readdirSync(dirname(path))]).toEqual([before, ["g.bin"]]);
    expect(earley(["compile", TELESCOPE, "-o", join(path, "x")])).toMatchObject({
      status: 1,
      err: expect.stringContaining("its folder does not exist"),
    });
    expect(earley(["compile", path, "-o", path])).toMatchObject({
      status: 2,
      err: expect.stringContaining("would be lost"),
    });
  });

  test.runIf(process.platform !== "win32")("writes through a link", () => {
    const [link, target] = ["link", "target"].map((name) => join(scratchFolder(), name));
    writeFileSync(target, "");
    symlinkSync(target, link);
    earley(["compile", TELESCOPE, "-o", link]);
    expect([lstatSync(link).isSymbolicLink(), readGrammar(readFileSync(target)).start]).toEqual([true, "ROOT"]);
  });
});
