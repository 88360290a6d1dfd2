import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/algebra/random";
import { formatTree, Parser, readGrammar } from "../../src/index";
import { ENGINES } from "../../src/parser/engines";
import { earley, jsonLines, run, scratchFile } from "../helpers/programs";
import { forRandomGrammars, take, WORDS } from "../helpers/random";
import { probabilityOf, SUM, treesOf } from "../helpers/reference";

const HEAVIEST = 15;
/** Each rule weighs at least 0.73 and each node gains at most 0.2, so no tree beyond HEAVIEST gets below this. */
const COMPLETE = 10.7;

/** A few spans, most of them nodes of some tree. */
function randomSpans(random, grammar, words, trees) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const labels = [...new Set(grammar.rules.map(({ lhs }) => lhs))];
  const nodes = (pick(trees)?.nodes ?? []).filter(({ start, end }) => end > start);
  const kinds = [{ require: true }, { require: true }, { forbid: true }, { weight: 1.25 }];
  return Array.from({ length: 1 + Math.floor(random() * 3) }, (_, at) => {
    const start = Math.floor(random() * words.length);
    const anywhere = { label: pick(labels), start, end: start + 1 + Math.floor(random() * (words.length - start)) };
    const span = (random() < 0.8 && pick(nodes)) || anywhere;
    return {
      ...span,
      label: random() < 0.2 ? undefined : span.label,
      ...pick(at ? kinds : [...kinds, { weight: -0.2 }]),
    };
  });
}

const matches = (span, node) =>
  span.start === node.start && span.end === node.end && (span.label ?? node.label) === node.label;

function steer(trees, spans) {
  const added = (nodes, span) => {
    const count = nodes.filter((node) => matches(span, node)).length;
    return (span.require && count === 0) || (span.forbid && count > 0) ? Infinity : count * (span.weight ?? 0);
  };
  return trees
    .map((tree) => ({ ...tree, weight: spans.reduce((sum, span) => sum + added(tree.nodes, span), tree.weight) }))
    .filter(({ weight }) => weight < Infinity);
}

/** A requirement is all trees less those in which the span is forbidden. */
function steeredTotal(grammar, words, spans) {
  const required = spans.find((span) => span.require);
  if (required) {
    const rest = spans.filter((span) => span !== required);
    const forbidden = { ...required, require: false, forbid: true };
    return steeredTotal(grammar, words, rest) - steeredTotal(grammar, words, [...rest, forbidden]);
  }
  const factorOf = (label, start, end) =>
    spans.reduce(
      (factor, span) =>
        matches(span, { label, start, end }) ? factor * (span.forbid ? 0 : 2 ** -span.weight) : factor,
      1,
    );
  return probabilityOf(grammar, words, { ...SUM, factorOf });
}

function forSteeredSentences(runs, check) {
  const random = seededRandom(1);
  forRandomGrammars({ runs, longest: 4 }, (grammar, sentences) => {
    const parsers = ENGINES.map((engine) => new Parser(grammar, { engine }));
    for (const words of sentences) {
      const trees = treesOf(grammar, words, HEAVIEST);
      if (words.length === 0 || trees.length === 0) continue;
      const spans = randomSpans(random, grammar, words, trees);
      check({ grammar, parsers, sentence: { words, spans }, trees: steer(trees, spans), all: trees });
    }
  });
}

describe("on random grammars, with empty rules and cycles", () => {
  test("every engine lists the trees that the spans allow, and counts them", () => {
    const seen = { several: 0, none: 0, counted: 0 };
    forSteeredSentences(250, ({ parsers, sentence, trees, all }) => {
      const [found, ...others] = parsers.map((parser) => take(parser.parses(sentence), 10));
      for (const other of others) expect(other).toEqual(found);
      const bound = Math.min(COMPLETE, found[9]?.weight ?? Infinity) - 1e-6;
      const within = (list) =>
        list
          .filter(({ weight }) => weight <= bound)
          .map(({ text, tree, weight }) => `${text ?? formatTree(tree)} ${weight.toFixed(5)}`)
          .sort();
      expect(within(found)).toEqual(within(trees));
      for (const parser of parsers) expect(parser.parse(sentence).weight).toBe(found[0]?.weight);
      if (found.length === 0)
        expect([trees.length, parsers[0].parse(sentence).failure.kind]).toEqual([0, "constraints"]);
      if (parsers[0].count(sentence.words) === BigInt(all.length)) {
        expect(parsers[0].count(sentence)).toBe(BigInt(trees.length));
        seen.counted++;
      }
      seen.several += within(found).length > 1;
      seen.none += found.length === 0;
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });

  test("totals are the reference's, and a posterior is the slope of the total in its span's weight", () => {
    let slopes = 0;
    forSteeredSentences(150, ({ grammar, parsers: [parser], sentence }) => {
      const { words, spans } = sentence;
      const [free, total] = [steeredTotal(grammar, words, []), steeredTotal(grammar, words, spans)];
      expect(2 ** -parser.inside(sentence) / free).toBeCloseTo(total / free, 9);
      if (total < free / 100) return;
      for (const { label, start, end, probability } of parser.posteriors(sentence).slice(0, 3)) {
        const nudged = (weight) => Math.log2(steeredTotal(grammar, words, [...spans, { label, start, end, weight }]));
        expect(probability).toBeCloseTo((nudged(-1e-4) - nudged(1e-4)) / 2e-4, 4);
        slopes++;
      }
    });
    expect(slopes).toBeGreaterThan(100);
  });

  test("samples come as often as their share of the total", () => {
    const DRAWS = 400;
    let doubtful = 0;
    forSteeredSentences(80, ({ grammar, parsers: [parser], sentence, trees }) => {
      const drawn = take(parser.analyze(sentence).samples({ seed: 7 }), DRAWS);
      if (trees.length === 0) return;
      const total = steeredTotal(grammar, sentence.words, sentence.spans);
      for (const { text, weight } of trees.slice(0, 3)) {
        const [share, own] = [2 ** -weight / total, drawn.filter(({ tree }) => formatTree(tree) === text)];
        expect(Math.abs(own.length - DRAWS * share)).toBeLessThan(
          1 + 4.5 * Math.sqrt(Math.abs(DRAWS * share * (1 - share))),
        );
        for (const parse of own.slice(0, 1)) expect(parse.weight).toBeCloseTo(weight, 7);
        doubtful += share > 0.1 && share < 0.9;
      }
    });
    expect(doubtful).toBeGreaterThan(20);
  });

  test("choices among words add up the sentences that they stand for", () => {
    let mixed = 0;
    forRandomGrammars({ runs: 60, longest: 4 }, (grammar, sentences) => {
      const parsers = ENGINES.map((engine) => new Parser(grammar, { engine }));
      for (const [, ...rest] of sentences) {
        const choices = WORDS.map((word, at) => ({ word, weight: at * 0.31 - 0.4 }));
        const sentence = { words: [{ choices }, ...rest] };
        const each = choices.map(({ word, weight }) => ({ weight, analysis: parsers[0].analyze([word, ...rest]) }));
        const total = each.reduce((sum, { weight, analysis }) => sum + 2 ** -(weight + analysis.inside()), 0);
        expect(parsers[0].inside(sentence)).toBeCloseTo(-Math.log2(total), 8);
        const weights = each.flatMap(({ weight, analysis }) =>
          take(analysis.parses(), 5).map((parse) => parse.weight + weight),
        );
        const lightest = weights.sort((a, b) => a - b).slice(0, 5);
        for (const parser of parsers)
          expect(take(parser.parses(sentence), 5).map(({ weight }) => weight)).toEqual(
            lightest.map((weight) => expect.closeTo(weight, 7)),
          );
        mixed += each.filter(({ analysis }) => analysis.inside() < Infinity).length > 1;
      }
    });
    expect(mixed).toBeGreaterThan(15);
  });
});

const FISH = `S -> N V [0.5] | V N [0.25] | N N [0.25]
N -> 'fish' [0.5] | 'cats' [0.5]
V -> 'fish' [1]`;
const parserOf = (text) => new Parser(readGrammar(text, { format: "nltk" }));

test("a tag's number multiplies the probability", () => {
  const sentence = { words: ["fish", { word: "fish", tags: { N: 0.5, V: 0.125 } }] };
  const { tree, weight } = parserOf(FISH).parse(sentence);
  expect([formatTree(tree), weight]).toEqual(["(S (V fish) (N fish))", 4]);
  expect(2 ** -parserOf(FISH).inside(sentence)).toBeCloseTo(1 / 16 + 1 / 32 + 1 / 32, 12);
});

test("a negative weight that outweighs a unary cycle is refused, and a smaller one is summed", () => {
  const parser = parserOf("S -> S [0.25] | 'a' [0.75]");
  const steered = (weight) => ({ words: ["a"], spans: [{ start: 0, end: 1, label: "S", weight }] });
  expect(2 ** -parser.inside(steered(-1))).toBeCloseTo(1.5 / (1 - 0.5), 9);
  for (const ask of ["parse", "inside"])
    expect(() => parser[ask](steered(-3))).toThrow(/outweigh a cycle of unary rules/);
  expect(() => parser.inside(steered(-2))).toThrow(/no limit/);
  expect(parser.count(steered(-3))).toBe("infinite");
});

test("the largest weights leave sums exact", () => {
  for (const weight of [-10000, 10000]) {
    const sentence = { words: ["cats", "fish"], spans: [{ start: 0, end: 2, weight }] };
    expect(parserOf(FISH).inside(sentence)).toBeCloseTo(weight - Math.log2(1 / 4 + 1 / 16), 8);
  }
});

describe("--input json", () => {
  const good = '{"id": 7, "words": ["cats", "fish"]}';
  const spanned = (span) => JSON.stringify({ words: ["cats", "fish"], spans: [span] });
  const faulty = {
    "cats fish": "not JSON",
    "[1]": "expected an object",
    '{"words": ["cats"], "span": []}': "span is an unknown field",
    '{"words": [3]}': "words[0] must be an object",
    '{"words": [{"word": "cats", "tags": {"Q": 1}}]}': 'the tag "Q"',
    '{"words": [{"choices": []}]}': "must have a word",
    [spanned({ start: 1, end: 3, require: true })]: "outside the sentence",
    [spanned({ start: 0, end: 1, label: "NP", require: true })]: 'the label "NP"',
    [spanned({ start: 0, end: 1, weight: "1" })]: "must be a number",
    [spanned({ start: 0, end: 1, label: "V", require: true })]: "constraints",
  };

  test.each(["parse", "count", "inside"])("a faulty line of %s is its own error, and the run goes on", (command) => {
    const input = `${[...Object.keys(faulty), good].join("\n")}\n`;
    const { out, err } = earley([command, scratchFile("fish.pcfg", FISH), "--input", "json", "--json"], input);
    const answers = jsonLines(out);
    expect([answers.length, answers.at(-1).id]).toEqual([Object.keys(faulty).length + 1, 7]);
    const causes = Object.values(faulty).slice(0, command === "parse" ? undefined : -1);
    for (const [at, cause] of causes.entries())
      expect(err).toMatch(new RegExp(`:${at + 1}\\b.*${cause.replace("[", "\\[")}`));
  });

  test("an id comes back as it was written, however long or deep", () => {
    const ids = ["9007199254740993", '{"id": [1, "}"], "b": 1e999}', "[".repeat(1e4) + "]".repeat(1e4)];
    const input = ids.map((id) => `{"words": [{"word": "cats", "id": 1}, "fish"], "id": ${id}}\n`).join("");
    const { out } = earley(["parse", scratchFile("fish.pcfg", FISH), "--input", "json", "--json"], input);
    expect(out.match(/(?<="id":).*(?=,"words")/g)).toEqual(ids);
  });

  test("an engine that cannot be steered lists no other's items", () => {
    const line = spanned({ start: 0, end: 1, weight: 1 });
    const { err, status } = earley(
      ["parse", scratchFile("fish.pcfg", FISH), "--input", "json", "--engine", "flat", "--trace"],
      line,
    );
    expect([err, status]).toEqual([expect.stringContaining("--engine fsa"), 1]);
  });

  test("a seed gives the same samples with any number of jobs", () => {
    const sample = (...args) =>
      run("parse2", [scratchFile("fish.pcfg", FISH), "--sample", 20, ...args], "fish fish\n".repeat(3)).out;
    const first = sample("--seed", 1);
    expect(sample("--seed", 1, "--jobs", 2)).toBe(first);
    expect(sample("--seed", 2)).not.toBe(first);
    expect(new Set(first.match(/\(S .*/g)).size).toBeGreaterThan(1);
  });
});

test("a sum stays exact when only a very improbable reading is left of the first word", () => {
  const rules = "0.5 ROOT A Y\n0.5 ROOT X Y\n1 A a\n1e-315 X a\n0.5 Y Y\n0.25 Y B Y\n0.25 Y B\n1 B b";
  const spans = [
    { start: 0, end: 1, label: "A", forbid: true },
    { start: 1, end: 3, label: "B", weight: 1 },
  ];
  const total = new Parser(readGrammar(rules, { weights: "probability" })).inside({ words: ["a", "b", "b"], spans });
  expect(total).toBeCloseTo(3 - Math.log2(1e-315), 6);
});
