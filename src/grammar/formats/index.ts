// The table of formats, and how a file's format is told.
import { fieldsOf } from "../../support/decode";
import { type Draft, isComment, type Source, type WeightReading } from "../draft";
import { readBitpar } from "./bitpar";
import { LEXICON_DIVIDER, readBubs } from "./bubs";
import { readCs224n } from "./cs224n";
import { readEarleyx } from "./earleyx";
import { readEbnf } from "./ebnf";
import { beginsWithNumber, readGr } from "./gr";
import { readGra } from "./gra";
import { readJohnson } from "./johnson";
import { readNltk } from "./nltk";

/** The formats that `readGrammar` reads. */
export type GrammarFormat = "gr" | "gra" | "nltk" | "ebnf" | "bitpar" | "bubs" | "johnson" | "earleyx" | "cs224n";

type Reader = (source: Source, lexicon?: Source, reading?: WeightReading) => Draft;

export const READERS: Readonly<Record<GrammarFormat, Reader>> = {
  gr: readGr,
  gra: readGra,
  nltk: readNltk,
  ebnf: readEbnf,
  bitpar: readBitpar,
  bubs: readBubs,
  johnson: readJohnson,
  earleyx: readEarleyx,
  cs224n: readCs224n,
};

const LINES_SAMPLED = 200;

/** The format that one line speaks for, if any. */
function voteOf(text: string): GrammarFormat | undefined {
  const fields = fieldsOf(text);
  if (fields[1] === "->" && text.includes("%%")) return "cs224n";
  if (text.includes("->[") && /\]\s*:/.test(text)) return "earleyx";
  if (fields.slice(1, 4).includes("-->") && !/^\S+\t\S+\t-->/.test(text)) return "johnson";
  if (/^\s*(%\s*start\s|[^\s>]+(>\S*)?\s*(->|→))/.test(text)) return "nltk";
  return beginsWithNumber(fields[0]) ? "gr" : undefined;
}

function usesOperators(text: string): boolean {
  const bare = text.replace(/'[^']*'|"[^"]*"|\[[^\]/]*\]|#.*/g, " ");
  return /[()?*+]/.test(bare) || /[\s>|]\/\S.*\//.test(bare);
}

/** Undefined if nothing in the file looks like a rule. */
export function detectFormat(source: Source, hasLexicon: boolean): GrammarFormat | undefined {
  const ending = /\.(\w+)(?:\.gz)?$/.exec(source.file ?? "")?.[1].toLowerCase();
  if (ending === "gra" || ending === "ebnf") return ending;
  const sample = source.text.split("\n", 50 * LINES_SAMPLED).filter((text) => text.trim() !== "" && !isComment(text));
  const votes = sample.slice(0, LINES_SAMPLED).map(voteOf);
  const support = (format: GrammarFormat | undefined): number => votes.filter((vote) => vote === format).length;
  const [leader] = [...new Set(votes)].filter(Boolean).sort((a, b) => support(b) - support(a));
  if (
    leader !== "gr" &&
    (/(^|\s)format=\w/.test(sample[0] ?? "") || source.someLine((text) => LEXICON_DIVIDER.test(text)))
  ) {
    return "bubs";
  }
  if (leader === "nltk") {
    if (hasLexicon) return "cs224n";
    return source.someLine(usesOperators) ? "ebnf" : "nltk";
  }
  if (leader !== undefined && leader !== "gr") return leader;
  if (hasLexicon) return "bitpar";
  if (leader === undefined) {
    if (ending === "cfg" || ending === "pcfg") return "nltk";
    return ending === "gr" || sample.some((text) => fieldsOf(text)[0] === "ROOT") ? "gr" : undefined;
  }
  return ending !== "gr" && sample.some((text) => /\S\[[^\]]*=[^\]]*\s/.test(text)) ? "gra" : "gr";
}
