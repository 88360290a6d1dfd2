import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { copied, keyOf, Unifier } from "../../src/features/fcfg/graph";
import { formatLogic, readLogic } from "../../src/features/fcfg/logic";
import { CategoryReader, cursorOver } from "../../src/features/fcfg/read";
import { formatGraTerm, readGraTerm } from "../../src/features/gra/terms";
import { applied, freeNames, keyOfTerm, named, reduced, substituted } from "../../src/features/terms";
import { InputError, LimitError, readGrammar } from "../../src/index";

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

describe("unification", () => {
  const { structure } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 2 }, fc.constantFrom("a", "b", "?x", "?y", "?z"), tie("structure")),
    structure: fc
      .dictionary(fc.constantFrom("F", "G", "H"), tie("value"))
      .map((own) => `[${Object.entries(own).map((pair) => pair.join("="))}]`),
  }));
  const nodeOf = (text) => new CategoryReader().category(cursorOver(`X${text}`)).node;
  const meet = (a, b) => a && b && Unifier.run((unifier) => (unifier.unify(a, b) ? copied([a])[0] : undefined));
  const same = (a, b) => expect(a && keyOf([a])).toBe(b && keyOf([b]));

  test("is commutative, associative and idempotent, has [] as its unit, and changes neither side", () => {
    let [met, failed] = [0, 0];
    holds(structure, structure, structure, (...texts) => {
      const [a, b, c] = texts.map(nodeOf);
      same(meet(a, b), meet(b, a));
      same(meet(meet(a, b), c), meet(a, meet(b, c)));
      same(meet(a, nodeOf(texts[0])), a);
      same(meet(a, nodeOf("[]")), nodeOf(texts[0]));
      meet(a, b) ? met++ : failed++;
    });
    expect(Math.min(met, failed)).toBeGreaterThan(30);
  });

  test("carries a value along what is shared", () => {
    same(meet(nodeOf("[F=?x, G=?x]"), nodeOf("[F=[N=sg], G=[P=3]]")), nodeOf("[F=(1)[N=sg, P=3], G->(1)]"));
    expect(meet(nodeOf("[F=?x, G=?x]"), nodeOf("[F=a, G=b]"))).toBeUndefined();
  });
});

describe("reduction", () => {
  const logic = (text) => readLogic(cursorOver(text));
  const variable = fc.constantFrom("x", "y", "x1");
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      variable.map(named),
      fc.tuple(tie("term"), tie("term")).map(([a, b]) => applied(a, b)),
      fc.record({
        kind: fc.constant("binding"),
        binder: fc.constantFrom("lambda", "lambda", "all"),
        variable,
        body: tie("term"),
      }),
      fc.tuple(tie("term"), fc.constant("->"), tie("term")).map((parts) => ({ kind: "operation", parts })),
    ),
  }));
  const normalKey = (own) => {
    try {
      return keyOfTerm(reduced(own));
    } catch (error) {
      return fc.pre(!(error instanceof LimitError));
    }
  };

  test("substitution captures nothing", () => {
    holds(term, term, (body, value) => {
      const wanted = [...freeNames(body)].flatMap((name) => (name === "x" ? [...freeNames(value)] : name));
      expect(new Set(freeNames(substituted(body, new Map([["x", value]]))))).toEqual(new Set(wanted));
    });
  });

  test("gives one normal form, whichever part is reduced first", () => {
    holds(term, term, (a, b) => {
      const [whole] = [applied(a, b), a, b].map(normalKey);
      expect(normalKey(applied(reduced(a), reduced(b)))).toBe(whole);
      expect(normalKey(reduced(applied(a, b)))).toBe(whole);
    });
  });

  test("what the course's notation prints reads as the same term", () => {
    holds(term, (own) => keyOfTerm(readGraTerm(formatGraTerm(own))) === keyOfTerm(own));
  });

  test("does Church's arithmetic, passes over an endless argument, and gives up on an endless term", () => {
    const numeral = (n) => logic(`\\F x.${"F(".repeat(n)}x${")".repeat(n)}`);
    expect(keyOfTerm(reduced(applied(numeral(3), numeral(2))))).toBe(keyOfTerm(numeral(8)));
    const endless = "(%f f f)(%f f f)";
    expect(formatGraTerm(reduced(readGraTerm(`(%x halts)(${endless})`)))).toBe("halts");
    for (const text of [endless, "(%f f f f)(%f f f f)"]) expect(() => reduced(readGraTerm(text))).toThrow(LimitError);
  });

  test.each([
    ["\\x.P(x) & Q", "(\\x.P(x) & Q)"],
    ["a & b and c | -d -> e", "(((a & b & c) | -d) -> e)"],
    ["some x y.x != y", "exists x y.-(x = y)"],
    ["f(a)(b) <=> app(g, c)", "(f(a,b) <-> g(c))"],
  ])("NLTK's %s is printed as %s", (text, printed) => {
    expect(formatLogic(logic(text))).toBe(printed);
  });
});

test.each([
  ["fcfg", "% start S\nS[A=(1)[+B], C->(1), D=<\\x.?f(x)>]/?y -> T[E={a, 'b'}, F=(?f + 1)] \\\n 'w' | \nT -> \"v\""],
  ["gra", '1 ROOT[=2 sem="%x 1(x) ^ X"] T[a=X b=2] w # c\n2 T[a="E%y y"] v'],
])("any damage to a grammar in %s is read, or refused with its line", (format, text) => {
  expect(readGrammar(text, { format }).hasFeatures).toBe(true);
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(3),
    fc.string({ unit: fc.constantFrom(..."[]()<>{}\\/?=+-,.%\"'| \nx1"), maxLength: 3 }),
  );
  holds(fc.array(edit, { maxLength: 3 }), (edits) => {
    try {
      readGrammar(
        edits.reduce((own, [at, cut, put]) => own.slice(0, at) + put + own.slice(at + cut), text),
        { format },
      );
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      if (!/start symbol|no rules|no weight|empty/.test(error.message))
        expect(error.problems[0].line).toBeGreaterThan(0);
    }
  });
});

test.each([
  `S[F=${"[G=".repeat(9999)}] -> 'a'`,
  `S[F=<${"(".repeat(9999)}>] -> 'a'`,
  `S[F=<a${" & a".repeat(9999)}>] -> 'a'`,
])("nesting past the limit is a fault of its line: %#", (text) => {
  expect(() => readGrammar(`\n${text}`, { file: "g.fcfg" })).toThrow(/^g.fcfg:2:.*deeper than the limit/);
});
