// A trained judge: for each decision, a linear model over its features.

import type { Grammar } from "../grammar/grammar";
import { tableOf } from "../grammar/grammar";
import { learnedIn } from "../grammar/learned";
import { refuse } from "../support/errors";
import { unpackJson } from "../support/packing";
import type { Tree } from "../tree/tree";
import { requireNode } from "../tree/tree";
import type { DependencyJudge } from "./analyze";
import { analyzeTree } from "./analyze";

export type Task = "head" | "sister" | "relation" | "upos";

export interface LinearModel {
  /** A model that chooses among options has just one. */
  readonly answers: string[];
  /** By feature: the number of an answer, and then its weight, for each that has one. */
  readonly weights: Map<string, number[]>;
}

/** Stored files rely on this: to change it, raise the version in ../grammar/learned.ts. */
export type StoredModels = Record<Task, { answers: string[]; features: string[]; weights: number[][] }>;

/** By answer. */
export function scoresOf({ answers, weights }: LinearModel, features: readonly string[]): number[] {
  const scores = answers.map(() => 0);
  for (const feature of features) {
    const own = weights.get(feature) ?? [];
    for (let at = 0; at < own.length; at += 2) scores[own[at]] += own[at + 1];
  }
  return scores;
}

export function indexOfBest(scores: readonly number[]): number {
  return scores.reduce((best, score, at) => (score > scores[best] ? at : best), 0);
}

export function requireDependencies(model: Grammar): void {
  tableOf(model);
  if (!model.hasDependencies)
    refuse(
      "this grammar has no dependencies; english has them, and so has a model from earley learn --dependencies FILE.conllu",
    );
}

function newJudge({ attachments }: Grammar): DependencyJudge {
  const bytes = learnedIn(attachments, "dependency model") as Uint8Array;
  const entries = Object.entries(unpackJson<StoredModels>(bytes)).map(([task, { answers, features, weights }]) => [
    task,
    { answers, weights: new Map(features.map((feature, at) => [feature, weights[at]])) },
  ]);
  const models: Record<Task, LinearModel> = Object.fromEntries(entries);
  return {
    choose: (task, options) => indexOfBest(options.map((features) => scoresOf(models[task], features)[0])),
    name: (task, features) => models[task].answers[indexOfBest(scoresOf(models[task], features))],
  };
}

export function judgeOf(model: Grammar): DependencyJudge {
  requireDependencies(model);
  return model.part(newJudge);
}

/** The same tree, in which each constituent has its `head` and each word its dependency, as the model reads them off it. */
export function withDependencies(tree: Tree, model: Grammar): Tree {
  requireNode(tree);
  return analyzeTree(tree, judgeOf(model));
}
