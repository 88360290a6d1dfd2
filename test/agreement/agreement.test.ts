import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  checkGrammar,
  compileGrammar,
  formatFeatures,
  formatTree,
  generate,
  Language,
  LimitError,
  Parser,
  readGrammar,
  train,
} from "../../src/index";
import { earley, jsonLines, scratchFile } from "../helpers/programs";
import { take } from "../helpers/random";

const fcfg = (text, options) => new Parser(readGrammar(text, { format: "fcfg", ...options }));
const gra = (text) => new Parser(readGrammar(text, { format: "gra" }));
const OWLS = readFileSync("examples/owls.fcfg", "utf8");

test("on random grammars, the analyses are those that enumeration finds", () => {
  const value = fc.constantFrom("", "a", "a", "b", "b", "?x", "?x", "?y");
  const category = fc.record({ name: fc.constantFrom("S", "A", "B"), value });
  const child = fc.oneof(category, fc.constantFrom({ word: "p" }, { word: "q" }));
  const rule = fc.record({ lhs: category, rhs: fc.array(child, { maxLength: 3 }) });
  const written = (own) => (own.word ? `'${own.word}'` : own.name + (own.value ? `[F=${own.value}]` : ""));
  const tally = { ambiguous: 0, clashing: 0, endless: 0 };
  const property = fc.property(
    fc.array(rule, { minLength: 6, maxLength: 12 }),
    fc.array(fc.constantFrom("p", "q"), { minLength: 1, maxLength: 3 }),
    (drawn, words) => {
      const rules = [
        {
          lhs: { name: "S", value: "" },
          rhs: [
            { name: "A", value: "?x" },
            { name: "B", value: "?x" },
          ],
        },
        ...drawn,
      ];
      // A mark of its own keeps each rule apart from its equals, and no rule tests it.
      const text = rules.map(
        ({ lhs, rhs }, at) => `${lhs.name}[N=${at}${lhs.value && `, F=${lhs.value}`}] -> ${rhs.map(written).join(" ")}`,
      );
      /** All analyses of at most this height, each with its value of F. */
      const known = new Map();
      let work = 0;
      const analyses = (name, from, to, height) => {
        const key = [name, from, to, height].join();
        if (known.has(key) || height === 0) return known.get(key) ?? [];
        const found = rules
          .filter(({ lhs }) => lhs.name === name)
          .flatMap(({ lhs, rhs }) => {
            let rows = [{ at: from, bound: { a: "a", b: "b" }, texts: [] }];
            for (const own of rhs) {
              rows = rows.flatMap(({ at, bound, texts }) => {
                if (own.word)
                  return at < to && words[at] === own.word ? { at: at + 1, bound, texts: [...texts, own.word] } : [];
                return Array.from({ length: to - at + 1 }, (_, length) => at + length).flatMap((end) =>
                  analyses(own.name, at, end, height - 1).flatMap(({ value, tree }) => {
                    fc.pre(++work < 5000);
                    const wanted = own.value ? bound[own.value] : undefined;
                    if (wanted && value && wanted !== value) return [];
                    return {
                      at: end,
                      bound: own.value ? { ...bound, [own.value]: wanted ?? value } : bound,
                      texts: [...texts, tree],
                    };
                  }),
                );
              });
            }
            return rows
              .filter(({ at }) => at === to)
              .map(({ bound, texts }) => ({ value: bound[lhs.value], tree: `(${[name, ...texts].join(" ")})` }));
          });
        return known.set(key, found).get(key);
      };
      const [shallow, deep] = [9, 14].map((height) => analyses("S", 0, words.length, height).map(({ tree }) => tree));
      const source = `% start S\n${text.join("\n")}`;
      const parser = fcfg(source);
      const isEndless = deep.length > shallow.length;
      expect(parser.count(words)).toBe(isEndless ? "infinite" : BigInt(deep.length));
      const listed = take(parser.parses(words), isEndless ? 5 : 300);
      expect(listed.map(({ weight }) => weight.toFixed(6))).toEqual(
        listed
          .map(({ weight }) => weight)
          .sort((a, b) => a - b)
          .map((own) => own.toFixed(6)),
      );
      if (!isEndless && deep.length < 300)
        expect(listed.map(({ tree }) => formatTree(tree)).sort()).toEqual(deep.sort());
      const clashes = deep.length === 0 && fcfg(source, { ignoreFeatures: true }).count(words) !== 0n;
      expect(parser.parse(words).failure?.kind === "features").toBe(clashes);
      if (clashes) tally.clashing++;
      if (deep.length > 1) tally[isEndless ? "endless" : "ambiguous"]++;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400, endOnFailure: true });
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(5);
});

test("the best tree is the lightest that agrees, at its bare weight", () => {
  const parser = gra("1 ROOT[] X[n=pl]\n3 X[n=sg] A\n1 X[n=pl] B\n1 A w\n1 B w");
  expect(parser.parse("w")).toMatchObject({
    weight: 2,
    tree: { children: [{ features: { n: "pl" }, children: [{ label: "B" }] }] },
  });
});

test("10^20 meanings are counted, and the first is made, without making the others", () => {
  const parser = fcfg("S[SEM=<f(?a,?b)>] -> S[SEM=?a] S[SEM=?b]\nS[SEM=<x>] -> 'x'");
  const catalan = (n) => (n === 0n ? 1n : (catalan(n - 1n) * 2n * (2n * n - 1n)) / (n + 1n));
  expect(parser.count("x ".repeat(40))).toBe(catalan(39n));
  expect(parser.parse("x ".repeat(40)).tree.features.SEM.text.match(/x/g).length).toBe(40);
  expect([...parser.parses("x x x")].map(({ tree }) => tree.features.SEM.text)).toEqual(["f(f(x,x),x)", "f(x,f(x,x))"]);
});

test.each([
  ["S[F=[G=?x]] -> S[F=?x]\nS[F=[H=?x]] -> S[F=?x]\nS[F=a] -> 'w'"],
  ["S[SEM=<f(?x)>] -> S[SEM=?x]\nS[SEM=<a>] -> 'w'"],
  ["S[L=(?x + ?x)] -> S[L=?x] E\nE ->\nS[L=(a)] -> 'w'"],
  ["S[SEM=<?x(?x)>] -> A[SEM=?x]\nA[SEM=<\\F.F(F)>] -> 'w'"],
])("features that grow without end meet a limit: %#", (text) => {
  expect(() => fcfg(text).parse("w")).toThrow(LimitError);
});

test("so do meanings that a rule tests, where there are too many", () => {
  const parser = fcfg("S[SEM=<f(?a,?b)>] -> S[SEM=?a] S[SEM=?b]\nS[SEM=<x>] -> 'x'\nT -> S[SEM=<x>]");
  expect(() => parser.count("x ".repeat(40))).toThrow("different features");
});

describe("NLTK's notation", () => {
  test.each([
    ["S -> A\nA[F=a] -> 'w'\nA[F=a] -> 'w'", 1n],
    ["S -> A\nA[F=a] -> 'w'\nA[F=b] -> 'w'", 2n],
    ["S -> A[F=?v] | A[F=a]\nA[F=a] -> 'w'", 1n],
    ["S -> A | A[F=a]\nA[F=a] -> 'w'", 2n],
    ["S -> A\nA/B -> 'w'", 0n],
    ["S -> A[F=<\\x.f(x)>]\nA[F=<\\y.f(y)>] -> 'w'", 1n],
    ["S -> B A/B\nA/?x -> 'w' B/?x\nB/B ->\nB ->", 1n],
  ])("counts as NLTK does: %#", (text, count) => {
    expect(fcfg(text).count("w")).toBe(count);
  });

  test("joins tuples and sets, and keeps the variables of two children apart", () => {
    const text =
      "S[T=(?a + x + ?b), U={?c + ?d}, V=<f(?e,?f)>] -> A[T=?a, U=?c, V=?e] A[T=?b, U=?d, V=?f]\nA[T=(1, 2), U={q, p}, V=<@x>] -> 'w'";
    expect(formatFeatures(fcfg(text).parse("w w").tree.features)).toBe("[T=(1, 2, x, 1, 2), U={p, q}, V=<f(@x1,@x2)>]");
  });

  test("is told by its content, and names DRT once", () => {
    expect(readGrammar(OWLS).format).toBe("fcfg");
    const drt = "S[SEM=<DRS([x],[dog(x)])>] -> 'a'\nS[SEM=<([],[])>] -> 'b'";
    expect(() => readGrammar(drt)).toThrow(/^[^\n]*\(DRT\)[^\n]*ignoreFeatures[^\n]*$/);
    expect(readGrammar(drt, { ignoreFeatures: true }).ruleCount).toBe(2);
  });

  test("takes another start, or any", () => {
    for (const options of [{ start: "NP" }, { anyStart: true }]) {
      const parser = fcfg(OWLS, options);
      expect([parser.parse("some owls").tree.features.NUM, parser.parse("every owls").failure.kind]).toEqual([
        "pl",
        "features",
      ]);
    }
  });
});

test("the course's notation inherits, blocks and applies", () => {
  const parser = gra(
    '1 ROOT[=2 sem=2(1)] N[num=X] V[num=X]\n1 N[=1 num=sg] Kim\n1 V[=1 num=sg tense=past sem="%x 1(x)*k"] ran',
  );
  expect(formatFeatures(parser.parse("Kim ran").tree.features)).toBe("[head=ran, sem=<ran(Kim)*k>, tense=past]");
});

test.each([
  ["every owls hoot", 'NUM is sg for "every" and pl for "owls"'],
  ["some owls hunts some vole", 'NUM is pl for "some owls" and sg for "hunts some vole"'],
  ["some owls hunt every voles", 'NUM is sg for "every" and pl for "voles"'],
])("%s is told that %s", (sentence, cause) => {
  expect(fcfg(OWLS).parse(sentence).failure).toMatchObject({
    kind: "features",
    message: expect.stringContaining(cause),
  });
});

test("the clash is that of the tree that got furthest, though another is lighter", () => {
  const text = "1 ROOT[] A[n=a] B[n=a]\n9 ROOT[] C\n1 A[n=a] x\n1 B[n=b] y\n1 C[] D y\n1 D[] A[n=c]";
  expect(gra(text).parse("x y").failure.message).toContain('n is b for "y", where this ROOT needs it to be a');
});

test("check warns of a feature that is written once", () => {
  const problems = checkGrammar(readGrammar(OWLS.replace("IV[NUM=pl", "IV[NUN=pl")));
  expect(problems).toMatchObject([{ line: 16, message: expect.stringMatching(/"NUN" is written only here.*"NUM"/) }]);
});

test("what cannot honour features refuses, and takes the bare rules", () => {
  const questions = [
    ...["inside", "posteriors", "ambiguities", "surprisal", "next"].map(
      (name) => (grammar) => new Parser(grammar)[name]("some owls hoot"),
    ),
    (grammar) => new Parser(grammar).analyze("some owls hoot").samples().next(),
    (grammar) => new Parser(grammar).parse({ words: ["some"], spans: [{ start: 0, end: 1, weight: 1 }] }),
    (grammar) => new Parser(grammar, { decode: "mbr" }),
    (grammar) => new Language(grammar),
    (grammar) => generate(grammar).next(),
    (grammar) => train(grammar, ["some owls hoot"], { iterations: 1 }),
  ];
  const compiled = compileGrammar(readGrammar(OWLS));
  for (const ask of questions) {
    expect(() => ask(readGrammar(compiled))).toThrow("ignoreFeatures");
    ask(readGrammar(compiled, { ignoreFeatures: true }));
  }
});

test("threads and compiled files give the same, and draw shows each node's features", () => {
  const compiled = scratchFile("g.bin", compileGrammar(readGrammar(OWLS)));
  const input = "every owl hoots\nevery owls hoot\n".repeat(5);
  const { out } = earley(["parse", "examples/owls.fcfg", "--json"], input);
  expect(earley(["parse", compiled, "--json", "--jobs", 2], input).out).toBe(out);
  expect(jsonLines(out)[0].parses[0].features).toEqual({ SEM: "all x.(owl(x) -> hoot(x))" });
  expect(earley(["draw"], out).out).toContain("IV[NUM=sg, SEM=hoot]");
});

test("a count does not depend on whether another rule tests a feature", () => {
  const text = "S[SEM=?x] -> N[SEM=?x]\nS[SEM=a] -> N[SEM=?x]\nN[SEM=a] -> 'w'";
  expect([text, `${text}\nZ -> N[SEM=q]`].map((own) => fcfg(own).count("w"))).toEqual([1n, 1n]);
});

test("a set has each item once, however deep", () => {
  expect(fcfg("S -> A[F={(1, [G=[H=1]])}]\nA[F={(1, [G=[H=1]]), (1, [G=[H=1]])}] -> 'w'").count("w")).toBe(1n);
});

test("a message does not depend on earlier sentences", () => {
  const parser = fcfg("S -> A[F=b]\nA[F=<\\x.p(x)>] -> 'a'\nA[F=<\\y.p(y)>] -> 'c'");
  expect(["a", "c"].map((word) => /\\./.exec(parser.parse(word).failure.message)[0])).toEqual(["\\x", "\\y"]);
});

test("a chosen start has its own features, and not the first rule's", () => {
  const text = "S[N=sg] -> 'a'\nS[N=pl] -> 'b'\nS/S -> 'c' ε";
  const accepted = (options) => ["a", "b", "c"].filter((word) => fcfg(text, options).parse(word).tree).join("");
  expect([{}, { start: "S" }, { start: "S[N=pl]" }, { start: "S/S" }].map(accepted)).toEqual(["a", "ab", "b", "c"]);
});

test("check warns of variables that nothing binds", () => {
  const grammar = readGrammar("S[SEM=<?v(?subj)>] -> V[SEM=?v]\nV[SEM=<λx.run(x) & walk(x)>] -> 'v'");
  expect(checkGrammar(grammar).map(({ message }) => message.split(";")[0])).toEqual([
    "no child gives ?subj a value",
    "nothing binds x",
  ]);
});

test("a compiled grammar that format version 2 stored keeps its features", () => {
  const parser = new Parser(readGrammar(readFileSync("test/stored/features-2.bin")));
  expect(parser.parse("every owls hoot").failure.kind).toBe("features");
  expect(formatFeatures(parser.parse("every owl hoots").tree.features)).toContain("all x.(owl(x) -> hoot(x))");
});
