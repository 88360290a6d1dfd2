// Trains the judge of ../dependency/analyze.ts: an averaged perceptron (Collins 2002) for each decision.

import { seededRandom } from "../algebra/random";
import type { DependencyJudge } from "../dependency/analyze";
import { analyzeTree } from "../dependency/analyze";
import { plainWord } from "../dependency/features";
import type { LinearModel, StoredModels, Task } from "../dependency/model";
import { indexOfBest, scoresOf } from "../dependency/model";
import { entryOf, sortedBy } from "../support/collections";
import type { Problem } from "../support/errors";
import { quote, refuse } from "../support/errors";
import { packJson } from "../support/packing";
import type { Leaf, Tree } from "../tree/tree";
import { dependentsOf, leavesOf } from "../tree/tree";

const EPOCHS = 6;
/** The right answer must lead by this, or it is learned again. */
const MARGIN = 12;
/** Weights are stored in whole parts of an update. */
const PARTS = 4;
/** A model of more features drops the weights of just one update: two thirds of its size, for a quarter of a point. */
const MANY_FEATURES = 10_000;

class Perceptron implements LinearModel {
  readonly weights = new Map<string, number[]>();
  /** Laid out like `weights`: the sum of each update times the step at which it was made. */
  private readonly timed = new Map<string, number[]>();
  private steps = 1;

  constructor(readonly answers: string[]) {}

  /** One step. Each option is some features with an answer, and has its score. */
  learn(scores: readonly number[], right: number, optionAt: (at: number) => [readonly string[], number]): void {
    const rival = indexOfBest(scores.with(right, -Infinity));
    if (rival !== right && scores[rival] + MARGIN > scores[right]) {
      this.update(...optionAt(right), 1);
      this.update(...optionAt(rival), -1);
    }
    this.steps++;
  }

  /** With each weight's mean over all steps. */
  stored(): StoredModels[Task] {
    const features = [...this.weights.keys()].sort();
    const least = features.length > MANY_FEATURES ? PARTS + 1 : 1;
    const weights = features.map((feature) => {
      const timed = this.timed.get(feature) as number[];
      return (this.weights.get(feature) as number[]).flatMap((answer, at, own) => {
        const mean = at % 2 === 0 ? Math.round(PARTS * (own[at + 1] - timed[at + 1] / this.steps)) : 0;
        return Math.abs(mean) >= least ? [answer, mean] : [];
      });
    });
    return {
      answers: this.answers,
      features: features.filter((_, at) => weights[at].length > 0),
      weights: weights.filter(({ length }) => length > 0),
    };
  }

  private update(features: readonly string[], answer: number, amount: number): void {
    for (const feature of features) {
      const own = entryOf(this.weights, feature, () => []);
      const timed = entryOf(this.timed, feature, () => []);
      let at = 0;
      while (at < own.length && own[at] !== answer) at += 2;
      own[at] = timed[at] = answer;
      own[at + 1] = (own[at + 1] ?? 0) + amount;
      timed[at + 1] = (timed[at + 1] ?? 0) + amount * this.steps;
    }
  }
}

/** It follows the right answer wherever it is told one. */
function learningJudge(models: Record<Task, Perceptron>): DependencyJudge {
  return {
    choose(task, options, right) {
      const scores = options.map((features) => scoresOf(models[task], features)[0]);
      if (right !== undefined) models[task].learn(scores, right, (at) => [options[at], 0]);
      return right ?? indexOfBest(scores);
    },
    name(task, features, right) {
      const { answers } = models[task];
      if (right !== undefined && !answers.includes(right)) answers.push(right);
      const scores = scoresOf(models[task], features);
      if (right !== undefined) models[task].learn(scores, answers.indexOf(right), (at) => [features, at]);
      return right ?? answers[indexOfBest(scores)];
    },
  };
}

const keyOf = (leaves: readonly Leaf[]): string =>
  leaves.map(({ word }) => plainWord(word).replace(/\s/g, "_")).join(" ");

/** Each sentence with the tree that has the same words, wherever that stands. */
function paired(
  trees: Iterable<Tree>,
  sentences: readonly Leaf[][],
  onNote: (note: Problem) => void,
): [Tree, Leaf[]][] {
  const treeOf = new Map<string, Tree | undefined>(sentences.map((leaves) => [keyOf(leaves), undefined]));
  for (const tree of trees) {
    const key = keyOf(leavesOf(tree));
    if (treeOf.has(key) && !treeOf.get(key)) treeOf.set(key, tree);
  }
  if (sentences.length === 0) refuse("there is no sentence with dependencies to learn from");
  const unpaired = sentences.filter((leaves) => !treeOf.get(keyOf(leaves)));
  if (unpaired.length > 0) {
    const first = quote(unpaired[0].map(({ word }) => word).join(" "));
    const message = `${unpaired.length} of ${sentences.length} sentences with dependencies have no tree of the same words, such as ${first}`;
    if (2 * unpaired.length > sentences.length) refuse(message);
    onNote({ message });
  }
  return sentences.flatMap((leaves) => {
    const tree = treeOf.get(keyOf(leaves));
    return tree ? [[tree, leaves]] : [];
  });
}

/** Gives the bytes of a dependency model. The words of `sentences` have their dependencies. */
export function learnDependencies(
  trees: Iterable<Tree>,
  sentences: Iterable<Tree>,
  seed: number,
  onNote: (note: Problem) => void,
): Uint8Array {
  const examples = paired(trees, Array.from(sentences, dependentsOf), onNote);
  const models = {
    head: new Perceptron([""]),
    sister: new Perceptron([""]),
    relation: new Perceptron(["dep"]),
    upos: new Perceptron(["X"]),
  };
  const judge = learningJudge(models);
  const random = seededRandom(seed);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const [tree, gold] of sortedBy(examples, random)) analyzeTree(tree, judge, gold);
  }
  return packJson(Object.fromEntries(Object.entries(models).map(([task, model]) => [task, model.stored()])));
}
