// Notations that we do not read. To name one says more than an error on each of its lines.

import { option, refuse } from "../support/errors";
import { foreignTreebank } from "../tree/foreign";
import type { Sample } from "./sample";

interface Foreign {
  readonly name: string;
  readonly endings: readonly string[];
  /** A line that only this notation has. Quoted text is removed from it first. */
  readonly line?: RegExp;
}

const NOTATIONS: readonly Foreign[] = [
  {
    name: "a grammar in nearley's notation",
    endings: ["ne"],
    line: /^@(\{%|builtin|lexer|include|preprocessor)|->.*(\{%|[\w\])']:[+*?](\s|$)|\s\[\^?\w-\w[\w-]*\]|\bnull\s*\|\s*'')/,
  },
  { name: "a grammar in JSGF", endings: ["jsgf"], line: /^#JSGF\b|^public\s+<[^>]+>\s*=/ },
  { name: "a grammar in ANTLR's notation", endings: ["g4"], line: /^((lexer|parser)\s+)?grammar\s+\w+\s*;/ },
  { name: "a grammar for yacc or Bison", endings: ["y", "yy"], line: /^%(token|union)\b/ },
  {
    name: "a grammar in Lark's notation",
    endings: ["lark"],
    line: /^%import\s+common|^\?[a-z_]+\s*:\s|^start\s*:\s*(\w+[+*?]|\S+\s+\S|[a-z_]+\s*$)/,
  },
  { name: "a parsing expression grammar", endings: ["peg", "pegjs", "peggy"], line: /^\w+\s+<-\s/ },
  {
    name: "a definite clause grammar for Prolog",
    endings: ["dcg"],
    line: /^[a-z]\w*(\(.*\))?\s*-->\s*(\[[^\]\d]*\]|[a-z]\w*(\(.*\))?\s*,.*)\s*\.\s*$/,
  },
];

function refusal(name: string): string {
  return `this is ${name}, which is not read; rules such as "NP -> Det N" are`;
}

/** Refuses a file of another notation. A .gr file may have any words, so only its content as a whole can show that. */
export function refuseForeign({ source, lines: sample, ending }: Sample): void {
  const [first = ""] = sample;
  const treebank = sample.slice(0, 5).map(foreignTreebank).find(Boolean);
  if (treebank) refuse(`this is ${treebank}, and not a grammar`, source);
  if (/^\s*\(\s*[^\s()]*\s*(\(|$)/.test(first) && !/->|→/.test(first)) {
    refuse("this is a file of trees, and not a grammar; induce makes one of it", source);
  }
  const lines = sample
    .filter((text) => !/^\s*([\d.]|#(?!JSGF))/.test(text))
    .map((text) =>
      text
        .slice(0, 400)
        .replace(/'[^']*'|"[^"]*"|(?<=[\s(|])\/[^\s/*].*\//g, "''")
        .replace(/(?<=.)#.*/, "")
        .trim(),
    );
  const hasArrows = lines.some((text) => /^\S+\s*(->|→)/.test(text));
  const isShown = ({ name, line }: Foreign): boolean =>
    ending !== "gr" && !(hasArrows && name.includes("Lark")) && lines.some((text) => line?.test(text));
  const found =
    NOTATIONS.find(isShown) ?? NOTATIONS.find(({ endings }) => endings.includes(ending ?? "") && lines.length > 0);
  if (found) refuse(refusal(found.name), source);
  const isBnf =
    lines.length > 0 &&
    !hasArrows &&
    ending !== "gr" &&
    /^(<[^>]+>|[\w -]+?)\s*(::=|=(?!=*>))/.test(lines.find((text) => !/^(#|;|\(\*|\/[/*])/.test(text)) ?? "");
  if (isBnf && !/^\s*\w+=\S+(\s+\w+=\S+)*\s*$/.test(first)) {
    refuse(
      `${refusal("a grammar in plain BNF")}; for ABNF, GBNF and the W3C's or ISO's EBNF, name the ${option("format")}`,
      source,
    );
  }
}
