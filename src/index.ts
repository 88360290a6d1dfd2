// The whole public API.
export type { Limits } from "./chart/budget";
export type { ChartItem } from "./chart/chart";
export { formatProblem, InputError, LimitError, type Problem } from "./errors";
export type { Parse } from "./forest/build-tree";
export type { Ambiguity } from "./forest/count";
export { type AutomatonSize, type AutomatonView, automataOf, type GrammarStats, grammarStats } from "./fsa/describe";
export { checkGrammar } from "./grammar/check";
export type { WeightReading } from "./grammar/draft";
export type { GrammarFormat } from "./grammar/formats";
export type { Grammar, Rule } from "./grammar/grammar";
export { type ReadGrammarOptions, readGrammar } from "./grammar/read";
export type { RuleSymbol } from "./grammar/rule-list";
export { type WriteGrammarOptions, writeGrammar } from "./grammar/write";
export type { Failure } from "./parser/failure";
export { type GenerateOptions, generate } from "./parser/generate";
export type { NextOptions, NextWords } from "./parser/next-words";
export type { Engine, ParserOptions, SentenceOptions, Split } from "./parser/options";
export { type ChartOptions, type ParseResult, Parser, type SurprisalOptions } from "./parser/parser";
export type { Posterior } from "./parser/posteriors";
export type { Surprisal } from "./parser/predictor";
export type { Prefix } from "./parser/prefix";
export type { Trace, TraceOptions } from "./parser/trace";
export { type TrainingRound, type TrainOptions, train } from "./parser/train";
export type { Sentence, Token } from "./sentence/token";
export type { Move } from "./stack/driver";
export type { Operation } from "./stack/machine";
export type { Strategy } from "./stack/strategies";
export { type DrawTreeOptions, drawTree } from "./tree/draw";
export { type FormatTreeOptions, formatTree } from "./tree/format";
export { type ReadTreesOptions, readTrees } from "./tree/read";
export { type Fold, foldTree, isLeaf, type Leaf, leavesOf, type Tree } from "./tree/tree";
export { type InduceOptions, induce, TRANSFORMS } from "./treebank/induce/induce";
export type { Transform } from "./treebank/induce/splits";
export {
  type LabelScore,
  type Rates,
  type Score,
  type ScoreOptions,
  type ScoreSummary,
  score,
} from "./treebank/score/score";
export type { SentenceScore } from "./treebank/score/sentence";
export { compareScores, type Significance } from "./treebank/score/significance";
export { stripTree } from "./treebank/strip";
export { type TgrepOptions, tgrep } from "./treebank/tgrep/match";
