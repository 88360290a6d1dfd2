// From a grammar's text to its table, by a given reader. It imports no reader, so a bundle can do with one.

import { buildRules, normalized } from "../grammar/build";
import type { Conventions } from "../grammar/conventions";
import { Grammar } from "../grammar/grammar";
import type { DraftRules } from "../grammar/rule-list";
import { placeOfAlternative } from "../grammar/rule-list";
import type { WeightReading } from "../grammar/rules";
import { placeOfRule } from "../grammar/rules";
import { undefinedCategories } from "../grammar/undefined";
import { withStart } from "../rewrite/start";
import { badBytesMessage, hasBadBytes } from "../support/bad-bytes";
import { byPlace, InputError, option, refuse } from "../support/errors";
import { composed } from "../support/strings";
import type { GrammarFormat } from "./format-table";
import { readHeader } from "./header";
import type { Reader, Source } from "./source";
import { badNumbers, readingOfNumbers } from "./weights";

/** How to read a grammar. */
export interface ReadGrammarOptions {
  /** The file's name, for messages and as a hint at the format. Nothing is opened. */
  readonly file?: string;
  /** By default told from the name and the content. */
  readonly format?: GrammarFormat;
  /** The content of the second file, for `bitpar`, `cs224n` and `berkeley`. */
  readonly lexicon?: string | Uint8Array;
  /** Of bytes without a byte-order mark, such as `gb18030`. UTF-8 by default. */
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
  /** Takes only the bare rules of a grammar with features. */
  readonly ignoreFeatures?: boolean;
}

export function withOptions(
  { labels, unknownWords, features, ...rest }: Conventions,
  options: ReadGrammarOptions,
): Conventions {
  return {
    ...rest,
    features: options.ignoreFeatures ? undefined : features,
    labels: labels ?? (options.debinarize ? "annotated" : undefined),
    unknownWords: unknownWords ?? (options.unknownWords ? "berkeley" : undefined),
  };
}

/** Bytes that do not fit the encoding do no harm in a comment. Anywhere else they are the cause of that line's faults. */
function badBytesIn(source: Source, { names, parents, firstChild, children, places, alternativeOf }: DraftRules): void {
  if (!hasBadBytes(source.text)) return;
  const { errors, file } = source;
  const faulty = new Set(errors.filter((error) => error.file === file).map(({ line }) => line));
  const isBad = names.map(hasBadBytes);
  parents.forEach((parent, rule) => {
    const place = placeOfAlternative(places, alternativeOf[rule]);
    const own = children.subarray(firstChild[rule], firstChild[rule + 1]);
    if (place.file === file && (isBad[parent] || own.some((child) => isBad[child]))) faulty.add(place.line);
  });
  source.someLine((text, line) => {
    if (hasBadBytes(text) && (faulty.has(line) || /^\s*%[a-z]+\s[^#]*\udc80/u.test(text)))
      refuse(badBytesMessage(), { file, line });
    return false;
  });
}

/** A grammar over characters means its code points. In any other, a word is the same however its accents were typed. */
export function withOneSpellingOfAccents(text: string): string {
  const same = composed(text);
  return same === text || /^\s*(%split|# split:)\s+characters|::=[\s\S]*\[\^?[^\]\d]/m.test(text) ? text : same;
}

export function readText(
  source: Source,
  lexicon: Source | undefined,
  options: ReadGrammarOptions,
  { read, name }: { readonly read: Reader; readonly name: GrammarFormat },
): Grammar {
  const { file, anyStart } = options;
  const header = readHeader(source);
  const declared = options.weights ?? header.reading;
  const draft = read(source, {
    lexicon,
    reading: declared,
    isNamed: options.format !== undefined,
    ignoresFeatures: options.ignoreFeatures,
  });
  const drafted = draft.rules.view();
  const known = draft.rules.hasValues ? (declared ?? draft.reading ?? readingOfNumbers(drafted)) : "count";
  const reading = known ?? "count";
  for (const own of lexicon ? [source, lexicon] : [source]) {
    badBytesIn(own, drafted);
    own.settleCommas(reading);
  }
  const faults = source.errors.concat(badNumbers(drafted, reading));
  if (faults.length > 0) throw new InputError(faults.sort(byPlace(file)));
  if (draft.rules.length === 0) refuse("the grammar has no rules", source);
  if (!known) refuse(`the numbers could be costs or counts; say which with ${option("weights", "cost|count")}`, source);

  const { hidden = [], patterns = [] } = draft.conventions ?? {};
  const conventions = {
    ...withOptions({ ...draft.conventions, ...header.conventions }, options),
    hidden: header.conventions.hidden.concat(hidden),
    patterns: header.conventions.patterns.concat(patterns),
    ...(!draft.rules.hasValues && { unweighted: "all" as const }),
  };
  const ownStart = (): string => {
    const first = drafted.names[drafted.parents[0]];
    const own = typeof draft.start === "function" ? (anyStart ? first : draft.start()) : (draft.start ?? first);
    return header.categories.get(own) ?? own;
  };
  const start = options.start ?? header.start ?? ownStart();
  const { bareWords, repeats } = draft;
  const built = buildRules(drafted, { reading, conventions, bareWords, repeats, realNames: header, file });
  const missing = undefinedCategories(built).map(([rule, message]) => ({ ...placeOfRule(built, rule), message }));
  const rules = { ...(options.normalize ? normalized(built) : built), notes: built.notes.concat(missing) };
  return Grammar.of(withStart(draft.finish?.(rules, start) ?? rules, { start, anyStart }), undefined, name);
}
