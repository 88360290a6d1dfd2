import { normalized } from "../grammar/build";
import { isCompiledFile, readCompiledFile } from "../grammar/compiled-file";
import { Grammar } from "../grammar/grammar";
import { learnedParts, refuseNewerModel } from "../grammar/learned";
import { WEIGHT_READINGS } from "../grammar/rules";
import { symbolColumns } from "../grammar/symbols";
import { withoutStart, withStart } from "../rewrite/start";
import { decodeText } from "../support/decode";
import { option, refuse } from "../support/errors";
import type { OptionShape } from "../support/options";
import { CONTENT, checkOptions, FLAG, oneOf, TEXT } from "../support/options";
import { composed } from "../support/strings";
import { detectFormat, FORMAT_NAMES, FORMATS, type GrammarFormat } from "./format-table";
import { bareCategory, withChosenStart } from "./formats/fcfg";
import { type ReadGrammarOptions, readText, withOneSpellingOfAccents, withOptions } from "./read-text";
import { isComment, Source } from "./source";

const GRAMMAR_OPTIONS: OptionShape<ReadGrammarOptions> = {
  file: TEXT,
  format: oneOf(FORMAT_NAMES),
  lexicon: CONTENT,
  lexiconFile: TEXT,
  encoding: TEXT,
  start: TEXT,
  anyStart: FLAG,
  weights: oneOf(WEIGHT_READINGS),
  normalize: FLAG,
  unknownWords: FLAG,
  debinarize: FLAG,
  ignoreFeatures: FLAG,
};

function chooseFormat(source: Source, { format, lexicon }: ReadGrammarOptions): GrammarFormat {
  const hasLexicon = lexicon !== undefined;
  if (source.text.trim() === "") refuse("the grammar is empty", source);
  if (/^\S+\.[a-z]+$/.test(source.text) && !format) {
    refuse("this is the name of a file, where its content is expected", source);
  }
  const chosen =
    format ??
    detectFormat(source, hasLexicon) ??
    refuse('no line looks like a rule, such as "S -> NP VP"; if these are the sentences, name the grammar first', {
      file: source.file,
      line: source.text.split("\n", 1000).findIndex((text) => text.trim() !== "" && !isComment(text)) + 1 || undefined,
    });
  const { lexicon: second } = FORMATS[chosen];
  if (second === "needed" && !hasLexicon)
    refuse(`a grammar of the ${chosen} format needs its second file: use ${option("lexicon")}`, source);
  if (!second && hasLexicon) refuse(`the ${chosen} format has no second file: leave out ${option("lexicon")}`, source);
  return chosen;
}

/** Options add to those that the file was compiled with. One that changes the grammar has it compiled again. */
function readCompiled(bytes: Uint8Array, options: ReadGrammarOptions): Grammar {
  const { table, attachments } = readCompiledFile(bytes, options.file);
  refuseNewerModel(attachments, options.file);
  const start =
    table.conventions.features?.notation === "fcfg" && options.start ? bareCategory(options.start) : options.start;
  const { anyStart, weights = table.reading, lexicon, normalize, debinarize, unknownWords } = options;
  if (weights !== table.reading || lexicon !== undefined) {
    const name = lexicon === undefined ? "weights" : "lexicon";
    refuse(`this grammar is compiled, and ${option(name)} applies only to its text; compile that again`, options);
  }
  const dropsFeatures = options.ignoreFeatures && table.conventions.features;
  if (start === undefined && !anyStart && !normalize && !debinarize && !unknownWords && !dropsFeatures)
    return Grammar.of(table, attachments);
  const stored = withoutStart(table);
  const conventions = withOptions(stored.conventions, options);
  const rules = { ...(normalize ? normalized(stored) : stored), ...symbolColumns(stored, conventions), conventions };
  const isChosenAnew = start !== undefined || anyStart;
  return Grammar.of(
    withStart(rules, isChosenAnew ? { start: start ?? table.startChoice.start, anyStart } : table.startChoice),
    learnedParts(attachments),
  );
}

/**
 * Reads a grammar from its text or bytes. Throws an `InputError` that lists every faulty line. The bytes of a compiled
 * grammar are used in place, so do not change them afterwards.
 */
export function readGrammar(content: string | Uint8Array, options: ReadGrammarOptions = {}): Grammar {
  checkOptions(options, GRAMMAR_OPTIONS);
  const isCompiled = content instanceof Uint8Array && isCompiledFile(content);
  const grammar = isCompiled ? readCompiled(content, options) : readWritten(content, options);
  const { table, attachments, format } = grammar;
  const { features } = table.conventions;
  if (!features || (options.start === undefined && !options.anyStart)) return grammar;
  return Grammar.of(
    { ...table, conventions: { ...table.conventions, features: withChosenStart(features, options.start) } },
    attachments,
    format,
  );
}

function readWritten(content: string | Uint8Array, options: ReadGrammarOptions): Grammar {
  const { file, lexicon, lexiconFile = "lexicon", encoding } = options;
  const textOf = (own: string | Uint8Array, name?: string): string => decodeText(own, name, { encoding });
  const written = textOf(content, file);
  const source = new Source(withOneSpellingOfAccents(written), file);
  const second =
    lexicon === undefined ? undefined : new Source(composed(textOf(lexicon, lexiconFile)), lexiconFile, source.errors);
  const name = chooseFormat(source, options);
  const { read, keepsAccents } = FORMATS[name];
  const start = name === "fcfg" && options.start ? bareCategory(options.start) : options.start;
  return readText(keepsAccents ? new Source(written, file) : source, second, { ...options, start }, { read, name });
}
