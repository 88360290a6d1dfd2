// The comments at the top of a file that say how to read it:
//
//   # earley-fsa grammar 1
//   # weights: probability
//   # category: ",^T" ","
//
// They are comments so that other programs read past them. Only `weights` counts without the version line.

import { type Conventions, patternOf } from "../grammar/conventions";
import { fieldsOf } from "../support/decode";
import { jsonEscape, quote } from "../support/errors";
import { fault, isComment, type Source, WEIGHT_READINGS, type WeightReading } from "./source";

const FORMAT_VERSION = 1;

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

export function requirePattern(name: string, column?: number): string {
  if (!/^\/.+\/[a-z]*$/.test(name)) fault(`${quote(name)} is not a regular expression between slashes`, column);
  if (!/\/[isu]*$/.test(name)) fault("a regular expression may have only the flags i, s and u", column);
  try {
    patternOf(name, "whole");
  } catch (error) {
    fault((error as Error).message.replace(/^Invalid/, "invalid").replace(/y: /, ": "), column);
  }
  return name;
}

function declare(header: Header, key: string, value: string): void {
  const { hidden, patterns, ignored = [], reserved = [] } = header.conventions;
  const adopt = (change: Partial<Conventions>): void => {
    header.conventions = { ...header.conventions, ...change };
  };
  if (key === "weights") header.reading = choiceOf(value, WEIGHT_READINGS);
  else if (key === "start") [header.start] = namesIn(value, 1);
  else if (key === "hidden") adopt({ hidden: hidden.concat(namesIn(value)) });
  else if (key === "pattern") adopt({ patterns: [...patterns, requirePattern(namesIn(value, 1)[0])] });
  else if (key === "ignore") adopt({ ignored: [...ignored, requirePattern(namesIn(value, 1)[0])] });
  else if (key === "reserved") adopt({ reserved: reserved.concat(namesIn(value)) });
  else if (key === "split") adopt({ split: choiceOf(value, ["contextual", "characters"] as const) });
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
  const { hidden, patterns, labels, unknownWords, split, ignored = [], reserved = [] } = conventions;
  // Escapes keep a name whole in a file whose blanks or accents an editor has changed.
  const spell = (name: string): string => JSON.stringify(name).replace(/\s/g, jsonEscape);
  const lines = [
    `earley-fsa grammar ${FORMAT_VERSION}`,
    reading && `weights: ${reading}`,
    start && `start: ${spell(start)}`,
    labels && `labels: ${labels}`,
    unknownWords && `unknown-words: ${unknownWords}`,
    hidden.length > 0 && `hidden: ${hidden.map(spell).join(" ")}`,
    split && `split: ${split}`,
    reserved.length > 0 && `reserved: ${reserved.map(spell).join(" ")}`,
    ...ignored.map((name) => `ignore: ${spell(name)}`),
    ...patterns.map((name) => `pattern: ${spell(name)}`),
    ...Array.from(categories, (names) => `category: ${names.map(spell).join(" ")}`),
    ...Array.from(words, (names) => `word: ${names.map(spell).join(" ")}`),
  ];
  return lines.flatMap((line) => (line ? `# ${line}\n` : [])).join("");
}
