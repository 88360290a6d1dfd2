import { readArrows } from "./arrows/read";
import { readBerkeley } from "./formats/berkeley";
import { readBitpar } from "./formats/bitpar";
import { readBubs } from "./formats/bubs";
import { readColumbia } from "./formats/columbia";
import { readCs224n } from "./formats/cs224n";
import { readEarleyx } from "./formats/earleyx";
import { readEbnf } from "./formats/ebnf";
import { readGr } from "./formats/gr";
import { readGra } from "./formats/gra";
import { readJohnson } from "./formats/johnson";
import { readNltk } from "./formats/nltk";
import { readAbnf, readGbnf, readIso, readW3c } from "./formats/published";
import type { Draft, Source, WeightReading } from "./source";

/** The formats that `readGrammar` reads. */
export type GrammarFormat =
  | "gr"
  | "gra"
  | "nltk"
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

export type Reader = (source: Source, lexicon?: Source, reading?: WeightReading) => Draft;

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
  arrows: readArrows,
  columbia: readColumbia,
  berkeley: readBerkeley,
  abnf: readAbnf,
  gbnf: readGbnf,
  w3c: readW3c,
  iso: readIso,
};
