// The comments at the top of a file that say how to read it:
//
//   # earley-fsa grammar 1
//   # weights: probability
//   # category: ",^T" ","
//
// They are comments so that other programs read past them. Only `weights` counts without the version line.

import { type Conventions, SPLITS } from "../grammar/conventions";
import { requirePattern } from "../grammar/patterns";
import type { WeightReading } from "../grammar/rules";
import { WEIGHT_READINGS } from "../grammar/rules";
import { fault, jsonEscape, quote } from "../support/errors";
import { fieldsOf } from "../support/strings";
import { isComment, type Source } from "./source";

/** Version 2 adds the lists of `LISTS` but the first two, and `prefer`. A file that needs none of them is written as 1. */
const FORMAT_VERSION = 2;

/** The lines that list names, by their key. */
const LISTS = {
  hidden: "hidden",
  reserved: "reserved",
  "ignore-category": "ignoredCategories",
  tight: "tight",
  indent: "indent",
} as const;

export interface Header {
  reading?: WeightReading;
  start?: string;
  conventions: Conventions;
  /** The real names of the symbols that the format could not spell, by their spelling in the file. */
  readonly categories: Map<string, string>;
  readonly words: Map<string, string>;
}

function choiceOf<Choice extends string>(value: string, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? fault(`expected ${choices.join(" or ")}, found ${quote(value)}`);
}

function namesIn(value: string, count?: number): string[] {
  const names = (value.match(/"(?:[^"\\]|\\.)*"|\S+/g) ?? []).map((name): string => {
    try {
      return name.startsWith('"') ? JSON.parse(name) : name;
    } catch {
      return fault(`${name} is not a quoted name`);
    }
  });
  if (count !== undefined && names.length !== count) fault(`expected ${count === 1 ? "one name" : "two names"}`);
  return names;
}

function declare(header: Header, key: string, value: string): void {
  const { patterns, ignored = [] } = header.conventions;
  const list = Object.hasOwn(LISTS, key) ? LISTS[key as keyof typeof LISTS] : undefined;
  const adopt = (change: Partial<Conventions>): void => {
    header.conventions = { ...header.conventions, ...change };
  };
  if (key === "weights") header.reading = choiceOf(value, WEIGHT_READINGS);
  else if (key === "start") [header.start] = namesIn(value, 1);
  else if (list) adopt({ [list]: (header.conventions[list] ?? []).concat(namesIn(value)) });
  else if (key === "pattern") adopt({ patterns: [...patterns, requirePattern(namesIn(value, 1)[0])] });
  else if (key === "ignore") adopt({ ignored: [...ignored, requirePattern(namesIn(value, 1)[0])] });
  else if (key === "prefer") adopt({ prefer: choiceOf(value, ["longest"] as const) });
  else if (key === "split") adopt({ split: choiceOf(value, SPLITS) });
  else if (key === "labels") adopt({ labels: choiceOf(value, ["induced", "annotated", "substates", "ranked"]) });
  else if (key === "unknown-words")
    adopt({ unknownWords: choiceOf(value, ["induced", "learned", "berkeley", "berkeley-general"]) });
  else if (key === "category" || key === "word") {
    const [spelling, name] = namesIn(value, 2);
    (key === "word" ? header.words : header.categories).set(spelling, name);
  }
}

export function readHeader(source: Source): Header {
  const header: Header = { conventions: { hidden: [], patterns: [] }, categories: new Map(), words: new Map() };
  let versioned = false;
  source.someLine((line, number) => {
    if (line.trim() !== "" && !isComment(line)) return true;
    const text = line.trim().replace(/^#\s*/, "");
    source.attempt(number, () => {
      const [, version] = /^earley-fsa\s+grammar\s+(\d+)$/.exec(text) ?? [];
      if (Number(version) > FORMAT_VERSION) fault(`this grammar has format version ${version}; update earley-fsa`);
      versioned ||= version !== undefined;
      const [, key, value] = /^([a-z-]+):\s*(.*)$/.exec(text) ?? [];
      const declaresWeights = key === "weights" && fieldsOf(value).length === 1;
      if (key && (versioned || declaresWeights)) declare(header, key, value);
    });
    return false;
  });
  return header;
}

export function writeHeader({ reading, start, conventions, categories, words }: Header): string {
  const { patterns, labels, unknownWords, split, ignored = [], ignoredCategories, tight, indent, prefer } = conventions;
  const isFirstVersion = !(ignoredCategories || tight || indent || prefer) && (!split || /^c/.test(split));
  const listLine = ([key, list]: [string, (typeof LISTS)[keyof typeof LISTS]]): string | false =>
    (list === "indent" ? !!indent : !!conventions[list]?.length) &&
    `${key}: ${conventions[list]?.map(spell).join(" ")}`;
  // Escapes keep a name whole in a file whose blanks or accents an editor has changed.
  const spell = (name: string): string => JSON.stringify(name).replace(/\s/g, jsonEscape);
  const lines = [
    `earley-fsa grammar ${isFirstVersion ? 1 : FORMAT_VERSION}`,
    reading && `weights: ${reading}`,
    start && `start: ${spell(start)}`,
    labels && `labels: ${labels}`,
    unknownWords && `unknown-words: ${unknownWords}`,
    split && `split: ${split}`,
    prefer && `prefer: ${prefer}`,
    ...Object.entries(LISTS).map(listLine),
    ...ignored.map((name) => `ignore: ${spell(name)}`),
    ...patterns.map((name) => `pattern: ${spell(name)}`),
    ...Array.from(categories, (names) => `category: ${names.map(spell).join(" ")}`),
    ...Array.from(words, (names) => `word: ${names.map(spell).join(" ")}`),
  ];
  return lines.flatMap((line) => (line ? `# ${line}\n` : [])).join("");
}
