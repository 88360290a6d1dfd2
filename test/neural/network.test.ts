import { expect, test } from "vitest";
import { seededRandom } from "../../src/algebra/random";
import { readTrees } from "../../src/index";
import { examplesOf, inventoryOf, spansOf } from "../../src/learn/spans/examples";
import { Learner } from "../../src/learn/spans/learner";
import { randomWeights } from "../../src/learn/spans/trainer";
import { commonWordsOf } from "../../src/learn/spans/word-guesser";
import { Arena } from "../../src/neural/arena";
import { featuresOf } from "../../src/neural/features";
import { Tape } from "../../src/neural/tape";

const TREES = readTrees(`
  (ROOT (S (NP (DT the) (JJ old) (NN cat)) (VP (VBD saw) (NP (DT the) (NN cat)))))
  (ROOT (S (NP (DT the) (NN saw)) (VP (VBD sat))))
  (ROOT (S (VP (VBD sat))))`);

test.each([
  [1, 16, 16],
  [5, 7, 32],
  [13, 40, 48],
])("the kernel's product of %i by %i by %i is the textbook's", (rows, depth, columns) => {
  const [arena, random] = [new Arena(false), seededRandom(rows)];
  const [left, right, sums] = [arena.matrix(rows, depth), arena.matrix(depth, columns), arena.matrix(rows, columns)];
  const [a, b] = [left, right].map((matrix) => {
    arena.view(matrix).set(arena.view(matrix).map(() => random() - 0.5));
    return [...arena.view(matrix)];
  });
  arena.multiply(sums.at, left.at, arena.pack(right, right.at), [rows, depth, columns]);
  for (const [at, value] of arena.view(sums).entries()) {
    const [row, column] = [Math.floor(at / columns), at % columns];
    const wanted = a
      .slice(row * depth, (row + 1) * depth)
      .reduce((sum, own, k) => sum + own * b[k * columns + column], 0);
    expect(value).toBeCloseTo(wanted, 5);
  }
});

test.each([
  [1, 16, 16],
  [7, 48, 32],
  [4, 1024, 16],
])("so is that of %i by %i by %i with a stored matrix, to 1 part in 10,000", (rows, depth, columns) => {
  const [arena, random] = [new Arena(false), seededRandom(rows)];
  // The last case has the largest sums that there can be.
  const draw = (most) => (depth > 1000 ? most : (2 * random() - 1) * most);
  const bytes = Int8Array.from({ length: depth * columns }, () => draw(127));
  const scales = Float64Array.from({ length: depth }, () => Math.abs(draw(0.01)));
  const values = Float32Array.from({ length: rows * depth }, () => draw(1));
  const [left, sums] = [arena.matrix(rows, depth), arena.matrix(rows, columns)];
  arena.view(left).set(values);
  arena.factor(arena.store(new Uint8Array(bytes.buffer), scales, true))(sums.at, left.at, rows);
  for (const [at, value] of arena.view(sums).entries()) {
    const [row, column] = [Math.floor(at / columns), at % columns];
    const wanted = scales.reduce(
      (sum, scale, k) => sum + values[row * depth + k] * scale * bytes[k * columns + column],
      0,
    );
    expect(Math.abs(value - wanted)).toBeLessThan(1e-4 * depth);
  }
});

test.each([false, true])("each parameter's gradient is the numerical one; with dropout: %s", (dropsOut) => {
  const { inventory } = inventoryOf(TREES, "ROOT", 2);
  const { features, tags, classes } = inventory;
  const sizes = { featureCount: features.length, tagCount: tags.length, classCount: classes.length };
  const batch = examplesOf(TREES, inventory);
  const shape = { ...sizes, layers: 2, embedding: 16, state: 16, span: 16 };
  const learner = new Learner({ shape, commonWords: commonWordsOf(batch), dropout: 1 }, randomWeights(seededRandom(1)));
  const { arena, parameters } = learner.network;
  const lossOn = (tape) => learner.lossOf(tape, { examples: batch, seen: batch.map(({ encoded }) => encoded) });
  const newTape = () => new Tape(arena, dropsOut ? { random: seededRandom(2), factor: 1 } : undefined);
  const tape = newTape();
  lossOn(tape);
  tape.propagate();
  for (const parameter of parameters) {
    // Along the gradient, the slope is the gradient's length. Along any other vector of that length, it is less.
    const [values, gradient] = [parameter.at, parameter.gradient].map((at) => arena.view(parameter, at).slice());
    const length = Math.hypot(...gradient);
    const lossAt = (direction, step) => {
      arena.view(parameter).set(values.map((value, at) => value + step * direction[at]));
      return lossOn(newTape());
    };
    const random = seededRandom(3);
    for (const direction of [
      gradient.map((own) => own / length),
      gradient.map(() => (random() - 0.5) / Math.sqrt(values.length)),
    ]) {
      const slope = (lossAt(direction, 0.004) - lossAt(direction, -0.004)) / 0.008;
      const wanted = gradient.reduce((sum, own, at) => sum + own * direction[at], 0);
      expect(Math.abs(slope - wanted)).toBeLessThan(0.02 * length + 0.003);
    }
    expect(length).toBeGreaterThan(0.01);
    arena.view(parameter).set(values);
  }
});

test("a tree's spans are its chains of phrases, and the first children of its longer phrases", () => {
  const shown = (tree) =>
    spansOf(tree).map(
      ({ start, end, labels, isPrefix }) => `${isPrefix ? "@" : ""}${labels.join("+")} ${start} ${end}`,
    );
  expect(shown(TREES[0]).sort()).toEqual(["@NP 0 2", "NP 0 3", "NP 4 6", "S 0 6", "VP 3 6"]);
  expect(shown(TREES[2])).toEqual(["S+VP 0 1"]);
});

test("features know any script, and one kind of quotation mark and bracket", () => {
  expect(featuresOf("Cats")).toEqual(["w cats", "s Xx", "p c", "q cat", "1 s", "2 ts", "3 ats", "4 cats"]);
  expect(featuresOf("𠮷る").slice(0, 3)).toEqual(["w 𠮷る", "s hi", "p 𠮷"]);
  expect(["n’t", "“", "``", "("].map(featuresOf)).toEqual(["n't", '"', '"', "-LRB-"].map(featuresOf));
});
