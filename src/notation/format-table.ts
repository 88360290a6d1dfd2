import { fieldsOf } from "../support/strings";
import { hasOperators, isJohnsons, isStrict, showsEbnf } from "./arrows/dialects";
import { readArrows } from "./arrows/read";
import { refuseForeign } from "./foreign";
import { readAbnf } from "./formats/abnf";
import { BERKELEY_LINE, readBerkeley } from "./formats/berkeley";
import { readBitpar } from "./formats/bitpar";
import { LEXICON_DIVIDER, readBubs } from "./formats/bubs";
import { readColumbia } from "./formats/columbia";
import { readCs224n } from "./formats/cs224n";
import { readEarleyx } from "./formats/earleyx";
import { readEbnf, readNltk } from "./formats/ebnf";
import { readFcfg, showsFeatures } from "./formats/fcfg";
import { readGr } from "./formats/gr";
import { readGra } from "./formats/gra";
import { readJohnson } from "./formats/johnson";
import { readGbnf, readIso, readW3c } from "./formats/published";
import type { LineShape, Sample } from "./sample";
import { sampleOf } from "./sample";
import type { Reader, Source } from "./source";

/** The formats that `readGrammar` reads. */
export type GrammarFormat =
  | "gr"
  | "gra"
  | "nltk"
  | "fcfg"
  | "ebnf"
  | "bitpar"
  | "bubs"
  | "johnson"
  | "earleyx"
  | "cs224n"
  | "arrows"
  | "columbia"
  | "berkeley"
  | "abnf"
  | "gbnf"
  | "w3c"
  | "iso";

export interface Format {
  readonly read: Reader;
  /** A file with one of these endings is of this format, whatever it holds. */
  readonly endings?: readonly string[];
  /** So is one that shows this, whatever its shape. */
  proof?(sample: Sample): boolean;
  /** What its lines look like, and what tells it from the formats of that shape that come after it. */
  readonly shape?: LineShape;
  signature?(sample: Sample): boolean;
  /** Whether it has a second file. */
  readonly lexicon?: "needed" | "allowed";
  /** Its terminals are code points, so its text is taken as it is written. */
  readonly keepsAccents?: boolean;
}

const mostly = (lines: readonly string[], shape: RegExp): boolean =>
  2 * lines.filter((text) => shape.test(text)).length > lines.length;

/** A file is of the first format whose shape and signature it has. Within a shape, the more particular come first. */
export const FORMATS: Readonly<Record<GrammarFormat, Format>> = {
  bitpar: { read: readBitpar, shape: "number", signature: ({ hasLexicon }) => hasLexicon, lexicon: "needed" },
  gra: {
    read: readGra,
    endings: ["gra"],
    shape: "number",
    signature: ({ ending, rules }) => ending !== "gr" && rules.some((text) => /\S\[[^\]]*=[^\]]*\s/.test(text)),
  },
  fcfg: {
    read: readFcfg,
    proof: (sample) => sample.ending !== "gr" && sample.shape !== "number" && showsFeatures(sample),
  },
  gr: { read: readGr, shape: "number" },
  columbia: { read: readColumbia, shape: "columbia" },
  earleyx: { read: readEarleyx, shape: "earleyx" },
  berkeley: {
    read: readBerkeley,
    shape: "arrow",
    signature: ({ hasLexicon, ending, lines }) => (hasLexicon || ending === "grammar") && mostly(lines, BERKELEY_LINE),
    lexicon: "needed",
  },
  bubs: {
    read: readBubs,
    shape: "arrow",
    signature: ({ source, rules }) => /(^|\s)format=\w/.test(rules[0]) || LEXICON_DIVIDER.test(source.text),
  },
  cs224n: {
    read: readCs224n,
    shape: "arrow",
    signature: ({ hasLexicon, rules }) => hasLexicon || mostly(rules, /^\s*\S+\s+->\s.*%%\s*[-+.\d][^\s'"[\]]*\s*$/),
    lexicon: "allowed",
  },
  johnson: { read: readJohnson, shape: "arrow", signature: isJohnsons },
  ebnf: {
    read: readEbnf,
    shape: "arrow",
    signature: (sample) => sample.ending === "ebnf" || showsEbnf(sample) || (hasOperators(sample) && isStrict(sample)),
  },
  nltk: { read: readNltk, shape: "arrow", signature: isStrict },
  arrows: { read: readArrows, shape: "arrow" },
  gbnf: {
    read: readGbnf,
    endings: ["gbnf"],
    shape: "::=",
    signature: ({ ending, bare, source }) =>
      ending !== "ebnf" && /^root\s*::=/m.test(bare) && /\[[^\]\d]|\[\d-|\\/.test(source.text) && !/^\s*%/m.test(bare),
    keepsAccents: true,
  },
  w3c: { read: readW3c, shape: "::=" },
  abnf: {
    read: readAbnf,
    endings: ["abnf"],
    shape: "=",
    signature: ({ bare }) => /%[xdb][\dA-F]|=\/|\s\d*\*\d*[\w("]/.test(bare) && !/;\s*$/.test(bare),
    keepsAccents: true,
  },
  iso: {
    read: readIso,
    shape: "=",
    signature: ({ ending, bare }) => bare.includes("''") && (ending === "ebnf" || /[;.]\s*$/.test(bare)),
  },
};

export const FORMAT_NAMES: readonly GrammarFormat[] = Object.keys(FORMATS) as GrammarFormat[];

/** For a file whose lines have no shape, such as one of rules without numbers. */
function formatByName({ ending, hasLexicon, rules }: Sample): GrammarFormat | undefined {
  if (hasLexicon) return "bitpar";
  if (ending === "gr" || rules.some((text) => fieldsOf(text)[0] === "ROOT")) return "gr";
  return ending === "ebnf" ? ending : ending === "cfg" || ending === "pcfg" ? "nltk" : undefined;
}

/** Undefined if nothing in the file looks like a rule. */
export function detectFormat(source: Source, hasLexicon: boolean): GrammarFormat | undefined {
  const named = FORMAT_NAMES.find((name) => FORMATS[name].endings?.includes(source.ending ?? ""));
  if (named) return named;
  const sample = sampleOf(source, hasLexicon);
  const found = FORMAT_NAMES.find((name) => {
    const { proof, shape, signature } = FORMATS[name];
    return proof ? proof(sample) : shape === sample.shape && (signature?.(sample) ?? true);
  });
  const isSure = found === "fcfg" || (found !== undefined && (sample.shape === "::=" || sample.shape === "="));
  if (!hasLexicon && !isSure && !/^#\s*earley-fsa\s/.test(source.text)) refuseForeign(sample);
  return found ?? formatByName(sample);
}
