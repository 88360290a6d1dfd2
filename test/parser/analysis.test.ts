import { expect, onTestFinished, test, vi } from "vitest";
import { KernelChart } from "../../src/chart/automaton/kernel-chart";
import { Parser, readGrammar } from "../../src/index";

const grammar = readGrammar("S -> S S [0.5] | 'a' [0.25] | 'be' [0.25]");

test("trees and counts fill one chart, and the total and posteriors another", () => {
  const read = vi.spyOn(KernelChart.prototype, "read");
  onTestFinished(() => read.mockRestore());
  const analysis = new Parser(grammar).analyze("a a a");
  expect([
    analysis.parse().weight,
    analysis.count(),
    analysis.ambiguities().length,
    [...analysis.parses()].length,
  ]).toEqual([8, 2n, 1, 2]);
  expect(read).toHaveBeenCalledTimes(1);
  expect([analysis.inside(), analysis.posteriors().length, analysis.inside()]).toEqual([7, 6, 7]);
  expect(read).toHaveBeenCalledTimes(2);
});

test("an analysis outlives other sentences", () => {
  const parser = new Parser(grammar);
  const analysis = parser.analyze("a be a");
  const items = analysis.items()[Symbol.iterator]();
  const listed = [items.next().value];
  for (const question of ["count", "inside", "parse", "posteriors"]) {
    parser[question]("be be be be");
    expect(analysis[question]()).toEqual(new Parser(grammar)[question]("a be a"));
    parser[question]("be be be be");
  }
  expect([...listed, ...items]).toEqual(parser.chart("a be a"));
});

test("every unknown word is listed", () => {
  expect(new Parser(grammar).analyze("Be a x").unknownWords()).toEqual([
    { position: 0, suggestion: "be" },
    { position: 2 },
  ]);
});
