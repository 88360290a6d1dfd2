// The public API that needs Node: files and threads. It is `earley-fsa/node`.
export type { Line } from "../support/lines";
export type { TreebankEntry } from "../treebank/read";
export { type ReadTextOptions, readBytes, readLines, readSentences } from "./files";
export { type OpenGrammarOptions, openGrammar, saveCompiled } from "./grammars";
export { induceFiles, type LearnFilesOptions, learnFiles } from "./induce-files";
export { machineLimits } from "./machine";
export { type FileAttachment, type FileScore, type ScoreFilesOptions, scoreFiles } from "./score-files";
export { mapOnThreads, type ThreadWork } from "./threads";
export { type TrainingSentence, type TrainOnThreadsOptions, trainOnThreads } from "./train";
export { type StreamOptions, streamIndented, streamTreebank } from "./treebanks";
export { batchAnswerer, type StartAnswering } from "./worker";
