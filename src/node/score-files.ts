// Scores files of parses against a file of gold trees.

import type { Problem } from "../support/errors";
import { formatProblem, InputError, refuse } from "../support/errors";
import { nameOf } from "../support/lines";
import { checkOptions, FLAG, TEXT } from "../support/options";
import { plural } from "../support/strings";
import { hasDependencies, type Tree } from "../tree/tree";
import { type AttachmentScore, scoreDependencies } from "../treebank/score/attachment";
import type { Pairing, StoredEntry } from "../treebank/score/pairing";
import { pairUp, stored } from "../treebank/score/pairing";
import { readParameters } from "../treebank/score/parameters";
import type { Score, ScoreOptions } from "../treebank/score/score";
import { scorePairs } from "../treebank/score/score";
import { TreeStore } from "../treebank/store";
import { readBytes } from "./files";
import type { StreamOptions } from "./treebanks";
import { STREAM_OPTIONS, streamTreebank } from "./treebanks";

/** How to score files. `dropLemmas` concerns only the gold trees. */
export interface ScoreFilesOptions extends StreamOptions, Pick<ScoreOptions, "functionTags"> {
  /** The path of an EVALB parameter file. With it, files are read and scored just as EVALB does. */
  readonly params?: string;
}

/** The score of one file of parses. */
export interface FileScore {
  readonly file: string;
  readonly score: Score;
  /** The sentences whose words differ between the files. Under `params` these are EVALB's own messages. */
  readonly mismatches: readonly Problem[];
  /** Whether there were more of them than `params` allows. The score then ends where EVALB gives up. */
  readonly gaveUp?: boolean;
}

/** The score of one file of dependencies. */
export interface FileAttachment {
  readonly file: string;
  readonly attachment: AttachmentScore;
}

/** A file has either trees, which are held packed, or `sentences` with dependencies. */
async function readStored(
  path: string,
  options: StreamOptions,
): Promise<{ entries: StoredEntry[]; sentences: Tree[] }> {
  const store = new TreeStore();
  const entries: StoredEntry[] = [];
  const sentences: Tree[] = [];
  for await (const batch of streamTreebank([path], options)) {
    for (const entry of batch) {
      if (options.conllu && entry.kind === "tree" && hasDependencies(entry.tree)) sentences.push(entry.tree);
      else entries.push(stored(entry, store));
    }
  }
  return { entries, sentences };
}

function attachmentOf(gold: readonly Tree[], test: readonly Tree[], file: string): FileAttachment {
  if (gold.length === 0 || test.length === 0)
    refuse("one file has dependencies in CoNLL-U, and the other has none", { file });
  try {
    return { file, attachment: scoreDependencies(gold, test) };
  } catch (error) {
    throw error instanceof InputError ? refuse(error.message, { file }) : error;
  }
}

function scoreFirst(count: number, pairing: Pairing, options: ScoreOptions): Score {
  return scorePairs(count, (at) => pairing.map((entries) => entries[at].tree?.()), options);
}

function scoreAsEvalb([gold, test]: Pairing, options: ScoreOptions): Omit<FileScore, "file"> {
  const shared = Math.min(gold.length, test.length);
  const whole = scoreFirst(shared, [gold, test], options);
  const errors = whole.bySentence.flatMap(({ mismatch }, index) => (mismatch ? [{ index, mismatch }] : []));
  if (gold.length !== test.length) {
    const mismatch = `Number of lines unmatch (too many lines in ${gold.length > shared ? "gold" : "test"} file)`;
    errors.push({ index: shared, mismatch });
  }
  const fatal = readParameters(options.params ?? "").maxErrors + 1;
  const mismatches = errors
    .slice(0, fatal + 1)
    .map(({ index, mismatch }) => ({ message: `${index + 1} : ${mismatch}` }));
  return errors.length > fatal
    ? { score: scoreFirst(errors[fatal].index, [gold, test], options), mismatches, gaveUp: true }
    : { score: whole, mismatches };
}

function scoreFairly(
  [gold, test]: Pairing,
  goldPath: string,
  testPath: string,
  options: ScoreOptions,
): Omit<FileScore, "file"> {
  if (gold.length !== test.length) {
    const counts = `${plural(test.length, "parse")}, but ${nameOf(goldPath)} has ${plural(gold.length, "tree")}`;
    refuse(`these are not parses of the same sentences: this file has ${counts}`, { file: nameOf(testPath) });
  }
  const whole = scoreFirst(gold.length, [gold, test], options);
  const differing = whole.bySentence.filter(({ mismatch }) => mismatch).length;
  if (2 * differing > gold.length) {
    const first = whole.bySentence.findIndex(({ mismatch }) => mismatch);
    const share = `${differing} of ${gold.length} have other words, the first of them here`;
    refuse(`these are not parses of the sentences of ${nameOf(goldPath)}: ${share}`, test[first]);
  }
  const mismatches = whole.bySentence.flatMap(({ mismatch }, at) => {
    if (!mismatch) return [];
    const wanted = formatProblem({ ...gold[at], message: mismatch });
    return [
      {
        file: test[at].file,
        line: test[at].line,
        message: `counted as a failed parse: its words are not those of ${wanted}`,
      },
    ];
  });
  return { score: whole, mismatches };
}

/** Scores each file of parses, in any form that `parse2` prints, against the gold trees of a file or folder. */
export function scoreFiles(
  goldPath: string,
  testPaths: readonly string[],
  options?: ScoreFilesOptions & { readonly conllu?: false },
): AsyncGenerator<FileScore>;
/** With `conllu`, the files may all have dependencies instead. */
export function scoreFiles(
  goldPath: string,
  testPaths: readonly string[],
  options: ScoreFilesOptions,
): AsyncGenerator<FileScore | FileAttachment>;
export async function* scoreFiles(
  goldPath: string,
  testPaths: readonly string[],
  options: ScoreFilesOptions = {},
): AsyncGenerator<FileScore | FileAttachment> {
  checkOptions(options, { params: TEXT, functionTags: FLAG, ...STREAM_OPTIONS });
  const { params: paramsFile, functionTags, ...streaming } = options;
  const params = paramsFile === undefined ? undefined : await readBytes(paramsFile);
  const gold = await readStored(goldPath, streaming);
  if (gold.sentences.length === 0 && !gold.entries.some(({ tree }) => tree))
    refuse("this file has no trees", { file: nameOf(goldPath) });
  for (const path of testPaths) {
    const test = await readStored(path, { ...streaming, dropLemmas: false });
    if (gold.sentences.length + test.sentences.length > 0) {
      yield attachmentOf(gold.sentences, test.sentences, nameOf(path));
      continue;
    }
    const pairs = pairUp(gold.entries, test.entries, params !== undefined);
    yield {
      file: nameOf(path),
      ...(params
        ? scoreAsEvalb(pairs, { params, paramsFile, functionTags })
        : scoreFairly(pairs, goldPath, path, { functionTags })),
    };
  }
}
