import { type OptionNames, requireChoice, requireOptions } from "../support/check-options";
import { decodeText } from "../support/decode";
import { byPlace, InputError, option, type Problem, refuse } from "../support/errors";
import { buildTable, normalized } from "./build";
import { isCompiledFile, readCompiledFile } from "./compiled-file";
import type { Conventions } from "./conventions";
import { Source, WEIGHT_READINGS, type WeightReading } from "./draft";
import { type GrammarFormat, READERS } from "./formats";
import { detectFormat } from "./formats/detect";
import { Grammar } from "./grammar";
import { readHeader } from "./header";
import { learnedPart, refuseNewerModel } from "./learned";
import { withoutStart, withStart } from "./start";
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

const GRAMMAR_OPTIONS: OptionNames<ReadGrammarOptions> = [
  "file",
  "format",
  "lexicon",
  "lexiconFile",
  "encoding",
  "start",
  "anyStart",
  "weights",
  "normalize",
  "unknownWords",
  "debinarize",
];

function chooseFormat(source: Source, { format, lexicon }: ReadGrammarOptions): GrammarFormat {
  const hasLexicon = lexicon !== undefined;
  if (source.text.trim() === "") refuse("the grammar is empty", source);
  if (/^\S+\.[a-z]+$/.test(source.text) && !format) {
    refuse("this is the name of a file, where its content is expected", source);
  }
  const chosen =
    format ??
    detectFormat(source, hasLexicon) ??
    refuse("no line looks like a rule; if these are the sentences, name the grammar first", source);
  if (chosen === "bitpar" && !hasLexicon)
    refuse(`a BitPar grammar needs its second file: use ${option("lexicon")}`, source);
  if (chosen === "berkeley" && !hasLexicon)
    refuse(`a Berkeley grammar needs its NAME.lexicon: put it beside this file, or use ${option("lexicon")}`, source);
  if (hasLexicon && !["bitpar", "cs224n", "berkeley"].includes(chosen)) {
    refuse(`the ${chosen} format has no second file: leave out ${option("lexicon")}`, source);
  }
  return chosen;
}

function withOptions({ labels, unknownWords, ...rest }: Conventions, options: ReadGrammarOptions): Conventions {
  return {
    ...rest,
    labels: labels ?? (options.debinarize ? "annotated" : undefined),
    unknownWords: unknownWords ?? (options.unknownWords ? "berkeley" : undefined),
  };
}

/** Options add to those that the file was compiled with. One that changes the grammar has it compiled again. */
function readCompiled(bytes: Uint8Array, options: ReadGrammarOptions): Grammar {
  const { table, attachments } = readCompiledFile(bytes, options.file);
  refuseNewerModel(attachments, options.file);
  const { start, anyStart, weights = table.reading, lexicon, normalize, debinarize, unknownWords } = options;
  if (weights !== table.reading || lexicon !== undefined) {
    const name = lexicon === undefined ? "weights" : "lexicon";
    refuse(`this grammar is compiled, and ${option(name)} applies only to its text; compile that again`, options);
  }
  if (start === undefined && !anyStart && !normalize && !debinarize && !unknownWords)
    return Grammar.of(table, attachments);
  const stored = withoutStart(table);
  const rules = { ...(normalize ? normalized(stored) : stored), conventions: withOptions(stored.conventions, options) };
  const isChosenAnew = start !== undefined || anyStart;
  return Grammar.of(
    withStart(rules, isChosenAnew ? { start: start ?? table.startChoice.start, anyStart } : table.startChoice),
    learnedPart(attachments),
  );
}

/**
 * Reads a grammar from its text or bytes. Throws an `InputError` that lists every faulty line. The bytes of a compiled
 * grammar are used in place, so do not change them afterwards.
 */
export function readGrammar(content: string | Uint8Array, options: ReadGrammarOptions = {}): Grammar {
  requireOptions(options, GRAMMAR_OPTIONS);
  requireChoice("format", options.format, Object.keys(READERS));
  requireChoice("weights", options.weights, WEIGHT_READINGS);
  if (content instanceof Uint8Array && isCompiledFile(content)) return readCompiled(content, options);
  const { file } = options;
  const errors: Problem[] = [];
  const notes: Problem[] = [];
  const open = (text: string | Uint8Array, name?: string): Source =>
    new Source(
      decodeText(text, name, { encoding: options.encoding, onNote: (note) => notes.push(note) }),
      name,
      errors,
      notes,
    );
  const source = open(content, file);
  const lexicon = options.lexicon === undefined ? undefined : open(options.lexicon, options.lexiconFile ?? "lexicon");
  const header = readHeader(source);
  const declared = options.weights ?? header.reading;
  const draft = READERS[chooseFormat(source, options)](source, lexicon, declared);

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
