// The file that `compileGrammar` writes. docs/grammars.md describes it for readers of the bytes.
//
//     bytes 0-15    SIGNATURE
//           16-19   the format's version
//           20-23   the length of the file
//           24-31   the checksum of all that follows
//           32-     parts, each after its length in 8 bytes and padded to a multiple of 8:
//                   a Description as JSON; the rules, packed; and each attachment
//
// Only the rules are promised for good. An attachment, such as a compiled image, has a name that changes with its
// layout, and a release that does not know the name makes its own from the rules.

import { refuse } from "../support/errors";
import { GROUPS_LAYOUT, pack, packJson, unpack, unpackJson } from "../support/packing";
import { COUNTED_LEXICON, withLexicon, withoutLexicon } from "./counted-lexicon";
import type { Places } from "./rule-list";
import type { RuleTable } from "./rules";
import { symbolColumns } from "./symbols";

/** As in PNG, the first byte is not ASCII, and a transfer as text would change the line ends. */
const SIGNATURE = "\x89earley-fsa\r\n\x1a\n\0";
/** Version 2 is for files with features, or with a counted lexicon, which stands for their last rules. Others are still of version 1. */
const FORMAT_VERSION = 2;
const HEADER_BYTES = 32;
const CHECKSUM_BLOCK = 2048;

/** Stored files rely on this: to change it, raise the version and keep reading the old one. */
const RULES_LAYOUT = {
  start: "number",
  definedCount: "number",
  categoryCount: "number",
  symbolCount: "number",
  lhs: "integers",
  firstChild: "integers",
  children: "integers",
  probability: "doubles",
  weight: "doubles",
  labelOf: "integers",
  alternatives: GROUPS_LAYOUT,
  places: { line: "integers", file: "bytes" },
} as const;

/** All of a rule table that is not numbers. */
interface Description extends Omit<RuleTable, keyof typeof RULES_LAYOUT | "labels" | "coarseOf" | "kindOf"> {
  readonly fileNames: readonly string[];
  readonly alternativeNames?: Places["alternativeNames"];
  readonly attachments: readonly string[];
}

export type Attachments = ReadonlyMap<string, Uint8Array>;

/**
 * A running hash of the 32-bit words, and the sum of its values. Each step can be undone, so a change to any one word
 * always shows.
 * It finds damage, not forgery.
 */
function checksumOf(words: Int32Array): Int32Array {
  const sums = Int32Array.of(1, 1);
  // V8 compiles a function that is called often to faster code than a loop that is already running.
  for (let at = 0; at < words.length; at += CHECKSUM_BLOCK)
    addToChecksum(sums, words.subarray(at, at + CHECKSUM_BLOCK));
  return sums;
}

function addToChecksum(sums: Int32Array, words: Int32Array): void {
  let first = sums[0];
  let second = sums[1];
  for (let at = 0; at < words.length; at++) {
    first = Math.imul(((first << 13) | (first >>> 19)) ^ words[at], 0x9e3779b1);
    second = (second + first) | 0;
  }
  sums[0] = first;
  sums[1] = second;
}

function wordsOfFile({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}

/** Also if it is cut short within its signature, or one byte of that has changed. */
export function isCompiledFile(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, SIGNATURE.length);
  const wrong = start.filter((byte, at) => byte !== SIGNATURE.charCodeAt(at)).length;
  return start.length > 0 && wrong <= (start.length < SIGNATURE.length ? 0 : 1);
}

const paddedSize = (size: number): number => 8 * Math.ceil(size / 8);

export function writeCompiledFile(whole: RuleTable, attachments: Attachments): Uint8Array {
  const lexicon = attachments.get(COUNTED_LEXICON);
  const table = lexicon ? withoutLexicon(whole, lexicon) : whole;
  const { names, labelNames, startChoice, conventions, reading, hasBareWords, file, notes } = table;
  const description: Description = {
    names,
    labelNames,
    startChoice,
    conventions,
    reading,
    hasBareWords,
    file,
    notes,
    fileNames: table.places.fileNames,
    alternativeNames: table.places.alternativeNames,
    attachments: [...attachments.keys()],
  };
  const parts = [packJson(description), pack(RULES_LAYOUT, table), ...attachments.values()];
  const bytes = new Uint8Array(parts.reduce((size, part) => size + 8 + paddedSize(part.length), HEADER_BYTES));
  const words = wordsOfFile(bytes);
  let at = HEADER_BYTES;
  for (const part of parts) {
    words[at / 4] = part.length;
    bytes.set(part, at + 8);
    at += 8 + paddedSize(part.length);
  }
  bytes.set(Array.from(SIGNATURE, (character) => character.charCodeAt(0)));
  words.set(
    [
      lexicon || conventions.features ? FORMAT_VERSION : 1,
      bytes.length,
      ...checksumOf(words.subarray(HEADER_BYTES / 4)),
    ],
    SIGNATURE.length / 4,
  );
  return bytes;
}

/** What is wrong with the file, if anything. */
function faultOf(bytes: Uint8Array): string | undefined {
  if (bytes.length < HEADER_BYTES) return "is cut short; compile it again";
  const [version, length, ...checksum] = wordsOfFile(bytes.subarray(SIGNATURE.length, HEADER_BYTES));
  const damaged = "is damaged; compile it again";
  if (String.fromCharCode(...bytes.subarray(0, SIGNATURE.length)) !== SIGNATURE) return damaged;
  if (version > FORMAT_VERSION) return `has format version ${version}; update earley-fsa`;
  if (bytes.length < length >>> 0) return `is cut short, at ${bytes.length} of ${length >>> 0} bytes; compile it again`;
  if (version < 1 || bytes.length > length >>> 0 || length % 8 !== 0) return damaged;
  return checksumOf(wordsOfFile(bytes.subarray(HEADER_BYTES))).join() === checksum.join() ? undefined : damaged;
}

function partsOf(bytes: Uint8Array): Uint8Array[] {
  const words = wordsOfFile(bytes);
  const parts: Uint8Array[] = [];
  for (let at = HEADER_BYTES; at < bytes.length; ) {
    const length = words[at / 4] >>> 0;
    parts.push(bytes.subarray(at + 8, at + 8 + length));
    at += 8 + paddedSize(length);
  }
  return parts;
}

/** The table's arrays are views of `content`, unless that does not begin at a multiple of 8. */
export function readCompiledFile(content: Uint8Array, file?: string): { table: RuleTable; attachments: Attachments } {
  const bytes = content.byteOffset % 8 === 0 ? content : new Uint8Array(content);
  const fault = faultOf(bytes);
  if (fault) refuse(`this compiled grammar ${fault}`, { file });
  const [text, rules, ...attached] = partsOf(bytes);
  const { fileNames, alternativeNames, attachments, ...description } = unpackJson<Description>(text);
  const columns = unpack(RULES_LAYOUT, rules);
  const { names, labelNames, conventions } = description;
  const labels = Array.from(columns.labelOf, (label) => labelNames[label]);
  const symbols = symbolColumns({ names, categoryCount: columns.categoryCount }, conventions, labels);
  const table = { ...description, ...columns, ...symbols, places: { ...columns.places, fileNames, alternativeNames } };
  const byName = new Map(attachments.map((name, at) => [name, attached[at]]));
  const lexicon = byName.get(COUNTED_LEXICON);
  return { table: lexicon ? withLexicon(table, lexicon) : table, attachments: byName };
}
