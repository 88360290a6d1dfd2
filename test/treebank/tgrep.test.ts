import fc from "fast-check";
import { expect, test } from "vitest";
import { isLeaf, leavesOf, readTrees, tgrep } from "../../src/index";
import { earley } from "../helpers/programs";

const { node: treeTexts } = fc.letrec((tie) => ({
  node: fc
    .tuple(
      fc.constantFrom("A", "B"),
      fc.array(fc.oneof({ maxDepth: 4 }, fc.constantFrom("B", "c"), tie("node"), tie("node")), {
        minLength: 1,
        maxLength: 3,
      }),
    )
    .map(([label, children]) => `(${label} ${children.join(" ")})`),
}));

/** A node's path is the list of child numbers that lead to it. */
function nodesIn(source, path = [], sisters = 1, edges = []) {
  const own = { source, name: source.label ?? source.word, path, sisters, edges, start: source.start, end: source.end };
  const below = (source.children ?? []).flatMap((child, at, all) =>
    nodesIn(child, [...path, at], all.length, [...edges, { first: at === 0, last: at === all.length - 1 }]),
  );
  return [own, ...below];
}

const above = (a, b) => a.path.length < b.path.length && a.path.every((step, at) => step === b.path[at]);
const parent = (a, b) => above(a, b) && b.path.length === a.path.length + 1;
const along = (test) => (a, b) => above(a, b) && b.edges.slice(a.path.length).every(test);
const sister = (a, b) =>
  a !== b && a.path.length > 0 && String(a.path.slice(0, -1)) === String(b.path.slice(0, -1)) && b.path.length > 0;
const DEFINITIONS = [
  ["<", ">", parent],
  ["<2", ">2", (a, b) => parent(a, b) && b.path.at(-1) === 1],
  ["<-2", ">-2", (a, b) => parent(a, b) && b.path.at(-1) === b.sisters - 2],
  ["<,", ">,", (a, b) => parent(a, b) && b.edges.at(-1).first],
  ["<-", ">`", (a, b) => parent(a, b) && b.edges.at(-1).last],
  ["<:", ">:", (a, b) => parent(a, b) && b.sisters === 1],
  ["<<", ">>", above],
  ["<<=", ">>=", (a, b) => a === b || above(a, b)],
  ["<<,", ">>,", along(({ first }) => first)],
  ["<<`", ">>`", along(({ last }) => last)],
  ["<<:", ">>:", along(({ first, last }) => first && last)],
  [".", ",", (a, b) => a.end === b.start],
  ["..", ",,", (a, b) => a.end <= b.start],
  ["$", "$", sister],
  ["$.", "$,", (a, b) => sister(a, b) && a.end === b.start],
  ["$..", "$,,", (a, b) => sister(a, b) && a.end <= b.start],
  ["=", "=", (a, b) => a === b],
  ["~", "~", (a, b) => a.name === b.name],
];

test.each(DEFINITIONS)("%s and %s hold where their definition does", (sign, converse, holds) => {
  const property = fc.property(treeTexts, (text) => {
    const [tree] = readTrees(text);
    const nodes = nodesIn(tree);
    const having = (test) =>
      nodes.filter((a) => nodes.some((b) => b.name === "B" && test(a, b))).map(({ source }) => source);
    // A label makes the matcher try each node in turn, where it would otherwise remember.
    for (const target of ["B", "B=b"]) {
      expect(tgrep(`* ${sign} ${target}`)(tree)).toEqual(having(holds));
      expect(tgrep(`__ ${converse} ${target}`)(tree)).toEqual(having((a, b) => holds(b, a)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

const SENTENCE = "(S (NP-SBJ (PRP$ my) (NN dog)) (VP (VBD gave) (NP (PRP me)) (NP (DT a) (NN bone))) (. .))";

test.each([
  ["NP", "me; a bone"],
  ["/^NP/ < NN", "my dog; a bone"],
  ["NP !< DT", "me"],
  ['"PRP$"|PRP', "my; me"],
  ["!NP|S|VP < NN", "my dog"],
  ["VP < NP . NP", ""],
  ["VP < (NP . NP)", "gave me a bone"],
  ["* < PRP | < DT & < NN", "me; a bone"],
  ["/NP/ ![< PRP | < DT]", "my dog"],
  ["NP ?< DT", "me; a bone"],
  ["VP < NP=x < (VBD !$. =x)", "gave me a bone"],
  ["VP < NP=x : =x < JJ", ""],
  ["DT; VBD", "gave; a"],
  ["/^B/i", "bone"],
])("%s finds %j", (pattern, found) => {
  const words = (node) => (isLeaf(node) ? [node] : leavesOf(node)).map(({ word }) => word).join(" ");
  expect(tgrep(pattern)(readTrees(SENTENCE)[0]).map(words).join("; ")).toBe(found);
});

test.each([
  ["", 1],
  ["NP <", 5],
  ["NP < (PP . VP", 14],
  ["NP PP", 4],
  ["NP < /(/", 6],
  ["NP < =x", 7],
  ["NP [< A", 8],
  ["NP < A |", 9],
  ["(".repeat(9000), 501],
])("%.20s is refused at column %d", (pattern, column) => {
  expect(() => tgrep(pattern)).toThrow(expect.objectContaining({ problems: [expect.objectContaining({ column })] }));
});

test("the command prints nodes, words, trees or a count, and a caret under a fault", () => {
  const printed = (...flags) => earley(["tgrep", "NN", ...flags], SENTENCE).out;
  expect([printed(), printed("-t"), printed("-w"), printed("-c")]).toEqual([
    "(NN dog)\n(NN bone)\n",
    "dog\nbone\n",
    `${SENTENCE}\n`,
    "2\n",
  ]);
  expect(earley(["tgrep", "NP < )"])).toMatchObject({ status: 1, err: expect.stringContaining("NP < )\n     ^\n") });
});
