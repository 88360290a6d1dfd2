// The public API that runs anywhere. ./node/index.ts has the rest.

export type { Engine } from "./chart/engines";
export type { ChartItem } from "./forest/chart";
export type { Ambiguity } from "./forest/count";
export type { Parse } from "./forest/trees";
export {
  type AutomataOptions,
  type AutomatonSize,
  type AutomatonView,
  automataOf,
  type GrammarStats,
  grammarStats,
} from "./fsa/describe";
export { compileGrammar } from "./fsa/model";
export { checkGrammar } from "./grammar/check";
export type { WeightReading } from "./grammar/draft";
export type { GrammarFormat } from "./grammar/formats";
export { type GenerateOptions, generate } from "./grammar/generate";
export type { Grammar, Rule } from "./grammar/grammar";
export { readGrammar } from "./grammar/read";
export type { ReadGrammarOptions } from "./grammar/read-text";
export type { RuleSymbol } from "./grammar/rule-list";
export { type WriteGrammarOptions, writeGrammar } from "./grammar/write";
export type { Failure } from "./input/failure";
export type { SpanSteering } from "./input/given-spans";
export { splitSentences, type TextSentence } from "./input/sentences";
export type { SteeredSentence, SteeredWord, WordChoices } from "./input/steering";
export type { Action, Actions } from "./language/actions";
export type { Completion } from "./language/completion";
export { type EvaluateOptions, type Evaluation, Language, type LanguageOptions } from "./language/language";
export type { MendedError } from "./language/recognizer";
export { type InduceOptions, induce, TRANSFORMS } from "./learn/induce/induce";
export type { Transform } from "./learn/induce/refinements";
export { type LearningProgress, type LearnOptions, learn } from "./learn/spans/learn";
export { type TrainingRound, type TrainOptions, train } from "./learn/train";
export type {
  Analysis,
  ChartOptions,
  ParseResult,
  PosteriorOptions,
  SampleOptions,
  UnknownWord,
} from "./parser/analysis";
export { annotate, type WordMeasures } from "./parser/annotate";
export type { NextOptions, NextWords } from "./parser/next-words";
export type { Decoder, ParserOptions, SentenceOptions } from "./parser/options";
export { Parser } from "./parser/parser";
export type { Posterior } from "./parser/posteriors";
export type { Surprisal, SurprisalOptions } from "./parser/predictor";
export type { Prefix } from "./parser/prefix";
export { CHOICES, DEFAULTS } from "./parser/settings";
export type { Split } from "./parser/tokenizer";
export type { Trace, TraceOptions } from "./parser/trace";
export type { Move } from "./stack/driver";
export type { Operation } from "./stack/machine";
export type { Strategy } from "./stack/strategies";
export type { Limits } from "./support/budget";
export type { DecodeOptions } from "./support/decode";
export { formatProblem, InputError, LimitError, type Problem } from "./support/errors";
export { type DrawTreeOptions, drawTree } from "./tree/draw";
export { type FormatTreeOptions, formatTree } from "./tree/format";
export { formatFailure, type Place } from "./tree/place";
export { type ReadTreesOptions, readTrees } from "./tree/read";
export type { Sentence, Token } from "./tree/token";
export { type Fold, foldTree, isLeaf, type Leaf, leavesOf, type Tree } from "./tree/tree";
export { type FormatScoreOptions, formatComparison, formatScore } from "./treebank/score/report";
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
