import { byPlace, InputError, type Problem, refuse, requireChoice } from "../errors";
import { decodeText, LINE_BREAK } from "../text/decode";
import { buildTable } from "./build";
import { type Draft, type DraftRule, type RuleSymbol, Source, WEIGHT_READINGS, type WeightReading } from "./draft";
import { detectFormat, type GrammarFormat, READERS } from "./formats";
import { Grammar } from "./grammar";
import { type Head, readHead } from "./head";
import { badNumbers, guessReading } from "./weights";

/** How to read a grammar. */
export interface ReadOptions {
  /** The file's name, for messages and as a hint at the format. Nothing is opened. */
  readonly file?: string;
  /** By default told from the name and the content. */
  readonly format?: GrammarFormat;
  /** The content of the second file, for `bitpar` and `cs224n`. */
  readonly lexicon?: string | Uint8Array;
  /** The second file's name, for messages. */
  readonly lexiconFile?: string;
  /** The category of a whole sentence, in place of the format's own. */
  readonly start?: string;
  /** Lets any category cover a sentence. */
  readonly anyStart?: boolean;
  /** How the numbers are meant, in place of the format's own reading. */
  readonly weights?: WeightReading;
  /** Reads a word that the grammar lacks as the closest of its `UNK...` classes. */
  readonly unknownWords?: boolean;
  /** Leaves binarisation nodes (`@NP`, `NP|<JJ>`) and `^` annotations out of trees. */
  readonly debinarize?: boolean;
}

const MOST_RULES = 5_000_000;

/** Gives back the names that the writer had to change. */
function restoreNames({ rules, bareWords }: Draft, { categories, words }: Head): Pick<Draft, "rules" | "bareWords"> {
  if (categories.size + words.size === 0) return { rules, bareWords };
  const rewritten = new Set(rules.map(({ lhs }) => lhs));
  const restore = (symbol: RuleSymbol): RuleSymbol => {
    if (typeof symbol !== "string") return { word: words.get(symbol.word) ?? symbol.word };
    const isWord = bareWords && !rewritten.has(symbol);
    return isWord ? { word: words.get(symbol) ?? symbol } : (categories.get(symbol) ?? symbol);
  };
  const restoreRule = (rule: DraftRule): DraftRule => ({
    ...rule,
    lhs: categories.get(rule.lhs) ?? rule.lhs,
    rhs: rule.rhs.map(restore),
  });
  return { rules: rules.map(restoreRule) };
}

function chooseFormat(source: Source, { format, lexicon }: ReadOptions): GrammarFormat {
  const hasLexicon = lexicon !== undefined;
  if (source.lines.every((text) => text.trim() === "")) refuse("the grammar is empty", source);
  const chosen =
    format ??
    detectFormat(source, hasLexicon) ??
    refuse("no line looks like a rule; if these are the sentences, name the grammar first", source);
  if (chosen === "bitpar" && !hasLexicon) refuse("a BitPar grammar needs its second file: use --lexicon", source);
  if (hasLexicon && chosen !== "bitpar" && chosen !== "cs224n") {
    refuse(`the ${chosen} format has no second file: leave out --lexicon`, source);
  }
  return chosen;
}

/** Reads a grammar from its text or bytes. Throws an `InputError` that lists every faulty line. */
export function readGrammar(content: string | Uint8Array, options: ReadOptions = {}): Grammar {
  requireChoice("format", options.format, Object.keys(READERS));
  requireChoice("weights", options.weights, WEIGHT_READINGS);
  const { file } = options;
  const errors: Problem[] = [];
  const notes: Problem[] = [];
  const open = (text: string | Uint8Array, name?: string): Source => {
    const lines = decodeText(text, name).split(LINE_BREAK, MOST_RULES + 1);
    if (lines.length > MOST_RULES) refuse(`a grammar may have at most ${MOST_RULES} lines`, { file: name });
    return new Source(lines, name, errors, notes);
  };
  const source = open(content, file);
  const lexicon = options.lexicon === undefined ? undefined : open(options.lexicon, options.lexiconFile ?? "lexicon");
  const head = readHead(source);
  const declared = options.weights ?? head.reading;
  const draft = READERS[chooseFormat(source, options)](source, lexicon, declared);

  const numbered = draft.rules.some(({ value }) => value !== undefined);
  const known = numbered ? (declared ?? draft.reading) : "count";
  const { reading, note } = known ? { reading: known, note: undefined } : guessReading(draft.rules);
  if (note) notes.unshift({ file, message: note });
  const faults = errors.concat(badNumbers(draft.rules, reading));
  if (faults.length > 0) throw new InputError(faults.sort(byPlace(file)));
  if (draft.rules.length === 0) refuse("the grammar has no rules", source);

  const { rules, bareWords } = restoreNames(draft, head);
  const ownStart = draft.start === undefined ? rules[0].lhs : (head.categories.get(draft.start) ?? draft.start);
  const { hidden, patterns, labels, unknownWords } = head.conventions;
  const conventions = {
    hidden: hidden.concat(draft.hidden ?? []),
    patterns: patterns.concat(draft.patterns ?? []),
    labels: labels ?? (options.debinarize ? "annotated" : undefined),
    unknownWords: unknownWords ?? (options.unknownWords ? "berkeley" : undefined),
  };
  const start = options.start ?? head.start ?? ownStart;
  const { anyStart } = options;
  return Grammar.of(
    buildTable(rules, { start, anyStart, reading, conventions, bareWords, repeats: draft.repeats, file, notes }),
  );
}
