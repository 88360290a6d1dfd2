// The marks of a right side in a file with arrows. Nearly any of them can be a word too, so the file's categories and the
// blanks around a mark decide.

import type { Cursor } from "../../support/cursor";
import { fault, quote } from "../../support/errors";
import type { Notation } from "../operators";
import { type OperatorReader, ROUND, readPostfix } from "../operators";
import type { ArrowFile } from "./lines";
import { valueOfWeight } from "./weights";

const CLITIC = /^'(s|ll|re|ve|d|m|t|em|n'?|til|tis|twas|cause|\d0s)$/i;
const QUOTED = /u?(?:'[^']+'|"[^"]+")(?=[?*+]?(?:$|[\s|[(;:,#)}{]))/y;
const QUOTED_BY_PYTHON = /u?(?:'(?:[^'\\]|\\.)+'|"(?:[^"\\]|\\.)+")(?=$|\s)/y;
/** Round brackets that stand close around what is in them. */
const GROUP = /\((?=[^\s)])(?:[^()]|\([^()]*\))*[^\s(]\)(?=[?*+]?(?:$|[\s|(){}[;:]))/y;
const CHOICE = /\{[^{}]*\|[^{}]*\}|\{[^\s{}][^{}]*,[^{}]*[^\s{}]\}/y;
const COMMENT = String.raw`(?<=^|\s)(?:#|//|/\*(?=\s)|% +\p{Ll}+ )`;

function bareWord(text: string, { categories, hasQuotes }: ArrowFile, arrow: string): string {
  if (/^['"][^'"]/.test(text) && (hasQuotes || !CLITIC.test(text))) fault(`the quote of ${quote(text)} is not closed`);
  const word = quote(text);
  if (/^[({][^)}]+$|^[^({]+[)}]$/.test(text) && /\p{L}/u.test(text))
    fault(`the bracket of ${word} has no partner; put blanks around a bracket that is a word, or quote the whole word`);
  if (/^\[[\d.]|[\d.]\]$/.test(text)) fault(`${word} looks like a weight, but does not end its alternative as one`);
  if (text === arrow)
    fault("this line has a second arrow; give each rule a line of its own, or quote an arrow that is a word");
  const capitals = text.match(/[A-Z]/g) ?? [];
  if (text.length > 1 && capitals.length > 0 && !/[a-z]{2}/.test(text) && capitals.every((own) => categories.has(own)))
    fault(`${word} could be one word or several symbols; part symbols with blanks, or quote a word`);
  return text;
}

/** `weight` is the source of a pattern for the file's weights, if it has any. */
export function arrowNotation(file: ArrowFile, weight: string | undefined): Notation {
  const { categories, hasQuotes, isPrinted, rules } = file;
  const weightHere = weight === undefined ? undefined : new RegExp(weight, "uy");
  const weightLater = weight === undefined ? undefined : new RegExp(weight, "gu");
  const comment = new RegExp(COMMENT, "uy");
  // A category's name stays whole whatever it holds, so `S|<VP-.>` and `''` are one symbol each.
  const categoryAt = (cursor: Cursor): string | undefined => {
    const [field] = cursor.sees(/(?<=^|\s)\S+/y) ?? [];
    return field !== undefined && categories.has(field) ? field : undefined;
  };
  /** Up to the next blank, mark or weight. */
  const bareAt = ({ cursor, open }: OperatorReader): string => {
    const [text] = cursor.sees(open.length === 0 ? /[^\s|]*/y : open.at(-1) === "}" ? /[^\s|,}]*/y : /[^\s|)\]]*/y) ?? [
      "",
    ];
    const found = open.length === 0 && /[[(<,;:#]/.test(text) && cursor.sees(weightLater);
    return found ? text.slice(0, found.index - cursor.at) : text;
  };
  return {
    gap: /\s+/y,
    bar: /\||,/y,
    roundIsOptional: true,
    brackets({ cursor, open }) {
      if (categoryAt(cursor) || (open.length === 0 && cursor.sees(weightHere))) return undefined;
      if (cursor.sees(GROUP)) return ROUND;
      if (cursor.sees(CHOICE)) return ["{", "}", 1, 1];
      const [, optional, repeated] = cursor.sees(/(?:\[([^\s\]]+)\]|\{([^\s}]+)\})(?=$|[\s|)])/y) ?? [];
      if (categories.has(optional)) return ["[", "]", 0, 1];
      return categories.has(repeated) ? ["{", "}", 0, Infinity] : undefined;
    },
    postfix: (cursor) => (cursor.sees(/(?<=\S)(?:[?*+]|\{[\d,]+\})(?=$|[\s|()}])/y) ? readPostfix(cursor) : undefined),
    terminal(reader) {
      const { cursor, terminals, open } = reader;
      if (open.length === 0 && cursor.sees(weightHere)) return undefined;
      const category = categoryAt(cursor);
      const [quoted] = (hasQuotes && !category && cursor.take(isPrinted ? QUOTED_BY_PYTHON : QUOTED)) || [];
      if (quoted) {
        const word = quoted.replace(/^u/, "").slice(1, -1);
        return terminals.literal(isPrinted ? word.replace(/\\(['"\\])/g, "$1") : word);
      }
      // Alone after the arrow, "#" is the word under a treebank's tag of that name, or else the empty rule.
      if (!category && cursor.sees(comment)) return undefined;
      const text = category ?? bareAt(reader);
      if (text === "") return undefined;
      const name = [text, text.replace(/[?*+]$/, "")].find((own) => categories.has(own));
      cursor.skip((name ?? text).length);
      if (name !== undefined || isPrinted) return [{ symbol: name ?? text }];
      return terminals.literal(bareWord(text, file, rules[0].arrow));
    },
    marks({ cursor, source, open }, choice) {
      if (open.length > 0) return;
      const [, number] = cursor.take(weightHere) ?? [];
      if (number !== undefined) choice.value = valueOfWeight(number, source);
      if (cursor.sees(comment)) cursor.take(cursor.sees(/#\s*\|/y) ? /#/y : /.*/y);
    },
  };
}
