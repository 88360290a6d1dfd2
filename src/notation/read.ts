import { normalized } from "../grammar/build";
import { isCompiledFile, readCompiledFile } from "../grammar/compiled-file";
import { Grammar } from "../grammar/grammar";
import { learnedPart, refuseNewerModel } from "../grammar/learned";
import { withoutStart, withStart } from "../rewrite/start";
import { type OptionNames, requireChoice, requireOptions } from "../support/check-options";
import { decodeText } from "../support/decode";
import { option, type Problem, refuse } from "../support/errors";
import { detectFormat } from "./detect";
import { type GrammarFormat, READERS } from "./format-table";
import { type ReadGrammarOptions, readText, withOptions } from "./read-text";
import { isComment, type Source, WEIGHT_READINGS } from "./source";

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
    refuse('no line looks like a rule, such as "S -> NP VP"; if these are the sentences, name the grammar first', {
      file: source.file,
      line: source.text.split("\n", 1000).findIndex((text) => text.trim() !== "" && !isComment(text)) + 1 || undefined,
    });
  if (chosen === "bitpar" && !hasLexicon)
    refuse(`a BitPar grammar needs its second file: use ${option("lexicon")}`, source);
  if (chosen === "berkeley" && !hasLexicon)
    refuse(`a Berkeley grammar needs its NAME.lexicon: put it beside this file, or use ${option("lexicon")}`, source);
  if (hasLexicon && !["bitpar", "cs224n", "berkeley"].includes(chosen)) {
    refuse(`the ${chosen} format has no second file: leave out ${option("lexicon")}`, source);
  }
  return chosen;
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
  const { file, lexicon, lexiconFile = "lexicon", encoding } = options;
  const notes: Problem[] = [];
  const decoding = { encoding, onNote: (note: Problem): void => void notes.push(note) };
  const texts = [
    decodeText(content, file, decoding),
    ...(lexicon === undefined ? [] : [decodeText(lexicon, lexiconFile, decoding)]),
  ];
  return readText(texts, options, (source) => READERS[chooseFormat(source, options)], notes);
}
