import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareScores, readTrees, score } from "../../src/index";
import { earley, scratchFile } from "../helpers/programs";

const GOLD = "(ROOT (S (NP-SBJ (D a) (N b)) (VP (V c) (PRT (R d)) (NP (-NONE- *))) (. .)))";
const PARAMS = "DELETE_LABEL -NONE-\nDELETE_LABEL .\nDELETE_LABEL_FOR_LENGTH -NONE-\nEQ_LABEL ADVP PRT\n";
const scoreOne = (parse, options = {}) => score(readTrees(GOLD), [readTrees(parse)[0]], options);

describe("one parse", () => {
  test.each([
    ["(TOP (S (NP (D a) (N b)) (VP (V c) (ADVP (R d)) (N .))))", [4, 4, 4, 4, 0, 4]],
    ["(ROOT (S (NP (NP (D a) (V b))) (NP (V c) (R d)) (. .)))", [4, 4, 2, 3, 0, 3]],
    ["(ROOT (S (D a) (VP (N b) (V c)) (R d)))", [4, 2, 1, 1, 1, 4]],
    ["(S (NP a b) (VP (V c) d) .)", [4, 3, 3, 3, 0, 1]],
  ])("%s", (parse, [goldBrackets, testBrackets, matched, matchedUnlabelled, crossing, rightTags]) => {
    const counts = { goldBrackets, testBrackets, matched, matchedUnlabelled, crossing, rightTags };
    expect(scoreOne(parse).bySentence).toEqual([{ status: "valid", length: 5, words: 4, ...counts }]);
  });

  test("with EVALB's parameters the root scores, and each tree goes by its own tags", () => {
    expect(scoreOne(GOLD, { params: PARAMS }).bySentence[0].matched).toBe(5);
    const mistagged = scoreOne(GOLD.replace("(. .)", "(N .)"), { params: PARAMS });
    expect(mistagged.bySentence[0]).toMatchObject({ status: "error", mismatch: "Length unmatch (4|5)" });
    expect(scoreOne(GOLD.replace("VP", "XP"), { params: `${PARAMS}LABELED 0` }).f1).toBe(100);
  });

  test("QUOTE_LABEL puts back a quotation mark that one tree lost", () => {
    const [gold, parse] = readTrees("(S (NP (N a) (POS ')) (V b)) (S (NP (N a)) ('' ') (V b))");
    const params = "DELETE_LABEL ''\nQUOTE_LABEL ''\nQUOTE_LABEL POS";
    expect(score([gold], [parse], { params })).toMatchObject({ errors: 0, recall: 50 });
  });
});

test("a failed parse costs recall, unless EVALB scores", () => {
  const gold = readTrees(GOLD.repeat(2));
  const fair = { recall: 50, precision: 100, f1: expect.closeTo(200 / 3), exactMatch: 50, tagging: 50, failed: 1 };
  expect(score(gold, [gold[0], undefined])).toMatchObject(fair);
  expect(score(gold, [gold[0], undefined]).byLabel).toContainEqual(
    expect.objectContaining({ label: "ADVP", goldBrackets: 2, testBrackets: 1, recall: 50 }),
  );
  expect(score(gold, [gold[0], undefined], { params: PARAMS })).toMatchObject({ recall: 100, skipped: 1 });
});

test("crossing brackets are those that a pair-by-pair comparison finds", () => {
  const build = (from, to, cuts, spans) => {
    if (to - from === 1) return "(T w)";
    spans.push([from, to]);
    const cut = from + 1 + (cuts.pop() % (to - from - 1));
    return `(X ${build(from, cut, cuts, spans)} ${build(cut, to, cuts, spans)})`;
  };
  const cuts = fc.array(fc.nat(99), { minLength: 9, maxLength: 9 });
  const property = fc.property(cuts, cuts, (first, second) => {
    const [gold, parse] = [[], []];
    const result = score(readTrees(build(0, 10, [...first], gold)), readTrees(build(0, 10, [...second], parse)));
    const crossing = parse.filter(([a, b]) =>
      gold.some(([c, d]) => (a < c && c < b && b < d) || (c < a && a < d && d < b)),
    );
    expect(result.averageCrossing).toBe(crossing.length);
  });
  fc.assert(property, { seed: 1 });
});

describe("two systems", () => {
  const scoresOf = (wins, losses) => {
    const [right, wrong] = readTrees("(X (A a) (B b)) (Y (A a) (B b))");
    const row = (first, second) => [...Array(wins).fill(first), ...Array(losses).fill(second), right];
    return [row(wrong, right), row(right, wrong)].map((parses) => score(row(right, right), parses));
  };

  test("with wins of equal size, the test is the sign test", () => {
    expect(compareScores(...scoresOf(5, 1))).toEqual({ difference: expect.closeTo(400 / 7), pValue: 14 / 64 });
    expect(compareScores(...scoresOf(0, 0)).pValue).toBe(1);
    // Twice the chance of at most 5 heads in 20 throws.
    expect(compareScores(...scoresOf(15, 5)).pValue).toBeCloseTo((2 * 21700) / 2 ** 20, 2);
  });
});

describe("the command", () => {
  const evalb = (gold, parses, params = PARAMS) =>
    earley(["score", scratchFile("g.mrg", gold), "--params", scratchFile("p.prm", params)], parses);

  test("pairs lines as EVALB does, and rounds as C does", () => {
    const wide = `(S ${"(X (A a) (A a)) ".repeat(31)})`;
    const { out } = evalb(`${wide}\n${GOLD}\n(S (A a) (B b))\n`, `(S ${"(A a) ".repeat(62)})\n\n(A a) (Y (B b))\n`);
    expect(out.split("\n").slice(3, 6)).toEqual([
      "   1   62    0    3.12 100.00     1     32    1      0     62    62   100.00",
      "   2    5    2    0.00   0.00     0      0    0      0      0     0     0.00",
      "   3    2    0    0.00   0.00     0      1    1      0      2     2   100.00",
    ]);
  });

  test("gives up where EVALB does, and refuses a faulty parameter", () => {
    const { out, err, status } = evalb("(S (A a))\n".repeat(5), "(S (A b))\n".repeat(5), "MAX_ERROR 1");
    expect([status, out.split("\n").length, err.match(/Words unmatch \(a\|b\)/g).length]).toEqual([1, 6, 3]);
    expect(evalb(GOLD, GOLD, "# fine\nCUTOFF 40").err).toMatch(/p\.prm:2: "CUTOFF" is not a keyword/);
  });

  test("names files of different lengths, and parses of other words", () => {
    const gold = scratchFile("g.mrg", `${GOLD}\n${GOLD}\n`);
    expect(earley(["score", gold], GOLD)).toMatchObject({ status: 1, err: expect.stringContaining("1 parse, but") });
    expect(earley(["score", gold], `${GOLD}\n(S (A z))`).err).toMatch(/^<stdin>:2: note: counted as a failed parse/);
  });
});

test("EVALB's summary counts each kind of sentence, at the cutoff and at two crossings too", () => {
  const pairs = [
    ["(S (X (X (A a) (A b))) (A c))", "(S (X (A a) (A b)) (A c))"],
    ["(S (A a) (A b) (A c))", "(S (X (A A) (A b)) (A c))"],
    ["(S (X (A a) (A b)) (X (A c) (A d)))", "(S (A a) (Y (Y (A b) (A c)) (A d)))"],
    ["(S (A a) (A b))", ""],
    ["(S (A a) (A b))", "(S (A a) (A z))"],
  ];
  const [gold, parses] = [0, 1].map((side) => `${pairs.map((pair) => pair[side]).join("\n")}\n`);
  const params = scratchFile("p.prm", "CUTOFF_LEN 3\nEQ_WORD a A");
  const { out } = earley(["score", scratchFile("g.mrg", gold), "--params", params], parses);
  // Sentences, errors, skipped and valid; recall, precision and F1; exact; three rates of crossing; tags.
  expect(out.match(/(?<== +)[\d.]+$/gm).join(" ")).toBe(
    "5 1 1 3 57.14 57.14 57.14 0.00 0.67 66.67 100.00 100.00 4 1 1 2 75.00 75.00 75.00 0.00 0.00 100.00 100.00 100.00",
  );
});

test("the report is EVALB's own, to the byte", () => {
  const [gold, parses, params, report] = ["gold.mrg", "test.mrg", "params.prm", "report.txt"].map(
    (name) => `test/evalb/${name}`,
  );
  expect(earley(["score", gold, parses, "--params", params]).out).toBe(readFileSync(report, "utf8"));
});

test("two systems are set side by side", () => {
  const [gold, wrong] = [GOLD, GOLD.replace("VP", "XP")].map((tree) => scratchFile("t.mrg", tree));
  const table = earley(["score", gold, wrong, gold])
    .out.split("-- Two systems --")[1]
    .replace(/\S*t\.mrg/g, "");
  expect(table.split(/\s+/).join(" ")).toContain(
    "75.00 75.00 75.00 0.00 0 0 100.00 100.00 100.00 100.00 0 0 Difference in F1: +25.00, p = 1.0",
  );
});
