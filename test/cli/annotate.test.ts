import { expect, test } from "vitest";
import { earley } from "../helpers/programs";

const annotate = (table, ...flags) => earley(["annotate", "examples/telescope.gr", "--word", "word", ...flags], table);
const rowsOf = ({ out }, separator = ",") =>
  out
    .trimEnd()
    .split("\n")
    .map((line) => line.split(separator));
const surprisals = (result) => {
  const [header, ...rows] = rowsOf(result);
  return rows.map((row) => row[header.indexOf("surprisal")]);
};
const [KIM, SLEEPS] = surprisals(annotate("word,rt\nKim,1\nsleeps,2\n"));

test("--position orders the words, and makes one word of several participants' rows", () => {
  const table = "who,zone,word\nA,2,sleeps\nB,2,sleeps\nA,1,Kim\nB,1,Kim\n";
  expect(surprisals(annotate(table, "--position", "zone"))).toEqual([SLEEPS, SLEEPS, KIM, KIM]);
  expect(annotate(table)).toMatchObject({ status: 1, err: expect.stringContaining("--position") });
});

test("a cell of several lines stays whole", () => {
  expect(annotate('word,note\nKim,"a\nb, c"\nsleeps,\n').out).toContain(`Kim,"a\nb, c",1,${KIM},`);
});

test("R's bare NA is no word, and its row names are kept", () => {
  expect(surprisals(annotate('"word","rt"\n"Kim",1\nNA,2\n"sleeps",3\n'))).toEqual([KIM, "NA", SLEEPS]);
  expect(rowsOf(annotate('"word"\t"rt"\n"1"\t"Kim"\t3\n"2"\t"sleeps"\t4\n'), "\t")[1].slice(0, 5)).toEqual([
    '"1"',
    '"Kim"',
    "3",
    "1",
    KIM,
  ]);
});

test("new numbers have a decimal comma only where the table's measurements do", () => {
  const first = (table) => rowsOf(annotate(table), "\t")[2][3];
  expect(first("word\trt\nKim\t0,310\nsleeps\t0,295\n")).toBe(SLEEPS.replace(".", ","));
  expect(first("word\tregions\nKim\t1,2\nsleeps\t3.5\n")).toBe(SLEEPS);
});

test("participants' rows are not joined into one text, even without a column of positions", () => {
  const table = "who,word\nA,Kim\nA,sleeps\nB,Kim\nB,sleeps\n";
  expect(annotate(table)).toMatchObject({ status: 1, err: expect.stringMatching(/:4: .*"who".*--item/) });
  expect(surprisals(annotate(table, "--item", "who"))).toEqual([KIM, SLEEPS, KIM, SLEEPS]);
});

test("a position that no row has is refused, unless positions do not count words", () => {
  const at = (zones, more = "") => {
    const rows = ["Kim", "saw", "a", "hill"].map((word, place) => `${zones[place]},${word}\n`);
    return annotate(`zone,word\n${rows.join("")}${more}`, "--position", "zone");
  };
  expect(at([1, 2, 3, 5])).toMatchObject({ status: 1, out: "", err: expect.stringMatching(/:5: .*has position 4/) });
  expect(at([1, 2, 3, 5], "4,\n")).toMatchObject({ status: 0, err: "" });
  expect(at([10, 20, 30, 40])).toMatchObject({ status: 0, err: "" });
});
