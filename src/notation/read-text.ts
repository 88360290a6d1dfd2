// From a grammar's text to its table, by a given reader. It imports no reader, so a bundle can do with one.

import { buildTable } from "../grammar/build";
import type { Conventions } from "../grammar/conventions";
import { Grammar } from "../grammar/grammar";
import { byPlace, InputError, type Problem, refuse } from "../support/errors";
import type { GrammarFormat, Reader } from "./format-table";
import { readHeader } from "./header";
import { Source, type WeightReading } from "./source";
import { badNumbers, guessReading } from "./weights";

/** How to read a grammar. */
export interface ReadGrammarOptions {
  /** The file's name, for messages and as a hint at the format. Nothing is opened. */
  readonly file?: string;
  /** By default told from the name and the content. */
  readonly format?: GrammarFormat;
  /** The content of the second file, for `bitpar`, `cs224n` and `berkeley`. */
  readonly lexicon?: string | Uint8Array;
  /** Of bytes that are not UTF-8, such as `gb18030`. Without it they are taken as Windows-1252, with a note. */
  readonly encoding?: string;
  /** The second file's name, for messages. */
  readonly lexiconFile?: string;
  /** The category of a whole sentence, in place of the format's own. */
  readonly start?: string;
  /** Lets any category cover a sentence. */
  readonly anyStart?: boolean;
  /** How the numbers are meant, in place of the format's own reading. */
  readonly weights?: WeightReading;
  /** Divides the probabilities by their category's total, however the numbers are meant. */
  readonly normalize?: boolean;
  /** Reads a word that the grammar lacks as the closest of its `UNK...` classes. */
  readonly unknownWords?: boolean;
  /** Leaves binarisation nodes (`@NP`, `NP|<JJ>`) and `^` annotations out of trees. */
  readonly debinarize?: boolean;
}

export function withOptions({ labels, unknownWords, ...rest }: Conventions, options: ReadGrammarOptions): Conventions {
  return {
    ...rest,
    labels: labels ?? (options.debinarize ? "annotated" : undefined),
    unknownWords: unknownWords ?? (options.unknownWords ? "berkeley" : undefined),
  };
}

/** `texts` are the grammar's and its lexicon's, and `notes` what was noticed in decoding them. */
export function readText(
  texts: readonly string[],
  options: ReadGrammarOptions,
  readerOf: (source: Source) => Reader,
  notes: Problem[] = [],
): Grammar {
  const { file, lexiconFile = "lexicon" } = options;
  const errors: Problem[] = [];
  const [source, lexicon] = texts.map((text, at) => new Source(text, at === 0 ? file : lexiconFile, errors, notes));
  const header = readHeader(source);
  const declared = options.weights ?? header.reading;
  const draft = readerOf(source)(source, lexicon, declared);

  const { bareWords, repeats } = draft;
  const rules = draft.rules.view();
  const known = draft.rules.hasValues ? (declared ?? draft.reading) : "count";
  const { reading, note } = known ? { reading: known, note: undefined } : guessReading(rules);
  if (note) notes.unshift({ file, message: note });
  for (const own of [source, lexicon]) own?.settleCommas(reading);
  const faults = errors.concat(badNumbers(rules, reading));
  if (faults.length > 0) throw new InputError(faults.sort(byPlace(file)));
  if (draft.rules.length === 0) refuse("the grammar has no rules", source);

  const ownStart = draft.start ?? rules.names[rules.parents[0]];
  const { hidden, patterns } = header.conventions;
  const conventions = {
    ...draft.lexing,
    ...withOptions({ labels: draft.labels, unknownWords: draft.unknownWords, ...header.conventions }, options),
    hidden: hidden.concat(draft.hidden ?? []),
    patterns: patterns.concat(draft.patterns ?? []),
  };
  const start = options.start ?? header.start ?? header.categories.get(ownStart) ?? ownStart;
  const { anyStart, normalize } = options;
  return Grammar.of(
    buildTable(rules, {
      start,
      anyStart,
      reading,
      normalize,
      conventions,
      bareWords,
      repeats,
      realNames: header,
      file,
      notes,
    }),
  );
}
