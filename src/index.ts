// The public API that runs anywhere. ./node/index.ts has the rest.

export { withDependencies } from "./dependency/model";
export type { ChartItem } from "./forest/chart";
export type { Ambiguity } from "./forest/count";
export type { Parse } from "./forest/trees";
export { compileGrammar } from "./fsa/compiled";
export {
  type AutomataOptions,
  type AutomatonSize,
  type AutomatonView,
  automataOf,
  type GrammarStats,
  grammarStats,
} from "./fsa/describe";
export { checkGrammar } from "./grammar/check";
export type { Split } from "./grammar/conventions";
export { type GenerateOptions, generate } from "./grammar/generate";
export type { Grammar, Rule } from "./grammar/grammar";
export type { RuleSymbol } from "./grammar/rule-list";
export type { WeightReading } from "./grammar/rules";
export { type InduceOptions, induce, TRANSFORMS } from "./learn/induce/induce";
export type { Transform } from "./learn/induce/refinements";
export { type LearningProgress, type LearnOptions, learn } from "./learn/spans/learn";
export { type TrainingRound, type TrainOptions, train } from "./learn/train";
export { actionTypes } from "./lr/action-types";
export type { Action, Actions, TypedActions, ValueOf } from "./lr/actions";
export type { Completion } from "./lr/completion";
export type { Preference } from "./lr/derive";
export { type EvaluateOptions, type Evaluation, Language, type LanguageOptions } from "./lr/language";
export type { MendedError } from "./lr/text-parser";
export type { NextOptions, NextWords } from "./measures/next-words";
export type { Posterior } from "./measures/posteriors";
export type { Surprisal, SurprisalOptions } from "./measures/predictor";
export type { GrammarFormat } from "./notation/format-table";
export { readGrammar } from "./notation/read";
export type { ReadGrammarOptions } from "./notation/read-text";
export { type WriteGrammarOptions, writeGrammar } from "./notation/write";
export type {
  Analysis,
  ChartOptions,
  ParseResult,
  PosteriorOptions,
  SampleOptions,
  UnknownWord,
} from "./parser/analysis";
export { annotate, type WordMeasures } from "./parser/annotate";
export type { Engine } from "./parser/engines";
export type { Decoder, ParserOptions, SentenceOptions } from "./parser/options";
export { Parser } from "./parser/parser";
export type { Prefix } from "./parser/prefix";
export { CHOICES, DEFAULTS } from "./parser/settings";
export type { Limits } from "./support/budget";
export type { DecodeOptions } from "./support/decode";
export { formatProblem, InputError, LimitError, type Problem } from "./support/errors";
export type { Move } from "./teach/stack/driver";
export type { Operation } from "./teach/stack/machine";
export type { Strategy } from "./teach/stack/strategies";
export type { Trace, TraceOptions } from "./teach/trace";
export type { Failure } from "./text/failure";
export type { SpanSteering } from "./text/given-spans";
export { splitSentences, type TextSentence } from "./text/sentences";
export type { SteeredSentence, SteeredWord, WordChoices } from "./text/steering";
export { type DrawTreeOptions, drawTree } from "./tree/draw";
export { type Features, type FeatureValue, formatFeature, formatFeatures, type Term } from "./tree/features";
export { type FormatTreeOptions, formatTree } from "./tree/format";
export { formatFailure, type Place } from "./tree/place";
export { type TaggedWord, taggedWords } from "./tree/tagged-words";
export type { Sentence, Token } from "./tree/token";
export { type Fold, foldTree, hasDependencies, headWordOf, isLeaf, type Leaf, leavesOf, type Tree } from "./tree/tree";
export { type FormatConlluOptions, formatConllu, readConllu } from "./treebank/conllu";
export { type ReadTreesOptions, readTrees } from "./treebank/read";
export { type AttachmentScore, scoreDependencies } from "./treebank/score/attachment";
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
export { type TgrepOptions, type TgrepSearch, tgrep } from "./treebank/tgrep/match";
