import type { Draft, Source, WeightReading } from "../draft";
import { readArrows } from "./arrows";
import { readBerkeley } from "./berkeley";
import { readBitpar } from "./bitpar";
import { readBubs } from "./bubs";
import { readColumbia } from "./columbia";
import { readCs224n } from "./cs224n";
import { readEarleyx } from "./earleyx";
import { readEbnf } from "./ebnf";
import { readGr } from "./gr";
import { readGra } from "./gra";
import { readJohnson } from "./johnson";
import { readNltk } from "./nltk";
import { readAbnf, readGbnf, readIso, readW3c } from "./published";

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
